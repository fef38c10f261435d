"""The sections of a route that are buried or on which the waves break, and the worse leg at a bend."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

import numpy as np

from ...models.base import Array, Values
from ...models.f109.oscillation import UNBROKEN_RANGE
from ...reliability.running import stream
from ..checks.binding import bind, max_utilisation
from ..checks.burial import buried_checks, left_out
from ..checks.case import Case
from ..checks.shared import approach
from ..errors import InputError
from ..loading.headings import HEADING
from ..loading.scenarios import changed
from ..study.levels import DEPTH
from ..study.scenario import BREAKING, Route, Scenario
from ..study.study import Study
from .code.code_check import cases_of, code_checks
from .code.load_cases import LoadCase

HEIGHT, PERIOD = "waves.significant_height", "waves.peak_period"
_SHOALING_INPUTS = (PERIOD, "waves.angle", "waves.reference_depth", "site.contour_bearing")
# The load cases lie at a normal score of 2.3. Seas out to this one show cheaply that a section is deep.
_SCORE, _SEAS, _CLEARLY_UNBROKEN = 3.2, 256, 0.85 * UNBROKEN_RANGE.high
_BEARINGS = 73
_MOST_STRETCHES_NAMED = 6


def screened(route: Route) -> Route:
    """With each section's `left_out`, and a warning of where the waves break. A second call changes nothing.

    One place, with no KP, keeps its numbers in breaking waves, with the warnings of a model out of range.
    """
    sections = [screened_section(section) for section in route.sections]
    warnings = tuple(dict.fromkeys([*route.warnings, *_breaking_warnings(sections)]))
    return replace(route, sections=tuple(sections), warnings=warnings)


def assessable(route: Route) -> Route:
    """Screened, for an analysis that has no answer where every check is left out everywhere."""
    route = screened(route)
    if route.study.checks and not has_numbers(route):
        reasons = {reason for section in route.sections for reason in section.left_out.values()}
        why = " or ".join(
            "the waves break, so that it needs burial or restraints" if each == BREAKING else "it is buried"
            for each in sorted(reasons)
        )
        where = " anywhere on the route" * route.has_kp
        raise InputError(f"{route.study.origin}: checks: no check applies to the pipe{where}: {why}.")
    return route


def has_numbers(route: Route) -> bool:
    return any(len(left_out(section)) < len(section.study.checks) for section in route.sections)


def kp_ranges(kps: Sequence[float], chosen: Sequence[bool]) -> str:
    """Such as "KP 0 to 1.5, 7", for the runs of sections that are `chosen`."""
    pairs = groupby(zip(kps, chosen, strict=True), key=lambda pair: pair[1])
    runs = [[f"{kp:g}" for kp, _ in run] for is_chosen, run in pairs if is_chosen]
    named = [" to ".join(dict.fromkeys((run[0], run[-1]))) for run in runs[:_MOST_STRETCHES_NAMED]]
    more = f" and {len(runs) - len(named)} more stretches" * (len(runs) > len(named))
    return f"KP {', '.join(named)}{more}"


def screened_section(section: Scenario) -> Scenario:
    if screened_section in section.memo:
        return section
    heading = section.changes.get(HEADING)
    if heading not in section.legs:
        return _marked(section)
    legs = [section, *(changed(section, {HEADING: leg}) for leg in section.legs if leg != heading)]
    legs = list(map(_marked, legs))
    tied = len({*map(_loading, legs)}) == 1
    return max(legs, key=_waves_across if tied else _loading)


def _loading(section: Scenario) -> tuple[float, float]:
    """By the code's load cases, which try every sector, or else at the medians."""
    try:
        code = max((each.utilisation for each in code_checks(section)), default=0.0)
        return code, max_utilisation(bind(section.study, None, left_out(section)).values())
    except InputError:
        # A design may have yet to give an input. Otherwise the command itself reports the fault.
        return 0.0, 0.0


def _waves_across(section: Scenario) -> tuple[float, ...]:
    """The highest Hs across the pipe, which tells two legs apart where the pipe floats or is incomplete."""
    try:
        seas = [_case(section.study, _seas(case)) for case in cases_of(section)]
        return (max(float(np.max(np.abs(sea[HEIGHT] * np.sin(sea.radians("waves.angle"))))) for sea in seas),)
    except InputError:
        return ()


def _marked(section: Scenario) -> Scenario:
    reasons = left_out(section) if section.kp is None else _reasons(section)
    marked = section if reasons == section.left_out else replace(section, left_out=reasons)
    marked.memo[screened_section] = True
    return marked


def _reasons(section: Scenario) -> dict[str, str]:
    study, buried = section.study, buried_checks(section.study)
    names = [name for name, spec in study.checks.items() if spec.check.unbroken and name not in buried]
    return buried | (dict.fromkeys(names, BREAKING) if names and waves_break(section) else {})


def waves_break(section: Scenario) -> bool:
    """At any of its load cases, after shoaling, at the lowest water level."""
    study = section.study
    try:
        with np.errstate(all="ignore"):
            if _is_deep(section):
                return False
            ratios = [_height_over_depth(study, _seas(case)) for case in cases_of(section)]
    except InputError:
        # The check itself says which input is missing or wrong.
        return False
    return any(ratio > UNBROKEN_RANGE.high for ratio in ratios)


def _is_deep(section: Scenario) -> bool:
    study = section.study
    if "metocean" in study.document:
        # Its load cases are a table's own values, of which a sample could miss the highest sector.
        return False
    behind = study.upstream([HEIGHT, DEPTH, *(_SHOALING_INPUTS if approach.shoals(_case(study, {})) else ())])
    marginals = study.random_inputs(behind).marginals
    values: dict[str, Values] = {
        path: each.from_normal(scores)
        for (path, each), scores in zip(marginals.items(), _scores(len(marginals)), strict=True)
    }
    values[DEPTH] = np.minimum(_case(study, values)[DEPTH], section.depth)
    return _height_over_depth(study, values) < _CLEARLY_UNBROKEN


@cache
def _scores(count: int) -> Array:
    """Half are corners, so that high seas meet low water."""
    scores = stream(0, "screening").uniform(-_SCORE, _SCORE, (count, _SEAS))
    scores[:, ::2] = _SCORE * np.sign(scores[:, ::2])
    return scores


def _seas(case: LoadCase) -> dict[str, Values]:
    """Bearings down the rows, and a table's sectors across the columns."""
    bearings = {path: np.linspace(*ends, _BEARINGS)[:, None] for path, ends in case.directions.items()}
    lowest = {DEPTH: np.float64(min(case.depths))} if case.depths else {}
    return {**case.values, **bearings, **case.sectors, **lowest}


def _height_over_depth(study: Study, values: Mapping[str, Values]) -> float:
    case = _case(study, values)
    height = case[HEIGHT]
    if approach.shoals(case):
        height = approach.arrive(case, height, case[PERIOD]).height
    return float(np.max(height / case[DEPTH]))


def _case(study: Study, values: Mapping[str, Values]) -> Case:
    return Case(study, study.system, values)


def _breaking_warnings(sections: Sequence[Scenario]) -> Iterator[str]:
    broken = [[name for name, why in each.left_out.items() if why == BREAKING] for each in sections]
    if sections[0].kp is not None and any(broken):
        names = ", ".join(dict.fromkeys(name for own in broken for name in own))
        where = kp_ranges([each.kp or 0.0 for each in sections], [bool(own) for own in broken])
        yield (
            f"{names}: the waves break at {where}, so the pipe needs burial or restraints there. At the load "
            f"cases Hs is over {UNBROKEN_RANGE.high:g} of the depth, beyond the method's range. Those "
            "sections get no number, and the whole route's pf leaves them out."
        )
