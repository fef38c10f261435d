"""Sections as one HTML file that needs no network."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ..display.blocks import ReportSection
from ..display.cells import cell_text, printable
from ..display.units import Units
from ..version import __version__
from .plots import svg

# The CSV beside the page has every row.
MOST_ROWS_SHOWN = 120


def render(title: str, headline: tuple[str, str], sections: Sequence[ReportSection], units: Units) -> str:
    """`headline` is the overall verdict and a sentence that states it."""
    numbers = count(1)
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        kind=lambda block: type(block).__name__,
        cell=lambda cell: cell_text(cell, units),
        svg=lambda plot: Markup(svg(plot, units, f"plot{next(numbers)}")),
    )
    shown = [section for section in sections if section.blocks]
    page = environment.get_template("page.html").render(
        title=title, headline=headline, sections=shown, version=__version__, most_rows=MOST_ROWS_SHOWN
    )
    return printable(page)
