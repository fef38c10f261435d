"""A route's depth, failure probability and required coating along KP."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....models.base import Array
from ...analysis.design.route_result import RouteDesign
from ...analysis.limit_states import shown
from ...analysis.probability.plots import MOST_MARKERS, draw_probabilities
from ...analysis.probability.results import Judged
from ...analysis.probability.route_result import RouteResult
from ...analysis.review import Findings
from ...display.blocks import Plot, ReportSection, Text
from ...display.units import Units

Curves = Mapping[str, Sequence[Judged]]

LIMIT_STYLES = {
    "deterministic": (":", "limiting depth, at the medians"),
    "at_target": ("--", "limiting depth, at the target"),
}


def sections(findings: Findings) -> Iterator[ReportSection]:
    if not isinstance(run := findings.run, RouteResult):
        return
    design = findings.design if isinstance(findings.design, RouteDesign) else None
    caption = (
        "Depth, and each section's own failure probability with its 95% interval against the target"
        f"{', and the value that it needs' if design else ''}. A triangle marks a pf below the axis."
    )
    yield ReportSection(
        "The route",
        [
            Plot(
                caption, partial(_draw, run, design), height=0.4 + 1.8 * (1 + len(_spans(run)) + bool(design))
            )
        ],
    )
    if design:
        yield from design.sections()
        notes = [Text(text, "warning") for text in design.warnings if text not in run.warnings]
        yield ReportSection("Warnings on the design", notes)


def _draw(run: RouteResult, design: RouteDesign | None, figure: Figure, units: Units) -> None:
    spans = _spans(run)
    axes = figure.subplots(1 + len(spans) + bool(design), 1, sharex=True)
    kp = units.scale(np.array([section.kp for section in run.route]), "km")
    marker = "o" if kp.size <= MOST_MARKERS else ""
    _depth(axes[0], run, kp, marker, units)
    for each, (label, results) in zip(axes[1:], spans.items(), strict=False):
        draw_probabilities(each, kp, {shown(name): own for name, own in results.items()})
        each.set_ylabel(label)
    if design:
        _required_values(axes[-1], design, kp, units)
    axes[-1].set_xlabel(units.axis("KP", "km"))
    for each in axes:
        if each.get_legend_handles_labels()[0]:
            each.legend(ncols=4, loc="lower right", bbox_to_anchor=(1, 0.97))


def _depth(axes: Axes, run: RouteResult, kp: Array, marker: str, units: Units) -> None:
    depth = units.scale(np.array([section.depth for section in run.route]), "m")
    axes.plot(kp, depth, marker=marker, markersize=3, color="C0")
    axes.fill_between(kp, 0, depth, color="C0", alpha=0.1, linewidth=0)
    deepest = depth.max()
    for kind, (style, label) in LIMIT_STYLES.items():
        depths = [limits[kind].depth or 0.0 for limits in run.limits.values() if kind in limits]
        if limit := units.scale(max(depths, default=0.0), "m"):
            axes.axhline(limit, color="C3", linestyle=style, label=label)
            deepest = max(deepest, limit)
    axes.set(ylabel=units.axis("depth", "m"), ylim=(1.08 * deepest, 0))


def _spans(run: RouteResult) -> dict[str, Curves]:
    """Each check's results along the route, for a year and for the life, by the axis's label."""
    year = {name: [section.results[name] for section in run.route] for name in run.names}
    life = {name: [each.lifetime for each in results if each.lifetime] for name, results in year.items()}
    first = year[run.names[0]][0]
    spans: dict[str, Curves] = {"pf in a year" if first.annual else "pf": year}
    if first.lifetime:
        spans[f"pf in {first.lifetime.years} years"] = life
    return spans


def _required_values(axes: Axes, design: RouteDesign, kp: Array, units: Units) -> None:
    variation = design.variation
    unit = variation.quantity(0).unit
    pairs = [(each.required, each.value) if each else (np.nan, np.nan) for each in design.required_values]
    required, value = units.scale(np.array(pairs).T * variation.quantity(1).value, unit)
    if variation.step:
        axes.step(kp, value, where="mid", color="C0", label="rounded to the step")
    axes.plot(kp, required, ".", color="C1" if variation.step else "C0", label="required")
    if (unmet := np.isnan(value)).any():
        top = units.scale(variation.quantity(variation.high).value, unit)
        axes.plot(kp[unmet], np.full(unmet.sum(), top), "^", color="C3", label="none in the range")
    axes.set_ylabel(units.axis(variation.label[:30], unit))
