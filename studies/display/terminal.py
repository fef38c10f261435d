"""Sections in the terminal."""

import sys
from collections.abc import Iterable

from rich import box, table, text
from rich.cells import cell_len, set_cell_size
from rich.console import Console

from .blocks import ReportSection, Table, Text
from .cells import cell_text, printable
from .units import Units

VERDICT_STYLES = {"meets": "green", "fails": "bold red", "undecided": "yellow"}
# A file or a pipe has no width, and a number must not be folded to fit one.
UNLIMITED_WIDTH = 400
_LONG, _GAP = 30, "  "


def show(sections: Iterable[ReportSection], units: Units) -> None:
    console = Console(
        markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else UNLIMITED_WIDTH
    )
    for section in sections:
        blocks = [block for block in section.blocks if isinstance(block, Text | Table)]
        if blocks:
            console.print(printable(section.title), style="bold", end="\n\n")
        for block in blocks:
            if isinstance(block, Text):
                console.print(printable(block.text), soft_wrap=True, end="\n\n")
            else:
                if block.caption:
                    console.print(printable(block.caption), style="italic", soft_wrap=True)
                console.print(_grid(block, units, console.width))
                console.print()


def _grid(block: Table, units: Units, width: int) -> table.Table | text.Text:
    header = [printable(column) for column in block.columns]
    rows = [[cell_text(cell, units) for cell in row] for row in block.rows]
    sizes = [max(map(cell_len, column)) for column in zip(header, *rows, strict=True)]
    if len(rows) > _LONG and sum(sizes) + len(_GAP) * len(sizes) <= width:
        return _unfolded(header, rows, sizes)
    grid = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in header:
        grid.add_column(text.Text(column), overflow="fold")
    for row in rows:
        grid.add_row(*(text.Text(cell, VERDICT_STYLES.get(cell, "")) for cell in row))
    return grid


def _unfolded(header: list[str], rows: list[list[str]], sizes: list[int]) -> text.Text:
    """Rich lays out every cell as if it might fold, which takes seconds on a long route."""

    def padded(row: list[str]) -> list[str]:
        return [set_cell_size(cell, size) + _GAP for cell, size in zip(row, sizes, strict=True)]

    lines = text.Text(no_wrap=True)
    lines.append("".join(padded(header)), "bold")
    lines.append("\n" + "─" * (sum(sizes) + len(_GAP) * (len(sizes) - 1)))
    for row in rows:
        lines.append("\n")
        lines.append_tokens(zip(padded(row), map(VERDICT_STYLES.get, row), strict=True))
    return lines
