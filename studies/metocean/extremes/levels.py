"""Return levels with their intervals, and the period and the largest wave that go with each."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....models.waves.largest import PEAK_PERIOD_RATIOS, largest_height
from ....reliability.arrays import Array
from ....reliability.extremes.tail import Tail
from ..records import Record
from .analysis import Analysis
from .breakdown import StormClass
from .periods import RANGE_SCORE, PeriodModel
from .stated import Stated

# With no periods, waves are taken to pass at this zero-crossing period: a thousand in three hours.
_USUAL_PERIOD = 10.8


class Level(NamedTuple):
    """`periods` are the peak period's 5%, 50% and 95% values. An `upper_bound` is the threshold itself."""

    years: float
    value: float
    interval: tuple[float, float] | None
    periods: tuple[float, float, float] | None
    largest_wave: float | None
    upper_bound: bool


@dataclass(frozen=True, eq=False)
class Waves:
    """What turns a significant height into a design sea state, which lasts `duration` seconds."""

    periods: PeriodModel | None
    duration: float

    def of(self, part: StormClass, record: Record) -> "Waves":
        if self.periods is None:
            return self
        return Waves(
            self.periods.shifted(record.values[part.peaks], record.periods[part.peaks]), self.duration
        )

    def period_range(self, height: float) -> tuple[float, float, float] | None:
        if self.periods is None:
            return None
        low, middle, high = self.periods.period(height, np.array([-RANGE_SCORE, 0, RANGE_SCORE])).tolist()
        return low, middle, high

    def largest(self, height: float) -> float:
        """The median of the sea state's largest wave, by Rayleigh's distribution."""
        usual = _USUAL_PERIOD * PEAK_PERIOD_RATIOS["zero-crossing"]
        period = self.periods.period(height, 0.0) if self.periods else usual
        return float(largest_height(height, period, self.duration, 0.0))


def design_levels(
    fitted: Analysis | Stated | StormClass | Tail, years: Array, waves: Waves | None = None
) -> list[Level]:
    tail = fitted if isinstance(fitted, Tail) else fitted.tail
    values = fitted.levels(years) if isinstance(fitted, StormClass) else tail.return_level(years)
    ends: list[tuple[float, float] | None] = [None] * len(years)
    if isinstance(fitted, Analysis | StormClass):
        ends = [(float(low), float(high)) for low, high in zip(*fitted.intervals(years), strict=True)]
    return [
        Level(
            period,
            value,
            interval,
            waves.period_range(value) if waves else None,
            waves.largest(value) if waves else None,
            period <= tail.shortest_period,
        )
        for period, value, interval in zip(years.tolist(), values.tolist(), ends, strict=True)
    ]
