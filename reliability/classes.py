"""Years that hold several independent events, such as the worst storm from each direction."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from .arrays import Array, Indices


@dataclass(frozen=True)
class EventClasses:
    """Each year has one event of each of `count` classes, and fails if any of them does.

    A problem's margin is for one event. The input `selector` is uniform from 0 to `count`, and its whole
    part is the event's class. It and the other inputs in `own` are drawn afresh for each event, and the rest
    of the yearly inputs once a year.
    """

    selector: str
    count: int
    own: frozenset[str]

    def class_of(self, scores: Array) -> Indices:
        """At each of the selector's normal `scores`."""
        return np.asarray(np.minimum(self.count * special.ndtr(scores), self.count - 1), dtype=np.intp)

    def scores_in(self, classes: Indices | int, fractions: Array) -> Array:
        """The selector's normal scores at `fractions` of the way through `classes`."""
        # Clear of the ends, where rounding could give the next class.
        return np.asarray(special.ndtri((classes + np.clip(fractions, 1e-9, 1 - 1e-9)) / self.count))

    def shares(self, scores: Array, weights: Array) -> tuple[float, ...]:
        """Each class's part of the `weights`, or nothing if they sum to nothing."""
        totals = np.maximum(np.bincount(self.class_of(scores), weights, self.count), 0.0)
        return tuple((totals / totals.sum()).tolist()) if totals.any() else ()
