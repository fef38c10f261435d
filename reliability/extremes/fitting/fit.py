"""A tail fitted to events."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...arrays import Array
from ...errors import ReliabilityError
from ..families import Family
from ..tail import Tail
from .estimate import Samples

Estimator: TypeAlias = Literal["likelihood", "l-moments"]

FEWEST_EVENTS = 5


@dataclass(frozen=True, eq=False)
class Fit:
    """`estimator` is the one asked for. If its search diverged (`ran_away`), the tail is from L-moments."""

    tail: Tail
    events: Array
    estimator: Estimator
    ran_away: bool = False

    @property
    def anchored(self) -> bool:
        """Whether the location is a threshold, and so was not estimated."""
        return self.tail.rate is not None

    @property
    def irregular(self) -> bool:
        """Whether the density ends so abruptly that the usual theory of likelihood fails (Smith, 1985)."""
        if self.tail.family.name == "weibull":
            return not self.anchored and self.tail.shape < 2
        return self.tail.shape < -0.5

    @property
    def upper_end(self) -> float:
        tail = self.tail
        return tail.location - tail.scale / tail.shape if tail.shape < 0 else np.inf

    @property
    def aic(self) -> float:
        """Akaike's information criterion. It compares fits to the same events only."""
        tail, count = self.tail, 1 + (not self.anchored) + bool(self.tail.family.shapes)
        with np.errstate(all="ignore"):
            densities = tail.family.log_density(self.standardised().values, np.asarray(tail.shape))
        return float(2 * count - 2 * (densities - np.log(tail.scale)).sum())

    @property
    def plotting_positions(self) -> Array:
        """Each sorted event's chance of being exceeded, by Gringorten's formula."""
        return np.asarray((np.arange(len(self.events), 0, -1) - 0.44) / (len(self.events) + 0.12))

    def standardised(self) -> Samples:
        values = (self.events - self.tail.location) / self.tail.scale
        return Samples(self.tail.family, values[None], self.anchored)


def fit_tail(
    family: Family,
    events: Array,
    *,
    threshold: float | None = None,
    rate: float | None = None,
    estimator: Estimator = "likelihood",
) -> Fit:
    """Fit annual maxima or, with a `threshold` and a yearly `rate`, the peaks above that threshold."""
    events = np.sort(events)
    if len(events) < FEWEST_EVENTS:
        raise ReliabilityError(f"too few events ({len(events)}): a fit needs at least {FEWEST_EVENTS}")
    if np.ptp(events) <= 1e-9 * np.abs(events).max():
        raise ReliabilityError(f"the events are constant (all {events[0]:g}), so no distribution fits them")
    origin, spread = events.mean() if threshold is None else threshold, events.std()
    samples = Samples(family, ((events - origin) / spread)[None], threshold is not None)
    [(location, scale, shape)], [ran_away] = estimate(samples, estimator)
    tail = Tail(family, float(origin + spread * location), float(spread * scale), float(shape), rate)
    return Fit(tail, events, estimator, bool(ran_away))


def estimate(samples: Samples, estimator: Estimator) -> tuple[Array, NDArray[np.bool_]]:
    if estimator == "likelihood":
        return samples.by_likelihood()
    return samples.by_l_moments(), np.zeros(len(samples.values), dtype=bool)
