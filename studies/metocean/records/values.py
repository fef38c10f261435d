"""A record's values in SI, without the codes that stand for missing ones."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ....models.base import GRAVITY
from ....models.waves.largest import PEAK_PERIOD_RATIOS
from ....reliability.arrays import Array
from ...errors import InputError
from ...tables import Column, Table
from ...tables.cells import quote, split_number
from ...units import base_unit, convert
from .columns import PERIODS, matches, with_unit_apart

# The highest that a buoy has measured is 19 m.
HIGHEST_SEA = 30.0
LONGEST_PERIOD = 40.0
# H_s over the deep-water length of the peak period. Storm seas have up to about 0.05.
STEEPEST_SEA = 0.075

_CODES = np.array([9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 9999, 9999.9, 99999, 32767])
_ABOUT_VALUES = re.compile(r"wave|height|\b(hs|hm0|swh|wvht|units?|values|maxim\w+)\b", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"\b(ft|feet|foot|cm|(centi|milli)met\w+)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Values:
    """`numbers` are NaN on the rows that `faults` marks, each under its reason."""

    numbers: Array
    unit: str | None
    written_unit: str | None
    faults: dict[str, NDArray[np.bool_]]


def read_values(column: Column, *, unit: str | None, heights: bool) -> Values:
    column = with_unit_apart(column)
    stated = replace(column, unit=unit or column.unit)
    column = replace(column, unit=unit or column.unit or column.format_unit or _unit_in_cells(column))
    try:
        si_unit = "m" if heights else base_unit(column.unit) if column.unit else None
        zero, one = convert(np.array([0.0, 1.0]), column.unit, si_unit or "") if column.unit else (0.0, 1.0)
    except InputError as error:
        raise InputError(f"{column.source}, column {quote(column.header)}: {error} Or give --unit.") from None
    written = stated.numbers_or_nan(column.unit or si_unit)
    blank, coded = np.isnan(written), missing_codes(written, heights=heights)
    if blank.any():
        blank[blank] = replace(column, cells=column.cells[blank]).blank()
    numbers = np.where(coded, np.nan, zero + (one - zero) * written)
    faults = {"no value": blank, "a missing-value code": coded, "not a number": np.isnan(written) & ~blank}
    if heights:
        impossible = numbers > HIGHEST_SEA
        if impossible.sum() > max(0.01 * np.isfinite(numbers).sum(), 2):
            raise InputError(
                f"{column.where(int(impossible.argmax()))}: {impossible.sum():,} wave heights are over "
                f"{HIGHEST_SEA:g} m. If they are in another unit, give it, as in --unit cm."
            )
        faults[f"over {HIGHEST_SEA:g} m"] = impossible
        numbers[impossible] = np.nan
    return Values(numbers, si_unit, column.unit, faults)


def refuse_remarked_unit(table: Table) -> None:
    """For values with no unit of their own, under a title that may give them one."""
    for remark in table.remarks:
        if _ABOUT_VALUES.search(remark) and (unit := _OTHER_UNIT.search(remark)):
            raise InputError(
                f"{table.source}: the header gives the values no unit, and the text above it speaks of "
                f"{unit[0]} ({quote(remark)}). Settle it with --unit, as in --unit ft or --unit m."
            )


def too_steep(heights: Array, peak_periods: Array) -> NDArray[np.bool_]:
    return np.asarray(2 * np.pi * heights > STEEPEST_SEA * GRAVITY * peak_periods**2)


def missing_codes(written: Array, *, heights: bool) -> NDArray[np.bool_]:
    """A run of nines is a code only if it stands clear of the data: 99 cm, or 99 mm of rain, can be real."""
    coded = np.abs(written) > 1e19
    if heights:
        coded |= written < 0
    suspect = np.isin(np.abs(written), _CODES)
    if not suspect.any():
        return coded
    others = written[np.isfinite(written) & ~suspect & ~coded]
    low, high = np.quantile(others, [0.001, 0.999]) if others.size else (0.0, 0.0)
    for code in np.unique(written[suspect]):
        rows = written == code
        if code < 0:
            coded |= rows & (code < low - (high - low))
        elif code > 90:
            coded |= rows & (code > (1.5 if rows.sum() == 1 else 1.0) * high) & _towers(rows, written, code)
        else:
            coded |= rows & (code > high) & (rows.sum() > 2) & _towers(rows, written, code)
    return coded


def _towers(rows: NDArray[np.bool_], written: Array, code: float) -> bool:
    """Whether a value is commoner than all those near it together, as no real one in a tail is."""
    return bool(rows.sum() > ((np.abs(written - code) < 0.2 * code) & ~np.isin(written, _CODES)).sum())


def period_kind(column: Column) -> str:
    return next((kind for kind, pattern in PERIODS.items() if matches(column, pattern)), "peak")


def read_peak_periods(column: Column) -> Array:
    periods = with_unit_apart(column).numbers_or_nan("s")
    known = (periods > 0) & (periods < LONGEST_PERIOD)
    return np.where(known, periods, np.nan) * PEAK_PERIOD_RATIOS[period_kind(column)]


def read_directions(column: Column) -> Array:
    """In degrees, as the file has them. Here 99 is a real value."""
    radians = (column.unit or column.format_unit or "").lower().startswith("rad")
    degrees = replace(column, unit=None).numbers_or_nan() * (180 / np.pi if radians else 1)
    return np.where((degrees >= 0) & (degrees <= 360), degrees, np.nan)


def _unit_in_cells(column: Column) -> str | None:
    units = [number.unit for number in map(split_number, column.cells[:20]) if number]
    return units[0] if len(set(units)) == 1 else None
