"""The failure probabilities, with their convergence and each margin's distribution."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....models.base import Array
from ....reliability.estimate import Estimate
from ...analysis.conditions import in_condition
from ...analysis.findings import Findings
from ...display.blocks import Plot, ReportSection
from ...display.units import Units


def sections(findings: Findings) -> Iterator[ReportSection]:
    if (run := findings.run) is None:
        return
    for condition, each in findings.runs.items():
        # The code check is shown in full elsewhere.
        own = (replace(each, code_checks=()) if findings.methods or findings.code else each).sections()
        yield from in_condition(condition, own) if condition else own
    plots = []
    for name, margins in findings.margins.items():
        result, unit = run.checks[name], findings.route.study.checks[name].check.unit
        caption = (
            f"{name}: the estimate and its 95% interval as samples accrue, and the margin in "
            f"{margins.size:,} samples{findings.section.when_and_where}. A margin below zero is failure."
        )
        plots.append(Plot(caption, partial(_draw, result.estimate, result.target, margins, unit), height=2.4))
    yield ReportSection("Convergence and margins", plots)


def _draw(
    estimate: Estimate, target: float | None, margins: Array, unit: str, figure: Figure, units: Units
) -> None:
    left, right = figure.subplots(1, 2)
    _convergence(left, estimate, target)
    _histogram(right, units.scale(margins[np.isfinite(margins)], unit))
    right.set(xlabel=units.axis("margin", unit), ylabel="samples")


def _convergence(axes: Axes, estimate: Estimate, target: float | None) -> None:
    history = np.array(
        estimate.history or [(estimate.evaluations, estimate.pf, *estimate.interval)], dtype=float
    )
    evaluations, pf, low, high = history.T
    marks = np.array([*pf, *high, low[-1], target or 0])
    marks = marks[marks > 0]
    if not marks.size:
        axes.set_axis_off()
        return
    floor = marks.min() / 2
    axes.fill_between(evaluations, np.maximum(low, floor), high, color="C0", alpha=0.2, linewidth=0)
    axes.vlines(evaluations[-1], max(low[-1], floor), high[-1], color="C0", alpha=0.5)
    axes.plot(
        evaluations,
        np.where(pf > 0, pf, np.nan),
        "o-",
        markersize=2,
        label="pf" if pf.any() else "no failure seen",
    )
    if target:
        axes.axhline(target, color="C3", linestyle="--", label="target")
    axes.set(xscale="log", yscale="log", xlabel="evaluations", ylabel="failure probability")
    axes.set(xlim=(evaluations[0] / 1.3, evaluations[-1] * 1.3), ylim=(floor, marks.max() * 2))
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.97))


def _histogram(axes: Axes, margins: Array) -> None:
    if not margins.size:
        return
    low, high = np.quantile(margins, [1e-4, 1 - 1e-4])
    low, high = min(low, 0.0), max(high, 0.0)
    step = (high - low) / 60 or 1.0
    # An edge at zero keeps failure and survival in separate bars.
    edges = step * np.arange(np.floor(low / step) - 1, np.ceil(high / step) + 2)
    counts = np.histogram(margins, edges)[0]
    for colour, side in (("C0", edges[:-1] >= 0), ("C3", edges[:-1] < 0)):
        axes.stairs(counts * side, edges, fill=True, color=colour)
    axes.axvline(0, color="C3", linewidth=1)
