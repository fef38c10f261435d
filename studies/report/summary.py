"""The report's first screen: each verdict, what drives it and what would meet the target."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from ..analysis.conditions import each_result
from ..analysis.confluence.result import ConfluenceResult
from ..analysis.findings import Findings
from ..analysis.probability.by_condition import code_verdicts
from ..analysis.probability.run_result import RunResult
from ..display.blocks import Block, Interval, Plot, Probability, ReportSection, Table, Text
from ..display.units import Units
from . import advice

VERDICT_COLOURS = {"meets": "C2", "fails": "C3", "undecided": "C1", None: "C0"}
MOST_PLOTTED = 24


@dataclass(frozen=True)
class Line:
    """One probability against its target. A check that is left out everywhere has a `status` instead."""

    name: str
    span: str | None
    pf: float
    interval: tuple[float, float]
    target: float | None
    verdict: str | None
    first: bool
    status: str | None = None
    condition: str | None = None

    @property
    def label(self) -> str:
        name = f"{self.name} in {self.condition}" if self.condition else self.name
        return name if self.first else f"{name}, {self.span}"


def _lines(findings: Findings) -> Iterator[Line]:
    events = each_result(findings.confluence) if findings.confluence else {}
    for condition, run in findings.runs.items():
        yield from (replace(line, condition=condition) for line in _of_run(run, events.get(condition)))


def _of_run(run: RunResult, events: ConfluenceResult | None) -> Iterator[Line]:
    has_events = bool(events and events.pipe)
    if events and has_events:
        horizon = events.fields()
        span = f"{horizon['years']:g} years"
        yield _line("in the events", span, horizon | {"pf": horizon["horizon_pf"]}, first=True)
    for name, result in run.rows.items():
        usual = result.span if result.annual else "between events" if has_events else None
        check = result.to_dict()
        yield _line(name, usual, check, first=True)
        if life := check.get("lifetime"):
            yield _line(name, f"{life['years']} years", life, first=False)


def _line(name: str, span: str | None, fields: dict[str, Any], *, first: bool) -> Line:
    low, high = fields["interval"] or (0.0, 1.0)
    if status := fields.get("status"):
        return Line(name, span, 0.0, (0.0, 0.0), fields.get("target"), None, first, status)
    return Line(name, span, fields["pf"], (low, high), fields.get("target"), fields.get("verdict"), first)


def headline(findings: Findings) -> tuple[str, str]:
    """The worst verdict, and a sentence that states it."""
    verdict, sentence = _against_targets(findings)
    if where := advice.unprotected_kps(findings):
        return (
            "fails",
            f"Needs burial or restraints at {where}. {sentence if verdict == 'fails' else ''}".strip(),
        )
    return verdict, sentence


def _against_targets(findings: Findings) -> tuple[str, str]:
    judged = [(line.label, line.verdict) for line in _lines(findings) if line.verdict]
    code = [
        (f"{made.check}{f' in {condition}' if condition else ''}, the code check", made.verdict)
        for condition, run in findings.runs.items()
        for made in run.code_checks
    ]
    verdicts = {verdict for result in findings.results.values() for verdict in result.verdicts()}
    for worst, words in (("fails", "Misses the target"), ("undecided", "Undecided against the target")):
        if worst in verdicts:
            names = dict.fromkeys(name for name, verdict in (*judged, *code) if verdict == worst)
            if names or not findings.unprotected:
                return worst, f"{words}: {'; '.join(names) or 'see the sections below'}."
    if judged:
        return "meets", "Meets every target, and passes the code check." if code else "Meets every target."
    if code:
        return "meets", "Passes the code check. No check has a target for its pf."
    if any(line.status for line in _lines(findings)):
        return "none", "No verdict: the pipe is buried, and no check that applies to it has a target."
    return "none", "No verdict: no check has a target."


def summary(findings: Findings, units: Units) -> ReportSection:
    lines = list(_lines(findings))
    if not lines:
        return ReportSection("Verdict", [])
    conditions = bool(findings.conditions.names)
    rows = [
        (
            *[line.condition] * conditions,
            line.name,
            None if line.status else Probability(line.pf) if line.pf else "none seen",
            line.span,
            None if line.status else Interval(*line.interval),
            line.target,
            line.status or line.verdict,
        )
        for line in lines
    ]
    columns = (*["condition"] * conditions, "check", "pf", "per", "95% interval", "target", "verdict")
    blocks: list[Block] = [Table("verdicts", "", columns, rows), *_code_tables(findings)]
    missed = (
        line.name
        for line in lines
        if line.verdict == "fails" and line.name in findings.runs[line.condition].checks
    )
    remedies = dict.fromkeys(missed, "not sought: name an input to vary in [design]") | advice.remedies(
        findings, units
    )
    drivers = advice.drivers(findings)
    phrases = [
        (name, drivers.get(name) or None, remedies.get(name))
        for name in dict.fromkeys(line.name for line in lines)
    ]
    if phrases := [row for row in phrases if row[1] or row[2]]:
        blocks.append(
            Table("drivers", "", ("check", "what drives it", "what would meet the target"), phrases)
        )
    lines = [line for line in lines if not line.status]
    if len(lines) <= MOST_PLOTTED and any(line.interval[1] for line in lines):
        caption = "Each pf with its 95% interval. A black bar is the target; an arrow, an upper bound."
        blocks.append(Plot(caption, partial(_draw, lines), height=0.65 + 0.22 * len(lines)))
    return ReportSection("Verdict", blocks)


def _code_tables(findings: Findings) -> Iterator[Table]:
    """A study with one condition has its code check beside the advice."""
    if rows := [
        (
            worst.scenario.condition,
            worst.check,
            worst.scenario.kp,
            worst.case.name,
            round(worst.utilisation, 3),
            round(worst.flotation, 3),
            verdict,
        )
        for worst, verdict in code_verdicts(findings.conditions, findings.runs.values())
        if worst.scenario.condition
    ]:
        columns = (
            "condition",
            "code check",
            "worst at KP",
            "load case",
            "utilisation",
            "flotation",
            "verdict",
        )
        yield Table("code-verdicts", "", columns, rows)


def _draw(lines: list[Line], figure: Figure, _: Units) -> None:
    axes = figure.subplots()
    marks = [value for line in lines for value in (line.pf, line.interval[1], line.target) if value]
    floor = max(min(marks), 1e-16) / 10
    for row, line in enumerate(lines):
        colour, (low, high) = VERDICT_COLOURS[line.verdict], line.interval
        axes.plot([max(low, floor), max(high, floor)], [row, row], color=colour, linewidth=2.5, alpha=0.55)
        axes.plot(
            max(line.pf, floor),
            row,
            "o" if line.pf > floor else "<",
            color=colour,
            markersize=5,
            clip_on=False,
        )
        if line.target:
            axes.plot(line.target, row, "|", color="black", markersize=12, markeredgewidth=2)
    axes.set(xscale="log", xlim=(floor, min(10 * max(marks), 1.2)), ylim=(len(lines) - 0.5, -0.5))
    axes.set_xlabel("failure probability")
    axes.set_yticks(range(len(lines)), [line.label[:40] for line in lines])
    axes.grid(axis="x")


def cautions(findings: Findings, warnings: tuple[str, ...]) -> ReportSection:
    """The warnings, and the share of each pf that came from outside a model's range."""
    blocks: list[Block] = [Text(warning, "warning") for warning in warnings] or [
        Text("There are no warnings.")
    ]
    rows = [
        (f"{name} in {condition}" if condition else name, label, Probability(share))
        for condition, run in findings.runs.items()
        for name, check in run.checks.items()
        for label, share in check.shares.items()
    ]
    if outside := [row for row in rows if row[2].value]:
        caption = (
            "The share of each failure probability that came from outside a model's range or from a limit."
        )
        blocks.append(Table("out-of-range", caption, ("check", "range or limit", "share of pf"), outside))
    elif rows:
        blocks.append(Text("All failures lie within the models' valid ranges."))
    return ReportSection("Warnings and ranges", blocks)
