"""`run` on a route."""

from collections.abc import Iterator, Mapping, Sequence

from ...reliability.running import Runner
from ..checks.binding import WARN_ABOVE_SHARE, share_warnings
from ..probability.results import CheckResult
from ..study.study import Study
from ..study.validation import at
from . import limits
from .assess import each_section, whole_route
from .result import RouteResult, SectionResult, shown
from .route import SYSTEM, Route, Section, where
from .sharing import correlation_lengths, length_warnings, random_paths


def run_route(study: Study, runner: Runner, *, find_limits: bool = True) -> RouteResult:
    route = Route(study, runner)
    return run_sections(route, route.sections, runner, find_limits=find_limits)


def run_sections(
    route: Route, sections: Sequence[Section], runner: Runner, *, find_limits: bool
) -> RouteResult:
    """`sections` are the route's own, or those with a design's values."""
    study, lengths = route.study, correlation_lengths(route)
    depths: dict[str, dict[str, limits.Limit]] = {}
    with at(study.origin):
        results = each_section(route, sections, runner)
        whole = whole_route(route, sections, results, lengths, runner)
        for name, request in route.requests.items() if find_limits else ():
            depths[name] = {"deterministic": limits.at_medians(route, name)}
            if request.target or request.lifetime_target:
                depths[name]["at_target"] = limits.at_target(route, name, results, runner)
    warnings = [*route.warnings(), *length_warnings(route, lengths)]
    for name, result in whole.items():
        warnings += [f"{shown(name)}, whole route: {text}" for text in result.warnings()]
        warnings += _section_warnings(shown(name), sections, [each[name] for each in results])
        warnings += share_warnings(shown(name), result.shares)
        warnings += _local_shares(shown(name), result, sections, [each[name] for each in results])
    return RouteResult(
        study.title,
        study.settings.seed,
        {name: result for name, result in whole.items() if name != SYSTEM},
        system=whole.get(SYSTEM),
        route=tuple(
            SectionResult(section.row.kp, section.row.name, section.row.values, result)
            for section, result in zip(sections, results, strict=True)
        ),
        limits=depths,
        shared=tuple(path for path in random_paths(route) if path not in lengths),
        correlation_lengths=lengths,
        warnings=tuple(warnings),
    )


def _local_shares(
    name: str, whole: CheckResult, sections: Sequence[Section], results: Sequence[CheckResult]
) -> Iterator[str]:
    """A range that hardly matters to the whole route may still decide a section that misses its target."""
    outside: dict[str, list[tuple[Section, float]]] = {}
    for section, result in zip(sections, results, strict=True):
        for label, share in result.shares.items() if limits.over_target(result) > 1 else ():
            if share >= WARN_ABOVE_SHARE > whole.shares.get(label, 0.0):
                outside.setdefault(label, []).append((section, share))
    for label, found in outside.items():
        place, most = where([section for section, _ in found]), max(share for _, share in found)
        yield f"{name}, {place}: up to {most:.0%} of a section's failure probability comes from {label}."


def _section_warnings(
    name: str, sections: Sequence[Section], results: Sequence[CheckResult]
) -> Iterator[str]:
    """One of each kind, where a long route could have hundreds."""
    kinds: Mapping[bool, list[tuple[Section, str]]] = {True: [], False: []}
    for section, result in zip(sections, results, strict=True):
        if texts := result.warnings():
            kinds[result.pf == 0].append((section, texts[0]))
    for found in filter(None, kinds.values()):
        yield f"{name}, {where([section for section, _ in found])}: {found[0][1]}"
