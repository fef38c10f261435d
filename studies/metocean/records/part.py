"""One file's part of a record."""

import numpy as np
from numpy.typing import NDArray

from ....models.waves.largest import PEAK_PERIOD_RATIOS
from ....reliability.arrays import Array
from ...errors import InputError
from ...tables import Column, Table
from ...tables.cells import quote
from . import columns
from .clock import Clock, find_clock
from .layout import Layout, Role
from .maxima import rows_that_are_no_maxima
from .record import Dropped, Record
from .values import period_kind, read_directions, read_peak_periods, read_values, refuse_remarked_unit


def read_part(table: Table, layout: Layout, role: Role | None) -> Record:
    """The usable rows, in the file's order."""
    clock = find_clock(table, layout)
    column = _value_column(table, layout, clock)
    heights = role == "height" or columns.matches(column, *columns.HEIGHTS)
    values = read_values(column, unit=layout.unit, heights=heights)
    if values.written_unit is None:
        refuse_remarked_unit(table)
    faults = values.faults | _other_faults(table, column, clock, values.numbers)
    keep = ~np.any(list(faults.values()), axis=0)
    dropped = tuple(
        Dropped(reason, int(rows.sum()), f"{table.source}, line {table.lines[rows.argmax()]}")
        for reason, rows in faults.items()
        if rows.any()
    )
    period, periods = _periods(table, layout)
    direction = _given(table, layout.direction_column) or columns.usual(table, *columns.DIRECTIONS)[:1]
    directions = read_directions(direction[0]) if direction else np.full(len(table), np.nan)
    used = {"time": clock.columns, "value": [column], "period": period, "direction": direction}
    warnings = [f"{table.source}: {note}" for note in table.notes]
    if flags := columns.usual(table, columns.QUALITY):
        warnings.append(
            f"The quality flags in {quote(flags[0].header)} were not applied. Remove the rows they reject."
        )
    notes = []
    if values.written_unit not in (None, values.unit):
        notes.append(f"Values were converted from {values.written_unit} to {values.unit}.")
    elif heights and values.written_unit is None:
        notes.append("Heights with no unit were taken as metres.")
    if period and (kind := period_kind(period[0])) != "peak":
        notes.append(
            f"The {kind} period was multiplied by {PEAK_PERIOD_RATIOS[kind]} to give the peak period."
        )
    elif period and not columns.matches(period[0], columns.PERIODS["peak"]):
        notes.append(f"The column {quote(period[0].header)} was taken as the peak period.")
    return Record(
        files=(table.source,),
        columns={role: " ".join(c.header for c in read) for role, read in used.items() if read},
        unit=values.unit,
        significant_heights=heights,
        maxima=clock.years_only,
        times=clock.times[keep],
        values=values.numbers[keep],
        periods=periods[keep],
        directions=directions[keep],
        dropped=dropped,
        notes=tuple(notes),
        warnings=tuple(warnings),
    )


def _other_faults(table: Table, column: Column, clock: Clock, values: Array) -> dict[str, NDArray[np.bool_]]:
    faults = rows_that_are_no_maxima(table, column, clock, values) if clock.years_only else {}
    if clock.years_only and np.isnat(clock.times).all():
        return faults
    usable = np.isfinite(values) & ~np.any(list(faults.values()), axis=0)
    untimed = usable & np.isnat(clock.times)
    if 2 * untimed.sum() > usable.sum():
        raise InputError(
            f"{clock.columns[0].where(int(untimed.argmax()))}: {untimed.sum():,} of {usable.sum():,} rows "
            "have no valid time. Write times as 2001-12-31 18:00, or name their column with --time-column."
        )
    return faults | {"no valid time": untimed}


def _value_column(table: Table, layout: Layout, clock: Clock) -> Column:
    if layout.column is not None:
        return columns.chosen(table, layout.column)
    candidates = columns.usual(table, *columns.HEIGHTS, "value|height")
    if len(candidates) > 1:
        names = " and ".join(quote(column.header) for column in candidates[:5])
        raise InputError(f"{table.source}: {names} could each be the wave height. Choose with --column.")
    if not candidates and (clock.years_only or not table.has_header):
        candidates = [
            c for c in table.columns if c not in clock.columns and np.isfinite(c.numbers_or_nan(None)).any()
        ]
    if len(candidates) != 1:
        raise InputError(
            f"{table.source}: no wave height column was found among {columns.list_columns(table)}. The usual "
            "names are Hs, Hm0, WVHT and swh. Choose any column by its name or number with --column."
        )
    return candidates[0]


def _given(table: Table, wanted: str | int | None) -> list[Column]:
    return [] if wanted is None or wanted == "" else [columns.chosen(table, wanted)]


def _periods(table: Table, layout: Layout) -> tuple[list[Column], Array]:
    """The first kind of period that the table has values of."""
    if not (candidates := _given(table, layout.period_column)):
        patterns = (*columns.PERIODS.values(), columns.PLAIN_PERIOD)
        candidates = [column for pattern in patterns for column in columns.usual(table, pattern)]
    for column in candidates:
        periods = read_peak_periods(column)
        if np.isfinite(periods).any():
            return [column], periods
    return [], np.full(len(table), np.nan)
