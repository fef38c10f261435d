"""A record's values in SI, without the codes that stand for missing ones."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....models.base import GRAVITY
from ....reliability.arrays import Array
from ...errors import InputError
from ...tables import Column, Table
from ...tables.cells import quote, split_number
from ...units import base_unit, convert
from .columns import with_unit_apart
from .layout import Role

HIGHEST_SEA, LONGEST_PERIOD = 30.0, 40.0
# H_s over the deep-water length of the peak period. Storm seas have up to about 0.05.
STEEPEST_SEA = 0.075


class _Range(NamedTuple):
    unit: str
    highest: float
    plural: str
    other_unit: str


# The highest sea that a buoy has measured is 19 m, and the fastest tidal races run at about 10 m/s.
_RANGES: dict[Role, _Range] = {
    "height": _Range("m", HIGHEST_SEA, "wave heights", "cm"),
    "wave": _Range("m", 60.0, "wave heights", "cm"),
    "current": _Range("m/s", 10.0, "currents", "cm/s"),
}
# With no unit, currents that often pass this are more likely in cm/s or in knots.
_FASTEST_UNSTATED = 4.0
_NINES = [float("9" * whole + "." + "9" * decimals) for whole in range(2, 11) for decimals in range(5)]
_CODES = np.array([9.99, 9.999, *_NINES, 32767, 32768, 65535])
_ABOUT_VALUES = re.compile(
    r"wave|height|\b(hs|hm0|swh|wvht|units?|values|speeds?|currents?|maxim\w+)\b", re.IGNORECASE
)
_OTHER_UNIT = re.compile(r"\b(ft|feet|foot|cm|knots?|(centi|milli)met\w+)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Values:
    """`numbers` are NaN on the rows that `faults` marks, each under its reason."""

    numbers: Array
    unit: str | None
    written_unit: str | None
    faults: dict[str, NDArray[np.bool_]]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    # Whether the column was a velocity along one axis, whose sign was dropped.
    signed: bool = False


def bare_numbers(column: Column) -> Array:
    """As they are written, whatever the header's unit."""
    return replace(column, unit=None).numbers_or_nan()


def read_values(column: Column, *, unit: str | None, role: Role | None) -> Values:
    signed = role == "current" and len(np.unique((bare := bare_numbers(column))[bare < 0])) > 3
    values = _in_si(column, unit, role, positive=role is not None and not signed)
    if signed:
        warning = f"{quote(column.header)} has both signs, so its size was taken as the current's speed."
        values = replace(values, numbers=np.abs(values.numbers), warnings=(warning,), signed=True)
    return _within_range(values, column, role) if role else values


def read_components(east: Column, north: Column, *, unit: str | None) -> tuple[Values, Array]:
    """A current's speeds, and the bearings toward which it flows."""
    u, v = (_in_si(column, unit, "current", positive=False) for column in (east, north))
    faults = {reason: rows | v.faults[reason] for reason, rows in u.faults.items()}
    speeds = replace(u, numbers=np.hypot(u.numbers, v.numbers), faults=faults)
    return _within_range(speeds, east, "current"), np.degrees(np.arctan2(u.numbers, v.numbers)) % 360


def _in_si(column: Column, unit: str | None, role: Role | None, *, positive: bool) -> Values:
    column = with_unit_apart(column)
    stated = replace(column, unit=unit or column.unit)
    column = replace(column, unit=unit or column.unit or column.format_unit or _unit_in_cells(column))
    try:
        si_unit = _RANGES[role].unit if role else base_unit(column.unit) if column.unit else None
        zero, one = convert(np.array([0.0, 1.0]), column.unit, si_unit or "") if column.unit else (0.0, 1.0)
    except InputError as error:
        raise InputError(f"{column.source}, column {quote(column.header)}: {error} Or give --unit.") from None
    written = stated.numbers_or_nan(column.unit or si_unit)
    blank, coded = np.isnan(written), missing_codes(written, positive=positive)
    if blank.any():
        blank[blank] = replace(column, cells=column.cells[blank]).blank()
    numbers = np.where(coded, np.nan, zero + (one - zero) * written)
    faults = {"no value": blank, "a missing-value code": coded, "not a number": np.isnan(written) & ~blank}
    notes = []
    if column.unit and (zero, one) != (0, 1):
        notes.append(f"Values were converted from {column.unit} to {si_unit}.")
    elif role and column.unit is None:
        taken = "Currents with no unit were taken as m/s." if role == "current" else None
        notes.append(taken or "Heights with no unit were taken as metres.")
    return Values(numbers, si_unit, column.unit, faults, tuple(notes))


def _within_range(values: Values, column: Column, role: Role) -> Values:
    unit, highest, plural, other_unit = _RANGES[role]
    usual = _FASTEST_UNSTATED if role == "current" and values.written_unit is None else highest
    doubtful, impossible = values.numbers > usual, values.numbers > highest
    if doubtful.sum() > max(0.01 * np.isfinite(values.numbers).sum(), 2):
        raise InputError(
            f"{column.where(int(doubtful.argmax()))}: {doubtful.sum():,} {plural} are over {usual:g} {unit}. "
            f'Give their unit, as in --unit {other_unit}, or unit = "{other_unit}" in a study.'
        )
    faults = values.faults | {f"over {highest:g} {unit}": impossible}
    return replace(values, numbers=np.where(impossible, np.nan, values.numbers), faults=faults)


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


def missing_codes(written: Array, *, positive: bool) -> NDArray[np.bool_]:
    """A run of nines is a code only if it stands clear of the data: 99 cm, or 99 mm of rain, can be real."""
    sizes = np.abs(written)
    # NetCDF fills with 1e37, and MIKE with 1e-35 or 1e-30.
    coded = (sizes > 1e19) | ((sizes > 0) & (sizes < 1e-29))
    if positive:
        coded |= written < 0
    # A code that has been through single precision is off in its eighth digit.
    with np.errstate(over="ignore"):
        suspect = np.isin(sizes.astype(np.float32), _CODES.astype(np.float32))
    if not suspect.any():
        return coded
    others = written[np.isfinite(written) & ~suspect & ~coded]
    low, high = np.quantile(others, [0.001, 0.999]) if others.size else (0.0, 0.0)
    for code in np.unique(written[suspect]):
        rows = written == code
        if code < 0:
            coded |= rows & (code < low - (high - low))
        elif code > 90:
            coded |= (
                rows
                & (code > (1.5 if rows.sum() == 1 else 1.0) * high)
                & _towers(rows, written[~suspect], code)
            )
        else:
            coded |= rows & (code > high) & (rows.sum() > 2) & _towers(rows, written[~suspect], code)
    return coded


def _towers(rows: NDArray[np.bool_], others: Array, code: float) -> bool:
    """Whether a value is commoner than all those near it together, as no real one in a tail is."""
    return bool(rows.sum() > (np.abs(others - code) < 0.2 * code).sum())


def _unit_in_cells(column: Column) -> str | None:
    if column.holds_floats:
        return None
    units = [number.unit for number in map(split_number, column.cells[:20]) if number]
    return units[0] if len(set(units)) == 1 else None
