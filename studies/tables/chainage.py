"""A column of distances along a route: KPs, chainages or stations."""

import re
from dataclasses import replace

import numpy as np

from ...models.base import Array
from ..errors import InputError
from ..units import is_same_unit
from .cells import quote
from .table import Column, plain_name

KP_NAMES = (
    "kp",
    "kilometre point",
    "kilometer point",
    "kilometre post",
    "chainage",
    "station",
    "stationing",
    "sta",
)
# Surveys write "KP 1.5", and 1+500 for the same place. American ones write 12+34 for 1,234 ft.
_KP_PREFIX = re.compile(r"^(?:kp|sta|ch)\.?\s*", re.IGNORECASE)
_STATION = re.compile(r"(-?\d+) ?\+ ?(\d{2,3})([.,]\d+)?")


def read_kilometres(column: Column) -> Array:
    cells = [_KP_PREFIX.sub("", cell.strip()) for cell in column.cells]
    stations = {row: station for row, cell in enumerate(cells) if (station := _STATION.fullmatch(cell))}
    stated = column.unit or column.format_unit
    bare = [cell for cell in cells if re.fullmatch(r"[-\d., ]+", cell)]
    name = plain_name(column.name)
    # Among stations, 1000 may be one that has lost its format.
    unclear = any(re.match(r"-?\d{3}", cell) for cell in bare) and stations
    if not stated and (unclear or (bare and name not in map(plain_name, KP_NAMES[:4]))):
        raise InputError(
            f"{column.source}: {name} may be in m or km, or in ft. Name the column with its unit: {name} [m]."
        )
    if stations:
        unit = _station_unit(column, {row: len(station[2]) for row, station in stations.items()})
        for row, station in stations.items():
            cells[row] = f"{station[1]}{station[2]}{(station[3] or '').replace(',', '.')}e0 {unit}"
        column = replace(column, unit=stated, formats={})
    return replace(column, cells=np.array(cells, dtype=object)).numbers("km")


def _station_unit(column: Column, digits: dict[int, int]) -> str:
    """Three digits after the plus are metres and two are feet, unless the column says otherwise."""
    first, stated = next(iter(digits)), column.unit or column.format_unit
    if odd := [row for row in digits if digits[row] != digits[first]]:
        raise InputError(
            f"{column.where(odd[0])}: {quote(column.cells[odd[0]])} and {quote(column.cells[first])} are "
            "stations of two kinds. Write three digits after the plus for metres, or two for feet."
        )
    if not stated:
        return "m" if digits[first] == 3 else "ft"
    if unit := next((unit for unit in ("m", "ft") if is_same_unit(stated, unit)), None):
        return unit
    if digits[first] == 3 and is_same_unit(stated, "km"):
        return "m"
    raise InputError(
        f"{column.where(first)}: the station {quote(column.cells[first])} is not in {stated}. "
        "Give the column's unit as m or ft."
    )
