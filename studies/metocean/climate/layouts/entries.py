"""Each cell of a block's numbers, with all that its column, its row and the titles say of it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....errors import InputError
from ....study.validation import at
from ....tables import Column
from ....tables.cells import quote
from ....tables.grid import is_summary
from . import axes
from .blocks import Block, is_number
from .roles import UNKNOWN, VALUES, WORDED, Field, with_points_placed
from .titles import NOTE, read_title, under
from .words import AXES, Label, describe, read_place

NAMES = {"kp": "KP", "season": "season", "sector": "sector", "years": "return period"}
_SENSE = re.compile(r"\s*(?:coming |going )?(from|to(?:wards?)?) (?!.*\bto\b)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Entry:
    """`name` is the text that names its quantity. `unread` are the columns that may split the rows."""

    label: Label
    column: Column
    row: int
    name: str
    block: Block
    unread: Sequence[Column]

    @property
    def where(self) -> str:
        return self.column.where(self.row)

    @property
    def line(self) -> int:
        return int(self.column.lines[self.row])

    @property
    def text(self) -> str:
        return str(self.column.cells[self.row]).strip()


def without_totals(block: Block, fields: Sequence[Field]) -> Block:
    """A last row that begins with "Total" is for all directions or months, if it stands among those."""
    if len(block.body) < 2 or not is_summary(block.body[-1].cells):
        return block
    sums_up = fields[0].role in ("kp", "years") or _adds_up([f.column for f in fields if f.role == VALUES])
    return replace(block, body=block.body[:-1]) if sums_up else block


def _adds_up(columns: Sequence[Column]) -> bool:
    """Whether the last row is the sum of several others, as no return value for all directions is."""
    numbers = np.nan_to_num([column.numbers_or_nan() for column in columns], nan=0.0)
    if not numbers.size or ((numbers[:, :-1] > 0).sum(axis=1) < 3).all():
        return False
    return bool(np.allclose(numbers[:, :-1].sum(axis=1), numbers[:, -1], rtol=1e-3))


def read_entries(block: Block, fields: Sequence[Field], title: Label) -> tuple[list[Entry], Label]:
    """The entries, and what the titles say by the block's end. `title` is what earlier ones said."""
    unread = [f.column for f in fields if f.role == UNKNOWN or f.label.quantity in ("wave height", "other")]
    values = [field for field in fields if field.role == VALUES]
    worded = [field for field in fields if field.role == WORDED]
    corner = fields[0].label if fields[0].role != VALUES and fields[0].label.quantity != "period" else Label()
    columns = _with_neighbours([field.label for field in values])
    rows = _row_labels(block, fields)
    has_seasons = any(label.season for label in (*columns, *rows))
    texts = [row for row in (*block.titles, *block.asides) if not NOTE.match(row.text)]
    entries = []
    for index, (row, own) in enumerate(zip(block.body, rows, strict=True)):
        while texts and texts[0].line < row.line:
            title = under(read_title(texts.pop(0).text), title)
        default = under(Label(corner.quantity, corner.unit), title) if corner.quantity else title
        named = " ".join(field.column.cells[index].strip() for field in worded).strip()
        for field, label in zip(values, columns, strict=True):
            with at(field.column.where(index)):
                joined = _joined(own, label, replace(default, vague=None) if has_seasons else default)
            name = named if own.quantity or own.rest else field.column.header
            entries.append(Entry(joined, field.column, index, name, block, unread))
    return entries, title


def _with_neighbours(labels: Sequence[Label]) -> list[Label]:
    """In "Hs 1 yr, Tp, Hs 10 yr, Tp", each period is that of the height before it."""
    joined, height = [], Label()
    for label in labels:
        if label.quantity == "height":
            height = Label(**{axis: getattr(label, axis) for axis in AXES})
        joined.append(label if label.is_placed or not label.quantity else label.over(height))
    return joined


def _joined(row: Label, column: Label, title: Label) -> Label:
    for axis in AXES:
        if len({getattr(row, axis), getattr(column, axis)} - {None}) > 1:
            raise InputError(f"the row gives one {NAMES[axis]} and the header another. Keep one.")
    label = row.over(column)
    if label.subject == "current" and not label.quantity:
        label = replace(label, quantity="speed")
    if label.vague and not label.season:
        return label
    if row.rest and not label.quantity and not row.is_placed:
        return label
    if label.quantity and (label.quantity, title.quantity) != ("wave height", "height"):
        same = label.quantity == title.quantity
        subject = title.subject if same else None
        title = Label(
            **{key: getattr(title, key) for key in (*AXES, "vague")},
            subject=subject,
            unit=title.unit if same else None,
        )
    return label.over(title)


def _row_labels(block: Block, fields: Sequence[Field]) -> list[Label]:
    said: list[dict[str, Any]] = [{} for _ in block.body]
    for axis in AXES:
        if own := [field for field in fields if field.role == axis]:
            places, senses = _read_axis(axis, own)
            for each, place, sense in zip(said, places, senses, strict=True):
                each |= {axis: place, "senses": (*each.get("senses", ()), *sense)}
    labels = [Label(**each) for each in said]
    for field in fields:
        if field.role == WORDED:
            words = with_points_placed([describe(cell) for cell in filled_down(field.column).cells])
            words = [replace(each, senses=(*each.senses, *field.label.senses)) for each in words]
            labels = [label.over(_with_years(each)) for label, each in zip(labels, words, strict=True)]
        elif field.role == "unit":
            units = [describe(f"[{cell}]").unit or cell.strip(" -") or None for cell in field.column.cells]
            labels = [label.over(Label(unit=unit)) for label, unit in zip(labels, units, strict=True)]
    return _with_neighbours(labels)


def _with_years(label: Label) -> Label:
    """As in the row "Hs_100"."""
    if label.number and label.quantity and not label.years:
        return replace(label, years=axes.read_years(label.number))
    return label


def filled_down(column: Column) -> Column:
    """A label that is written once holds for the blank cells under it."""
    cells = [cell.strip() for cell in column.shown()]
    for row in range(1, len(cells)):
        cells[row] = cells[row] or cells[row - 1]
    return replace(column, cells=np.array(cells, dtype=object), formats={})


def _read_axis(axis: str, fields: Sequence[Field]) -> tuple[list[Any], list[tuple[str, ...]]]:
    """Each row's place on the axis, and whether it is said to be from or toward."""
    fields = list(
        _with_ends_joined(axis, [replace(field, column=filled_down(field.column)) for field in fields])
    )
    readings, errors = [], []
    for field in fields:
        try:
            readings.append((field, _places(axis, field)))
        except InputError as error:
            errors.append(error)
    # A season's name or a sector's number may stand beside the column that says what it is.
    if not readings:
        raise errors[-1]
    first, places = readings[0]
    for field, others in readings[1:]:
        turn = 180 if {*first.label.senses, *field.label.senses} == {"from", "toward"} else 0
        for row, (one, other) in enumerate(zip(places, others, strict=True)):
            if axis == "sector" and one != axes.ALL_DIRECTIONS:
                agree = axes.apart(one.centre + turn, other.centre) <= 1
            else:
                agree = one == other
            if not agree:
                raise InputError(
                    f"{field.column.where(row)}: this is not the {NAMES[axis]} that "
                    f"{quote(first.column.header)} gives. Keep one of the two columns."
                )
    if axis != "sector":
        return places, [()] * len(places)
    senses = next((field.label.senses for field in (first, *fields) if field.label.senses), ())
    own = (_SENSE.match(cell) for cell in first.column.cells)
    return places, [(*senses, *describe(match[1]).senses) if match else senses for match in own]


def _with_ends_joined(axis: str, fields: list[Field]) -> Iterator[Field]:
    """The columns "KP from" and "KP to" give a range, and so may "Sector from" and "Sector to"."""

    def ending(*words: str) -> Field | None:
        return next((f for f in fields if {f.label.end, f.label.bound, *f.label.senses} & set(words)), None)

    first, last = ending("first", "low", "from"), ending("last", "high", "toward")
    if first and last and first is not last and not (axis == "sector" and _are_in_line(first, last)):
        pairs = zip(first.column.cells, last.column.cells, strict=True)
        cells = [
            f"{one} to {other}" if one != other and not describe(one).whole else one for one, other in pairs
        ]
        senses = tuple(set(first.label.senses) & set(last.label.senses))
        column = replace(first.column, cells=np.array(cells, dtype=object))
        yield replace(first, column=column, label=replace(first.label, senses=senses))
        fields = [field for field in fields if field is not first and field is not last]
    yield from fields


def _are_in_line(first: Field, last: Field) -> bool:
    """Then the columns give one direction in both senses."""
    pairs = zip(_places("sector", first), _places("sector", last), strict=True)
    return all(axes.apart(one.centre, other.centre) in (0, 180) for one, other in pairs)


def _places(axis: str, field: Field) -> list[Any]:
    column, label = field.column, field.label
    if not column.cells[0]:
        raise InputError(f"{column.where(0)}: the cell is empty. Write the first row's {NAMES[axis]} there.")
    if axis == "kp":
        name = "kp" if "kp" in label.axes else "chainage"
        return axes.read_stretches(replace(column, name=name, unit=label.unit))
    if "chance" in label.axes:
        return axes.read_chances(column)
    unit = "month" if axis == "years" and "month" in label.axes else None
    places = {}
    for row, cell in enumerate(column.cells):
        if cell not in places:
            with at(column.where(row)):
                places[cell] = read_place(axis, _SENSE.sub("", cell, 1) if _SENSE.match(cell) else cell, unit)
    numbers = {cell for cell in places if is_number(cell)}
    if numbers and numbers == {str(n + 1) for n in range(len(numbers))}:
        if axis == "sector":
            raise InputError(f"{column.where(0)}: the sectors are only numbered. Give their bearings.")
        if axis == "season" and len(numbers) <= 4 and "month" not in label.axes:
            raise InputError(
                f"{column.where(0)}: the numbers may count seasons or months. Write the months, as in "
                "Apr-Sep."
            )
    return [places[cell] for cell in column.cells]
