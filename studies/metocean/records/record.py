"""A record as it was read, with an account of every row."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....reliability.arrays import Array
from ....reliability.extremes.series import YEAR, Series, Times

NOT_SELECTED, OUTSIDE_DATES, FLAGGED = "not chosen by --where", "outside the dates", "a bad quality flag"


@dataclass(frozen=True)
class Dropped:
    reason: str
    rows: int
    first: str


@dataclass(frozen=True, eq=False)
class Record:
    """Values in SI, in order of time. Periods are peak periods; they and directions are NaN where unknown.

    Directions are in degrees: where waves come from, and where a current goes.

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
    # The user's word for the years observed, where rows were filtered out beforehand.
    stated_years: float | None = None
    is_current: bool = False

    @property
    def name(self) -> str:
        files = self.files
        return " and ".join(files) if len(files) < 3 else f"{files[0]} and {len(files) - 1} more files"

    @property
    def is_dated(self) -> bool:
        return not np.isnat(self.times[0])

    @cached_property
    def series(self) -> Series:
        return Series(self.times, self.values)

    @property
    def observed_years(self) -> float:
        if self.stated_years is not None:
            return self.stated_years
        return len(self.values) if self.maxima else self.series.observed_years

    @cached_property
    def months_covered(self) -> Array:
        """How many times the rows themselves cover each calendar month, January first: 5.5 Julys, say."""
        if self.maxima:
            return np.full(12, float(len(self.values)))
        series = self.series
        first, last = self.times[[0, -1]].astype("datetime64[M]").astype(np.int64)
        months = np.arange(first, last + 3)
        starts = months.astype("datetime64[M]").astype("datetime64[s]").astype(np.int64)
        seen = np.diff(series._observed_before(starts)) / np.diff(starts)
        return np.bincount(months[:-1] % 12, seen, 12).astype(float)

    @property
    def observed_months(self) -> Array:
        """How many times each calendar month was observed. Stated years are whole ones."""
        return self.months_covered if self.stated_years is None else np.full(12, self.stated_years)

    @cached_property
    def seems_filtered(self) -> bool:
        """Whether the rows look picked from a longer series, by direction or size, and not cut by outages."""
        if self.maxima or self.series.is_list_of_events:
            return False
        series = self.series
        span = np.ptp(series.seconds) / YEAR
        bearings = np.unique(self.directions[np.isfinite(self.directions)])
        if len(bearings) > 2 and np.diff(bearings, append=bearings[0] + 360).max() >= 270:
            steps = np.diff(series.seconds)
            broken = steps > 2 * np.quantile(steps, 0.25)
            return bool(broken.sum() > 3 + 3 * span and steps[broken].sum() > 0.1 * steps.sum())
        # An outage is long. Filtering leaves many short stretches.
        return bool(len(series.gaps()) > 3 + 6 * span and series.observed_years < 0.6 * span)

    def when(self, index: int) -> str:
        text = str(self.times[index].astype("datetime64[m]")).replace("T", " ")
        if text == "NaT":
            return f"value {index + 1}"
        return text[:4] if self.maxima and text.endswith("01-01 00:00") else text
