"""Sections in the terminal."""

import sys
from collections.abc import Iterable

from rich import box, table, text
from rich.console import Console

from .blocks import ReportSection, Table, Text
from .cells import cell_text, printable
from .units import Units

VERDICT_STYLES = {"meets": "green", "fails": "bold red", "undecided": "yellow"}
# A file or a pipe has no width, and a number must not be folded to fit one.
UNLIMITED_WIDTH = 400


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
                console.print(_grid(block, units))
                console.print()


def _grid(block: Table, units: Units) -> table.Table:
    grid = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in block.columns:
        grid.add_column(text.Text(printable(column)), overflow="fold")
    for row in block.rows:
        shown = (cell_text(cell, units) for cell in row)
        grid.add_row(*(text.Text(cell, VERDICT_STYLES.get(cell, "")) for cell in shown))
    return grid
