"""Telling titles, headers and rows of numbers apart. A sheet may hold several tables, one under another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ....tables import Table
from ....tables.cells import is_blank, split_number
from ....tables.header import is_comment
from .titles import NOTE
from .words import describe


class Row(NamedTuple):
    """`position` counts the sheet's filled rows from 0."""

    position: int
    line: int
    cells: tuple[str, ...]

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]

    @property
    def text(self) -> str:
        return ", ".join(dict.fromkeys(filter(None, self.cells)))

    @property
    def numbers(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if is_number(cell)]


@dataclass
class Block:
    """`asides` are the lines of text among and under the rows of numbers."""

    titles: list[Row]
    header: list[Row]
    body: list[Row] = field(default_factory=list)
    asides: list[Row] = field(default_factory=list)


def is_number(text: str) -> bool:
    """With or without a unit, but not a label such as 100yr or 45°."""
    number = split_number(text.strip("<*†‡ ")) if text else None
    return number is not None and (not number.unit or not describe(text).said.keys() & {"years", "sector"})


def find_blocks(sheet: Table) -> list[Block]:
    texts = zip(*(column.shown() for column in sheet.columns), strict=True)
    rows = [
        Row(position, line, _unmarked(cells))
        for position, (line, cells) in enumerate(zip(sheet.lines.tolist(), texts, strict=True))
    ]
    blocks: list[Block] = []
    waiting: list[Row] = []
    for row in rows:
        last = blocks[-1] if blocks else None
        header = _header_in(waiting, row) if _has_data(row, last) else None
        if header is None or _continues(header, row, last):
            waiting.append(row)
            continue
        # A remark among the rows may look like a header, but seldom spans them.
        if last and not any(each.filled[-1] >= max(row.numbers, default=0) for each in header):
            header = []
        above = [each for each in waiting if each not in header]
        if header:
            blocks.append(Block(above, header, [row]))
        elif last:
            last.asides += above
            last.body.append(row)
        else:
            waiting.append(row)
            continue
        waiting = []
    if blocks:
        blocks[-1].asides += waiting
    return [_with_lone_labels(block) for block in blocks]


def _with_lone_labels(block: Block) -> Block:
    """A "KP 20" alone in the column of KPs is no subtitle: it belongs in the blank cell under it."""
    stacks = stacked(block.header)
    lone = [
        row
        for row in (*block.titles, *block.asides)
        if row.line > block.header[-1].line and len(row.filled) == 1 and not describe(row.text).rest
        if describe(row.text).said.keys() & set(describe(" ".join(stacks[row.filled[0]])).axes)
    ]
    titles, asides = ([row for row in rows if row not in lone] for rows in (block.titles, block.asides))
    body: list[Row] = []
    for row in sorted([*block.body, *lone]):
        if body and len(body[-1].filled) == 1 and not any(row.cells[: body[-1].filled[0] + 1]):
            cells = zip(body.pop().cells, row.cells, strict=True)
            row = row._replace(cells=tuple(above or own for above, own in cells))
        body.append(row)
    return Block(titles, block.header, body, asides)


def _unmarked(cells: Sequence[str]) -> tuple[str, ...]:
    """A header may be written as a comment. A row of numbers that is one is left as text."""
    first, *others = (cell.strip() for cell in cells)
    if not is_comment(first) or not first.strip("#%"):
        return (first, *others)
    if sum(map(is_number, others)) > 1 and not describe(first).is_axis_name:
        return (" ".join(["Note:", first, *others]), *[""] * len(others))
    return (first.lstrip("#%/ "), *others)


def _has_data(row: Row, last: Block | None) -> bool:
    if NOTE.match(row.text) and len(row.numbers) < 2:
        return False
    labels = [describe(cell) for cell in row.cells if cell and not is_number(cell)]
    if any(label.is_axis_name and not label.rest for label in labels):
        return False
    if row.numbers:
        # A lone number under the first column is a KP or a sector for the rows below.
        return len(row.filled) > 1 or last is not None
    # A row whose numbers are all missing must be refused as such, and not be taken for a note.
    if not (last and last.body[0].numbers and len(row.filled) > 1):
        return False
    value = row.cells[last.body[0].numbers[-1]]
    labels = [describe(cell) for cell in row.cells if not is_blank(cell)]
    is_labelled = bool(labels) and all(label.is_placed and not label.rest for label in labels)
    return is_labelled and is_blank(value) and bool(value or row.cells[0])


def _is_header(row: Row) -> bool:
    labels = [describe(row.cells[column]) for column in row.filled]
    known = [label for label in labels if label.is_known and len(label.rest) < 4]
    if len(labels) < 2 or (NOTE.match(row.text) and len(known) < 3):
        return False
    return (
        len(known) > 1
        or (len(row.numbers) > 1 and len(known) + len(row.numbers) >= len(labels) - 1)
        or any(label.is_axis_name and not label.rest for label in known)
    )


def _header_in(waiting: Sequence[Row], below: Row) -> list[Row]:
    """The last of the `waiting` rows that are a header for the row `below`. Subtitles may stand between."""
    reach = max(below.numbers, default=0)
    ends = [index for index, row in enumerate(waiting) if _is_header(row) and 2 * row.filled[-1] >= reach]
    if not ends:
        return []
    header = [waiting[ends[-1]]]
    for row in reversed(waiting[: ends[-1]]):
        if not _stands_over(row, header):
            break
        header.insert(0, row)
    for row in waiting[ends[-1] + 1 :]:
        if row.cells[0] or (len(row.filled) == 1 and describe(row.text).is_placed):
            break
        header.append(row)
    return header


def _stands_over(row: Row, header: Sequence[Row]) -> bool:
    """Whether a row is an upper row of `header`, and not a title."""
    top, filled = header[0], row.filled
    if not filled or filled == [0] or top.line - row.line > 2 or len(set(row.cells)) == 1:
        return False
    labels = [describe(row.cells[column]) for column in filled]
    exact = sum(label.is_known and not label.rest for label in labels) + len(row.numbers)
    stacks = [stack for stack in zip(*(each.cells for each in header), strict=True) if any(stack)]
    if len(set(stacks)) < len(stacks):
        return True
    corner = describe(top.cells[0])
    open_below = not top.cells[0] or is_blank(top.cells[0]) or corner.said.keys() == {"unit"}
    if len(filled) == 1:
        return bool(exact) and filled[0] > top.filled[0] - open_below
    has_gaps = any(after - before > 1 for before, after in pairwise([-1, *filled]))
    if has_gaps or open_below:
        return 2 * exact >= len(filled)
    return 2 * exact > len(filled) and filled[-1] >= top.filled[-1]


def _continues(header: Sequence[Row], row: Row, last: Block | None) -> bool:
    """Whether a row with numbers is itself a row of a header, as 1, 10 and 100 are."""
    if len(row.numbers) < 2:
        return False
    if last and any(all(row.cells[n] == each.cells[n] for n in row.numbers) for each in last.header):
        return True
    if not header:
        return False
    stacks = [stack for column, stack in enumerate(stacked(header, open_ended=True)) if column in row.numbers]
    is_round = all(re.fullmatch(r"\d+(?:[.,](?:0+|[27]?50*))?", row.cells[column]) for column in row.numbers)
    return len(set(stacks)) < len(stacks) and (not row.cells[0] or (is_round and 0 not in row.numbers))


def stacked(header: Sequence[Row], *, open_ended: bool = False) -> list[tuple[str, ...]]:
    """Each column's cell in each row of the header. A heading reaches right over blanks, as if merged."""
    rows: list[list[str]] = []
    edges: set[int] = set()
    for depth, row in enumerate(header):
        cells, lower = list(row.cells), header[depth + 1 :]
        for column in range(1, len(cells)):
            is_over = open_ended or any(each.cells[column] for each in lower)
            if not cells[column] and column not in edges and is_over:
                cells[column] = cells[column - 1]
        edges |= {column for column in range(1, len(cells)) if cells[column] != cells[column - 1]}
        rows.append(cells)
    return list(zip(*rows, strict=True))
