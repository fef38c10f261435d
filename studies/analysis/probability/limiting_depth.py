"""The limiting depth: the shallowest one seaward of which the pipe, with no protection, holds everywhere.

It lies between the deepest section that fails and the next deeper one, and is found with the failing
section's other inputs. If the deepest section of all fails, the search goes on beyond the route. A section
where the waves break fails, and a buried one holds.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....reliability.curves.crossings import Excess, crossing, exact_crossings
from ....reliability.running import Runner
from ...loading.route import at_depth
from ...study.scenario import BURIED, Route, Scenario
from ..code.code_check import code_checks, code_names
from ..limit_states import NEEDS_PROTECTION, SYSTEM, is_costly, limit_states, status
from ..screening import screened_section
from .assessor import Assessor, searching
from .results import CheckResult

# How many times the route's greatest depth is searched beyond it.
_BEYOND = 5.0
# The depth at which the waves stop breaking is found to this share of itself.
_BREAKING_TOLERANCE = 1e-4
MEDIANS, LOAD_CASES, BOTH, TARGET = "medians", "load cases", "load cases and medians", "target"


@dataclass(frozen=True)
class Limit:
    """With no `depth`, the `status` says why. `basis` is what the sections are judged by."""

    status: str
    depth: float | None = None
    interval: tuple[float, float] | None = None
    basis: str = MEDIANS


_NONE_FAILS, _NONE_HOLDS = Limit("no section fails"), Limit("no depth is enough")
_TOO_COSTLY = Limit("not sought for a costly model")


def deterministic(route: Route, name: str, runner: Runner | None = None) -> Limit:
    """A code check is judged at its load cases, and any other with every input at its median."""
    names = list(route.study.checks) if name == SYSTEM else [name]
    coded = [each for each in names if each in code_names(route.study)]
    basis = MEDIANS if not coded else LOAD_CASES if coded == names else BOTH

    def margin(section: Scenario) -> float:
        margins = [1 - made.severity for made in code_checks(section) if made.check in coded] if coded else []
        margins += [
            float(limit_states(section, runner).checks[each].at_medians.margin)
            for each in names
            if each not in coded
        ]
        return min(margins, default=np.inf)

    def limit() -> Limit:
        failing = [each for each in route.sections if _breaks(each, name) or margin(each) < 0]
        if unsought := _unsought(route, name, failing):
            return unsought
        sections, deeper = _deepest(route, failing)
        deep = deeper or _BEYOND * sections[0].depth
        shallow = max(_unbroken_from(each, name, deep) for each in sections)

        def least(depth: float) -> float:
            return min(margin(_unbroken_at(each, depth)) for each in sections)

        if shallow > deep or least(deep) < 0:
            return _not_before(deeper)
        crossings = exact_crossings(least, shallow, deep) if shallow < deep else []
        return Limit(_status(deeper), crossings[-1].value if crossings else shallow)

    return replace(limit(), basis=basis)


def at_target(route: Route, name: str, results: Sequence[Mapping[str, CheckResult]], runner: Runner) -> Limit:
    """Where a single section's pf comes down to the target."""
    return replace(_at_target(route, name, results, runner), basis=TARGET)


def _at_target(
    route: Route, name: str, results: Sequence[Mapping[str, CheckResult]], runner: Runner
) -> Limit:
    ratios = {
        section: np.inf if _breaks(section, name) else own[name].over_target
        for section, own in zip(route.sections, results, strict=True)
    }
    failing = [section for section, ratio in ratios.items() if ratio > 1]
    if unsought := _unsought(route, name, failing):
        return unsought
    sections, deeper = _deepest(route, failing)
    worst, assessor = max(sections, key=ratios.__getitem__), Assessor(searching(route.study.settings), runner)

    def excess(depth: float) -> Excess:
        return assessor.excess(_unbroken_at(worst, depth), name)

    deep = deeper or _BEYOND * worst.depth
    if (shallow := _unbroken_from(worst, name, deep)) > deep:
        return _not_before(deeper)
    ends = {end: excess(end) for end in (shallow, deep)}
    if ends[deep].best > 0:
        return _not_before(deeper)
    if _breaks(worst, name) and (ends[shallow].high <= 0 or shallow == deep):
        return Limit(_status(deeper), shallow, (shallow, shallow))
    # The section missed its target by its own estimate, so at best it is in doubt.
    ends[shallow] = Excess.worst([ends[shallow], Excess(1e-9, -1.0, 1e-9)])
    limit = crossing(excess, ends)
    return Limit(_status(deeper), limit.required, limit.interval)


def _breaks(section: Scenario, name: str) -> bool:
    return status(section, name) == NEEDS_PROTECTION


def _unbroken_from(section: Scenario, name: str, deep: float) -> float:
    """The least depth, from the section's own on, at which the waves do not break. Infinite beyond `deep`."""
    if not _breaks(section, name):
        return section.depth
    low, high = section.depth, deep
    if _breaks(screened_section(at_depth(section, high)), name):
        return np.inf
    while high - low > _BREAKING_TOLERANCE * high:
        middle = (low + high) / 2
        low, high = (
            (middle, high) if _breaks(screened_section(at_depth(section, middle)), name) else (low, middle)
        )
    return high


def _unbroken_at(section: Scenario, depth: float) -> Scenario:
    return at_depth(replace(section, left_out={}), depth)


def _unsought(route: Route, name: str, failing: Sequence[Scenario]) -> Limit | None:
    if all(status(section, name) == BURIED for section in route.sections):
        return Limit(BURIED)
    if not failing:
        return _NONE_FAILS
    return _TOO_COSTLY if is_costly(route.study) else None


def _deepest(route: Route, failing: Sequence[Scenario]) -> tuple[list[Scenario], float | None]:
    """The deepest of the failing sections, without twins, and the next greater depth on the route."""
    depth = max(section.depth for section in failing)
    deepest = {repr(section.changes): section for section in failing if section.depth == depth}
    return list(deepest.values()), min(
        (each.depth for each in route.sections if each.depth > depth), default=None
    )


def _not_before(deeper: float | None) -> Limit:
    """Where the failing section would still fail at the end of the search."""
    return Limit(_status(deeper), deeper) if deeper else _NONE_HOLDS


def _status(deeper: float | None) -> str:
    return "on the route" if deeper else "beyond the route"
