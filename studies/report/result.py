"""The result of `review`: the findings, drawn as one page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from ..analysis.review import Findings
from ..analysis.sheets.medians import inputs_section
from ..display.blocks import ReportSection
from ..display.result import Result
from ..display.units import Units
from . import page, provenance, summary
from .drawing import cross_section
from .parts import extremes, presets, probability, route, sensitivity, shore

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
    own = (text for result in results.values() if result is not findings.design for text in result.warnings)
    saving = provenance.saving_warnings(findings.route, folder)
    warnings = tuple(dict.fromkeys([*study.warnings, *own, *saving, *findings.warnings]))
    # One that a route gives with its KP need not be repeated for the most loaded section.
    warnings = tuple(text for text in warnings if not any(each.startswith(f"{text} (") for each in warnings))
    record = provenance.provenance(findings.route, folder)
    verdict, headline = summary.headline(findings)
    contents = [
        summary.summary(findings, units),
        summary.cautions(findings, warnings),
        cross_section(findings.section.study),
        *([inputs_section(sheet.study, sheet.inputs)] if sheet else []),
        *probability.sections(findings),
        *route.sections(findings),
        *sensitivity.sections(findings),
        *_sections_of(None if findings.route.has_kp else findings.design, findings.sweep, findings.methods),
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


def _sections_of(*results: Result | None) -> list[ReportSection]:
    return [section for result in results if result for section in result.sections()]
