"""What each column of a block is for: labelling the rows, holding numbers, or nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

import numpy as np

from ....errors import InputError
from ....study.validation import at
from ....tables import Column, Table
from ....tables.cells import quote
from ...seasons import WHOLE_YEAR
from .axes import read_sector
from .blocks import Block, is_number, stacked
from .words import AXES, Label, describe, read_place

_SAME_AXIS = {"chainage": "kp", "month": "season", "chance": "years"}
WORDED, VALUES, UNKNOWN = "worded", "values", "unknown"


@dataclass(frozen=True)
class Field:
    """`role` is an axis, "unit", VALUES, UNKNOWN, or WORDED for cells such as "Hs 10 yr"."""

    column: Column
    stack: tuple[str, ...]
    label: Label
    role: str = UNKNOWN


def axis_of(label: Label) -> str | None:
    return _SAME_AXIS.get(label.axes[0], label.axes[0]) if label.axes else None


def with_points_placed(labels: Sequence[Label]) -> list[Label]:
    """An S is south among other compass points, and otherwise seconds."""
    if len({label.point for label in labels} - {None}) < 2:
        return [replace(label, point=None) for label in labels]
    return [
        replace(label, sector=label.sector or read_sector(label.point), point=None)
        if label.point and not (label.whole and label.point == "s")
        else label
        for label in labels
    ]


def read_fields(sheet: Table, block: Block, subject: str) -> list[Field]:
    positions = [row.position for row in block.body]
    fields = []
    for index, (whole, stack) in enumerate(zip(sheet.columns, stacked(block.header), strict=True)):
        header = " ".join(dict.fromkeys(" ".join(cell.split()) for cell in stack if cell))
        cells = [whole.cells[row.position] or row.cells[index] for row in block.body]
        column = replace(
            whole, header=header, cells=np.array(cells, dtype=object), lines=whole.lines[positions]
        )
        if not any(row.cells[index] for row in block.body) and not header:
            continue
        if not header and index > max(row.filled[-1] for row in block.header):
            _refuse_stray_number(column)
        fields.append(Field(column, stack, _label(stack)))
    labels = with_points_placed([field.label for field in fields])
    fields = [replace(field, label=label) for field, label in zip(fields, labels, strict=True)]
    fields = [replace(field, role=_role(field, fields, subject)) for field in fields]
    with at(f"{sheet.source}, line {block.header[-1].line}"):
        return _with_numbers_placed(fields)


def _refuse_stray_number(column: Column) -> None:
    for row, cell in enumerate(column.cells):
        if is_number(cell):
            raise InputError(
                f"{column.source}, line {column.lines[row]}: {quote(cell)} lies beyond the last named "
                "column. "
                "Name its column; or, if a comma is a decimal mark here, save the file with semicolons."
            )


def _label(stack: Sequence[str]) -> Label:
    labels = [describe(cell) for cell in dict.fromkeys(reversed(stack)) if cell]
    # A heading that reaches too far says nothing of a column with a name of its own.
    if labels and len(labels) > 1 and labels[0].is_axis_name and labels[0].unit != "year":
        return replace(labels[0], subject=next((each.subject for each in labels if each.subject), None))
    label = reduce(Label.over, labels, Label())
    if label.senses and label.said.keys() <= {"senses", "subject", "unit"} and label.unit in (None, "degree"):
        return replace(label, axes=("sector",))
    # Under N, an "s" is the unit.
    return replace(label, point=next((each.point for each in reversed(labels) if each.point), None))


def _role(field: Field, fields: Sequence[Field], subject: str) -> str:
    label, axis = field.label, axis_of(field.label)
    is_first = field is fields[0]
    if axis == "unit":
        return axis
    if axis == "parameter" and not label.is_placed:
        return WORDED
    if (is_first or not label.is_placed) and _is_worded(field, is_first):
        return WORDED
    if axis in AXES:
        # "Sector (30°)" names an axis, unless "Sector (60°)" stands beside it.
        alike = [each for each in fields if axis_of(each.label) == axis and each.label.is_placed]
        is_named = label.quantity in (None, "period") or is_first or label.unit == "degree"
        if is_named and (not label.is_placed or len(alike) == 1):
            return axis if label.subject in (None, subject) else UNKNOWN
    if label.said == {"unit": "year"}:
        is_month = sum(each.label.is_placed for each in fields) >= 12
        return VALUES if is_month else "years"
    own = describe(
        next((cell for cell in reversed(field.stack) if describe(cell).said.keys() - {"unit"}), "")
    )
    if own.rest and not (own.quantity or own.subject == "current" or own.said.keys() & set(AXES)):
        # Under "Speed", "Surface" and "Near-bed" are two candidates. "Notes" is none.
        is_numeric = any(map(is_number, field.column.cells))
        return VALUES if is_numeric and label.quantity and sum(map(bool, field.stack)) > 1 else UNKNOWN
    if field.column.header and not label.said and any(map(is_number, field.column.cells)):  # As "Value" is.
        return VALUES
    return VALUES if label.quantity or label.is_placed or label.subject == "current" else UNKNOWN


def _is_worded(field: Field, is_first: bool) -> bool:
    cells, axis = [cell.strip() for cell in field.column.shown()], axis_of(field.label)
    texts = list(dict.fromkeys(filter(None, cells)))
    if field.label.quantity not in (None, "period") and not is_first:
        return False
    labels = with_points_placed([describe(text) for text in texts if not is_number(text)])
    if 2 * sum(label.quantity is not None and len(label.rest) < 3 for label in labels) > len(texts):
        return len(texts) > 1 or not field.label.rest
    # The corner's "Direction" may name the columns, over rows such as "100-year". "North" may be a place.
    others = {*AXES, "vague"} - {axis, "vague" if axis == "season" else ""}
    if field.label.rest or axis or field.label.quantity == "period":
        others -= {"sector"} if axis != "years" or not is_first else set()
    if axis and not is_first:
        return False
    placed = sum(bool(label.said.keys() & others) and not label.rest for label in labels)
    return bool(cells[0]) and 2 * placed >= len(texts) and placed > 0


def _with_numbers_placed(fields: list[Field]) -> list[Field]:
    """Bare numbers in the header become return periods, sectors, months or KPs."""
    corners = [field for field in fields if field.role == WORDED]
    values = [index for index, field in enumerate(fields) if field.role == VALUES]
    taken = {field.role for field in fields} | {
        axis for i in values for axis in AXES if axis in fields[i].label.said
    }
    for corner in corners:
        taken |= {axis for cell in set(corner.column.cells) for axis in AXES if axis in describe(cell).said}
    fields = list(fields)
    for depth in range(len(fields[0].stack)):
        numbers = {i: text for i in values if (text := describe(fields[i].stack[depth]).number)}
        if len(set(numbers.values())) < 2 and "years" in taken:
            continue
        beside = [describe(corner.stack[depth]) for corner in corners]
        for index, text in numbers.items():
            label = fields[index].label
            above = describe(fields[index].stack[depth - 1]) if depth else Label()
            namers = (describe(fields[index].stack[depth]), *beside, above)
            namer = next(
                (each for each in namers if axis_of(each) in AXES and axis_of(each) not in label.said), None
            )
            axis = (namer and axis_of(namer)) or _likely_axis(list(numbers.values()), taken)
            if axis in label.said:
                label = replace(label, rest=(*label.rest, text))
            else:
                unit = namer.unit if namer and not namer.quantity and axis == "kp" else None
                label = Label(**{axis: read_place(axis, text, unit)}).over(label)
            fields[index] = replace(fields[index], label=label)
    for index in values:
        if fields[index].label.said == {"unit": "year"}:
            fields[index] = replace(fields[index], label=Label(season=WHOLE_YEAR))
    return fields


def _likely_axis(texts: Sequence[str], taken: set[str]) -> str:
    numbers = sorted({float(text.replace(",000", "000").replace(",", ".")) for text in texts})
    steps = np.array([after - before for before, after in pairwise(numbers)])
    if numbers == list(range(1, 13)):
        return "season"
    is_circle = len(numbers) > 3 and bool(np.all(np.abs(steps - 360 / len(numbers)) < 1))
    return "sector" if is_circle or numbers[0] <= 0 or "years" in taken else "years"
