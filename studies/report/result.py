"""The result of `review`: the findings, drawn as one page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from ..analysis.conditions import conditions_table
from ..analysis.findings import Findings
from ..analysis.sheets.medians import inputs_section
from ..display.blocks import ReportSection, Text
from ..display.result import Result
from ..display.units import Units
from . import page, provenance, summary
from .drawing import cross_section
from .parts import decisions, evidence, extremes, presets, probability, route, sectors, sensitivity, shore

REPORT = "report.html"


@dataclass(frozen=True)
class ReviewResult(Result):
    """`report` is the page's path where it was written, and `html` the page itself."""

    kind = "review"
    report: Path | None
    verdict: str | None
    html: str = field(repr=False)
    results: Mapping[str, Result] = field(repr=False)
    record: Mapping[str, Any] = field(repr=False)
    contents: Sequence[ReportSection] = field(repr=False)
    headline: str = field(repr=False)

    def fields(self) -> dict[str, Any]:
        run = self.results["run"].fields() if "run" in self.results else {}
        return {
            "report": str(self.report) if self.report else None,
            "verdict": self.verdict,
            **{name: run[name] for name in ("checks", "system") if name in run},
            **self.record,
            "results": {name: result.to_dict() for name, result in self.results.items()},
        }

    def verdicts(self) -> Iterable[str | None]:
        return [self.verdict]

    def sections(self) -> list[ReportSection]:
        return list(self.contents)

    def files(self) -> dict[str, str]:
        return {**super().files(), provenance.RESOLVED_STUDY: self.record["study"], REPORT: self.html}

    def unsaved(self) -> Self:
        return replace(self, report=None)


def report(findings: Findings, units: Units, folder: Path | None) -> ReviewResult:
    """`folder` is where it will be saved."""
    study, results, sheet = findings.route.study, findings.results, findings.sheet
    # Warnings on a design are about another pipe, and stand beside it.
    own = [text for result in results.values() if result is not findings.design for text in result.warnings]
    saving = provenance.saving_warnings(findings.conditions.joined, folder)
    warnings = tuple(dict.fromkeys([*findings.conditions.study.warnings, *own, *saving, *findings.warnings]))
    warnings = tuple(text for text in warnings if not any(_adds_its_place(each, text) for each in warnings))
    record = provenance.provenance(findings.conditions.joined, folder)
    verdict, headline = summary.headline(findings)
    contents = [
        summary.summary(findings, units),
        summary.cautions(findings, warnings),
        *_sections_of(findings.changes),
        *_conditions(findings),
        cross_section(findings.section.study),
        *([inputs_section(sheet.study, sheet.inputs)] if sheet else []),
        *_sections_of(findings.code),
        *probability.sections(findings),
        *evidence.sections(findings),
        *route.sections(findings),
        *sectors.sections(findings),
        *sensitivity.sections(findings),
        *_sections_of(None if findings.route.has_kp else findings.design, findings.sweep, findings.methods),
        *_sections_of(findings.displacement),
        *decisions.sections(findings),
        *presets.sections(study),
        *shore.sections(findings),
        *extremes.sections(study),
        *_sections_of(findings.confluence),
        *_sections_of(sheet)[:1],
        provenance.repeating(record),
    ]
    return ReviewResult(
        report=None if folder is None else folder / REPORT,
        verdict=None if verdict == "none" else verdict,
        html=page.render(study.title, (verdict, headline), contents, units),
        results=results,
        record=record,
        contents=contents,
        headline=headline,
        warnings=warnings,
    )


def _conditions(findings: Findings) -> list[ReportSection]:
    if not (condition := findings.section.condition):
        return []
    text = (
        "The verdicts, the code check, the probabilities and the design cover every condition below. The "
        f"cross-section, the inputs, the rankings and the sheet at the medians are for {condition}, which is "
        "the furthest above its target."
    )
    return [ReportSection("The conditions", [Text(text), conditions_table(findings.conditions)])]


def _adds_its_place(warning: str, plain: str) -> bool:
    """One that names its KP or condition need not be repeated for the most loaded section."""
    return warning.startswith(f"{plain} (") or (warning.startswith("in ") and f": {plain}" in warning)


def _sections_of(*results: Result | None) -> list[ReportSection]:
    return [section for result in results if result for section in result.sections()]
