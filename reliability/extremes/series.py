"""A series with gaps: how much time it observes, its annual maxima and its storms."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array

Times: TypeAlias = NDArray[np.datetime64]
Indices: TypeAlias = NDArray[np.intp]

HOUR = 3600
YEAR = 8766 * HOUR
# Values further apart than this are a list of events, and the time between them is no gap.
LONGEST_STEP = 48 * HOUR

_STRETCH = 500


@dataclass(frozen=True)
class Year:
    """`year` is the one in which it begins; `peak` is the index of its largest value, if it has any."""

    year: int
    coverage: float
    peak: int | None


@dataclass(frozen=True, eq=False)
class Series:
    """At least two values, at increasing times given to the second."""

    times: Times
    values: Array

    @cached_property
    def seconds(self) -> NDArray[np.int64]:
        return self.times.astype("datetime64[s]").astype(np.int64)

    @cached_property
    def step(self) -> float:
        return float(np.median(np.diff(self.seconds)))

    @property
    def is_list_of_events(self) -> bool:
        return self.step > LONGEST_STEP

    @cached_property
    def spans(self) -> Array:
        """The seconds that each value stands for: the time to the next, up to the usual step there.

        The usual step is found stretch by stretch, because long records change theirs.
        """
        steps = np.diff(self.seconds).astype(float)
        if self.is_list_of_events or not np.ptp(steps):
            return np.append(steps, steps.mean())
        stretches = np.array_split(steps, max(len(steps) // _STRETCH, 1))
        usual = np.concatenate([np.full(len(s), np.sort(s)[int(0.6 * (len(s) - 1))]) for s in stretches])
        usual = np.minimum(usual, LONGEST_STEP)
        return np.append(np.minimum(steps, usual), usual[-1])

    @property
    def observed_years(self) -> float:
        return float(self.spans.sum() / YEAR)

    def quantile(self, share: float) -> float:
        """The value that is not exceeded for this share of the observed time."""
        values, below = self._ranked
        return float(values[np.searchsorted(below, share * below[-1])])

    def gaps(self) -> Indices:
        """The values after which nothing was observed for over six hours and over two steps."""
        unseen = np.diff(self.seconds) - self.spans[:-1]
        return np.flatnonzero(unseen > np.maximum(6 * HOUR, 2 * self.spans[:-1]))

    def years(self, first_month: int = 1) -> list[Year]:
        months = self.times[[0, -1]].astype("datetime64[M]").astype(np.int64) - (first_month - 1)
        numbers = np.arange(months[0] // 12, months[1] // 12 + 2)
        starts = (12 * numbers + first_month - 1).astype("datetime64[M]").astype("datetime64[s]")
        edges, lengths = np.searchsorted(self.times, starts), np.diff(starts).astype(np.int64)
        seen = np.diff(self._observed_before(starts.astype(np.int64)))
        return [
            Year(1970 + int(number), float(share), int(a + self.values[a:b].argmax()) if b > a else None)
            for number, share, a, b in zip(numbers[:-1], seen / lengths, edges[:-1], edges[1:], strict=True)
        ]

    def storms(self, threshold: float, separation: float) -> Indices:
        """The peak of each run of values above the threshold. Runs within `separation` seconds are one."""
        above = np.flatnonzero(self.values > threshold)
        if not above.size:
            return above
        begins = np.append(True, np.diff(self.seconds[above]) > separation)
        highest_first = np.lexsort((-self.values[above], np.cumsum(begins)))
        return np.asarray(above[highest_first[begins]])

    @cached_property
    def _ranked(self) -> tuple[Array, Array]:
        """The values in rising order, and the seconds spent at or below each."""
        order = np.argsort(self.values)
        return self.values[order], np.cumsum(self.spans[order])

    def _observed_before(self, moments: NDArray[np.int64]) -> Array:
        last = np.maximum(np.searchsorted(self.seconds, moments) - 1, 0)
        whole = np.cumsum(self.spans) - self.spans
        return np.asarray(whole[last] + np.clip(moments - self.seconds[last], 0, self.spans[last]))
