"""Reading a route's file: one row for each section."""

from typing import Any

import numpy as np

from ...models.base import Array
from ..checks.burial import IS_BURIED
from ..errors import InputError, suggest
from ..study.levels import CHART_DEPTH
from ..study.study import Study
from ..tables import Column, Table, plain_name, read_table
from ..tables.cells import quote
from ..tables.chainage import KP_NAMES, read_kilometres
from .columns import column_paths, is_numeric, path_of, read_cells, with_units_apart
from .headings import HEADING, Row, with_headings
from .positions import position_columns, read_coordinates

MOST_SECTIONS = 10_000
_DEPTH = ("depth", "site.depth", "water depth", "chart depth", CHART_DEPTH)
_ELEVATION = ("elevation", "seabed elevation", "bed elevation", "seabed level", "bed level")
_HEADING = ("heading", HEADING)
# A study's own variable of such a name comes first.
_ALIASES = {
    HEADING: ("bearing", "azimuth", "pipe bearing", "route bearing", "route heading"),
    IS_BURIED: ("buried", "is buried"),
}
_NOTES = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
_LABELS = ("name", "section", "label", "id", *_NOTES)
# Missing-value codes. The short ones are also ordinary headings and thicknesses.
_LONG_CODES, _SHORT_CODES = (999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999), (99, 99.9, 99.99)


def read_rows(study: Study) -> tuple[list[Row], list[str]]:
    """The sections in order of KP, and what the reader should know about the file."""
    table = with_units_apart(read_table(study.folder / study.options["route.file"]), study)
    if len(table) > MOST_SECTIONS:
        raise InputError(f"{table.source}: a route may have at most {MOST_SECTIONS:,} sections. Split it.")
    warnings = [f"{table.source}: {note}" for note in table.notes]
    along, depth = _required(table, KP_NAMES), _required(table, _DEPTH + _ELEVATION)
    kp = read_kilometres(along)
    order = _order(along, kp, warnings)
    columns: dict[str, list[Any]] = {"site.depth": _depths(depth, warnings).tolist()}
    labels, axes = [], position_columns(each for each in table.columns if not path_of(each, study))
    for column in table.columns:
        if column in (along, depth, *axes.values()) or (not column.header.strip() and column.blank().all()):
            continue
        if plain_name(column.name) in _LABELS and column.name not in study.keys:
            labels.append(column)
            continue
        if plain_name(column.name) in map(plain_name, KP_NAMES + _DEPTH + _ELEVATION):
            twin = along if plain_name(column.name) in map(plain_name, KP_NAMES) else depth
            raise InputError(
                f"{table.source}: the columns {quote(twin.header)} and {quote(column.header)} give the same "
                "thing. Keep one."
            )
        path = _path_of(column, study)
        if path in columns:
            raise InputError(f"{table.source}: two columns give {path}. Keep one.")
        columns[path] = _cells(column, path, study, warnings, surveyed=bool(axes))
    coordinates = {axis: read_coordinates(axis, column) for axis, column in axes.items()}
    names = labels[0].shown() if labels else [""] * len(table)
    rows = [
        Row(
            f"{table.source}, line {table.lines[row]}",
            float(kp[row]),
            names[row].strip(),
            {path: cells[row] for path, cells in columns.items() if cells[row] is not None},
            {axis: float(values[row]) for axis, values in coordinates.items() if not np.isnan(values[row])},
        )
        for row in order
    ]
    rows, notes = with_headings(rows, study, table.source)
    return rows, [*warnings, *notes]


def _required(table: Table, names: tuple[str, ...]) -> Column:
    column = table.find(*names)
    if column is None:
        headers = (
            ", ".join(quote(each.header) for each in table.columns[:12]) if table.has_header else "no names"
        )
        raise InputError(
            f"{table.source}: no column is named {names[0]}; the header has {headers}. "
            "A route's first row names its columns: kp, depth and heading."
        )
    return column


def _order(column: Column, kp: Array, warnings: list[str]) -> list[int]:
    order = np.argsort(kp, kind="stable")
    if (repeats := np.flatnonzero(np.diff(kp[order]) == 0)).size:
        first, second = order[repeats[0] : repeats[0] + 2]
        raise InputError(
            f"{column.where(second)}: KP {kp[second]:g} is also on line {column.lines[first]}. "
            "Give each section its own KP."
        )
    steps = np.diff(kp)
    # A route may be listed from either end.
    if (astray := np.flatnonzero(steps * (1 if 2 * (steps > 0).sum() >= steps.size else -1) < 0)).size:
        row = astray[0] + 1
        warnings.append(
            f"{column.where(row)}: KP {kp[row]:g} is out of order, after {kp[row - 1]:g}. "
            "The sections were sorted by KP; check that it is not mistyped."
        )
    return [int(row) for row in order]


def _depths(column: Column, warnings: list[str]) -> Array:
    values = column.numbers("m")
    _refuse_codes(column, _LONG_CODES)
    # A route may well end at 99 m, but it does not leap there and back.
    _refuse_codes(column, _SHORT_CODES, ends=False)
    named = plain_name(column.name) in map(plain_name, _ELEVATION)
    elevations = named or (values < 0).sum() > (values > 0).sum()
    depths = -values if elevations else values
    if (dry := np.flatnonzero(depths <= 0)).size:
        kind = "an elevation" if elevations else "a depth"
        others = f" So are {dry.size - 1} more." if dry.size > 1 else ""
        raise InputError(
            f"{column.where(dry[0])}: {kind} of {values[dry[0]]:g} m is on dry land.{others} Remove the "
            "sections that are not under water, or give every row the same sign."
        )
    if elevations and not named:
        warnings.append(
            f"{column.where(0)}: the depths are all negative, so they were read as elevations of the bed."
        )
    return depths


def _refuse_codes(column: Column, codes: tuple[float, ...], *, ends: bool = True) -> None:
    """A code read as a number would make its section deep, or turn it, and so perhaps safe."""
    sizes = np.abs(column.numbers_or_nan())
    coded = np.isin(sizes, codes)
    others = sizes[np.isfinite(sizes) & ~coded]
    coded &= sizes > (1.5 * others.max() if others.size else np.inf)
    coded[[0, -1]] &= ends
    if coded.any():
        row = int(coded.argmax())
        raise InputError(
            f"{column.where(row)}: {quote(column.cells[row])} looks like the code for a missing value. "
            "Give the section's own value or remove its row. If it is real, change its last digit."
        )


def _path_of(column: Column, study: Study) -> str:
    if plain_name(column.name) in map(plain_name, _HEADING):
        return HEADING
    aliased = (path for path, names in _ALIASES.items() if plain_name(column.name) in map(plain_name, names))
    if path := path_of(column, study) or next(aliased, None):
        return path
    paths = column_paths(study)
    word = column.name.casefold()
    within = [path for path in (*study.given, *study.keys) if word in path.casefold().split(".")]
    hint = f"Did you mean {within[0]}?" if within else suggest(word, ["heading", *paths], listed=True)
    raise InputError(
        f"{column.source}: the column {quote(column.header or column.name)}, whose values start on line "
        f"{column.lines[0]}, is not an input. "
        f"{hint or 'Name it by the path of one, such as seabed.friction, or remove it.'}"
    )


def _cells(column: Column, path: str, study: Study, warnings: list[str], *, surveyed: bool) -> list[Any]:
    if is_numeric(path, study):
        _refuse_codes(column, _LONG_CODES)
    values = read_cells(column, path, study, blanks=path != HEADING or surveyed or path in study.given)
    if marked := [row for row, value in enumerate(values) if value is None and column.cells[row].strip()]:
        warnings.append(
            f"{column.where(marked[0])}: {quote(column.cells[marked[0]])} was read as a blank, which keeps "
            "the study's value. If it means zero, write 0."
        )
    return values
