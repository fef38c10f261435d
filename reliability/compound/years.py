"""Pipes with given lasting inputs, followed through the other events of their year and through new years."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..arrays import Array
from ..inputs import RandomInputs
from ..problem import BLOCK_SIZE, Problem
from ..search.probe import REACH


def gains(problem: Problem, points: Array, years: int) -> tuple[Array, int]:
    """How many times each failed draw counts in the pf of `years`, and the evaluations that took.

    A year fails with K × p × E[1/N], where one of its K events fails with p and N of them fail together.
    """
    waits, evaluations = wait(problem, points, years - 1)
    count = problem.inputs.events_per_year
    if count == 1:
        return waits, evaluations
    return waits * count / _failing_events(problem, points), evaluations + count * waits.size


def wait(problem: Problem, points: Array, years: int) -> tuple[Array, int]:
    """The first of `years` new years in which a pipe with each point's lasting inputs fails, or one more.

    Years are simulated in growing spans, since most weak pipes fail at once. With k failures in a span of n
    years, the first is on average the (n + 1) / (k + 1)th. The evaluations are returned too.
    """
    waits, alive = np.full(points.shape[1], years + 1.0), np.arange(points.shape[1])
    lived = evaluations = 0
    while lived < years and alive.size:
        span = min(4 + 3 * lived, years - lived)
        failures = failing_years(problem, points[:, alive], range(lived, lived + span))
        waits[alive[failures > 0]] = lived + (span + 1) / (failures[failures > 0] + 1)
        evaluations += span * alive.size * problem.inputs.events_per_year
        alive, lived = alive[failures == 0], lived + span
    return waits, evaluations


def failing_years(problem: Problem, points: Array, years: range) -> Array:
    """In how many of those new years a pipe with each point's lasting inputs fails."""
    inputs, counts = problem.inputs, np.zeros(points.shape[1])
    count, own = inputs.events_per_year, inputs.event_rows if inputs.events_per_year > 1 else []
    rows, lives = (
        [row for row in inputs.yearly_rows if row not in own],
        max(BLOCK_SIZE // len(years) // count, 1),
    )
    for start in range(0, counts.size, lives):
        part = np.clip(points[:, start : start + lives], -REACH, REACH)
        u = np.repeat(part, len(years), axis=1)
        fresh = uniforms(points[0, start : start + lives], years, len(rows) + count * len(own))
        u[rows] = special.ndtri(fresh[: len(rows)])
        failed = problem.margins(_each_class(inputs, u, fresh[len(rows) :]) if own else u) < 0
        counts[start : start + lives] = failed.reshape(count, -1, len(years)).any(axis=0).sum(axis=1)
    return counts


def _failing_events(problem: Problem, points: Array) -> Array:
    """How many events fail in each failed point's year: itself, and those drawn for the other classes."""
    inputs, counts = problem.inputs, np.ones(points.shape[1])
    assert inputs.classes
    count = inputs.classes.count
    width = max(BLOCK_SIZE // count, 1)
    for start in range(0, counts.size, width):
        u = np.clip(points[:, start : start + width], -REACH, REACH)
        # A key of its own keeps these events apart from those of the later years.
        fresh = uniforms(3 * points[0, start : start + width], range(1), count * len(inputs.event_rows))
        failed = (problem.margins(_each_class(inputs, u, fresh)) < 0).reshape(count, -1)
        failed[inputs.classes.class_of(u[inputs.selector_row]), np.arange(u.shape[1])] = True
        counts[start : start + width] = failed.sum(axis=0)
    return counts


def _each_class(inputs: RandomInputs, u: Array, fresh: Array) -> Array:
    """The columns of `u` once for each class, with the events' own inputs from the uniform `fresh`."""
    assert inputs.classes
    count, rows = inputs.classes.count, inputs.event_rows
    events, classes = np.tile(u, count), np.arange(count)[:, None]
    for row, own in zip(rows, fresh.reshape(len(rows), count, -1), strict=True):
        scores = inputs.classes.scores_in(classes, own) if row == inputs.selector_row else special.ndtri(own)
        events[row] = scores.ravel()
    return events


def uniforms(keys: Array, years: range, inputs: int) -> Array:
    """Uniform numbers from SplitMix64, seeded by the bits of each key, with a row for each of `inputs`.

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
    return np.asarray(((bits >> np.uint64(12)) + 0.5) * 2.0**-52)
