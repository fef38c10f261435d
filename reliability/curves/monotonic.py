"""A cheap look at whether pf only rises or only falls along a series of problems."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from ..problem import Problem
from ..running import stream

_SAMPLES = 2048
# The samples are widened until a failure as rare as the target lies this many deviations out.
_REACH = 1.5


def looks_monotonic(problems: Sequence[Problem], target: float, seed: int) -> bool:
    """By the failures among one set of widened samples, where a turn must stand clear of chance."""
    if len({problem.inputs.names for problem in problems}) > 1:
        return False
    u = stream(seed, "monotonic").standard_normal((problems[0].dimension, _SAMPLES))
    inputs = problems[0].inputs
    u *= inputs.spreads(max(-special.ndtri(target / inputs.events_per_year) / _REACH, 1.0))
    # The root of a count has a standard deviation of a half, and less on shared samples.
    roots = np.sqrt([np.sum(~(problem.unchecked_margins(u) >= 0)) for problem in problems])
    return is_monotonic(roots.tolist(), tolerance=0.5)


def is_monotonic(values: Sequence[float], tolerance: float = 0.0) -> bool:
    """
    >>> is_monotonic([3, 2, 2, 1]), is_monotonic([3, 1, 2])
    (True, False)
    """
    fall, rise = np.maximum.accumulate(values) - values, values - np.minimum.accumulate(values)
    return bool(min(fall.max(), rise.max()) <= tolerance)
