"""A column of dates as times, without guessing which number is the day and which the month."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...models.base import Array
from ..errors import InputError
from .cells import quote, split_number
from .stamps import Stamps, split_stamps
from .table import Column

Times: TypeAlias = NDArray[np.datetime64]
# With "sequence", each date takes the reading that keeps the rows in order of time.
DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd", "sequence"]

# Two-digit years run from 1940, where the reanalyses begin, to 2039.
CENTURY_PIVOT = 40
# Days from 1970 to day 0 of a serial date, in each of a spreadsheet's two calendars.
_SPREADSHEET_EPOCHS = {1900: -25569, 1904: -24107}
_DAY = 86400


def times_from_parts(year: Array, month: Array, day: Array, seconds: Array) -> Times:
    """Times to the second, with NaT where the parts are no date."""
    year = np.where((year >= 0) & (year < 100), year + np.where(year < CENTURY_PIVOT, 2000, 1900), year)
    good = (year >= 1000) & (year < 10_000) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    good &= (
        (np.abs(seconds) <= 2 * _DAY)
        & (np.rint(year) == year)
        & (np.rint(month) == month)
        & (np.rint(day) == day)
    )
    months = np.where(good, 12 * (year - 1970) + month - 1, 0).astype(np.int64)
    # The calendar is slow, so each month's start is looked up once.
    first, last = months.min(initial=0), months.max(initial=0)
    starts = np.arange(first, last + 2).astype("datetime64[M]").astype("datetime64[s]")
    good &= day * _DAY <= np.diff(starts).astype(np.int64)[months - first]
    times = starts[months - first] + np.where(good, (day - 1) * _DAY + seconds, 0).round().astype(np.int64)
    return np.where(good, times, np.datetime64("NaT", "s"))


def read_times(column: Column, order: DateOrder | None = None) -> Times:
    """The column's times, in UTC where it gives an offset, with NaT for a cell that is no date."""
    stamps = split_stamps(column.cells)
    as_written = times_from_parts(stamps.year, stamps.month, stamps.day, stamps.seconds)
    counted = _counted_times(column, as_written)
    if counted is not None:
        return counted
    either = stamps.either == 1
    if not either.any() and order != "sequence" and (order or _in_order(as_written)):
        return as_written
    if order == "ymd":
        return np.where(
            either, times_from_parts(stamps.day, stamps.month, stamps.year, stamps.seconds), as_written
        )
    exchanged = times_from_parts(stamps.year, stamps.day, stamps.month, stamps.seconds)
    if order == "sequence":
        times = _by_sequence(as_written, exchanged)
        if not _in_order(times):
            raise InputError(
                f"{column.source}: no reading of day and month puts the rows in order of time. "
                "Write the dates as year-month-day."
            )
        return times
    if order is None:
        _check_year_is_last(column, stamps, either)
    month_first = order == "mdy" or (order is None and _is_month_first(column, either, as_written, exchanged))
    times = np.where(either & month_first, exchanged, as_written)
    if order is None:
        _check_sequence(column, times, _by_sequence(as_written, exchanged))
    return times


def _counted_times(column: Column, as_written: Times) -> Times | None:
    """Times from a column of plain numbers: a spreadsheet's serial days, or Unix seconds or milliseconds."""
    numeric = [split_number(cell) is not None for cell in column.cells[:50]]
    if 2 * sum(numeric) <= len(numeric) or np.isnat(as_written).mean() < 0.1:
        return None
    values = column.numbers_or_nan()
    if np.isnan(values).all():
        return None
    size = np.nanmedian(np.abs(values))
    # Hours or rows counted from the start pass through the same sizes as serial days.
    if 3000 < size < 80_000 and np.nanquantile(values, 0.01) > 1000:
        # To the minute, because serial days are often saved with five decimals.
        days = np.clip(values, -1e9, 1e9) + _SPREADSHEET_EPOCHS[column.first_year]
        seconds = 60 * np.round(days * (_DAY / 60))
    elif 1e8 < size < 5e9 or 1e11 < size < 5e12:
        seconds = np.round(values / (1 if size < 5e9 else 1000))
    else:
        return None
    good = np.abs(seconds) < 1e10
    times = np.where(good, seconds, 0).astype(np.int64).astype("datetime64[s]")
    return np.where(good, times, np.datetime64("NaT", "s"))


def _check_year_is_last(column: Column, stamps: Stamps, either: NDArray[np.bool_]) -> None:
    """In 05-01-13 the year may come first. It is last only if that field changes least."""
    short = either & (stamps.year < 100)
    first, middle, last = (len(np.unique(field[short])) for field in (stamps.day, stamps.month, stamps.year))
    if short.any() and last >= max(first, middle) and (stamps.year[short] <= 31).all():
        row = int(short.argmax())
        raise InputError(
            f"{column.where(row)}: the year in {quote(column.cells[row])} may be first or last. "
            "Settle it with --date-order dmy, mdy or ymd."
        )


def _is_month_first(column: Column, either: NDArray[np.bool_], day_first: Times, month_first: Times) -> bool:
    only_day = either & ~np.isnat(day_first) & np.isnat(month_first)
    only_month = either & np.isnat(day_first) & ~np.isnat(month_first)
    if only_day.any() and only_month.any():
        raise InputError(
            f"{column.source}: day and month swap within the file: {_cite(column, only_day)} has the day "
            f"first and {_cite(column, only_month)} the month. If the rows are in order of time, "
            "--date-order sequence settles it; "
            "dmy or mdy keeps one order and drops the dates that it makes impossible."
        )
    unsure = either & ~np.isnat(day_first) & (day_first != month_first)
    if unsure.any() and not (only_day.any() or only_month.any()):
        raise InputError(
            f"{column.source}: day and month cannot be told apart in {unsure.sum():,} dates, first on "
            f"{_cite(column, unsure)}. Settle it with --date-order dmy or --date-order mdy."
        )
    return bool(only_month.any())


def _check_sequence(column: Column, times: Times, by_sequence: Times) -> None:
    """A spreadsheet in the wrong locale swaps only the days up to the 12th, and leaves every date valid."""
    moved = ~np.isnat(times) & (times != by_sequence)
    if moved.any() and not _in_order(times) and _in_order(by_sequence):
        raise InputError(
            f"{column.source}: day and month seem to swap within the file: {moved.sum():,} dates, first on "
            f"{_cite(column, moved)}, fall into order only when the two are exchanged. --date-order sequence "
            "exchanges them; --date-order dmy, mdy or ymd takes the dates as they are written."
        )


def _by_sequence(one: Times, other: Times) -> Times:
    """Of each row's two readings, the one nearer to the rows about it that have only one."""
    times = np.where(np.isnat(one), other, one)
    unsure = ~np.isnat(one) & ~np.isnat(other) & (one != other)
    sure = np.flatnonzero(~unsure & ~np.isnat(times))
    if not sure.size:
        return times
    expected = np.interp(np.flatnonzero(unsure), sure, times[sure].astype(np.int64))
    distance_one, distance_other = (np.abs(t[unsure].astype(np.int64) - expected) for t in (one, other))
    times[unsure] = np.where(distance_other < distance_one, other[unsure], one[unsure])
    return times


def _in_order(times: Times) -> bool:
    """Forward or backward, give or take a day for a clock change or a repeated row."""
    steps = np.diff(times[~np.isnat(times)].astype(np.int64))
    return bool((steps > -_DAY).all() or (steps < _DAY).all())


def _cite(column: Column, rows: NDArray[np.bool_]) -> str:
    row = int(rows.argmax())
    return f"line {column.lines[row]} ({quote(column.cells[row].strip())})"
