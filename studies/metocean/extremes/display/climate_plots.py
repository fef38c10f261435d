"""The figures of a climate: levels by sector or month, the rose, and the environmental contours."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ....display.units import Units
from ..analysis import Analysis
from ..breakdown import StormClass
from ..contours import Contours
from ..exposure import sector_of
from ..levels import Level

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CELLS = 120


def classes(
    parts: Sequence[StormClass],
    levels: Sequence[Level],
    whole: float,
    unit: str,
    figure: "Figure",
    units: Units,
) -> None:
    axes, places = figure.subplots(), np.arange(len(parts))
    values, low, high = units.scale(
        np.array([(each.value, *(each.interval or ())) for each in levels]), unit
    ).T
    axes.axhline(units.scale(whole, unit), color="0.3", linestyle="--", linewidth=0.8, label="all together")
    axes.vlines(places, low, high, color="C0", alpha=0.35, linewidth=5)
    axes.plot(places, values, "o", color="C0", markersize=4)
    names = [part.season.label if part.bearing is None else f"{part.bearing:.4g}°" for part in parts]
    labels = [f"{name}\n{len(part.peaks)}" for name, part in zip(names, parts, strict=True)]
    step = -(-len(parts) // 12)
    axes.set_xticks(places[::step], labels[::step])
    # A sparse class's interval would flatten the rest, so it may run off the top.
    top = min(1.05 * high.max(), 2 * units.scale(whole, unit) - min(low.min(), 0))
    axes.set(ylabel=units.axis("return level", unit), ylim=(min(low.min(), 0), top))
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, borderaxespad=0)


def rose(analysis: Analysis, count: int, figure: "Figure", units: Units) -> None:
    from matplotlib import colormaps
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    record, unit = analysis.record, analysis.unit
    known, values = np.isfinite(record.directions), units.scale(record.values, unit)
    weights = np.ones(known.sum()) if record.maxima else record.series.spans[known]
    steps = np.asarray(MaxNLocator(5).tick_values(*np.quantile(values[known], [0, 0.995])))[1:-1]
    shares = np.zeros((len(steps) + 1, count))
    cells = np.searchsorted(steps, values[known], side="right"), sector_of(record.directions[known], count)
    np.add.at(shares, cells, weights / weights.sum())
    panels: Any = figure.subplots(1, 2, subplot_kw={"projection": "polar"})
    angles = 2 * np.pi * np.arange(count) / count
    labels = [f"under {step:g}" for step in steps[:1]] + [f"from {step:g}" for step in steps]
    colours = colormaps["viridis_r"](np.linspace(0.05, 0.95, len(shares)))
    for row, bottom, label, colour in zip(
        shares, shares.cumsum(axis=0) - shares, labels, colours, strict=False
    ):
        panels[0].bar(angles, row, 1.8 * np.pi / count, bottom, color=colour, label=label, zorder=2)
    panels[0].yaxis.set_major_formatter(PercentFormatter(1, 0))
    events = analysis.events.indices
    panels[1].plot(np.radians(record.directions[events]), values[events], "o", color="C1", markersize=3)
    panels[1].set_ylim(min(values.min(), 0), 1.08 * values.max())
    for axes in panels:
        axes.set_theta_zero_location("N")
        axes.set_theta_direction(-1)
        axes.yaxis.set_major_locator(MaxNLocator(4))
        axes.set_rlabel_position(np.degrees(angles[shares.sum(axis=0).argmax()]) + 157.5)
    title = units.axis("Hs" if record.significant_heights else "value", unit)
    figure.legend(loc="outside left center", title=title, frameon=False)


def contours(fitted: Contours, figure: "Figure", units: Units) -> None:
    axes, known = figure.subplots(), fitted.periods > 0
    seen = np.column_stack([fitted.periods[known], units.scale(fitted.heights[known], "m")])
    # One dot for each cell of the picture keeps the page small.
    _, shown = np.unique((_CELLS * seen / seen.max(axis=0)).astype(int) @ [1, _CELLS + 1], return_index=True)
    axes.plot(*seen[shown].T, ".", color="0.7", markersize=2, markeredgewidth=0)
    for years, (heights, periods) in fitted.lines.items():
        closed = np.arange(-1, len(heights))
        axes.plot(periods[closed], units.scale(heights[closed], "m"), label=f"{years:g}-year")
    axes.set(xlabel="peak period (s)", ylabel=units.axis("significant height", "m"), ylim=(0, None))
    axes.legend(loc="upper left")
