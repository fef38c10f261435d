"""One file's part of a record."""

from dataclasses import replace

import numpy as np

from ....reliability.arrays import Array
from ...errors import InputError
from ...tables import Column, Table
from ...tables.table import Rows
from .clock import Clock, find_clock
from .columns import with_descriptions
from .companions import Companion, read_directions, read_periods
from .flags import flag_warnings, rejected
from .layout import Layout, Role
from .maxima import rows_that_are_no_maxima
from .meanings import meaning
from .quantity import Quantity, find_quantity
from .record import FLAGGED, NOT_SELECTED, OUTSIDE_DATES, Dropped, Record
from .selection import Stay, one_variable, outside_dates, refuse_several_places, selected_rows, stays
from .values import Values, read_components, read_values, refuse_remarked_unit


def read_part(whole: Table, layout: Layout, role: Role | None) -> tuple[Record, list[Stay]]:
    """The usable rows, in the file's order, and the stations that they are from."""
    selected = selected_rows(whole, layout)
    table = one_variable(with_descriptions(whole.take(selected)), layout, role)
    clock = find_clock(table, layout)
    quantity = find_quantity(table, layout, clock, role)
    column = quantity.columns[0]
    values, directions = _values(table, layout, quantity)
    periods = read_periods(table, layout, quantity)
    flagged = np.any([rejected(table, each, layout) for each in quantity.columns], axis=0)
    faults = {OUTSIDE_DATES: outside_dates(table, clock, layout), "cut short": _cut_short(table, clock)}
    faults |= values.faults | {FLAGGED: flagged} | _other_faults(table, column, clock, values.numbers)
    keep, dropped = np.ones(len(table), dtype=bool), [_dropped(whole, NOT_SELECTED, ~selected)]
    for reason, rows in faults.items():
        dropped.append(_dropped(table, reason, rows & keep))
        keep &= ~rows
    refuse_several_places(table, clock, keep, layout)
    wanted = np.where(faults[OUTSIDE_DATES], np.nan, values.numbers)
    warnings = [f"{table.source}: {note}" for note in table.notes]
    warnings += flag_warnings(table, column, layout, wanted, keep)
    said: list[Quantity | Values | Companion] = [quantity, values, periods, directions]
    used = {
        "time": clock.columns,
        "value": quantity.columns,
        "period": periods.columns,
        "direction": directions.columns,
    }
    record = Record(
        files=(table.source,),
        columns={name: " ".join(c.header for c in read) for name, read in used.items() if read},
        unit=values.unit,
        significant_heights=quantity.role == "height",
        is_current=quantity.role == "current",
        maxima=clock.years_only,
        times=clock.times[keep],
        values=values.numbers[keep],
        periods=periods.numbers[keep],
        directions=directions.numbers[keep],
        dropped=tuple(item for item in dropped if item.rows),
        notes=tuple(note for each in said for note in each.notes),
        warnings=(*warnings, *(warning for each in said for warning in each.warnings)),
    )
    return record, list(stays(table, clock.times, keep, layout))


def _values(table: Table, layout: Layout, quantity: Quantity) -> tuple[Values, Companion]:
    """The values, and their directions."""
    if len(quantity.columns) == 2:
        values, toward = read_components(*quantity.columns, unit=layout.unit)
        directions = Companion(toward, quantity.columns)
        if "grid" in meaning(quantity.columns[0]).ideas:
            warning = "The current's components follow the model's grid, so its direction is not known."
            directions = Companion(toward * np.nan, warnings=(warning,))
    else:
        values = read_values(quantity.columns[0], unit=layout.unit, role=quantity.role)
        directions = read_directions(table, layout, quantity)
    if values.written_unit is None:
        refuse_remarked_unit(table)
    if values.signed:
        directions = replace(directions, numbers=directions.numbers * np.nan, columns=())
    return values, directions


def _dropped(table: Table, reason: str, rows: Rows) -> Dropped:
    row = int(rows.argmax())
    place = f"line {table.lines[row]}" if table.times is None else str(table.times[row]).replace("T", " ")
    return Dropped(reason, int(rows.sum()), f"{table.source}, {place}")


def _cut_short(table: Table, clock: Clock) -> Rows:
    """In a list that was typed, the last row may well lack a cell. In a series, its last number is cut."""
    rows = np.zeros(len(table), dtype=bool)
    rows[-1] = table.cut_short and not (clock.years_only or clock.is_sparse)
    return rows


def _other_faults(table: Table, column: Column, clock: Clock, values: Array) -> dict[str, Rows]:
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
