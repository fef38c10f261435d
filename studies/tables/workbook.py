"""An xlsx workbook's sheet as a grid of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
import openpyxl
from openpyxl.utils import get_column_letter

from ..errors import InputError
from .cells import counted, is_value, quote
from .delimited import read_delimited, whole_text
from .grid import Grid, pad
from .header import NO_HEADER, SAMPLE, find_header, is_comment, second_header
from .limits import check_bytes
from .merges import fill_merges, with_groups
from .table import Formats
from .worksheet import Worksheet, read_worksheet

Rows = list[tuple[int, list[str]]]


def read_workbook(data: bytes, name: str) -> Grid:
    with _opening(name):
        book, never_calculated = _open(data, name)
        sheet, notes = _data_sheet(book, name)
    _refuse_unsaved(sheet, never_calculated, name)
    grid = _sheet_grid(sheet, name, whole=False)
    return replace(grid, notes=(*notes, *grid.notes), first_year=1904 if book.epoch.year == 1904 else 1900)


def whole_sheets(data: bytes, name: str) -> dict[str, Grid]:
    """Every row of each visible sheet that holds numbers, by the sheet's title."""
    with _opening(name):
        book, never_calculated = _open(data, name)
        filled = [each for each in book.worksheets if _numbers(read_worksheet(each, name, SAMPLE))]
        sheets = [read_worksheet(each, name) for each in filled if each.sheet_state == "visible"]
    if not sheets:
        raise InputError(f"{name}: no visible sheet holds numbers.")
    hidden = [quote(each.title) for each in filled if each.sheet_state != "visible"]
    notes = [f"Hidden sheets were not read: {_listed(hidden)}."] if hidden else []
    grids = {}
    for sheet in sheets:
        _refuse_unsaved(sheet, never_calculated, name)
        grid = _sheet_grid(sheet, name, whole=True)
        grids[sheet.title] = replace(grid, notes=(*notes, *grid.notes))
    return grids


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # A damaged workbook raises whatever the zip or XML parser met.
        raise InputError(
            f"{name}: this zip file is not a whole xlsx workbook ({quote(str(error))}). Save it again as "
            "xlsx or CSV; unzip it first if it is an archive."
        ) from None


def _open(data: bytes, name: str) -> tuple[Any, bool]:
    """The workbook, and whether its formulas have yet to be calculated."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        check_bytes(sum(member.file_size for member in members), name, unzipped=True)
        settings = b"".join(archive.read(each) for each in members if each.filename.endswith("workbook.xml"))
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    return book, bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', settings))


def _sheet_grid(sheet: Worksheet, name: str, *, whole: bool) -> Grid:
    fill_merges(sheet)
    rows = [
        (number, [cells.get(column, "") for column in range(1, max(cells) + 1)])
        for number, cells in sorted(sheet.rows.items())
        if cells
    ]
    if rows and all(len(cells) == 1 for _, cells in rows):
        grid = (whole_text if whole else read_delimited)(_pasted_text(rows), name)
    elif whole:
        numbers = np.array([number for number, _ in rows], dtype=np.int64)
        grid = Grid(NO_HEADER, pad([cells for _, cells in rows], name), numbers)
    else:
        grid = _grid(rows, sheet, name)
    lines = grid.lines.tolist()
    return replace(grid, notes=(*_hidden(sheet, lines), *grid.notes), formats=_formats(sheet, lines))


def _grid(rows: Rows, sheet: Worksheet, name: str) -> Grid:
    header = find_header([cells for _, cells in rows[:SAMPLE]])
    for number, cells in rows[header.start :]:
        if header.mention.search(cells[0]) and header.is_contradicted_by(cells):
            raise second_header(name, number)
    if header.cells:
        header = with_groups(header, rows[header.start - 1 - bool(header.units)][0], sheet)
    body = [(number, cells) for number, cells in rows[header.start :] if not is_comment(cells[0])]
    comments = len(rows[header.start :]) - len(body)
    notes = (f"Skipped {counted(comments, 'comment row')} among the data.",) if comments else ()
    lines = np.array([number for number, _ in body], dtype=np.int64)
    return Grid(header, pad([cells for _, cells in body], name), lines, notes)


def _pasted_text(rows: Rows) -> str:
    """A text file that is pasted or opened into a sheet lands in its first column."""
    lines = [""] * rows[-1][0]
    for number, [text] in rows:
        lines[number - 1] = " ".join(text.splitlines())
    return "\n".join(lines)


def _data_sheet(book: Any, name: str) -> tuple[Worksheet, list[str]]:
    """The visible sheet that begins with the most numbers, and notes on the others."""
    several = len(book.worksheets) > 1
    counts = {each: several and _numbers(read_worksheet(each, name, SAMPLE)) for each in book.worksheets}
    chosen = max((each for each in counts if each.sheet_state == "visible"), key=counts.__getitem__)
    others = [each for each in counts if counts[each] and each is not chosen]
    notes = []
    if any(each.sheet_state == "visible" for each in others):
        notes.append(f"Only the sheet {quote(chosen.title)} was read; others hold numbers too.")
    if hidden := [quote(each.title) for each in others if each.sheet_state != "visible"]:
        notes.append(f"The sheet {quote(chosen.title)} was read, and not the hidden {_listed(hidden)}.")
    return read_worksheet(chosen, name), notes


def _numbers(sheet: Worksheet) -> int:
    unsaved = sum(value is None for value in sheet.formulas.values())
    return unsaved + sum(is_value(text) for cells in sheet.rows.values() for text in cells.values())


def _refuse_unsaved(sheet: Worksheet, never_calculated: bool, name: str) -> None:
    """A program that writes formulas leaves their values out, or writes 0 for each."""
    zeros = never_calculated and all(value == 0 for value in sheet.formulas.values())
    unsaved = [
        f"{get_column_letter(column)}{row}"
        for (row, column), value in sheet.formulas.items()
        if value is None or zeros
    ]
    if unsaved:
        others = f" ({len(unsaved) - 1:,} more like it)" if len(unsaved) > 1 else ""
        raise InputError(
            f"{name}, sheet {quote(sheet.title)}, cell {unsaved[0]}: the formula has no saved value{others}. "
            "Open the workbook in a spreadsheet, recalculate it and save it."
        )


def _hidden(sheet: Worksheet, lines: list[int]) -> list[str]:
    """What is hidden is read all the same: to leave it out could drop the section that fails."""
    notes = []
    if rows := [str(line) for line in sorted(sheet.hidden_rows & sheet.rows.keys())]:
        notes.append(
            f"Rows that are hidden or filtered out were read with the rest: {_listed(rows)}. "
            "Delete those that should not count."
        )
    elif sheet.filtered:
        notes.append("The sheet has a filter, which was not applied: every row was read.")
    filled = sorted({column for line in lines for column in sheet.rows.get(line, ())})
    if columns := [get_column_letter(n) for n in filled if any(n in span for span in sheet.hidden_columns)]:
        notes.append(
            f"Columns that are hidden were read with the rest: {_listed(columns)}. "
            "Delete those that should not count."
        )
    return notes


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")


def _formats(sheet: Worksheet, lines: list[int]) -> dict[int, Formats]:
    """For each column that has a unit in a number format, by its index."""
    formats: dict[int, dict[str, list[int]]] = {
        column - 1: {} for (_, column), unit in sheet.units.items() if unit
    }
    body = set(lines)
    for (line, column), unit in sheet.units.items():
        if column - 1 in formats and line in body:
            formats[column - 1].setdefault(unit, []).append(line)
    return {index: units for index, units in formats.items() if any(units)}
