"""One sheet of a workbook: its filled cells as they show, and what is merged or hidden."""

import datetime as dt
import io
import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils.datetime import from_excel
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from .limits import check_shape
from .number_format import as_shown, is_date

_EMPTY_CELL = re.compile(rb'<c r="[^>]*/>')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|></row>)')
_UNPLACED = re.compile(rb'<(?:c|row)(?! r=")[ >/]')

Place = tuple[int, int]


@dataclass
class Worksheet:
    """Rows and columns count from 1. A merge is its first column and row, then its last."""

    title: str
    rows: dict[int, dict[int, str]] = field(default_factory=dict)
    # The unit in each number's format, or "" for none.
    units: dict[Place, str] = field(default_factory=dict)
    # Each formula's saved value, or None.
    formulas: dict[Place, Any] = field(default_factory=dict)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    filtered: bool = False


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's public readers give a formula or its value, not both, and make every cell between two."""

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        cell["formula"] = element.find(FORMULA_TAG) is not None
        if cell["value"] is None and element.get("t") == "str" and element.find(VALUE_TAG) is not None:
            cell["value"] = ""
        return cell


def read_worksheet(source: Any, name: str, most_rows: int | None = None) -> Worksheet:
    """`source` is a sheet of a read-only workbook. Its declared size may be wrong, and is not looked at."""
    parser = _Parser(io.BytesIO(_xml(source, name)), source._shared_strings, data_only=True)
    sheet, widest = Worksheet(source.title), 0
    formats: dict[int, tuple[str, bool]] = {}
    for number, cells in islice(parser.parse(), most_rows):
        for cell in cells:
            column, value, style = cell["column"], cell["value"], cell["style_id"] or 0
            if cell["formula"]:
                sheet.formulas[number, column] = value
            if type(value) in (int, float):
                if style not in formats:
                    code = ReadOnlyCell(source, number, column, value, style_id=style).number_format
                    formats[style] = code, is_date(code)
                code, dated = formats[style]
                if dated:
                    value = _date(value, code, source.parent.epoch)
                else:
                    value, sheet.units[number, column] = as_shown(value, code)
            if (text := _text(value)).strip():
                sheet.rows.setdefault(number, {})[column] = text
                widest = max(widest, column)
        check_shape(len(sheet.rows), widest, name)
    sheet.merges = [each.bounds for each in parser.merged_cells.mergeCell] if parser.merged_cells else []
    sheet.hidden_rows = {int(row) for row, own in parser.row_dimensions.items() if _is_hidden(own, "ht")}
    sheet.hidden_columns = [
        range(int(own["min"]), int(own["max"]) + 1)
        for own in parser.column_dimensions.values()
        if _is_hidden(own, "width")
    ]
    sheet.filtered = bool(getattr(getattr(parser, "auto_filter", None), "filterColumn", None))
    return sheet


def _xml(source: Any, name: str) -> bytes:
    """Without the cells that hold only a style, of which a sheet can have millions."""
    with source._get_source() as file:
        xml: bytes = file.read()
    if not _UNPLACED.search(xml):
        xml = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", xml))
    # Counting the rows takes a hundredth of the time that parsing them does.
    check_shape(xml.count(b"<row"), 1, name)
    return xml


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, 1)) == 0


def _date(serial: float, code: str, epoch: dt.datetime) -> object:
    try:
        return from_excel(serial, epoch, timedelta="[h" in code.lower())
    except (OverflowError, ValueError):
        return "#VALUE!"


def _text(value: object) -> str:
    if isinstance(value, dt.datetime):
        # A serial date is a float, so 03:00 may be stored as 02:59:59.997.
        return (value + dt.timedelta(milliseconds=500)).isoformat(" ", "seconds")
    return "" if value is None else str(value)
