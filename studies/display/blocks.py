"""The pieces of which every result's presentation is made. Text in them is plain, never markup."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from .units import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Quantity:
    """A value in the SI `unit`, shown in whichever units the reader asked for."""

    value: float
    unit: str = ""


@dataclass(frozen=True)
class Interval:
    low: float
    high: float
    unit: str = ""


@dataclass(frozen=True)
class Probability:
    """Shown to three figures, since sampling rarely gives more."""

    value: float


Cell = str | float | int | bool | None | Quantity | Interval | Probability


@dataclass(frozen=True)
class Text:
    """A paragraph, or with the style "code", lines to be copied as they are."""

    text: str
    style: Literal["plain", "warning", "code"] = "plain"


@dataclass(frozen=True)
class Table:
    """`name` is also the stem of its CSV file."""

    name: str
    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Plot:
    """`draw` fills an empty Matplotlib figure, `height` inches tall and a page wide. Only reports draw it."""

    caption: str
    draw: Callable[["Figure", Units], None]
    height: float = 3.0


Block = Text | Table | Plot


@dataclass(frozen=True)
class ReportSection:
    title: str
    blocks: Sequence[Block]
