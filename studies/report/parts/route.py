"""A route's depth, failure probability and required coating along KP."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ....models.base import Array
from ...analysis.design.route_result import RouteDesign
from ...analysis.design.zones import section_edges
from ...analysis.findings import Findings
from ...analysis.limit_states import NEEDS_PROTECTION, shown
from ...analysis.probability.limiting_depth import LOAD_CASES, MEDIANS, TARGET
from ...analysis.probability.plots import MOST_MARKERS, PENS, draw_probabilities
from ...analysis.probability.results import CheckResult, Judged
from ...analysis.probability.route_result import RouteResult
from ...analysis.probability.run_result import RunResult
from ...analysis.sheets.along import RouteSheet
from ...analysis.utilisation.result import CodeCheckResult
from ...display.blocks import Plot, ReportSection, Text
from ...display.units import Units
from ...study.scenario import BURIED

Curves = Mapping[str, Sequence[Judged]]
Panel = Callable[[Axes, Array, Units], None]

# A pipe that floats has no bound, and must not flatten the rest.
MOST_UTILISATION = 5.0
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
    panels: list[Panel] = [partial(_depth, run, findings.runs.values())]
    panels += [partial(_utilisations, findings.code)] if findings.code else []
    panels += [partial(_probabilities, *span) for span in _spans(findings).items()]
    panels += [partial(_required_values, design)] if design else []
    caption = (
        f"Depth, {'the code check, ' * bool(findings.code)}and each section's own failure probability with "
        f"its 95% interval against the target{', and the value that it needs' * bool(design)}. A triangle "
        "marks a pf below the axis."
    )
    yield ReportSection("The route", [Plot(caption, partial(_draw, run, panels), 0.4 + 1.7 * len(panels))])
    if isinstance(findings.sheet, RouteSheet):
        yield findings.sheet.inputs_by_kp()
    if design:
        yield from design.sections()
        told = findings.probabilities.warnings if findings.probabilities else ()
        notes = [Text(text, "warning") for text in design.warnings if text not in told]
        yield ReportSection("Warnings on the design", notes)


def _draw(run: RouteResult, panels: Sequence[Panel], figure: Figure, units: Units) -> None:
    axes = figure.subplots(len(panels), 1, sharex=True, squeeze=False)[:, 0]
    kp = units.scale(np.array([section.kp for section in run.route]), "km")
    for each, panel in zip(axes, panels, strict=True):
        panel(each, kp, units)
    axes[-1].set_xlabel(units.axis("KP", "km"))
    for each in axes:
        _shade(each, run, kp, labelled=each is axes[0])
        if each.get_legend_handles_labels()[0]:
            each.legend(ncols=3 if each is axes[0] else 4, loc="lower right", bbox_to_anchor=(1, 0.97))


def _shade(axes: Axes, run: RouteResult, kp: Array, *, labelled: bool) -> None:
    edges = np.array(section_edges(kp.tolist()))
    for status, colour in SHADES.items():
        chosen = np.array([0, *(section.status == status for section in run.route), 0])
        for number, ends in enumerate(edges[np.flatnonzero(np.diff(chosen))].reshape(-1, 2)):
            label = status if labelled and not number else None
            axes.axvspan(*ends, color=colour, alpha=0.15, linewidth=0, label=label)


def _depth(run: RouteResult, runs: Iterable[RunResult], axes: Axes, kp: Array, units: Units) -> None:
    """The limiting depths are the deepest of any check in any condition."""
    marker = "o" if kp.size <= MOST_MARKERS else ""
    depth = units.scale(np.array([section.depth for section in run.route]), "m")
    axes.plot(kp, depth, marker=marker, markersize=3, color="C0")
    axes.fill_between(kp, 0, depth, color="C0", alpha=0.1, linewidth=0)
    deepest = depth.max()
    by_check = (own for each in runs if isinstance(each, RouteResult) for own in each.limits.values())
    limits = [limit for own in by_check for limit in own.values()]
    for basis, (style, label) in LIMIT_STYLES.items():
        depths = [each.depth or 0.0 for each in limits if each.basis == basis]
        if limit := units.scale(max(depths, default=0.0), "m"):
            axes.axhline(limit, color="C3", linestyle=style, label=label)
            deepest = max(deepest, limit)
    axes.set(ylabel=units.axis("depth", "m"), ylim=(1.08 * deepest, 0))


def _utilisations(code: CodeCheckResult, axes: Axes, kp: Array, _: Units) -> None:
    lines, several = dict[str, list[float]](), len({row.check for row in code.checked}) > 1
    for row in code.checked:
        worst, own = row.worst, lines.setdefault(_label(row.check, row.section.condition, several), [])
        own.append(np.nan if worst is None else worst.utilisation if worst.passes else worst.severity)
    for (label, values), (style, colour) in zip(lines.items(), cycle(PENS), strict=False):
        marker = "." if kp.size <= MOST_MARKERS else ""
        axes.plot(kp, values, style, marker=marker, color=colour, label=f"\u200b{label[:30]}")
    axes.axhline(1, color="C3", linestyle="--", linewidth=1, label="limit")
    axes.set(ylabel="code utilisation", ylim=(0, min(axes.get_ylim()[1], MOST_UTILISATION)))


def _label(check: str, condition: str | None, several: bool) -> str:
    return f"{check} in {condition}" if condition and several else condition or check


def _spans(findings: Findings) -> dict[str, Curves]:
    """The results along the route, for a year and for the life, by the axis's label.

    With conditions only the checks that have a target are drawn, if any has.
    """
    runs = {name: run for name, run in findings.runs.items() if isinstance(run, RouteResult)}
    lines = {
        (name, condition): [section.results[name] for section in run.route]
        for condition, run in runs.items()
        for name in run.names
    }
    if findings.conditions.names:
        lines = {key: own for key, own in lines.items() if any(map(_has_target, own))} or lines
    several, spans = len({name for name, _ in lines}) > 1, dict[str, dict[str, Sequence[Judged]]]()
    for (name, condition), own in lines.items():
        if first := next((each for each in own if not each.status), None):
            label = _label(shown(name), condition, several)
            spans.setdefault("pf in a year" if first.annual and not condition else "pf", {})[label] = own
            if first.lifetime:
                lives = [each.lifetime for each in own if each.lifetime]
                spans.setdefault(f"pf in {first.lifetime.years} years", {})[label] = lives
    return dict(spans)


def _has_target(result: CheckResult) -> bool:
    return bool(result.target or (result.lifetime and result.lifetime.target))


def _probabilities(label: str, lines: Curves, axes: Axes, kp: Array, _: Units) -> None:
    draw_probabilities(axes, kp, lines)
    axes.set_ylabel(label)


def _required_values(design: RouteDesign, axes: Axes, kp: Array, units: Units) -> None:
    variation = design.variation
    unit, size = variation.quantity(0).unit, variation.quantity(1).value
    pairs = [(each.required, each.value) if each else (np.nan, np.nan) for each in design.required_values]
    required, value = units.scale(np.array(pairs).T * size, unit)
    if design.zones:
        ends = units.scale(np.array([(zone.from_kp, zone.to_kp) for zone in design.zones]).T, "km")
        levels = units.scale(size * np.array([zone.value for zone in design.zones]), unit)
        axes.hlines(levels, *ends, color="C0", linewidth=2, label="zones")
    axes.plot(kp, required, ".", color="C1", label="required")
    if (unmet := np.isnan(value) & [not each.left_out for each in design.designs]).any():
        top = units.scale(variation.quantity(variation.high).value, unit)
        axes.plot(kp[unmet], np.full(unmet.sum(), top), "^", color="C3", label="none in the range")
    axes.set_ylabel(units.axis(variation.label[:30], unit))
