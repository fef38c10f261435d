"""Pipes with given lasting inputs, followed through new years."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..arrays import Array
from ..problem import BLOCK_SIZE, Problem
from ..search.probe import REACH


def wait(problem: Problem, points: Array, years: int) -> tuple[Array, int]:
    """The first of `years` new years in which a pipe with each point's lasting inputs fails, or one more.

    Years are simulated in growing spans, since most weak pipes fail at once. With k failures in a span of n
    years, the first is on average the (n + 1) / (k + 1)th. The evaluations are returned too.
    """
    waits, alive = np.full(points.shape[1], years + 1.0), np.arange(points.shape[1])
    lived = evaluations = 0
    while lived < years and alive.size:
        span = min(4 + 3 * lived, years - lived)
        failures = _failing_years(problem, points[:, alive], range(lived, lived + span))
        waits[alive[failures > 0]] = lived + (span + 1) / (failures[failures > 0] + 1)
        alive, lived, evaluations = alive[failures == 0], lived + span, evaluations + span * alive.size
    return waits, evaluations


def _failing_years(problem: Problem, points: Array, years: range) -> Array:
    rows, lives = problem.inputs.yearly_rows, max(BLOCK_SIZE // len(years), 1)
    counts = np.zeros(points.shape[1])
    for start in range(0, counts.size, lives):
        part = np.clip(points[:, start : start + lives], -REACH, REACH)
        u = np.repeat(part, len(years), axis=1)
        u[rows] = years_of(points[0, start : start + lives], years, len(rows))
        counts[start : start + lives] = (problem.margins(u) < 0).reshape(-1, len(years)).sum(axis=1)
    return counts


def years_of(keys: Array, years: range, inputs: int) -> Array:
    """Standard normal numbers from SplitMix64, seeded by the bits of each key.

    So a sample has the same years whichever others fail, which keeps a curve of pf smooth.
    """

    def mixed(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
        bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
        return bits ^ bits >> np.uint64(31)

    places = 1 + np.arange(inputs * years.start, inputs * years.stop, dtype=np.uint64)
    counters = places.reshape(-1, inputs).T * np.uint64(0x9E3779B97F4A7C15)
    # The key's last bits are dropped, since they can differ between processors.
    seeds = mixed(np.ascontiguousarray(keys, dtype=np.float64).view(np.uint64) >> np.uint64(20))
    bits = mixed(seeds[:, None] + counters[:, None, :]).reshape(inputs, -1)
    return np.asarray(special.ndtri(((bits >> np.uint64(12)) + 0.5) * 2.0**-52))
