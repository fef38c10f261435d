"""A cheap look at whether pf only rises or only falls along a series of problems."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from scipy import special

from ..problem import Problem
from ..running import stream

Trend = Literal["falls", "rises", "flat", "turns"]

_SAMPLES = 2048
# The samples are widened until a failure as rare as the target lies this many deviations out.
_REACH = 1.5


def sampled_trend(problems: Sequence[Problem], target: float, seed: int) -> Trend:
    """By the failures among one set of widened samples, where a turn must stand clear of chance."""
    if len({problem.inputs.names for problem in problems}) > 1:
        return "turns"
    u = stream(seed, "monotonic").standard_normal((problems[0].dimension, _SAMPLES))
    inputs = problems[0].inputs
    u *= inputs.spreads(max(-special.ndtri(target / inputs.events_per_year) / _REACH, 1.0))
    # The root of a count has a standard deviation of a half, and less on shared samples.
    roots = np.sqrt([np.sum(~(problem.guides().unchecked_margins(u) >= 0)) for problem in problems])
    return trend(roots.tolist(), tolerance=0.5)


def trend(values: Sequence[float], tolerance: float = 0.0) -> Trend:
    """
    >>> trend([3, 2, 2, 1]), trend([3, 1, 2]), trend([1, 1.2, 1.1], 0.5)
    ('falls', 'turns', 'flat')
    """
    fall, rise = np.maximum.accumulate(values) - values, values - np.minimum.accumulate(values)
    if min(fall.max(), rise.max()) > tolerance:
        return "turns"
    change = values[-1] - values[0]
    return "flat" if abs(change) <= 2 * tolerance else "rises" if change > 0 else "falls"
