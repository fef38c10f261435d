"""A joint model of all sea states, and its environmental contours by the inverse first-order method (IFORM).

The height is Weibull with three parameters, fitted by moments. Given the height h, the period's logarithm is
normal, with the mean a + b h^c and the standard deviation a + b exp(c h), each fitted by least squares to
classes of height. That is virocon's `get_DNVGL_Hs_Tz`, which follows DNV-RP-C205.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Array
from ..distributions import Weibull
from ..errors import ReliabilityError

_WIDEST_CLASS = 0.5
_POINTS = 180


@dataclass(frozen=True)
class SeaStates:
    """`mean` and `std` are the a, b and c of the period's logarithm."""

    height: Weibull
    mean: tuple[float, float, float]
    std: tuple[float, float, float]

    def contour(self, exceedance: float) -> tuple[Array, Array]:
        """Heights and periods, the highest first. `exceedance` is one sea state over the return period."""
        angles, radius = np.linspace(0, 2 * np.pi, _POINTS, endpoint=False), -special.ndtri(exceedance)
        heights = np.maximum(self.height.from_normal(radius * np.cos(angles)), 0)
        mean = self.mean[0] + self.mean[1] * heights ** self.mean[2]
        std = self.std[0] + self.std[1] * np.exp(self.std[2] * heights)
        return heights, np.exp(mean + std * radius * np.sin(angles))


def fit_sea_states(heights: Array, periods: Array, weights: Array, least_weight: float) -> SeaStates:
    """A period may be NaN. A class of height with under `least_weight` has no say in the periods."""
    known = (periods > 0) & (weights > 0)
    width = min(_WIDEST_CLASS, float(heights.max()) / 10)
    classes, logs, shares = (heights[known] / width).astype(np.intp), np.log(periods[known]), weights[known]
    totals = np.maximum(np.bincount(classes, shares), 1e-300)
    means = np.bincount(classes, shares * logs) / totals
    stds = np.sqrt(np.bincount(classes, shares * (logs - means[classes]) ** 2) / totals)
    used = np.flatnonzero((totals >= least_weight) & (stds > 1e-6))
    if len(used) < 3:
        raise ReliabilityError("too few sea states have a period: a contour needs three classes of height")
    centres = width * (used + 0.5)
    mean = _dependence(lambda c: centres**c, means[used], np.linspace(0.02, 3, 299))
    # A scatter that grew without end would be no guide beyond the record.
    std = _dependence(lambda c: np.exp(c * centres), stds[used], np.linspace(-4, 0, 401))
    return SeaStates(_weibull_by_moments(heights, weights), mean, std)


def _weibull_by_moments(values: Array, weights: Array) -> Weibull:
    mean = float(np.average(values, weights=weights))
    variance, third = (float(np.average((values - mean) ** power, weights=weights)) for power in (2, 3))
    shapes = np.geomspace(20, 0.4, 4000)
    g1, g2, g3 = special.gamma(1 + np.arange(1, 4)[:, None] / shapes)
    skews = (g3 - 3 * g1 * g2 + 2 * g1**3) / (g2 - g1**2) ** 1.5
    shape = float(np.interp(third / variance**1.5, skews, shapes))
    first, second = special.gamma(1 + np.array([1, 2]) / shape)
    scale = float(np.sqrt(variance / (second - first**2)))
    return Weibull(mean - scale * float(first), scale, shape)


def _dependence(term: Callable[[float], Array], values: Array, powers: Array) -> tuple[float, float, float]:
    """The best a + b term(c) with a and b not negative. For each c, that is a linear problem."""
    from scipy.optimize import nnls

    fits = [nnls(np.column_stack([np.ones(len(values)), term(power)]), values) for power in powers]
    best = int(np.argmin([misfit for _, misfit in fits]))
    return float(fits[best][0][0]), float(fits[best][0][1]), float(powers[best])
