"""Each row's time, from one column, from a date and a time of day, or from a column for each part."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ....reliability.arrays import Array
from ....reliability.extremes.series import Times
from ...errors import InputError
from ...tables import Column, Table, read_times, times_from_parts
from ...tables.cells import SHAPE, match_stamp, tidy
from ...tables.stamps import month_number, split_stamps
from ...tables.table import distinct
from .columns import chosen, matches, usual
from .layout import Layout
from .vocabulary import DAY, HOUR, MINUTE, MONTH, TIMES, YEAR

_TIME_OF_DAY = re.compile(r"\s*\d{1,2}:\d\d(:\d\d)?\s*([ap]m|z|utc|gmt)?\s*", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Clock:
    """With `years_only`, the table gives no more than each row's year, or not even that."""

    times: Times
    columns: tuple[Column, ...]
    years_only: bool = False

    @property
    def is_sparse(self) -> bool:
        """Whether the rows are weeks apart, as storms or annual maxima are."""
        times = np.unique(self.times[~np.isnat(self.times)][:200])
        return len(times) > 1 and bool(np.median(np.diff(times)) > np.timedelta64(14, "D"))


def find_clock(table: Table, layout: Layout) -> Clock:
    if layout.time_column is not None:
        column = _as_text(chosen(table, layout.time_column))
        table = replace(table, columns=tuple(each for each in table.columns if not each.holds_floats))
        return _from_years(column) if _holds_years(column) else _from_dates(table, column, layout)
    if table.times is not None:
        index = replace(table.columns[0], header=table.time_name, name=table.time_name)
        return Clock(table.times, (index,))
    if halves := list(zip(usual(table, "(cc|yy)yymm"), usual(table, "ddhh(mm)?"), strict=False)):
        return _from_halves(*halves[0])
    dated = [column for column in table.columns if _mostly(column, _is_date)]
    named = [c for pattern in TIMES for c in usual(table, pattern) if not _mostly(c, _TIME_OF_DAY.fullmatch)]
    years = usual(table, YEAR) or [c for c in [*named, table.columns[0]][:1] if _holds_years(c)]
    if years and (initials := _initials_spelled_out(table, years[0])):
        return _from_parts(initials, years[0])
    if years and usual(table, MONTH) and (usual(table, DAY) or not dated):
        return _from_parts(table, years[0])
    if dated:
        return _from_dates(table, max([c for c in named if c in dated] or dated[:1], key=_has_clock), layout)
    if years:
        return _from_years(years[0])
    if named:
        return _from_dates(table, named[0], layout)
    return Clock(np.full(len(table), np.datetime64("NaT", "s")), (), years_only=True)


def _as_text(column: Column) -> Column:
    if not column.holds_floats:
        return column
    codes, texts = distinct(column.cells)
    return replace(column, cells=np.array(texts, dtype=object)[codes])


def _initials_spelled_out(table: Table, year: Column) -> Table | None:
    """M, D and H are the month, the day and the hour only where they follow the year."""
    following = table.columns[table.columns.index(year) + 1 :]
    if [column.name.lower() for column in following[:2]] != ["m", "d"]:
        return None
    names = {"m": "month", "d": "day", "h": "hour"}
    named = (replace(column, name=names.get(column.name.lower(), column.name)) for column in following[:3])
    return replace(table, columns=(year, *named, *following[3:]))


def _mostly(column: Column, test: Callable[[str], object]) -> bool:
    sample = column.cells[:: max(len(column.cells) // 20, 1)]
    return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)


def _is_date(cell: str) -> bool:
    shape = tidy(cell[:60]).translate(SHAPE).lower()
    plain_number = re.fullmatch(r"[9.]+", shape) and shape.count(".") < 2
    return bool(match_stamp(shape)) and (not plain_number or cell.strip()[:2] in ("18", "19", "20"))


def _has_clock(column: Column) -> bool:
    """Whether the dates carry times of day other than midnight."""
    return any(re.search(r"[1-9]\d?:|:\d?[1-9]", cell) for cell in column.cells[:200])


def _year_of(cell: str) -> float:
    """1996, or the winter 1996/97."""
    match = re.fullmatch(r"(1[6-9]\d\d|2[0-3]\d\d)(?:[.,]0+|[-/]\d\d(?:\d\d)?)?", tidy(cell), re.ASCII)
    return float(match[1]) if match else np.nan


def _holds_years(column: Column) -> bool:
    return _mostly(column, lambda cell: _year_of(cell) > 0)


def _from_years(column: Column) -> Clock:
    years = np.array([_year_of(cell) for cell in column.cells])
    years = np.where(np.isnan(years), _whole(column), years)
    if not np.nan_to_num(years).max() >= 1000:  # numbered 1, 2, 3, as a simulation's are
        return Clock(np.full(len(years), np.datetime64("NaT", "s")), (column,), years_only=True)
    ones = np.ones(len(years))
    return Clock(times_from_parts(years, ones, ones, 0 * ones), (column,), years_only=True)


def _from_halves(first: Column, second: Column) -> Clock:
    """Oceanweather's hindcasts have CCYYMM and DDHHmm."""
    day, clock = np.divmod(_whole(second) * (100 if len(second.name) == 4 else 1), 10_000)
    hour, minute = np.divmod(clock, 100)
    times = times_from_parts(*np.divmod(_whole(first), 100), day, 3600 * hour + 60 * minute)
    return Clock(times, (first, second))


def _time_of_day(table: Table) -> Column | None:
    return next((c for c in table.columns if _mostly(c, _TIME_OF_DAY.fullmatch)), None)


def _from_dates(table: Table, column: Column, layout: Layout) -> Clock:
    clock = _time_of_day(table)
    if clock and not _has_clock(column):
        dates = np.array(
            [re.sub(r"[ T]00:00(:00)?$", "", cell.strip()) for cell in column.cells], dtype=object
        )
        joined = replace(column, cells=dates + " " + clock.cells)
        return Clock(read_times(joined, layout.date_order), (column, clock))
    times = read_times(column, layout.date_order)
    hours = [c for c in usual(table, HOUR, TIMES[-1], "hhmm|hrmn") if c is not column]
    if hours and not (times[~np.isnat(times)].astype(np.int64) % 86400).any():
        parts = (hours[0], *usual(table, MINUTE)[:1])
        return Clock(times + _seconds(parts).astype("timedelta64[s]"), (column, *parts))
    if np.isnat(times).mean() > 0.5:
        row = int(np.isnat(times).argmax())
        raise InputError(
            f"{column.where(row)}: this column's cells are not dates. Write them as 2001-12-31 18:00, or "
            "name another column with --time-column."
        )
    return Clock(times, (column,))


def _from_parts(table: Table, year: Column) -> Clock:
    # NDBC names both the month and the minute MM. The month is the one beside the year.
    place = table.columns.index
    month = min(
        usual(table, MONTH), key=lambda column: (column.name == "mm", abs(place(column) - place(year)))
    )
    day, hour = usual(table, DAY)[:1], usual(table, HOUR)[:1]
    minute = [column for column in table.columns if hour and column is not month and matches(column, MINUTE)]
    days = _whole(day[0]) if day else np.ones(len(table))
    seconds = _seconds((*hour, *minute[:1])) if hour else np.zeros(len(table))
    if day and (clock := _time_of_day(table)) and (not hour or clock in hour):
        stamps = split_stamps("2000-01-01 " + clock.cells)
        hour, minute, seconds = [clock], [], stamps.seconds
    months = _whole(month)
    if np.isnan(months).all():
        months = np.array([month_number(cell.strip().lower()) for cell in month.cells])
    times = times_from_parts(_whole(year), months, days, seconds)
    return Clock(times, (year, month, *day, *hour, *minute[:1]))


def _whole(column: Column) -> Array:
    return replace(column, unit=None).numbers_or_nan()


def _seconds(parts: tuple[Column, ...]) -> Array:
    """From a column of hours and perhaps one of minutes, from one such as 1830, or from days' fractions."""
    hours, minutes = _whole(parts[0]), _whole(parts[1]) if parts[1:] else 0.0
    if not parts[1:] and np.mean(hours >= 100) >= 0.5:
        hours, minutes = np.divmod(hours, 100)
    elif not parts[1:] and not (hours >= 1).any():
        hours = np.round(1440 * hours) / 60
    good = (hours >= 0) & (hours <= 24) & (minutes >= 0) & (minutes < 60)
    return np.asarray(3600 * np.where(good, hours, np.nan) + 60 * np.where(good, minutes, np.nan))
