"""Reading a record of velocity and force, from which a user's own coefficients are fitted."""

import os
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ....models.base import Array
from ...errors import InputError, suggest
from ...tables import Column, Table, read_table

USUAL_NAMES = {
    "time": ("time", "t", "seconds", "elapsed", "elapsed time"),
    "velocity": ("velocity", "u", "vel", "ux", "flow velocity", "horizontal velocity", "water velocity"),
    "force": ("force", "fx", "f", "fh", "horizontal force", "inline force", "force x"),
    "lift": ("lift", "fz", "fl", "fv", "lift force", "vertical force", "force z"),
}
# What loggers write for a lost sample.
MISSING_CODES = (-9999.0, -999.9, -999.0, -99.9, 999.0, 9999.0)
# A value this many times the channel's usual swing from its middle is no part of a wave.
WILD = 20


@dataclass(frozen=True)
class ForceRecord:
    """In SI with forces per metre, in order of time. `columns` are the headers that were read, by role."""

    time: Array
    velocity: Array
    force: Array
    lift: Array | None
    columns: Mapping[str, str]
    notes: tuple[str, ...]


def read_force_record(
    path: str | os.PathLike[str], named: Mapping[str, str | None], length: float | None
) -> ForceRecord:
    """`named` holds the user's own choice of column for any role. With a `length`, forces are totals."""
    table = read_table(path).with_suffixes_as_units(lambda _: False)
    by_role = {role: _column(table, role, named.get(role)) for role in USUAL_NAMES}
    columns = {role: column for role, column in by_role.items() if column is not None}
    if len({id(column) for column in columns.values()}) < len(columns):
        raise InputError(f"{table.source}: one column was chosen for two purposes. Name a column for each.")
    values = {role: _numbers(role, column, length) for role, column in columns.items()}
    notes = [f"{table.source}: {note}" for note in table.notes]
    if "lift" in values and np.isnan(values["lift"]).all():
        del values["lift"], columns["lift"]
        notes.append("the column of lift is empty, so no lift coefficient was fitted.")
    rows = np.flatnonzero(np.isfinite(list(values.values())).all(axis=0))
    if not rows.size:
        raise InputError(f"{table.source}: no row has a number in each of {', '.join(columns)}.")
    if rows.size < len(table):
        first = table.lines[np.setdiff1d(np.arange(len(table)), rows)[0]]
        notes.append(
            f"rows with a missing value were left out: {len(table) - rows.size:,}, the first at line {first}."
        )
    rows = _in_order(rows, values, columns["time"])
    unread = [column.header for column in table.columns if column not in by_role.values() and column.header]
    if by_role["lift"] is None and unread:
        notes.append(
            f"no column of lift was found. If it is among {', '.join(unread[:10])}, give --lift-column."
        )
    return ForceRecord(
        values["time"][rows],
        values["velocity"][rows],
        values["force"][rows],
        values["lift"][rows] if "lift" in values else None,
        {role: column.header or column.name for role, column in columns.items()},
        tuple(notes),
    )


def _column(table: Table, role: str, name: str | None) -> Column | None:
    column = table.find(*(USUAL_NAMES[role] if name is None else (name,)))
    if column is not None or (name is None and role == "lift"):
        return column
    names = [column.name for column in table.columns]
    if name is not None:
        raise InputError(f"{table.source}: there is no column named {name[:80]}. {suggest(name, names)}")
    raise InputError(
        f"{table.source}: found no column of {role} among {', '.join(names[:20])}. "
        f"Name it with --{role}-column."
    )


def _numbers(role: str, column: Column, length: float | None) -> Array:
    if role == "time":
        return column.numbers("s", blanks=True)
    unit = "m/s" if role == "velocity" else "N/m" if length is None else "N"
    try:
        values = column.numbers(unit, blanks=True)
    except InputError as error:
        if role == "velocity" or "wrong kind" not in str(error):
            raise
        raise InputError(
            f"{error} Give --length for a total force, and not for a force per length."
        ) from None
    if np.isnan(values).all():
        return values
    low, middle, high = np.nanquantile(values, (0.05, 0.5, 0.95))
    distance = np.abs(values - middle) / max(high - low, 1e-300) * 2
    # Such a code is also a possible force, so it counts as missing only where it stands apart from the rest.
    lost = np.isin(column.numbers_or_nan(), MISSING_CODES) & (distance > 1.5)
    if high > low and (wild := (distance > WILD) & ~lost).any():
        row = int(wild.argmax())
        raise InputError(
            f"{column.where(row)}: {column.cells[row].strip()} lies far outside the rest of the record. "
            "If it is a spike or marks a lost sample, empty the cell."
        )
    return np.where(lost, np.nan, values) / (1.0 if role == "velocity" else length or 1.0)


def _in_order(rows: np.ndarray, values: Mapping[str, Array], time: Column) -> np.ndarray:
    """Sorted by time, with a row that is repeated whole kept once."""
    rows = rows[np.argsort(values["time"][rows], kind="stable")]
    same = np.diff([channel[rows] for channel in values.values()], axis=1) == 0
    if (clash := same[0] & ~same.all(axis=0)).any():
        first, second = rows[clash.argmax() :][:2]
        raise InputError(
            f"{time.where(second)}: line {time.lines[first]} has the same time and other values. "
            "Give one run at a time, with enough decimals to tell the times apart."
        )
    return np.compress(np.concatenate([[True], ~same[0]]), rows)
