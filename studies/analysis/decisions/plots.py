"""The figures of a comparison, and of a design to the least cost."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....reliability.decisions.batches import Amount
from ...display.blocks import Plot
from ...display.cells import number
from ...display.units import Units
from .candidate import Weighed

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

MOST_BARS, LONGEST_LABEL = 10, 30
# A risk this many times the least total would flatten all the rest.
_WIDEST = 4.0


def totals(
    options: Mapping[str, Weighed],
    failing: Collection[str],
    failure: float,
    corners: Sequence[float],
    currency: str,
) -> Plot:
    caption = (
        "Left: each option's cost and risk, with the total's 95% interval. Right: the totals against the "
        "cost of failure. The black line is the study's, and at a dotted one the choice changes."
    )
    draw = partial(_draw_totals, options, failing, failure, corners, currency)
    return Plot(caption, draw, height=max(2.7, 1.2 + 0.22 * len(options)))


def probabilities(options: Mapping[str, Weighed], failing: Collection[str]) -> Plot:
    caption = "Each option's pf with its 95% interval. An arrow marks a pf below the axis."
    return Plot(caption, partial(_draw_probabilities, options, failing), height=0.8 + 0.24 * len(options))


def information(exact: Mapping[str, Amount], surveys: Mapping[str, Amount], currency: str) -> Plot:
    rows = min(max(len(exact), len(surveys)), MOST_BARS)
    shown = f" The {MOST_BARS} largest are shown." * (max(len(exact), len(surveys)) > MOST_BARS)
    caption = f"The value of information, with 95% intervals.{shown}"
    return Plot(caption, partial(_draw_information, exact, surveys, currency), height=1.1 + 0.24 * rows)


def total_curve(
    points: Mapping[float, Weighed],
    held: Collection[float],
    best: float | None,
    label: str,
    unit: str,
    currency: str,
) -> Plot:
    caption = (
        "The cost, the risk and their total, with its 95% interval. An open circle is not shown to meet the "
        "targets and the code, and the black line is at the least total that does."
    )
    return Plot(caption, partial(_draw_curve, points, held, best, label, unit, currency))


def _draw_totals(
    options: Mapping[str, Weighed],
    failing: Collection[str],
    failure: float,
    corners: Sequence[float],
    currency: str,
    figure: "Figure",
    _: Units,
) -> None:
    left, right = figure.subplots(1, 2)
    costs = np.array([each.cost.value for each in options.values()])
    sums = [each.total or each.cost for each in options.values()]
    risks, rows = np.array([each.value for each in sums]) - costs, _rows(left, _labels(options, failing))
    left.barh(rows, costs, 0.6, color="C0", label="cost")
    left.barh(rows, risks, 0.6, left=np.maximum(costs, 0), color="C1", label="risk")
    left.hlines(rows, *np.transpose([each.interval for each in sums]), color="black", linewidth=1)
    left.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=2)
    _money_axis(left.xaxis, "total", currency)

    near = [each for each in corners if failure / 1000 < each < 1000 * failure]
    prices = np.geomspace(min([failure, *near]) / 4, 4 * max([failure, *near]), 200)
    lines = costs[:, None] + risks[:, None] * prices / failure
    for name, label, line in zip(options, _labels(options, failing), lines, strict=True):
        right.plot(prices, line, "--" if name in failing else "-", label=label)
    right.axvline(failure, color="black", linewidth=1)
    for corner in near:
        right.axvline(corner, color="C7", linestyle=":", linewidth=1)
    lowest = min(
        line[-1]
        for name, line in zip(options, lines, strict=True)
        if name not in failing or len(failing) == len(options)
    )
    if (top := 1.5 * max(lowest, costs.max())) > 0:
        right.set_ylim(min(costs.min(), 0), top)
    right.set(xscale="log", xlabel=f"cost of failure{f' ({currency})' * bool(currency)}")
    _money_axis(right.yaxis, "total", currency)
    right.grid()
    if len(options) <= MOST_BARS:
        right.legend(loc="upper left", bbox_to_anchor=(1.0, 1.0))


def _draw_probabilities(
    options: Mapping[str, Weighed], failing: Collection[str], figure: "Figure", _: Units
) -> None:
    axes, pfs = figure.subplots(), [each.pf for each in options.values()]
    marks = [value for each in pfs for value in (each.value, each.interval[1]) if value] or [1e-12]
    floor = max(min(marks), 1e-16) / 3
    for row, name, pf in zip(_rows(axes, _labels(options, failing)), options, pfs, strict=True):
        colour = "C3" if name in failing else "C0"
        axes.plot(np.maximum(pf.interval, floor), [row, row], color=colour, linewidth=2.5, alpha=0.55)
        axes.plot(max(pf.value, floor), row, "o" if pf.value > floor else "<", color=colour, clip_on=False)
    axes.set(xscale="log", xlim=(floor, min(3 * max(marks), 1.2)), xlabel="failure probability")


def _draw_information(
    exact: Mapping[str, Amount], surveys: Mapping[str, Amount], currency: str, figure: "Figure", _: Units
) -> None:
    panels = [
        ("Knowing an input exactly", exact),
        *([("A survey, less its cost", surveys)] if surveys else []),
    ]
    every = figure.subplots(1, len(panels), squeeze=False, sharex=True)[0]
    for axes, (title, values) in zip(every, panels, strict=True):
        ranked = dict(sorted(values.items(), key=lambda item: -item[1].value)[:MOST_BARS])
        rows, sizes = _rows(axes, list(ranked)), [each.value for each in ranked.values()]
        axes.barh(rows, sizes, 0.6, color=["C0" if size >= 0 else "C3" for size in sizes])
        axes.hlines(
            rows, *np.transpose([each.interval for each in ranked.values()]), color="black", linewidth=1
        )
        axes.axvline(0, color="black", linewidth=0.8)
        axes.set_title(title)
        _money_axis(axes.xaxis, "value", currency)


def _draw_curve(
    points: Mapping[float, Weighed],
    held: Collection[float],
    best: float | None,
    label: str,
    unit: str,
    currency: str,
    figure: "Figure",
    units: Units,
) -> None:
    axes, x = figure.subplots(), units.scale(np.array(list(points)), unit)
    costs = np.array([each.cost.value for each in points.values()])
    sums = [each.total or each.cost for each in points.values()]
    total, holds = np.array([each.value for each in sums]), np.array([value in held for value in points])
    axes.plot(x, costs, color="C0", label="cost")
    axes.plot(x, total - costs, color="C1", label="risk")
    axes.plot(x, total, color="C2", label="total")
    axes.fill_between(x, *np.transpose([each.interval for each in sums]), color="C2", alpha=0.25, linewidth=0)
    axes.scatter(x, total, 16, np.where(holds, "C2", "white").tolist(), edgecolors="C2", zorder=3)
    if best is not None:
        axes.axvline(units.scale(best, unit), color="black", linewidth=1)
    least = (total[holds] if holds.any() else total).min()
    if (top := min(1.05 * total.max(), max(_WIDEST * least, 1.2 * costs.max()))) > 0:
        axes.set_ylim(min(costs.min(), 0), top)
    axes.set_xlabel(units.axis(label, unit))
    _money_axis(axes.yaxis, "cost", currency)
    axes.grid()
    axes.legend(loc="upper left", bbox_to_anchor=(1.0, 1.0))


def _labels(options: Collection[str], failing: Collection[str]) -> list[str]:
    return [f"{name[:20]}{' (fails)' * (name in failing)}" for name in options]


def _rows(axes: "Axes", labels: Sequence[str]) -> list[int]:
    short = [each if len(each) <= LONGEST_LABEL else f"…{each[1 - LONGEST_LABEL :]}" for each in labels]
    axes.set_yticks(range(len(short)), short)
    axes.set_ylim(len(short) - 0.4, -0.6)
    axes.grid(axis="x")
    return list(range(len(short)))


def _money_axis(axis: "Axis", name: str, currency: str) -> None:
    from matplotlib import ticker

    axis.set_major_locator(ticker.MaxNLocator(4))
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: number(value, 3)))
    axis.set_label_text(f"{name}{f' ({currency})' * bool(currency)}")
