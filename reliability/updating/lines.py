"""Where parallel lines turn between failure and survival, and the likelihood that they give together."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices
from .ridge import CELLS, SPAN, Ridge, middles

# The margin on some lines, by their numbers, at a distance along each.
Margin = Callable[[Indices, Array], Array]

_STATIONS = np.array([-9, -7, -5.5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5.5, 7, 9], dtype=float)
_HALVINGS = 7
_EDGES_AT_CROSSINGS = 500


@dataclass(frozen=True)
class Crossings:
    """Lines survive at their start where `first` is 1. Each of `lines` turns `at` a place, by its `step`."""

    first: Array
    lines: Indices
    at: Array
    steps: Array

    @classmethod
    def of(cls, margin: Margin, count: int) -> "Crossings":
        margins = np.array([margin(np.arange(count), np.full(count, at)) for at in _STATIONS])
        safe = (margins >= 0).astype(float)
        stations, lines = np.nonzero(np.diff(safe, axis=0))
        low, high = _STATIONS[stations], _STATIONS[stations + 1]
        below, above = margins[stations, lines], margins[stations + 1, lines]
        for _ in range(_HALVINGS if lines.size else 0):
            middle = (low + high) / 2
            own = margin(lines, middle)
            onward = (own >= 0) == (below >= 0)
            low, below = np.where(onward, middle, low), np.where(onward, own, below)
            high, above = np.where(onward, high, middle), np.where(onward, above, own)
        with np.errstate(invalid="ignore"):
            share = np.nan_to_num(below / (below - above), nan=0.5)
        return cls(safe[0], lines, low + share * (high - low), np.where(below >= 0, -1.0, 1.0))

    def surviving(self, weights: Array, places: Array) -> Array:
        """The summed weights of the lines that survive at each of `places`."""
        order = np.argsort(self.at)
        steps = (self.steps * weights[self.lines])[order]
        totals = np.sum(self.first * weights) + np.append(0.0, np.cumsum(steps))
        # Counted too, since rounding would leave a little weight where no line survives.
        counts = self.first.sum() + np.append(0.0, np.cumsum(self.steps[order]))
        return np.asarray(
            np.where(counts > 0, np.maximum(totals, 0), 0)[np.searchsorted(self.at[order], places)]
        )

    def agree_with(self, margin: Margin, distance: float, most: int) -> bool:
        """Whether another `margin` turns within this `distance` of nearly all of the crossings."""
        if not self.lines.size:
            return True
        tried = np.unique(np.linspace(0, self.lines.size - 1, most).astype(np.intp))
        lines, at, step = self.lines[tried], self.at[tried], distance * self.steps[tried]
        return bool(np.mean((margin(lines, at + step) >= 0) & (margin(lines, at - step) < 0)) >= 0.99)


def likelihood_ridge(direction: Array, held: Crossings, among: Crossings | None, weights: Array) -> Ridge:
    """The share of the lines that `held`, of those that survive `among`, or of all."""
    turns = np.quantile(held.at, np.linspace(0, 1, _EDGES_AT_CROSSINGS)) if held.at.size else ()
    edges = np.unique(np.append(np.linspace(-SPAN, SPAN, CELLS + 1), turns))
    at = middles(edges)
    own, own_squares = held.surviving(weights, at), held.surviving(weights**2, at)
    every, squares = (among.surviving(each, at) if among else each.sum() for each in (weights, weights**2))
    with np.errstate(divide="ignore", invalid="ignore"):
        # Where the earlier checks leave no line, nothing is known against this one.
        share = np.where(every > 0, np.minimum(own / every, 1.0), 1.0)
        variance = own_squares * (1 - share) ** 2 + np.maximum(squares - own_squares, 0) * share**2
        errors = np.where(own > 0, np.sqrt(variance) / own, 0.0)
        return Ridge(direction, edges, np.maximum(np.log(share), -1e300), errors)
