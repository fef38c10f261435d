"""A record as it was read, with an account of every row."""

from dataclasses import dataclass
from functools import cached_property

from ....reliability.arrays import Array
from ....reliability.extremes.series import Series, Times


@dataclass(frozen=True)
class Dropped:
    reason: str
    rows: int
    first: str


@dataclass(frozen=True, eq=False)
class Record:
    """Values in SI, in order of time. Periods are peak periods; they and directions are NaN where unknown.

    In a record of `maxima` each value is one year's largest, and `times` may be NaT. `unit` is None when
    the file gives none and the values are not wave heights.
    """

    files: tuple[str, ...]
    columns: dict[str, str]
    unit: str | None
    significant_heights: bool
    maxima: bool
    times: Times
    values: Array
    periods: Array
    directions: Array
    dropped: tuple[Dropped, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        files = self.files
        return " and ".join(files) if len(files) < 3 else f"{files[0]} and {len(files) - 1} more files"

    @cached_property
    def series(self) -> Series:
        return Series(self.times, self.values)

    @property
    def observed_years(self) -> float:
        return len(self.values) if self.maxima else self.series.observed_years

    def when(self, index: int) -> str:
        text = str(self.times[index].astype("datetime64[m]")).replace("T", " ")
        if text == "NaT":
            return f"value {index + 1}"
        return text[:4] if self.maxima and text.endswith("01-01 00:00") else text
