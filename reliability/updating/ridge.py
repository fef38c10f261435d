"""A likelihood that varies along one direction of standard normal space, and the map to its posterior."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Array, Indices
from ..search.probe import REACH

# The prior is followed this far along a direction.
SPAN = 14.0
CELLS = 4000
_SCORES = np.linspace(-REACH, REACH, 4001)
# A posterior's density is followed down to e to the minus this, which a normal's reaches just past REACH.
_DEPTH = 60.0
_MOST_ZOOMS = 8


@dataclass(frozen=True, eq=False)
class Ridge:
    """`log_likelihood` is for each cell between `edges`, which lie along the unit vector `direction`.

    A likelihood that was sampled has its relative standard `errors`.
    """

    direction: Array
    edges: Array
    log_likelihood: Array
    errors: Array | None = None

    @classmethod
    def of(cls, direction: Array, log_likelihood: Callable[[Array], Array], cells: int = CELLS) -> "Ridge":
        """The cells close in on the posterior, so that a sharp likelihood is as exact as a broad one."""
        low, high = -SPAN, SPAN
        for _ in range(_MOST_ZOOMS):
            edges = np.linspace(low, high, cells + 1)
            at = middles(edges)
            own = np.nan_to_num(log_likelihood(at), nan=-1e300, neginf=-1e300)
            density = own - at * at / 2
            held = np.flatnonzero(density >= density.max() - _DEPTH)
            if held[-1] - held[0] > cells / 2:
                break
            low, high = edges[max(held[0] - 1, 0)], edges[min(held[-1] + 2, cells)]
        return cls(direction, edges, own)

    def along(self, u: Array) -> Array:
        # Not a matrix product, whose last digit can depend on the number of threads.
        return np.asarray(np.einsum("i,in->n", self.direction, u))

    def moved(self, u: Array) -> Array:
        """Standard normal points, each moved along the direction to the same quantile of the posterior."""
        own, table = self.along(u), self._quantiles
        place = (np.clip(own, -REACH, REACH) + REACH) * ((table.size - 1) / (2 * REACH))
        index = np.clip(place.astype(np.intp), 0, table.size - 2)
        below = table[index]
        return np.asarray(
            u + self.direction[:, None] * (below + (place - index) * (table[index + 1] - below) - own)
        )

    def cells(self, u: Array) -> Indices:
        return np.clip(np.searchsorted(self.edges, self.along(u)) - 1, 0, self.log_likelihood.size - 1)

    @cached_property
    def mean_likelihood(self) -> float:
        """Over the prior. For an event that was observed, this is the chance that it had."""
        return float(np.exp(self._log_masses).sum())

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The posterior's mean and variance along the direction."""
        at = middles(self.edges)
        mean = float(np.sum(self._shares * at))
        return mean, float(np.sum(self._shares * (at - mean) ** 2))

    @cached_property
    def _log_masses(self) -> Array:
        log_prior = np.log(np.diff(self.edges)) - (middles(self.edges) ** 2 + math.log(2 * math.pi)) / 2
        return np.asarray(self.log_likelihood + log_prior)

    @cached_property
    def _shares(self) -> Array:
        return np.asarray(special.softmax(self._log_masses))

    @cached_property
    def _quantiles(self) -> Array:
        """Each tail is summed from its own end, to keep its precision."""
        tail = special.ndtr(-np.abs(_SCORES))
        lower = np.interp(tail, np.append(0.0, np.cumsum(self._shares)), self.edges)
        upper = np.interp(tail, np.append(0.0, np.cumsum(self._shares[::-1])), self.edges[::-1])
        return np.asarray(np.where(_SCORES < 0, lower, upper))


def middles(edges: Array) -> Array:
    return np.asarray((edges[1:] + edges[:-1]) / 2)


def slopes(function: Callable[[Array], Array], points: Array, step: float = 1e-4) -> Array:
    """The gradient at each column of `points`, or zero where it is not finite."""
    with np.errstate(invalid="ignore"):
        rises = [
            function(points + each[:, None]) - function(points - each[:, None])
            for each in step * np.eye(len(points))
        ]
    return np.asarray(np.nan_to_num(np.array(rises) / (2 * step), posinf=0.0, neginf=0.0))


def widened(u: Array, scale: float) -> tuple[Array, Array]:
    """Standard normal points with the later half spread out by `scale`, and weights that undo that."""
    points = u.copy()
    points[:, u.shape[1] // 2 :] *= scale
    log_ratio = np.square(points).sum(axis=0) * (1 - scale**-2) / 2 - len(u) * math.log(scale)
    return points, 2 * special.expit(-log_ratio)
