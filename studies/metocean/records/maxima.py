"""Telling a list of annual maxima from the other short tables that look like one."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ....reliability.arrays import Array
from ....reliability.extremes.series import YEAR
from ...errors import InputError
from ...tables import Column, Table
from ...tables.cells import tidy
from .clock import Clock
from .record import Record

_SUMMARY = re.compile(
    r"(total|sum|mean|average|avg|median|max(imum)?|min(imum)?|count|n|sd|std\.? ?(dev)?|stdev"
    r"|standard deviation|variance)\W*",
    re.IGNORECASE,
)
_YEARS = re.compile(r"(\d{1,6}(?:\.\d+)?)[- ]?(?:y|yrs?|years?|a)?", re.IGNORECASE | re.ASCII)
_USUAL_RETURN_PERIODS = (10, 25, 50, 100, 1000)


def rows_that_are_no_maxima(
    table: Table, column: Column, clock: Clock, values: Array
) -> dict[str, NDArray[np.bool_]]:
    """The rows to drop, by reason. A table of another kind is an error."""
    others = [other for other in table.columns if other is not column]
    known = np.isfinite(values)
    for other in others:
        _refuse_return_values(other, values, known)
    if np.isnat(clock.times).all() and any(other not in clock.columns for other in others):
        _refuse_classes(column, values[known])
    labels = others[0].cells if others else [""] * len(table)
    summary = known & np.array([bool(_SUMMARY.fullmatch(cell.strip())) for cell in labels])
    positive = values[known & ~summary & (values > 0)]
    clear_of_zero = 2 * positive.size > known.sum() and positive.min() > 0.25 * np.median(positive)
    return {"a summary of the list": summary, "zero or less": ~summary & (values <= 0) & clear_of_zero}


def as_dated_maxima(record: Record, *, by_peaks: bool) -> Record:
    """Marks a series as annual maxima if it has one value to a year, in years that may begin in any month."""
    series, count = record.series, len(record.values)
    if series.step < 200 * 86400 or (by_peaks and record.stated_years):
        return record
    months = record.times.astype("datetime64[M]").astype(np.int64)
    shared = min(int((np.diff((months - first) // 12) == 0).sum()) for first in range(12))
    if not shared:
        return replace(record, maxima=True)
    # Dates may stray over the turn of the year, as when each is filed under its winter.
    in_step = np.ptp(series.seconds / YEAR - np.arange(count)) < 1.5
    if by_peaks or not (in_step or shared <= 0.15 * count):
        return record
    warning = (
        f"The {count} values are about a year apart, so each was taken as a year's largest, though some fall "
        "within one year. If they are storms over a threshold, use the method peaks."
    )
    return replace(record, maxima=True, warnings=(*record.warnings, warning))


def _refuse_return_values(column: Column, values: Array, known: NDArray[np.bool_]) -> None:
    if known.sum() > 30:
        return
    periods = [match for cell in column.cells[known] if (match := _YEARS.fullmatch(tidy(cell)))]
    if len(periods) < max(known.sum(), 2):
        return
    years, levels = np.array(
        sorted(zip((float(match[1]) for match in periods), values[known], strict=True))
    ).T
    rising = (np.diff(years) > 0).all() and (np.diff(levels) > 0).all() and np.diff(years).max() >= 20
    if rising and np.isin(years, _USUAL_RETURN_PERIODS).sum() >= 2:
        pairs = ", ".join(f"[{period:g}, {level:.4g}]" for period, level in zip(years, levels, strict=True))
        raise InputError(
            f"{column.source}: this is a table of return values, not of annual maxima. In a study, write "
            f"the input as {{ return_values = [{pairs}] }}."
        )


def _refuse_classes(column: Column, values: Array) -> None:
    classes = np.unique(values)
    steps = np.diff(classes)
    if len(steps) >= 3 and steps[0] >= 0.2 and np.allclose(steps, steps[0]):
        raise InputError(
            f"{column.source}: the values are evenly spaced classes, not annual maxima. Lay out a scatter "
            "diagram with heights down the side and periods along the top, each as a number or as 4-5."
        )
