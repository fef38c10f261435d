"""`review`: all that a study asks for, as one report."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any, Self, Unpack

from ..design.usual import design_variation, sweep_variation
from ..display.blocks import Section
from ..display.units import Units
from ..errors import InputError
from ..execution import Execution, running
from ..report import page, provenance, summary
from ..report.context import Review
from ..report.drawing import cross_section
from ..study.load import Source, with_analysis
from .confluence import read_events
from .evaluate import evaluate, inputs_section
from .result import Result, command

# In the order of the page. A part may read the results of those before it.
PARTS = ("probability", "route", "sensitivity", "design", "seabed", "shore", "extremes", "confluence")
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
    contents: Sequence[Section] = field(repr=False)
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

    def sections(self) -> list[Section]:
        return list(self.contents)

    def files(self) -> dict[str, str]:
        return {**super().files(), provenance.RESOLVED_STUDY: self.record["study"], REPORT: self.html}

    def unsaved(self) -> Self:
        return replace(self, report=None)


@command
def review(
    study: Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    method: str | None = None,
    cov: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    units: str = "si",
    **execution: Unpack[Execution],
) -> ReviewResult:
    """Run everything that applies to the study. With `out`, write the page and its tables there."""
    loaded = with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed)
    shown = Units(units)
    with running(loaded, execution, "review") as runner:
        shared = Review(loaded, runner, shown)
        _read_tables(shared)
        methods = _methods(shared)
    if not shared.results:
        raise InputError(
            f"{loaded.origin}: checks: there is nothing to review. Add a check, such as [checks.sliding]."
        )
    found = [warning for result in shared.results.values() for warning in result.warnings]
    inputs = []
    if loaded.checks:
        sheet = shared.results["evaluate"] = evaluate(loaded)
        found += sheet.warnings
        inputs, methods = [inputs_section(sheet.study, sheet.inputs)], [*methods, sheet.sections()[0]]
    folder = None if (out := execution.get("out")) is None else Path(out)
    found += provenance.saving_warnings(loaded, folder)
    warnings = tuple(dict.fromkeys([*loaded.warnings, *found, *shared.warnings]))
    record = provenance.provenance(loaded, folder)
    verdict, headline = summary.headline(shared)
    contents = [
        summary.summary(shared),
        summary.cautions(shared, warnings),
        cross_section(shared.nominal_study),
        *inputs,
        *methods,
        provenance.repeating(record),
    ]
    return ReviewResult(
        report=None if folder is None else folder / REPORT,
        verdict=None if verdict == "none" else verdict,
        html=page.render(loaded.title, (verdict, headline), contents, shown),
        results=shared.results,
        record=record,
        contents=contents,
        headline=headline,
        warnings=warnings,
    )


def _read_tables(shared: Review) -> None:
    """Refuse a fault in a table now, and not when the parts before its own have run for hours."""
    study = shared.study
    if study.checks and study.document.get("design"):
        design_variation(shared.nominal_study)
    if study.checks and study.document.get("sweep"):
        sweep_variation(shared.nominal_study)
    if study.options["confluence"] is not None:
        read_events(study)


def _methods(shared: Review) -> list[Section]:
    sections: list[Section] = []
    for part in PARTS:
        for item in import_module(f"..report.parts.{part}", __package__).contribute(shared):
            if isinstance(item, Result):
                shared.add(item)
            sections += item.sections() if isinstance(item, Result) else [item]
    return sections
