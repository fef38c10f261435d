"""L-moment and likelihood estimates for many samples at once. Parameters are location, scale, shape."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...arrays import Array
from ..families import Family
from .newton import Cost, Rows, minimise


@dataclass(frozen=True, eq=False)
class Samples:
    """Sorted samples, one a row, of about unit spread. When `anchored`, the location is known to be zero."""

    family: Family
    values: Array
    anchored: bool

    def by_l_moments(self, shape: Array | None = None) -> Array:
        """With `shape` given, only the location and scale are estimated."""
        mean, spread, skew = self._l_moments
        if shape is None:
            shape = self._matching_shape(spread / mean if self.anchored else skew)
        standard_mean, standard_spread, _ = self.family.l_moments(shape)
        scale = mean / standard_mean if self.anchored else spread / standard_spread
        location = np.zeros_like(scale) if self.anchored else mean - scale * standard_mean
        return np.column_stack([location, scale, shape])

    def by_likelihood(self) -> tuple[Array, NDArray[np.bool_]]:
        """The estimates, and which searches diverged. Those are given their L-moment estimates."""
        fallback = self.by_l_moments()
        low, high = self.family.shapes or (0.0, 0.0)
        start = self.feasible(np.clip(fallback[:, 2], low + 0.2 * (high > low), 0.7 * high))
        free = [*self.free_given_shape, *([2] if self.family.shapes else [])]
        cost = self.cost(start, free)

        def bounded(points: Array, rows: Rows) -> Array:
            return np.where((points[:, -1] < low) | (points[:, -1] > high), np.inf, cost(points, rows))

        start[:, free], _, converged = minimise(bounded if self.family.shapes else cost, start[:, free])
        return np.where(converged[:, None], from_search(start), fallback), ~converged

    @property
    def free_given_shape(self) -> list[int]:
        return [1] if self.anchored else [0, 1]

    def feasible(self, shape: Array) -> Array:
        """A start for the search, as location, ln scale and shape, with every value inside the support."""
        with_mean = shape if self.family.name == "weibull" else np.minimum(shape, 0.5)
        location, scale, _ = self.by_l_moments(with_mean).T
        middle = self.family.quantile(0.5, shape)
        points = np.column_stack([location, np.log(scale), shape])
        cost, rows = self.cost(points, [0, 1, 2]), np.arange(len(points))
        for _ in range(40):
            rows = rows[cost(points[rows], rows) > 50 * self.values.shape[1]]
            if not rows.size:
                break
            if not self.anchored:
                points[rows, 0] -= 0.5 * np.exp(points[rows, 1]) * middle[rows]
            points[rows, 1] += np.log(1.5)
        return points

    def cost(self, held: Array, free: list[int]) -> Cost:
        """The negative log-likelihood of the `free` columns, with the others as they are in `held`."""

        def cost(points: Array, rows: Rows) -> Array:
            full = held[rows]
            full[:, free] = points
            location, log_scale, shape = full.T[:, :, None]
            values = self.values if len(self.values) == 1 else self.values[rows]
            with np.errstate(all="ignore"):
                density = self.family.log_density((values - location) * np.exp(-log_scale), shape)
                total = values.shape[1] * log_scale[:, 0] - density.sum(axis=1)
            return np.where(np.isfinite(total), total, np.inf)

        return cost

    @cached_property
    def _l_moments(self) -> tuple[Array, Array, Array]:
        count = self.values.shape[1]
        rank = np.arange(count)
        b0 = self.values.mean(axis=1)
        b1 = (self.values * (rank / (count - 1))).mean(axis=1)
        b2 = (self.values * (rank * (rank - 1) / ((count - 1) * (count - 2)))).mean(axis=1)
        return b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)

    def _matching_shape(self, ratio: Array) -> Array:
        if self.family.shapes is None:
            return np.zeros_like(ratio)
        # L-moments exist for shapes at which the likelihood has no maximum.
        weibull = self.family.name == "weibull"
        shapes = np.geomspace(30, 0.3, 2000) if weibull else np.linspace(-3, 0.98, 2000)
        mean, spread, skew = self.family.l_moments(shapes)
        return np.asarray(np.interp(ratio, spread / mean if self.anchored else skew, shapes))


def from_search(points: Array) -> Array:
    return np.column_stack([points[:, 0], np.exp(points[:, 1]), points[:, 2]])
