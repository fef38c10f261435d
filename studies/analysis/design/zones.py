"""Sections merged into a few zones of one value each, with the least material."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....models.base import Array


@dataclass(frozen=True)
class Zone:
    """`sections` are the indices of those that it holds. `count` is its number of restraints."""

    from_kp: float
    to_kp: float
    value: float
    sections: tuple[int, ...]
    volume: float | None = None
    count: int | None = None


def section_edges(kps: Sequence[float]) -> list[float]:
    """A section reaches halfway to its neighbours.

    >>> section_edges([0, 1, 3])
    [0, 0.5, 2.0, 3]
    """
    return [kps[0], *(float(f"{(left + right) / 2:.12g}") for left, right in pairwise(kps)), kps[-1]]


def cheapest_choices(costs: Array, most: int, breaks: Sequence[int] = ()) -> list[int] | None:
    """A column for each row of `costs`, in at most `most` runs, with the least sum. None if there is none.

    An infinite cost rules a choice out. A new run begins at each row in `breaks`. Of equal sums, that of the
    fewest runs is taken.

    >>> cheapest_choices(np.array([[2, 2, 3], [np.inf, 2, 3], [np.inf, np.inf, 3], [2, 2, 3]]), 2)
    [1, 1, 2, 2]
    """
    rows, columns = costs.shape
    best = costs.argmin(axis=1)
    if np.isinf(costs.min(axis=1)).any():
        return None
    if len({0, *breaks, *(np.flatnonzero(np.diff(best)) + 1)}) <= most:
        return [int(column) for column in best]
    # By the number of runs so far less one, and by the last run's column: the least sum, and its first row.
    sums, starts = np.full((most, columns), np.inf), np.zeros((most, columns), dtype=int)
    last_columns, last_starts = np.zeros((2, rows, most), dtype=int)
    forced = set(breaks)
    for row in range(rows):
        fresh = np.concatenate([[np.inf if row else 0.0], sums[:-1].min(axis=1)])[:, None]
        begins = (fresh < sums) | (row in forced)
        sums, starts = np.where(begins, fresh, sums) + costs[row], np.where(begins, row, starts)
        last_columns[row] = sums.argmin(axis=1)
        last_starts[row] = starts[np.arange(most), last_columns[row]]
    totals = sums.min(axis=1)
    if np.isinf(least := totals.min()):
        return None
    choices, end, run = [0] * rows, rows, int(np.argmax(totals <= least + 1e-12 * abs(least)))
    while end:
        start = int(last_starts[end - 1, run])
        choices[start:end] = [int(last_columns[end - 1, run])] * (end - start)
        end, run = start, run - 1
    return choices
