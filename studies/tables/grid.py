"""From a grid of cells, whatever file it came from, to a table."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from ..errors import InputError
from .cells import Mark, quote, split_number
from .header import SAMPLE, Header, bare_unit, split_header
from .limits import check_shape
from .table import Cells, Column, Formats, Lines, Table

_SUMMARY = re.compile(r"(?:grand )?(?:totals?|sum|mean|average)\s*:?", re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """The header, and the rows under it with their line numbers."""

    header: Header
    cells: Cells
    lines: Lines
    notes: tuple[str, ...] = ()
    delimiter: str = ""
    formats: Mapping[int, Formats] = field(default_factory=dict)
    first_year: int = 1900
    cut_short: bool = False


def pad(rows: Sequence[Sequence[str]], name: str) -> Cells:
    width = max(map(len, rows), default=0)
    check_shape(len(rows), width, name)
    cells = np.full((len(rows), width), "", dtype=object)
    for index, row in enumerate(rows):
        cells[index, : len(row)] = row
    return cells


def is_summary(row: Iterable[str]) -> bool:
    return bool(_SUMMARY.fullmatch(next((cell.strip() for cell in row if cell.strip()), "")))


def build_table(grid: Grid, name: str, *, totals: bool = False) -> Table:
    """A last row of totals is left out, unless `totals` keeps it."""
    cells, lines, notes = grid.cells, grid.lines, grid.notes
    if len(cells) > 1 and not totals and is_summary(cells[-1]):
        notes = (*notes, f"Line {lines[-1]} sums up the table and was skipped.")
        cells, lines = cells[:-1], lines[:-1]
    if not cells.size:
        raise InputError(f"{name}: the table has no rows of data.")
    headers = [cell.strip() for cell in grid.header.cells]
    mark = _decimal_mark(cells[:SAMPLE], grid.delimiter)
    columns = []
    for index, (header, unit, texts) in enumerate(zip_longest(headers, grid.header.units, cells.T)):
        texts = np.full(len(lines), "", dtype=object) if texts is None else texts
        filled = None if header else next((row for row, text in enumerate(texts) if text.strip()), None)
        if not header and filled is None:
            continue
        if headers and filled is not None and not any(headers[index:]):
            raise InputError(
                f"{name}, line {lines[filled]}: {quote(texts[filled])} lies beyond the last named column. "
                "Name its column; or, if a comma is a decimal mark here, save the file with semicolons."
            )
        label, own_unit = split_header(header or f"column {index + 1}")
        unit, formats = own_unit or bare_unit(unit or ""), grid.formats.get(index, {})
        columns.append(
            Column(name, header or label, label, unit, texts, lines, mark, formats, grid.first_year)
        )
    if not columns:
        raise InputError(f"{name}: the table has no rows of data.")
    cut_short = grid.cut_short and len(lines) == len(grid.lines)
    return Table(name, tuple(columns), lines, any(headers), notes, grid.header.remarks, cut_short=cut_short)


def _decimal_mark(sample: Cells, delimiter: str) -> Mark | None:
    numbers = filter(None, map(split_number, set(sample.ravel().tolist())))
    shown = {number.decimal_mark for number in numbers} - {None}
    if not shown and delimiter == ";" and any("," in text for text in sample.ravel()):
        return ","
    return shown.pop() if len(shown) == 1 else None
