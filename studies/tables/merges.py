"""Merged cells: a value stands in every row and column that it covers."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace

from .cells import is_value
from .header import Header, is_unit, is_units, split_header
from .worksheet import Worksheet

_PATH = re.compile(r"\w+(?:\.\w+)+")


def fill_merges(sheet: Worksheet) -> None:
    """A row or column with nothing of its own is only there for the look, and stays empty."""
    rows = sorted(sheet.rows)
    own = {row: list(sheet.rows[row].values()) for row in rows} if sheet.merges else {}
    columns = sorted({column for row in own for column in sheet.rows[row]})
    for left, top, right, bottom in sheet.merges:
        text = sheet.rows.get(top, {}).get(left)
        is_title = text and right > left and len(own[top]) == 1 and not (is_value(text) or is_unit(text))
        for row in _between(rows, top, bottom):
            # A name that is merged down into the row of units is no unit.
            is_name = text and row > top and not is_value(text) and is_units(own[row])
            for column in _between(columns, left, right):
                if (row, column) == (top, left):
                    continue
                # Some programs keep a value under the merge, which does not show.
                sheet.rows[row].pop(column, None)
                sheet.units.pop((row, column), None)
                if text and not (is_title or is_name):
                    sheet.rows[row][column] = text
                    if (top, left) in sheet.units:
                        sheet.units[row, column] = sheet.units[top, left]


def _between(numbers: list[int], first: int, last: int) -> list[int]:
    return numbers[bisect_left(numbers, first) : bisect_right(numbers, last)]


def with_groups(header: Header, line: int, sheet: Worksheet) -> Header:
    """A heading merged over several names gives them its unit, and its path if it is one."""
    cells = list(header.cells)
    first = next((column for column, cell in enumerate(cells, 1) if cell.strip()), 0)
    for left, top, right, bottom in sheet.merges:
        above = sheet.rows.get(top, {})
        if bottom != line - 1 or left not in above:
            continue
        group, group_unit = split_header(above[left])
        is_path = bool(_PATH.fullmatch(group))
        if left <= first and len(above) == 1 and not is_path:  # The table's title.
            continue
        for index in range(left - 1, min(right, len(cells))):
            name, unit = split_header(cells[index])
            if not name:
                continue
            if is_path and not name.startswith(group) and not _PATH.fullmatch(name):
                cells[index] = f"{group}.{cells[index].strip()}"
            stated = unit or "".join(header.units[index : index + 1]).strip() or name in ("cov", "shape")
            if group_unit and is_unit(group_unit) and not stated:
                cells[index] += f" [{group_unit}]"
    return replace(header, cells=cells)
