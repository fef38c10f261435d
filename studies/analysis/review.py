"""Every analysis that a study asks for, finished, for the report to draw."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from typing import TypeVar

from ...models.base import Array, ModelError
from ...reliability.errors import ReliabilityError
from ...reliability.estimate import Estimate
from ...reliability.running import Runner, stream
from ...reliability.sensitivity import NoVariance, Ranking, rank
from ..checks.binding import without_unused
from ..checks.burial import left_out
from ..display.result import Result
from ..errors import InputError
from ..loading.events import read_events
from ..study.scenario import Route, Scenario
from ..study.validation import at
from .code.code_check import CodeCheck, check_sections, code_checks, governing
from .confluence.result import ConfluenceResult, confluence_of
from .design.result import CurveResult, DesignResult, SweepResult
from .design.route_result import RouteDesign
from .design.solve import design_route
from .design.sweep import sweep_route
from .design.usual import design_variation, sweep_variation
from .limit_states import NEEDS_PROTECTION, limit_states, most_loaded, status
from .methods.comparison import compare_methods
from .methods.result import SeabedResult
from .probability.assessor import searching
from .probability.route_result import RouteResult, SectionResult
from .probability.run import run_route
from .probability.run_result import RunResult
from .screening import has_numbers, kp_ranges, screened
from .sensitivity.rankings import by_failure, gathered
from .sensitivity.result import SensitivityResult
from .sheets.along import evaluate_route
from .sheets.medians import EvaluateResult

MARGIN_SAMPLES = 32_768
# Bars need Sobol' indices within 0.02, where the command gives them within 0.005.
SLACK = 4.0
# The curve that nobody asked for is rougher, to keep a review quick.
USUAL_POINTS, USUAL_COV = 13, 0.1

Outcome = TypeVar("Outcome")
Curved = TypeVar("Curved", bound=CurveResult)


@dataclass
class Findings:
    """What applies to the study; the rest is None or empty.

    `margins` are samples of each check's. They, the rankings and the sweep are for `section`, the route's
    most loaded. `warnings` are those that belong to no result. `unprotected` are the sections that need
    burial or restraints: the waves break there, or they fail and no value in the design's range holds them.
    """

    route: Route
    section: Scenario
    run: RunResult | None = None
    sheet: EvaluateResult | None = None
    margins: dict[str, Array] = field(default_factory=dict)
    by_variance: dict[str, Ranking] = field(default_factory=dict)
    by_failure: dict[str, Ranking] = field(default_factory=dict)
    rankings: list[SensitivityResult] = field(default_factory=list)
    design: DesignResult | RouteDesign | None = None
    sweep: SweepResult | None = None
    methods: SeabedResult | None = None
    confluence: ConfluenceResult | None = None
    warnings: list[str] = field(default_factory=list)
    unprotected: list[Scenario] = field(default_factory=list)

    @property
    def holdable(self) -> list[Scenario]:
        unprotected = set(self.unprotected)
        return [section for section in self.route.sections if section not in unprotected]

    @property
    def code_checks(self) -> list[CodeCheck]:
        """At the worst section for the code, of those that need no burial or restraints."""
        return governing(check_sections(self.holdable))

    @property
    def results(self) -> Mapping[str, Result]:
        """Each under its kind, or under its kind and a number where there are several."""
        results: dict[str, Result] = {}
        every = (self.run, *self.rankings, self.design, self.sweep, self.methods, self.confluence, self.sheet)
        for result in filter(None, every):
            names = (f"{result.kind}-{number}" if number > 1 else result.kind for number in count(1))
            results[next(name for name in names if name not in results)] = result
        return results


def review_route(route: Route, runner: Runner) -> Findings:
    route = screened(route)
    study = route.study
    if not study.checks and study.options["confluence"] is None:
        raise InputError(
            f"{study.origin}: checks: there is nothing to review. Add a check, such as [checks.sliding]."
        )
    # A fault in a table is refused now, and not when the parts before its own have run for hours.
    events = None if study.options["confluence"] is None else read_events(study)
    findings = Findings(route, most_loaded(route.sections) if study.checks else route.sections[0])
    if study.checks:
        _review_checks(findings, runner)
    if events:
        findings.confluence = confluence_of(route, events, runner)
    return findings


def _review_checks(findings: Findings, runner: Runner) -> None:
    route, to_design, to_sweep = findings.route, None, None
    if has_numbers(route):
        to_design = _attempted(findings, "design", partial(design_variation, findings.section))
        to_sweep = _attempted(findings, "sweep", partial(sweep_variation, findings.section))
    run = findings.run = run_route(route, runner)
    design = to_design and _attempted(findings, "design", partial(design_route, route, runner, to_design))
    if isinstance(run, RouteResult):
        _set_aside(findings, run, design if isinstance(design, RouteDesign) else None)
    section = findings.section
    # The estimates of several sections are of all of them together.
    known = {name: result.estimate for name, result in run.checks.items() if len(route.sections) == 1}
    _rank(findings, known, runner)

    if isinstance(design, RouteDesign):
        findings.design = replace(design, advice=True)
    elif design:
        findings.design = _with_notes(findings, design)
    if to_sweep:
        alone = Route(section.study, [replace(section, kp=None, changes={})])
        usual = (
            ()
            if route.study.document.get("sweep")
            else (USUAL_POINTS, replace(searching(route.study.settings), cov=USUAL_COV))
        )
        if sweep := _attempted(findings, "sweep", lambda: sweep_route(alone, runner, to_sweep, *usual)):
            findings.sweep = _with_notes(findings, replace(sweep, where=section.where))
    if any(spec.mode in ("f109", "breakout") for spec in route.study.checks.values()):
        worst = next((made.scenario for made in findings.code_checks), section)
        if not left_out(worst) and worst not in findings.unprotected:
            at_one_place = design if isinstance(design, DesignResult) else None
            findings.methods = compare_methods(worst, runner, known, at_one_place)
    findings.sheet = evaluate_route(route, section)


def _set_aside(findings: Findings, run: RouteResult, design: RouteDesign | None) -> None:
    """Sections that need burial or restraints would otherwise govern the rankings, figures and advice."""
    sections = findings.route.sections
    unheld = [False] * len(sections)
    if design:
        # The pipe as it is may lie outside the range, and hold.
        unheld = [
            required is None and own.is_assessed and _falls_short(section, own)
            for section, own, required in zip(sections, run.route, design.required_values, strict=True)
        ]
    if design and any(unheld):
        variation, where = design.variation, kp_ranges([each.kp for each in run.route], unheld)
        findings.warnings.append(
            f"no {variation.label} from {variation.text(variation.low)} to {variation.text(variation.high)} "
            f"holds the pipe at {where}, so it needs burial or restraints there."
        )
        marked = [
            replace(own, status=own.status or NEEDS_PROTECTION) if fails else own
            for own, fails in zip(run.route, unheld, strict=True)
        ]
        findings.run = replace(run, route=marked)
    findings.unprotected = [
        each
        for each, fails in zip(sections, unheld, strict=True)
        if fails or status(each) == NEEDS_PROTECTION
    ]
    if assessed := [each for each in findings.holdable if limit_states(each).applied]:
        findings.section = most_loaded(assessed)


def _falls_short(section: Scenario, own: SectionResult) -> bool:
    verdicts = {verdict for result in own.results.values() for verdict in result.verdicts()}
    return not (verdicts <= {None, "meets"} and all(made.passes for made in code_checks(section)))


def _rank(findings: Findings, known: Mapping[str, Estimate], runner: Runner) -> None:
    study, section = findings.route.study, findings.section
    for name in study.checks:
        if (problem := limit_states(section, runner).problems[name]).dimension:
            seed = study.settings.seed
            findings.margins[name] = problem.margins(
                stream(seed, "margins").standard_normal((problem.dimension, MARGIN_SAMPLES))
            )
            findings.by_failure[name] = by_failure(section, name, runner, known=known.get(name))
            try:
                with at(study.origin):
                    findings.by_variance[name] = rank(problem, runner, seed=seed, slack=SLACK)
            except NoVariance as error:
                findings.warnings.append(str(error).removeprefix(f"{study.origin}: "))
    for method, rankings in (("sobol", findings.by_variance), ("failure", findings.by_failure)):
        if any(indices for ranking in rankings.values() for indices in ranking.indices.values()):
            result = gathered(method, section, rankings, runner)
            warnings = without_unused(result.warnings) if findings.route.has_kp else result.warnings
            findings.rankings.append(replace(result, warnings=warnings))


def _attempted(findings: Findings, table: str, work: Callable[[], Outcome]) -> Outcome | None:
    """A range that the study did not choose may hold an impossible pipe, which is no fault of the study."""
    try:
        return work()
    except (InputError, ModelError, ReliabilityError) as error:
        if findings.route.study.document.get(table):
            raise
        findings.warnings.append(
            f"the report has no {table}: give a range in [{table}]. The usual one failed: {error}"
        )
        return None


def _with_notes(findings: Findings, result: Curved) -> Curved:
    """Warnings about other values than the study's own stay beside their figure, off the first pages."""
    told = {text for each in findings.results.values() for text in each.warnings}
    return replace(
        result, warnings=(), notes=tuple(text for text in without_unused(result.warnings) if text not in told)
    )
