"""The exact uncertainty of a fit with no shape: a Gumbel of annual maxima, or an exponential of peaks.

The far tail is made of the records whose scale came out much too small. Those are far likelier than a normal
error of its logarithm allows, so the errors are tabulated instead.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import special

from ..arrays import Array
from ..running import stream
from .families import FOR_MAXIMA
from .fitting.estimate import Samples
from .fitting.fit import Estimator, estimate
from .scores import SCORES, at_score, grid_quantiles, log_gamma_quantiles
from .tail import Tail
from .uncertainty import SPREAD_EXCEEDANCE

_SIMULATED_MAXIMA = 3000


@dataclass(frozen=True, eq=False)
class PredictiveTail:
    """The tables are at `scores.SCORES`, and `scales` is the logarithm of the true scale over the fitted one.

    The true location is the fitted one plus the true scale times a shift: `shifts` at the first score, plus
    `with_scale` at the scale's. For peaks, that shift is the logarithm of the true rate over the fitted one.
    """

    tail: Tail
    shifts: Array
    scales: Array
    with_scale: Array

    @property
    def scores(self) -> tuple[str, ...]:
        return ("location" if self.tail.rate is None else "rate", "scale")

    def yearly_largest(self, fitted: Array | float, *scores: Array | float) -> Array:
        """The year's true largest value, from the one that the fit gives and a value for each of `scores`."""
        tail = self.tail
        shift = at_score(self.shifts, scores[0]) + at_score(self.with_scale, scores[1])
        standard = (fitted - tail.location) / tail.scale + shift
        if tail.rate is not None:
            standard = np.maximum(standard, 0)
        return np.asarray(tail.location + tail.scale * np.exp(at_score(self.scales, scores[1])) * standard)

    def widened(self, errors: Array) -> "PredictiveTail":
        """With the scatter of further, independent `uncertainty.estimation_errors`."""
        spread = np.ptp(self.tail.family.quantile(np.array([SPREAD_EXCEEDANCE, 1 - SPREAD_EXCEEDANCE]), 0.0))
        location_std, scale_std = errors[:, :2].std(axis=0) * [spread, 1]

        def stretched(table: Array, std: float) -> Array:
            below, middle, above = at_score(table, np.array([-1.0, 0.0, 1.0]))
            return np.asarray(middle + (table - middle) * np.hypot(1, 2 * std / (above - below)))

        shifts, scales = stretched(self.shifts, location_std), stretched(self.scales, scale_std)
        return replace(self, shifts=shifts, scales=scales)


def predictive_tail(tail: Tail, count: int, estimator: Estimator) -> PredictiveTail:
    """For a fit to `count` events. Averaged over records, a level is exceeded as often as this says."""
    gamma = log_gamma_quantiles(count)
    if tail.rate is not None:
        return PredictiveTail(tail, gamma, -gamma[::-1], np.zeros_like(SCORES))
    return PredictiveTail(tail, gamma, *_gumbel_errors(count, estimator))


@lru_cache(maxsize=16)
def _gumbel_errors(count: int, estimator: Estimator) -> tuple[Array, Array]:
    """Take a record's n residuals a = (x − fitted location)/fitted scale as given, and S = Σ exp(−R a).

    Then R, the fitted scale over the true one, has a density proportional to R^(n−2) exp(−R Σa)/Sⁿ, and
    S exp(shift) is a gamma variable of shape n. That hardly depends on the residuals, so a few simulated
    records give its mean over all of them.
    """
    drawn = np.sort(stream(0, "residuals").gumbel(size=(max(_SIMULATED_MAXIMA // count, 1), count)))
    parameters, _ = estimate(Samples(FOR_MAXIMA["gumbel"], drawn, False), estimator)
    residuals = (drawn - parameters[:, :1]) / parameters[:, 1:2]
    grid = np.linspace(-6 / np.sqrt(count), 6 / np.sqrt(count) + 25 / count, 300)  # −ln R
    ratios = np.exp(-grid)[:, None]
    log_means = np.log(np.exp(-ratios[:, :, None] * residuals).mean(axis=2))
    logs = -(count - 1) * grid[:, None] - ratios * residuals.sum(axis=1) - count * log_means
    weights = np.maximum(special.softmax(logs, axis=0), 1e-300)
    scales = grid_quantiles(grid, weights.sum(axis=1))
    return scales, -np.interp(scales, grid, np.average(log_means, axis=1, weights=weights))
