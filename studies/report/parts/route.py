"""A route's depth, failure probability and required coating along KP."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....models.base import Array
from ...analysis.design.route_result import RouteDesign
from ...analysis.findings import Findings
from ...analysis.limit_states import NEEDS_PROTECTION, shown
from ...analysis.probability.limiting_depth import LOAD_CASES, MEDIANS, TARGET
from ...analysis.probability.plots import MOST_MARKERS, draw_probabilities
from ...analysis.probability.results import Judged
from ...analysis.probability.route_result import RouteResult
from ...analysis.sheets.along import RouteSheet
from ...display.blocks import Plot, ReportSection, Text
from ...display.units import Units
from ...study.scenario import BURIED

Curves = Mapping[str, Sequence[Judged]]

LIMIT_STYLES = {
    MEDIANS: (":", "limiting depth, at the medians"),
    LOAD_CASES: ("-.", "limiting depth, by the code"),
    TARGET: ("--", "limiting depth, at the target"),
}
SHADES = {BURIED: "grey", NEEDS_PROTECTION: "C3"}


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
    if isinstance(findings.sheet, RouteSheet):
        yield findings.sheet.inputs_by_kp()
    if design:
        yield from design.sections()
        notes = [Text(text, "warning") for text in design.warnings if text not in run.warnings]
        yield ReportSection("Warnings on the design", notes)


def _draw(run: RouteResult, design: RouteDesign | None, figure: Figure, units: Units) -> None:
    spans = _spans(run)
    axes = figure.subplots(1 + len(spans) + bool(design), 1, sharex=True, squeeze=False)[:, 0]
    kp = units.scale(np.array([section.kp for section in run.route]), "km")
    marker = "o" if kp.size <= MOST_MARKERS else ""
    _depth(axes[0], run, kp, marker, units)
    for each, (label, results) in zip(axes[1:], spans.items(), strict=False):
        draw_probabilities(each, kp, {shown(name): own for name, own in results.items()})
        each.set_ylabel(label)
    if design:
        _required_values(axes[-1], run, design, kp, units)
    axes[-1].set_xlabel(units.axis("KP", "km"))
    for each in axes:
        _shade(each, run, kp, labelled=each is axes[0])
        if each.get_legend_handles_labels()[0]:
            each.legend(ncols=3 if each is axes[0] else 4, loc="lower right", bbox_to_anchor=(1, 0.97))


def _shade(axes: Axes, run: RouteResult, kp: Array, *, labelled: bool) -> None:
    """A section reaches halfway to its neighbours."""
    edges = np.concatenate([kp[:1], (kp[1:] + kp[:-1]) / 2, kp[-1:]])
    for status, colour in SHADES.items():
        chosen = np.array([0, *(section.status == status for section in run.route), 0])
        for number, ends in enumerate(edges[np.flatnonzero(np.diff(chosen))].reshape(-1, 2)):
            label = status if labelled and not number else None
            axes.axvspan(*ends, color=colour, alpha=0.15, linewidth=0, label=label)


def _depth(axes: Axes, run: RouteResult, kp: Array, marker: str, units: Units) -> None:
    depth = units.scale(np.array([section.depth for section in run.route]), "m")
    axes.plot(kp, depth, marker=marker, markersize=3, color="C0")
    axes.fill_between(kp, 0, depth, color="C0", alpha=0.1, linewidth=0)
    deepest = depth.max()
    limits = [limit for own in run.limits.values() for limit in own.values()]
    for basis, (style, label) in LIMIT_STYLES.items():
        depths = [each.depth or 0.0 for each in limits if each.basis == basis]
        if limit := units.scale(max(depths, default=0.0), "m"):
            axes.axhline(limit, color="C3", linestyle=style, label=label)
            deepest = max(deepest, limit)
    axes.set(ylabel=units.axis("depth", "m"), ylim=(1.08 * deepest, 0))


def _spans(run: RouteResult) -> dict[str, Curves]:
    """Each check's results along the route, for a year and for the life, by the axis's label."""
    year = {name: [section.results[name] for section in run.route] for name in run.names}
    life = {name: [each.lifetime for each in results if each.lifetime] for name, results in year.items()}
    first = next((each for results in year.values() for each in results if not each.status), None)
    if first is None:
        return {}
    spans: dict[str, Curves] = {"pf in a year" if first.annual else "pf": year}
    if first.lifetime:
        spans[f"pf in {first.lifetime.years} years"] = life
    return spans


def _required_values(axes: Axes, run: RouteResult, design: RouteDesign, kp: Array, units: Units) -> None:
    variation = design.variation
    unit = variation.quantity(0).unit
    assessed = np.array([section.is_assessed for section in run.route])
    pairs = [
        (each.required, each.value) if each and counts else (np.nan, np.nan)
        for each, counts in zip(design.required_values, assessed, strict=True)
    ]
    required, value = units.scale(np.array(pairs).T * variation.quantity(1).value, unit)
    if variation.step:
        axes.step(kp, value, where="mid", color="C0", label="rounded to the step")
    axes.plot(kp, required, ".", color="C1" if variation.step else "C0", label="required")
    if (unmet := np.isnan(value) & assessed).any():
        top = units.scale(variation.quantity(variation.high).value, unit)
        axes.plot(kp[unmet], np.full(unmet.sum(), top), "^", color="C3", label="none in the range")
    axes.set_ylabel(units.axis(variation.label[:30], unit))
