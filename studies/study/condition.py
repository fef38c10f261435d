"""A phase of the pipe's life, such as installation or operation."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ...reliability.confluence import YEAR
from .inputs import Input

ReturnPeriods = tuple[tuple[float, float], ...]

# In years, of the waves and of the current.
PERMANENT: ReturnPeriods = ((100, 10), (10, 100))
TEMPORARY: ReturnPeriods = ((10, 1), (1, 10))
LONGEST_TEMPORARY = YEAR
# A quantity's round-off must not add a season.
_SLACK = 1e-3


@dataclass(frozen=True)
class EarlierCondition:
    """`inputs` are those in which it differs from the present condition, with None for one that it lacks."""

    inputs: Mapping[str, Input | None]
    layers: tuple[str, ...]


@dataclass(frozen=True)
class Condition:
    """`exposure` is in seconds, or None for the design life. `season` has its first and last month."""

    name: str
    exposure: float | None = None
    season: tuple[int, int] = (1, 12)
    load_cases: ReturnPeriods | None = None
    earlier: tuple[EarlierCondition, ...] = ()

    @property
    def return_periods(self) -> ReturnPeriods:
        temporary = self.exposure is not None and self.exposure <= LONGEST_TEMPORARY * (1 + _SLACK)
        return self.load_cases or (TEMPORARY if temporary else PERMANENT)

    def seasons(self, months: int) -> int:
        """How many seasons of that length the exposure takes.

        >>> [Condition("laid", 0.75 * YEAR).seasons(months) for months in (12, 9, 6, 4)]
        [1, 1, 2, 3]
        """
        return max(math.ceil((self.exposure or 0.0) / (YEAR * months / 12) - _SLACK), 1)
