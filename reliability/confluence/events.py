"""Events, their seasons, and the horizon in which each happens once. Times are in seconds."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..errors import ReliabilityError

YEAR = 8766 * 3600.0
MOST_EVENTS = 40
# The exact sum has a term for each way in which the dependent events can come with their drivers or not.
MOST_DEPENDENT = 8

Times: TypeAlias = NDArray[np.float64]
Windows: TypeAlias = list[tuple[float, float]]


@dataclass(frozen=True)
class Event:
    """Something that starts at a uniform time within its season, which is given in fractions of a year.

    A season whose end is before its start wraps past the year's end. In a `share` of horizons the event
    instead `comes_with` another: the shorter of the two then lies anywhere within the longer.
    """

    name: str
    duration: float
    season: tuple[float, float] = (0.0, 1.0)
    comes_with: str | None = None
    share: float = 1.0

    def windows(self, length: float) -> Windows:
        """The spans of the first `length` seconds in which the event can start."""
        return [
            (low, high)
            for year in range(int(np.ceil(length / YEAR)))
            for start, end in self._yearly_spans()
            if (low := (year + start) * YEAR) < (high := min((year + end) * YEAR, length))
        ]

    def open_time(self, length: float) -> float:
        """The total of those spans."""
        years, rest = divmod(length / YEAR, 1.0)
        return YEAR * sum(
            years * (end - start) + max(0.0, min(end, rest) - start) for start, end in self._yearly_spans()
        )

    def start_density(self, time: Times, horizon: float) -> Times:
        fraction = (time / YEAR) % 1.0
        in_season = np.any([(fraction >= start) & (fraction < end) for start, end in self._yearly_spans()], 0)
        return np.where(in_season & (time >= 0) & (time < horizon), 1 / self.open_time(horizon), 0.0)

    def draw_starts(self, horizon: float, count: int, rng: np.random.Generator) -> Times:
        spans = self._yearly_spans()
        first = spans[0][1] - spans[0][0]
        yearly = sum(end - start for start, end in spans)
        year, into = np.divmod(rng.random(count) * self.open_time(horizon) / YEAR, yearly)
        return np.asarray(YEAR * (year + np.where(into < first, spans[0][0], spans[-1][0] - first) + into))

    def delays(self, driver: "Event") -> tuple[float, float]:
        """The least and the most by which the event starts after a driver that it comes with."""
        slack = driver.duration - self.duration
        return min(slack, 0.0), max(slack, 0.0)

    def _yearly_spans(self) -> Windows:
        start, end = self.season
        return [(start, end)] if start < end else [(0.0, end), (start, 1.0)]


@dataclass(frozen=True)
class Schedule:
    """Events in a horizon that begins at the start of a year."""

    horizon: float
    events: tuple[Event, ...]

    def __post_init__(self) -> None:
        if not 0 < self.horizon < np.inf:
            raise ReliabilityError("the horizon must be a finite time above zero")
        if len({event.name for event in self.events}) < len(self.events):
            raise ReliabilityError("two events have the same name")
        if len(self.events) > MOST_EVENTS:
            raise ReliabilityError(f"there are {len(self.events)} events; keep at most {MOST_EVENTS}")
        if sum(event.comes_with is not None for event in self.events) > MOST_DEPENDENT:
            raise ReliabilityError(f"at most {MOST_DEPENDENT} events can come with another")
        for event in self.events:
            if fault := self._fault(event):
                raise ReliabilityError(f"event {event.name} {fault}")

    def __getitem__(self, name: str) -> Event:
        for event in self.events:
            if event.name == name:
                return event
        raise ReliabilityError(f"there is no event {name}")

    def with_drivers(self, names: Iterable[str]) -> list[Event]:
        """The named events and those that they come with, independent ones first."""
        wanted = {self[name].name for name in names}
        wanted |= {driver for name in wanted if (driver := self[name].comes_with)}
        events = [event for event in self.events if event.name in wanted]
        return sorted(events, key=lambda event: event.comes_with is not None)

    def _fault(self, event: Event) -> str | None:
        start, end = event.season
        if not 0 < event.duration <= self.horizon:
            return "must last more than no time, and no longer than the horizon"
        if not (0 <= start <= 1 and 0 <= end <= 1):
            return "has a season outside 0 to 1; give it in fractions of a year"
        if start == end or (start, end) == (1, 0):
            return "has a season of no length; leave the season out for the whole year"
        if event.open_time(self.horizon) <= 0:
            return "has a season that begins only after the horizon ends; lengthen the horizon"
        if not 0 <= event.share <= 1:
            return "has a share outside 0 to 1"
        if event.comes_with == event.name:
            return "cannot come with itself"
        if event.comes_with is not None and (further := self[event.comes_with].comes_with):
            return (
                f"comes with {event.comes_with}, which itself comes with {further}; "
                "let both come with one independent event"
            )
        return None
