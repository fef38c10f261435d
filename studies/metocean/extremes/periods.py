"""The peak period that goes with a storm's significant height."""

from dataclasses import dataclass, replace

import numpy as np

from ....models.base import Values
from ....reliability.arrays import Array
from ....reliability.extremes.series import HOUR
from ..records import Record, Scatter
from .events import STORM_QUANTILE, Events

FEWEST_PAIRS = 5
# From the 5% to the 95% value.
RANGE_SCORE = 1.645
# A class's periods are drawn toward the whole's as if by this many more storms.
_LENT_STORMS = 3


@dataclass(frozen=True, eq=False)
class PeriodModel:
    """T_p = factor · H_s^exponent · exp(scatter · ε), with ε standard normal, and the pairs behind it."""

    factor: float
    exponent: float
    scatter: float
    heights: Array
    periods: Array
    weights: Array

    def period(self, height: Values, score: Values) -> Array:
        return np.asarray(
            self.factor * np.maximum(height, 0.01) ** self.exponent * np.exp(self.scatter * score)
        )

    def shifted(self, heights: Array, periods: Array) -> "PeriodModel":
        """With the factor of one class of storms, such as a sector of swell."""
        known = (periods > 0) & (heights > 0)
        residuals = np.log(periods[known] / self.period(heights[known], 0.0))
        return replace(
            self, factor=self.factor * float(np.exp(residuals.sum() / (known.sum() + _LENT_STORMS)))
        )

    @property
    def description(self) -> str:
        return (
            f"lognormal, with median {self.factor:.3g} Hs^{self.exponent:.2f} and {self.scatter:.0%} scatter"
        )


def fit_periods(record: Record | Scatter, events: Events | None = None) -> PeriodModel | None:
    """From the storm peaks, or a scatter diagram's highest seas. None if there are too few periods."""
    if isinstance(record, Scatter):
        above = np.cumsum(record.totals[::-1])[::-1] / record.totals.sum()
        stormy = (above <= 0.1) | (np.arange(len(above)) >= np.flatnonzero(above > 0)[-1] - 2)
        rows, columns = np.nonzero(record.weights * stormy[:, None] * (record.periods > 0))
        return _regress(record.heights[rows], record.periods[columns], record.weights[rows, columns])
    if record.maxima or record.series.is_list_of_events:
        peaks = np.arange(len(record.values))
    elif events and events.threshold is not None:
        peaks = events.indices
    else:  # Annual maxima are too few to show how the period grows.
        peaks = record.series.storms(record.series.quantile(STORM_QUANTILE), 48 * HOUR)
        if events and len(peaks) < FEWEST_PAIRS:
            peaks = events.indices
    peaks = peaks[np.isfinite(record.periods[peaks]) & (record.values[peaks] > 0)]
    return _regress(record.values[peaks], record.periods[peaks], np.ones(len(peaks)))


def _regress(heights: Array, periods: Array, weights: Array) -> PeriodModel | None:
    if len(heights) < FEWEST_PAIRS or not np.ptp(heights) > 0:
        return None
    x, y = np.log(heights), np.log(periods)
    (variance, covariance), _ = np.cov(x, y, aweights=weights)
    # Over a narrow span of heights the slope is noisy. Storm seas of one steepness have 0.5.
    exponent = float(np.clip(covariance / variance, 0.0, 1.0))
    residuals = y - exponent * x
    scatter = float(np.sqrt(np.cov(residuals, aweights=weights, ddof=2)))
    factor = float(np.exp(np.average(residuals, weights=weights)))
    return PeriodModel(factor, exponent, scatter, heights, periods, weights)
