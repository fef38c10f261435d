"""Where a route's sections lie, and which are left out, as every result shows it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, Protocol

from ...display.blocks import Cell, Quantity, Table

Stretch = dict[str, Any]


class Placed(Protocol):
    @property
    def kp(self) -> float | None: ...
    @property
    def name(self) -> str: ...
    @property
    def depth(self) -> float: ...
    @property
    def position(self) -> Mapping[str, float]: ...


def place_fields(section: Placed) -> dict[str, Any]:
    return {"kp": section.kp, "name": section.name, "depth": section.depth, **section.position}


def place_columns(
    sections: Sequence[Placed], statuses: Sequence[str | None] = ()
) -> tuple[list[str], list[list[Cell]]]:
    """The names and the rows of the columns that begin a table of sections. Empty ones are dropped."""
    columns: dict[str, Sequence[Cell]] = {"KP": [Quantity(each.kp or 0.0, "km") for each in sections]}
    if any(each.name for each in sections):
        columns["name"] = [each.name for each in sections]
    for axis in dict.fromkeys(axis for each in sections for axis in each.position):
        columns[axis] = [
            _coordinate(axis, each.position[axis]) if axis in each.position else None for each in sections
        ]
    columns["depth"] = [Quantity(each.depth, "m") for each in sections]
    if any(statuses):
        columns["status"] = statuses
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]


def _coordinate(axis: str, value: float) -> str:
    """As text, since a table's numbers are shown to five figures. Both are to about a centimetre."""
    return f"{value:.{7 if axis in ('latitude', 'longitude') else 2}f}"


def left_out_stretches(sections: Sequence[Placed], statuses: Sequence[str | None]) -> list[Stretch]:
    pairs = groupby(zip(sections, statuses, strict=True), key=lambda pair: pair[1])
    runs = [(status, [section.kp for section, _ in run]) for status, run in pairs if status]
    return [{"from_kp": kps[0], "to_kp": kps[-1], "status": status} for status, kps in runs]


def left_out_tables(stretches: Sequence[Stretch]) -> Iterator[Table]:
    if rows := [
        (Quantity(each["from_kp"], "km"), Quantity(each["to_kp"], "km"), each["status"]) for each in stretches
    ]:
        caption = "Sections that are buried, or that need burial or restraints."
        yield Table("protection", caption, ("from KP", "to KP", "status"), rows)
