"""A check's two rankings side by side, as bars."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....reliability.sensitivity import Index
from ...display.blocks import Plot
from ...display.units import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# A ranking's `indices`, which are empty where there was nothing to rank.
Measures = Mapping[str, Mapping[str, Index]]

MOST_BARS = 10
LONGEST_LABEL = 36
_NOTHING = "nothing to rank"


def bars(name: str, variance: Measures, failure: Measures, *, costly: bool = False) -> Plot:
    inputs = max(len(variance.get("total", ())), len(failure.get("shift", ())))
    shown = f" The {MOST_BARS} largest are shown." if inputs > MOST_BARS else ""
    caption = f"{name}: the inputs' influence, with 95% intervals.{shown}"
    lacking = "too costly to rank in a review" if costly else _NOTHING
    return Plot(
        caption, partial(_draw, variance, failure, lacking), height=1.1 + 0.22 * min(inputs, MOST_BARS)
    )


def _draw(variance: Measures, failure: Measures, lacking: str, figure: "Figure", _: Units) -> None:
    left, right = figure.subplots(1, 2)
    left.set(title="The margin's variance", xlabel="Sobol' index")
    right.set(title="Failure", xlabel="shift at failure\n(standard normal units)")
    if paths := _rows(left, list(variance.get("total", ())), lacking):
        _bars(left, [variance["total"][path] for path in paths], "C6", -0.2, 0.4, "total")
        _bars(left, [variance["first"][path] for path in paths], "C0", 0.2, 0.4, "first order")
        left.legend(loc="lower right")
    if paths := _rows(right, list(failure.get("shift", ()))):
        _bars(right, [failure["shift"][path] for path in paths], "C3", 0.0, 0.6)
        right.axvline(0, color="black", linewidth=0.8)


def _rows(axes: "Axes", ranked: list[str], lacking: str = _NOTHING) -> list[str]:
    paths = ranked[:MOST_BARS]
    if not paths:
        axes.set_axis_off()
        axes.text(0.5, 0.5, lacking, ha="center", color="C7", transform=axes.transAxes)
        return paths
    labels = [path if len(path) <= LONGEST_LABEL else f"…{path[1 - LONGEST_LABEL :]}" for path in paths]
    axes.set_yticks(range(len(paths)), labels)
    axes.set_ylim(len(paths) - 0.4, -0.6)
    axes.grid(axis="x")
    return paths


def _bars(
    axes: "Axes", indices: Sequence[Index], colour: str, offset: float, height: float, label: str = ""
) -> None:
    rows = np.arange(len(indices)) + offset
    values, low, high = np.array([(index.value, *index.interval) for index in indices]).T
    axes.barh(rows, values, height, color=colour, label=label)
    axes.hlines(rows, low, high, color="black", linewidth=1)
