"""Every analysis that a study asks for, finished, for the report to draw."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ...models.base import ModelError
from ...reliability.errors import ReliabilityError
from ...reliability.estimate import Estimate
from ...reliability.running import Runner, stream
from ...reliability.sensitivity import NoVariance, rank
from ..checks.binding import without_unused
from ..checks.burial import left_out
from ..errors import InputError
from ..loading.events import read_events
from ..loading.options import read_options
from ..study.scenario import Conditions, Route, Scenario
from ..study.validation import at
from .code.code_check import code_checks, code_names
from .conditions import ByCondition, with_each
from .confluence.result import confluence_in_each
from .decisions.candidate import TooCostly
from .decisions.comparison import Comparison
from .decisions.least_cost import design_least_cost
from .decisions.least_cost_result import LeastCostDesign
from .decisions.result import CompareResult
from .design.result import CurveResult, DesignResult
from .design.route_result import RouteDesign
from .design.solve import design_conditions
from .design.sweep import sweep_route
from .design.usual import design_variation, sweep_variation
from .design.variation import Variation
from .displacement.figures import MARGIN_STORMS, displacement_figures
from .findings import Findings
from .limit_states import NEEDS_PROTECTION, limit_states, most_loaded, status
from .methods.comparison import compare_methods
from .probability.assessor import searching
from .probability.by_condition import run_conditions
from .probability.route_result import RouteResult, SectionResult
from .probability.run_result import RunResult
from .screening import has_numbers, kp_ranges, screened
from .sensitivity.rankings import by_failure, gathered
from .sheets.along import evaluate_route
from .utilisation.along import check_conditions
from .utilisation.sheet import sheet_of

MARGIN_SAMPLES = 32_768
# Bars need Sobol' indices within 0.02, where the command gives them within 0.005.
SLACK = 4.0
# The curve that nobody asked for is rougher, to keep a review quick.
USUAL_POINTS, USUAL_COV = 13, 0.1

Outcome = TypeVar("Outcome")
Noted = TypeVar("Noted", bound=CurveResult | CompareResult | LeastCostDesign)


def review_conditions(conditions: Conditions, runner: Runner) -> Findings:
    conditions = replace(conditions, routes=list(map(screened, conditions.routes)))
    study, route = conditions.study, conditions.routes[-1]
    if not route.study.checks and study.options["confluence"] is None:
        raise InputError(
            f"{study.origin}: checks: there is nothing to review. Add a check, such as [checks.sliding]."
        )
    has_events = study.options["confluence"] is not None
    # A fault in a table is refused now, and not when the parts before its own have run for hours.
    for each in conditions.routes if has_events else ():
        read_events(each.study)
    findings = Findings(
        conditions, route, most_loaded(route.sections) if route.study.checks else route.sections[0]
    )
    comparison = _comparison(findings, runner)
    if route.study.checks:
        _review_checks(findings, runner)
    if comparison:
        findings.comparison = _with_notes(findings, comparison.result())
    if has_events:
        findings.confluence = confluence_in_each(conditions, runner)
    return findings


def _comparison(findings: Findings, runner: Runner) -> Comparison | None:
    study, names = findings.conditions.study, findings.conditions.names
    count = len(study.options["options"] or ())
    if count == 1:
        findings.warnings.append("the report has no comparison: that needs two options or more.")
    only = names[0] if len(names) == 1 else None
    try:
        return Comparison(study, read_options(study, only), runner) if count > 1 else None
    except TooCostly as error:
        findings.warnings.append(f"the report has no comparison: {error}")
        return None


def _review_checks(findings: Findings, runner: Runner) -> None:
    conditions, to_design, to_sweep = findings.conditions, None, None
    if has_numbers(findings.route):
        to_design = _attempted(findings, "design", partial(design_variation, findings.section))
        to_sweep = _attempted(findings, "sweep", partial(sweep_variation, findings.section))
    probabilities = findings.probabilities = run_conditions(conditions, runner)
    if isinstance(probabilities, ByCondition):
        findings.route = conditions.routes[conditions.names.index(probabilities.governing)]
        findings.section = most_loaded(findings.route.sections)
    route = findings.route
    if (conditions.names or route.has_kp) and any(code_names(each.study) for each in conditions.routes):
        findings.code = replace(check_conditions(conditions), conditions_table=None)
    design = to_design and _attempted(
        findings, "design", partial(design_conditions, conditions, runner, to_design)
    )
    if route.has_kp:
        _set_aside(findings, probabilities, design if isinstance(design, RouteDesign) else None)
    section, run = findings.section, findings.runs[findings.section.condition]
    # The estimates of several sections are of all of them together.
    known = {name: result.estimate for name, result in run.checks.items() if len(route.sections) == 1}
    _rank(findings, known, runner)

    if isinstance(design, RouteDesign):
        findings.design = replace(design, advice=True)
    elif design:
        findings.design = _with_notes(findings, design)
    options = conditions.study.options
    if to_design and options["costs"] and (options["design.cost"] or options["design.cost_per_metre"]):
        lightest = design if isinstance(design, DesignResult | RouteDesign) else None
        try:
            least_cost = design_least_cost(conditions, runner, to_design, lightest)
            findings.least_cost = _with_notes(findings, least_cost)
        except TooCostly as error:
            findings.warnings.append(f"the report has no least cost: {error}")
    if to_sweep:
        _sweep(findings, to_sweep, runner)
    worst = next((made.scenario for made in findings.code_checks), section)
    if findings.code and worst not in findings.unprotected:
        sheets = [sheet_of(row.cases) for row in findings.code.checked if row.section is worst and row.cases]
        findings.code = replace(findings.code, sheets=sheets)
    compared = any(spec.mode in ("f109", "breakout") for spec in worst.study.checks.values())
    if compared and not left_out(worst) and worst not in findings.unprotected:
        # A design for several conditions is not that of any one.
        alone = design if isinstance(design, DesignResult) and len(conditions.routes) == 1 else None
        findings.methods = compare_methods(worst, runner, known if worst is section else {}, alone)
    findings.displacement = displacement_figures(conditions, findings.runs, runner)
    findings.sheet = evaluate_route(route, section)


def _sweep(findings: Findings, variation: Variation, runner: Runner) -> None:
    study, section = findings.route.study, findings.section
    alone = Route(section.study, [replace(section, kp=None, changes={})])
    usual = (
        ()
        if study.document.get("sweep")
        else (USUAL_POINTS, replace(searching(study.settings), cov=USUAL_COV))
    )
    if sweep := _attempted(findings, "sweep", lambda: sweep_route(alone, runner, variation, *usual)):
        findings.sweep = _with_notes(findings, replace(sweep, where=section.when_and_where))


def _set_aside(findings: Findings, probabilities: RunResult, design: RouteDesign | None) -> None:
    """Sections that need burial or restraints would otherwise govern the rankings, figures and advice."""
    runs = [run for run in findings.runs.values() if isinstance(run, RouteResult)]
    places = list(zip(*(route.sections for route in findings.conditions.routes), strict=True))
    results = list(zip(*(run.route for run in runs), strict=True))
    unheld = [False] * len(places)
    if design:
        # The pipe as it is may lie outside the range, and hold.
        unheld = [
            required is None and any(map(_falls_short, sections, own))
            for sections, own, required in zip(places, results, design.required_values, strict=True)
        ]
    if design and any(unheld):
        variation, where = design.variation, kp_ranges([each.kp for each in runs[0].route], unheld)
        findings.warnings.append(
            f"no {variation.label} from {variation.text(variation.low)} to {variation.text(variation.high)} "
            f"holds the pipe at {where}, so it needs burial or restraints there."
        )
        findings.probabilities = with_each(probabilities, partial(_marked, unheld))
    findings.unprotected = [
        section
        for sections, fails in zip(places, unheld, strict=True)
        if fails or NEEDS_PROTECTION in map(status, sections)
        for section in sections
    ]
    own = (each for each in findings.holdable if each.condition == findings.section.condition)
    if assessed := [each for each in own if limit_states(each).applied]:
        findings.section = most_loaded(assessed)


def _marked(unheld: Sequence[bool], run: RunResult) -> RunResult:
    assert isinstance(run, RouteResult)
    marked = [
        replace(own, status=own.status or NEEDS_PROTECTION) if fails else own
        for own, fails in zip(run.route, unheld, strict=True)
    ]
    return replace(run, route=marked)


def _falls_short(section: Scenario, own: SectionResult) -> bool:
    verdicts = {verdict for result in own.results.values() for verdict in result.verdicts()}
    holds = verdicts <= {None, "meets"} and all(made.passes for made in code_checks(section))
    return own.is_assessed and not holds


def _rank(findings: Findings, known: Mapping[str, Estimate], runner: Runner) -> None:
    study, section = findings.route.study, findings.section
    for name in study.checks:
        if (problem := limit_states(section, runner).problems[name]).dimension:
            seed, count = study.settings.seed, MARGIN_STORMS if problem.modes else MARGIN_SAMPLES
            findings.margins[name] = problem.margins(
                stream(seed, "margins").standard_normal((problem.dimension, count))
            )
            findings.by_failure[name] = by_failure(section, name, runner, known=known.get(name))
            if problem.modes:
                # Sobol' indices would take far more storms than all the rest.
                continue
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


def _with_notes(findings: Findings, result: Noted) -> Noted:
    """Warnings about other values than the study's own stay beside their figure, off the first pages."""
    told = {text for each in findings.results.values() for text in each.warnings}
    return replace(
        result, warnings=(), notes=tuple(text for text in without_unused(result.warnings) if text not in told)
    )
