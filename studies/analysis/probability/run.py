"""Each check's failure probability, at each section and over the whole route."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ....reliability.running import Runner
from ...checks.binding import WARN_ABOVE_SHARE, share_warnings
from ...loading.route import section_inputs
from ...study.scenario import Route, Scenario, at_kp
from ..code.code_check import check_sections, code_warnings, governing
from ..limit_states import median_warnings, section_status, shown, specs, status
from ..screening import screened
from . import limiting_depth
from .along import Results, each_section, whole_route
from .fit_uncertainty import with_comparison
from .learned import learned
from .results import CheckResult, first_warnings, marked_whole
from .route_result import RouteResult, SectionResult
from .run_result import RunResult
from .sharing import correlation_lengths, length_warnings, random_paths


def run_route(route: Route, runner: Runner, *, brief: bool = False) -> RunResult:
    """One that is `brief` has no limiting depths, and no pf without a fit's uncertainty or the evidence."""
    route = screened(route)
    study, sections, lengths = route.study, route.sections, correlation_lengths(route, runner)
    code = check_sections(sections)
    own = each_section(sections, runner)
    whole = whole_route(route, own, lengths, runner)
    if not brief:
        *own, whole = with_comparison(route, [*own, whole], lengths, runner)
    result = gathered(route, own, whole, lengths, runner)
    if isinstance(result, RouteResult) and not brief:
        limits = {
            name: {"deterministic": limiting_depth.deterministic(route, name, runner)} for name in whole
        }
        for name in (name for name, spec in specs(study).items() if spec.has_target):
            limits[name]["at_target"] = limiting_depth.at_target(route, name, own, runner)
        result = replace(result, limits=limits)
    if not brief:
        result = replace(result, evidence=learned(route, whole, lengths, runner))
    return replace(result, code_checks=governing(code), warnings=(*result.warnings, *code_warnings(code)))


def gathered(
    route: Route, own: Sequence[Results], whole: Results, lengths: Mapping[str, float], runner: Runner
) -> RunResult:
    """The sections' `own` results and those of the `whole` route as one, with their warnings."""
    study, sections = route.study, route.sections
    own = [
        {name: result.marked(status(section, name)) for name, result in results.items()}
        for section, results in zip(sections, own, strict=True)
    ]
    whole = marked_whole(route, whole)
    warnings = [*median_warnings(route, runner), *length_warnings(route, lengths)]
    for name, result in whole.items():
        label, results = shown(name, study.checks), [each[name] for each in own]
        warnings += [f"{label}{', whole route' * (len(own) > 1)}: {text}" for text in result.warnings()]
        warnings += share_warnings(label, result.shares)
        if len(own) > 1:
            warnings += [
                *first_warnings(
                    label, {f"KP {each.kp:g}": own for each, own in zip(sections, results, strict=True)}
                ),
                *_local_shares(label, result, sections, results),
            ]
    if any(each.lifetime and each.lifetime.years > 1 for each in whole.values()) and not any(
        each.annual or each.status for each in whole.values()
    ):
        warnings.append(
            "no input is yearly, so the pf over the design life is the same as pf. "
            "Mark what is drawn afresh each year with yearly = true."
        )
    if not route.has_kp:
        units = {path: item.unit for path, item in sections[0].study.inputs.items()}
        return RunResult.of(study, whole, input_units=units, warnings=tuple(warnings))
    return RouteResult.of(
        study,
        whole,
        route=tuple(
            SectionResult(
                section.kp or 0.0,
                section.name,
                section_inputs(section),
                results,
                section_status(section),
                section.position,
            )
            for section, results in zip(sections, own, strict=True)
        ),
        shared=tuple(path for path in random_paths(route, runner) if path not in lengths),
        correlation_lengths=lengths,
        own_targets=route.has_own_targets,
        warnings=tuple(warnings),
    )


def _local_shares(
    name: str, whole: CheckResult, sections: Sequence[Scenario], results: Sequence[CheckResult]
) -> Iterator[str]:
    """A range that hardly matters to the whole route may still decide a section that misses its target."""
    outside: dict[str, dict[Scenario, float]] = {}
    for section, result in zip(sections, results, strict=True):
        for label, share in result.shares.items() if result.over_target > 1 else ():
            if share >= WARN_ABOVE_SHARE > whole.shares.get(label, 0.0):
                outside.setdefault(label, {})[section] = share
    for label, shares in outside.items():
        place, most = at_kp([*shares]), max(shares.values())
        yield f"{name}, {place}: up to {most:.0%} of a section's failure probability comes from {label}."
