"""What helps to choose a fit: every method and distribution side by side, and the mean residual life."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ....reliability.extremes.families import FOR_MAXIMA, FOR_PEAKS
from ...errors import InputError
from .analysis import Analysis, analyse

# Enough for the p of the goodness of fit.
_REFITS = 200
_THRESHOLDS = 40
_FEWEST_STORMS = 5


class MeanExcess(NamedTuple):
    threshold: float
    events: int
    value: float
    interval: tuple[float, float]


def candidates(analysis: Analysis, seed: int) -> list[Analysis]:
    """The fit itself, and each other that the record allows, all at its threshold."""
    fits = []
    shared = {
        "season": [analysis.season.first, analysis.season.last],
        "threshold": analysis.events.threshold,
    }
    for method, families in (("annual", FOR_MAXIMA), ("peaks", FOR_PEAKS)):
        for name in families:
            if (method, name) == (analysis.method, analysis.tail.family.name):
                fits.append(analysis)
                continue
            choices = analysis.choices.model_copy(update=shared | {"method": method, "distribution": name})
            with suppress(InputError):
                other = analyse(analysis.record, choices, samples=_REFITS, seed=seed)
                fits += [other] * ((other.method, other.tail.family.name) == (method, name))
    return fits


def mean_residual_life(analysis: Analysis) -> list[MeanExcess]:
    """The storm peaks' mean excess over each threshold. It is linear where a generalised Pareto holds."""
    record = analysis.record
    if record.maxima:
        return []
    series, separation = record.series, analysis.choices.separation_seconds
    lowest = record.values.min() if series.is_list_of_events else series.quantile(0.9)
    lowest = min(lowest, analysis.events.threshold or np.inf)
    peaks = np.sort(record.values[series.storms(lowest, separation)])
    if len(peaks) <= _FEWEST_STORMS:
        return []
    points = []
    for threshold in np.linspace(lowest, peaks[-_FEWEST_STORMS - 1], _THRESHOLDS):
        excess = record.values[series.storms(threshold, separation)] - threshold
        if len(excess) >= _FEWEST_STORMS:
            mean, half = float(excess.mean()), float(1.96 * excess.std(ddof=1) / np.sqrt(len(excess)))
            points.append(MeanExcess(float(threshold), len(excess), mean, (mean - half, mean + half)))
    return points
