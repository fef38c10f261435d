"""The limiting depth: the shallowest one seaward of which the pipe, with no protection, holds everywhere.

It lies between the deepest section that fails and the next deeper one, and is found with the failing
section's other inputs. If the deepest section of all fails, the search goes on beyond the route.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ....reliability.curves.crossings import Excess, crossing, exact_crossings
from ....reliability.running import Runner
from ...checks.binding import bind
from ...loading.route import at_depth
from ...study.scenario import Route, Scenario
from ..limit_states import SYSTEM, is_costly, limit_states
from .assessor import Assessor, searching
from .results import CheckResult

# How many times the route's greatest depth is searched beyond it.
_BEYOND = 5.0


@dataclass(frozen=True)
class Limit:
    """With no `depth`, the `status` says why."""

    status: str
    depth: float | None = None
    interval: tuple[float, float] | None = None


_NONE_FAILS, _NONE_HOLDS = Limit("no section fails"), Limit("no depth is enough")
_TOO_COSTLY = Limit("not sought for a costly model")


def at_medians(route: Route, name: str, runner: Runner | None = None) -> Limit:
    """The deterministic one, with every input at its median."""
    names = list(route.study.checks) if name == SYSTEM else [name]

    def fails(section: Scenario) -> bool:
        return any(limit_states(section, runner).checks[each].at_medians.margin < 0 for each in names)

    if not (failing := list(filter(fails, route.sections))):
        return _NONE_FAILS
    if is_costly(route.study):
        return _TOO_COSTLY
    sections, deeper = _deepest(route, failing)

    def margin(depth: float) -> float:
        checks = (bind(at_depth(section, depth).study) for section in sections)
        return min(float(bound[each].margin({})) for bound in checks for each in names)

    high = deeper or _BEYOND * sections[0].depth
    if margin(high) < 0:
        return Limit(_status(deeper), deeper) if deeper else _NONE_HOLDS
    return Limit(_status(deeper), exact_crossings(margin, sections[0].depth, high)[-1].value)


def at_target(route: Route, name: str, results: Sequence[Mapping[str, CheckResult]], runner: Runner) -> Limit:
    """Where a single section's pf comes down to the target."""
    ratios = {section: own[name].over_target for section, own in zip(route.sections, results, strict=True)}
    if not (failing := [section for section, ratio in ratios.items() if ratio > 1]):
        return _NONE_FAILS
    if is_costly(route.study):
        return _TOO_COSTLY
    sections, deeper = _deepest(route, failing)
    worst, assessor = max(sections, key=ratios.__getitem__), Assessor(searching(route.study.settings), runner)

    def excess(depth: float) -> Excess:
        return assessor.excess(at_depth(worst, depth), name)

    shallow, deep = worst.depth, deeper or _BEYOND * worst.depth
    ends = {end: excess(end) for end in (shallow, deep)}
    if ends[deep].best > 0:
        return Limit(_status(deeper), deeper) if deeper else _NONE_HOLDS
    # The section missed its target by its own estimate, so at best it is in doubt.
    ends[shallow] = Excess.worst([ends[shallow], Excess(1e-9, -1.0, 1e-9)])
    limit = crossing(excess, ends)
    return Limit(_status(deeper), limit.required, limit.interval)


def _deepest(route: Route, failing: Sequence[Scenario]) -> tuple[list[Scenario], float | None]:
    """The deepest of the failing sections, without twins, and the next greater depth on the route."""
    depth = max(section.depth for section in failing)
    deepest = {repr(section.changes): section for section in failing if section.depth == depth}
    return list(deepest.values()), min(
        (each.depth for each in route.sections if each.depth > depth), default=None
    )


def _status(deeper: float | None) -> str:
    return "on the route" if deeper else "beyond the route"
