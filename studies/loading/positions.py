"""A survey's coordinates: easting and northing, or latitude and longitude."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...models.base import Array
from ..errors import InputError
from ..tables import Column
from ..tables.cells import is_blank, quote, tidy
from ..tables.header import split_header

GRID, GEOGRAPHIC = ("easting", "northing"), ("latitude", "longitude")
_NAMES = {
    "easting": "eastings?|east|x|e",
    "northing": "northings?|north|y|n",
    "latitude": "latitude|lat",
    "longitude": "longitude|long|lon|lng",
}
_DATUM = r"utm|grid|wgs|ed|etrs|nad|gda|osgb|epsg|zone|\d+[ns]?"
_QUALIFIER = rf"{_DATUM}|coord(?:inate)?s?|pos(?:ition)?|k?m|ft|feet|us|usft|ftus|deg(?:rees)?|dd|dms|ddm"
_HEADERS = {
    axis: re.compile(rf"(?:(?:{_QUALIFIER}) ?)*(?:{names})(?: ?(?:{_QUALIFIER})| [nsew])*")
    for axis, names in _NAMES.items()
}
_LENGTHS = {
    r"us[ _-]*(?:survey[ _]*)?f(?:ee|oo)?t|ft[ _-]*us|survey": "survey_foot",
    r"ft|feet|foot": "ft",
    r"km": "km",
    r"m[en]?|met(?:er|re)s?": "m",
}
_HEMISPHERES = {"latitude": ("north", "south"), "longitude": ("east", "west")}
_SIZE = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[nsew])? ?(?P<sign>[-+])?(?P<degrees>{_SIZE})"
    rf"(?:(?: ?(?:°|deg|d|:|-) ?| )(?P<minutes>{_SIZE})"
    rf"(?:(?: ?['′:-] ?| )(?P<seconds>{_SIZE}) ?(?:\"|”|''|′′)?| ?['′])?| ?(?:°|deg))?"
    r" ?(?P<after>[nsew])?"
)


def position_columns(columns: Iterable[Column]) -> dict[str, Column]:
    """By axis. Each must have its pair."""
    axes: dict[str, Column] = {}
    for column in columns:
        if (axis := _axis(column)) in axes:
            raise InputError(
                f"{column.source}: the columns {quote(axes[axis].header)} and {quote(column.header)} both "
                f"give the {axis}. Keep one."
            )
        if axis:
            axes[axis] = column
    for pair in (GRID, GEOGRAPHIC):
        for axis, other in (pair, pair[::-1]):
            if axis in axes and other not in axes:
                raise InputError(
                    f"{axes[axis].source}: the column {quote(axes[axis].header)} is not an input, and as "
                    f"the {axis} it needs a column for the {other}. Add that, or remove it."
                )
    return {axis: axes[axis] for axis in _NAMES if axis in axes}


def read_coordinates(axis: str, column: Column) -> Array:
    """In metres, or in degrees north and east. A blank is NaN."""
    if axis in GRID:
        return _metres(column)
    usual = _stated_hemisphere(axis, column)
    return np.array([_degrees(axis, column, row, usual) for row in range(len(column.cells))])


def _axis(column: Column) -> str:
    words = " ".join(re.findall(r"[^\W_]+", split_header(column.header)[0].casefold()))[:80]
    axis = next((axis for axis, pattern in _HEADERS.items() if pattern.fullmatch(words)), "")
    if axis in GRID and re.match("°|deg", (column.unit or "").casefold()):
        return "longitude" if axis == "easting" else "latitude"
    return axis


def _metres(column: Column) -> Array:
    """A header's brackets may hold the projection, as in "Easting (m, UTM 31N)"."""
    written = f"{column.header} {column.unit or ''}".casefold()
    units = (
        unit for words, unit in _LENGTHS.items() if re.search(rf"(?<![a-z])(?:{words})(?![a-z])", written)
    )
    is_label = re.search(f"{_DATUM}|^[en]$", (column.unit or "").casefold())
    cells = [re.sub(r"(?<=\d) ?(m?) ?[EN]$", r" \1", cell.strip()).strip() for cell in column.cells]
    unit = next(units, None if is_label else column.unit)
    return replace(column, unit=unit, cells=np.array(cells, dtype=object)).numbers("m", blanks=True)


def _stated_hemisphere(axis: str, column: Column) -> str:
    """The letter in a header such as "Longitude (°W)", if there is one."""
    words = re.findall(r"[a-z0-9]+", f"{column.header} {column.unit or ''}".casefold())
    return next((name[0] for name in _HEMISPHERES[axis] if name in words or name[0] in words), "")


def _degrees(axis: str, column: Column, row: int, usual: str) -> float:
    if is_blank(written := column.cells[row]):
        return np.nan
    # In 57d30m15s the last letter is not south.
    text = re.sub(r"m ?([\d.,]+) ?s", r"'\1", " ".join(tidy(written).casefold().split()))
    angle, letters = (
        _ANGLE.fullmatch(re.sub(r"(?<=\d)m", "'", text)),
        [name[0] for name in _HEMISPHERES[axis]],
    )
    if angle:
        parts = [part.replace(",", ".") for part in angle.group("degrees", "minutes", "seconds") if part]
        size = sum(float(part) / 60**place for place, part in enumerate(parts))
        own = [letter for letter in angle.group("before", "after") if letter]
        is_negative, is_opposite = angle["sign"] == "-", (own[0] if own else usual) == letters[1]
        if (
            set(own) <= set(letters)
            and len(own) + is_negative <= 1
            and not (is_negative and is_opposite)
            and all(part.isdigit() for part in parts[:-1])
            and all(float(part) < 60 for part in parts[1:])
            and size <= (90 if axis == "latitude" else 360)
        ):
            value = -size if is_negative or is_opposite else size
            return value - 360 * float(np.sign(value)) if abs(value) > 180 else value
    example = "57.504 or 57°30'15\"N" if axis == "latitude" else "-1.754 or 1°45'15\"W"
    raise InputError(f"{column.where(row)}: {quote(written)} is not a {axis}. Write it as {example}.")
