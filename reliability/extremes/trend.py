"""Mann and Kendall's test for a trend, with Sen's slope."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Array


class Trend(NamedTuple):
    slope: float
    p_value: float
    years: int


def mann_kendall(times: Array, values: Array) -> Trend:
    """For rising `times`. The p is two-sided. scipy.stats has both, but takes longer to import than a fit."""
    count = len(values)
    earlier, later = np.triu_indices(count, 1)
    slopes = (values[later] - values[earlier]) / (times[later] - times[earlier])
    ties = np.unique(values, return_counts=True)[1]
    variance = (count * (count - 1) * (2 * count + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    score = abs(np.sign(slopes).sum()) / np.sqrt(max(variance, 1))
    return Trend(float(np.median(slopes)), float(2 * special.ndtr(-score)), count)
