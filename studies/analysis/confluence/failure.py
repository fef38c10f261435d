"""The pipe's failure probability in each combination of events, and over the horizon."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ....reliability.confluence import Combination, HorizonFailure, Schedule, disjoint_cases, horizon_failure
from ....reliability.estimate import Estimate
from ....reliability.running import Runner, stream
from ...checks.binding import BoundCheck, input_warnings, share_warnings
from ...errors import InputError
from ...loading.events import Effect, acted_on, during, label
from ...study.inputs import Random
from ...study.scenario import Route, Scenario
from ...study.validation import at
from ..evidence.applied import evidence_warnings
from ..limit_states import either, limit_states
from ..probability.along import POINTS_KEPT, any_section
from ..probability.assessor import Assessor, Solved
from ..probability.sharing import correlation_lengths, length_warnings

# One problem and its estimate for each section.
Along = list[Solved]


@dataclass(frozen=True)
class Failure:
    """`combinations` has pf given that just those events are under way."""

    combinations: Mapping[Combination, Estimate]
    horizon: HorizonFailure

    @property
    def sampled(self) -> bool:
        """FORM and SORM are approximations, and cannot show that a target is met."""
        return all(not each.approximate for each in self.combinations.values())


@dataclass(frozen=True)
class PipeFailure:
    """`whole` is any check failing."""

    checks: Mapping[str, Failure]
    whole: Failure
    warnings: tuple[str, ...]


def pipe_failure(
    route: Route, schedule: Schedule, effects: Mapping[str, Effect], runner: Runner
) -> PipeFailure:
    """On a route, that of any section failing. An event comes to all of them at once."""
    study = route.study
    with at("confluence.events"):
        cases = disjoint_cases(schedule, list(effects), stream(study.settings.seed, "confluence", "cases"))
    combinations = [
        names
        for size in range(len(effects) + 1)
        for names in itertools.combinations(effects, size)
        if any(set(names) <= set(group) for case in cases for group in case.groups)
    ]
    scenarios = {
        names: [_during(section, effects, names, runner) for section in route.sections]
        for names in combinations
    }
    solver = _Solver(route, scenarios, runner)
    checks = [check for each in solver.scenarios for check in limit_states(each, runner).checks.values()]
    warnings = [
        *route.warnings,
        *_event_warnings(effects, checks),
        *length_warnings(route, solver.lengths),
        *evidence_warnings(solver.scenarios, runner),
    ]

    def failure(name: str, solved: Mapping[Combination, Along]) -> Failure:
        def in_any(passed: Sequence[Combination]) -> Estimate:
            described = f"{name} with any of {', '.join(map(label, passed))}"
            return solver.whole(solver.union(described, [solved[names] for names in passed]))

        estimates = {names: solver.whole(along) for names, along in solved.items()}
        return Failure(estimates, horizon_failure(cases, estimates, in_any))

    solved = {name: {names: solver.check(name, names) for names in combinations} for name in study.checks}
    failures = {name: failure(name, each) for name, each in solved.items()}
    if len(failures) == 1:
        (whole,) = failures.values()
    else:
        joint = {
            names: solver.union(f"system with {label(names)}", [each[names] for each in solved.values()])
            for names in combinations
        }
        whole = failure("system", joint)
    return PipeFailure(failures, whole, tuple(dict.fromkeys([*warnings, *solver.warnings()])))


def _during(
    section: Scenario, effects: Mapping[str, Effect], names: Combination, runner: Runner
) -> list[Scenario]:
    try:
        # The yearly inputs are drawn once, whatever a condition's exposure, as the warning about them says.
        scenarios = [replace(each, exposure=1) for each in during(section, effects, names)]
        for scenario in scenarios:
            limit_states(scenario, runner)
    except InputError as error:
        hint = "" if names else " The study's own inputs are those of ordinary times, between the events."
        raise InputError(
            f"with {label(names)}: {str(error).removeprefix(f'{section.study.origin}: ')}{hint}"
        ) from None
    return scenarios


def _event_warnings(effects: Mapping[str, Effect], checks: Sequence[BoundCheck]) -> list[str]:
    used = {path: check.study.inputs[path] for check in checks for path in check.needs}
    warnings = input_warnings(checks, also=[path for effect in effects.values() for path in effect.written])
    warnings += [text for effect in effects.values() for text in effect.warnings]
    yearly = [
        path.removesuffix(".ordinary")
        for path, item in used.items()
        if isinstance(item, Random) and item.yearly
    ]
    if yearly:
        warnings.append(
            f"the yearly inputs {', '.join(yearly)} are drawn once here, and meet every event. "
            "So this pf leaves out the horizon's other years: run, with a design_life, gives those."
        )
    return warnings


class _Solver:
    """`by_events` has, for each combination and each section, a scenario for each event that may prevail."""

    def __init__(
        self, route: Route, by_events: Mapping[Combination, list[list[Scenario]]], runner: Runner
    ) -> None:
        self._route, self._by_events, self._runner = route, by_events, runner
        self._assessor = Assessor(route.study.settings, runner)
        by_section = [
            [each for own in section for each in own] for section in zip(*by_events.values(), strict=True)
        ]
        self.scenarios = [each for own in by_section for each in own]
        # For each section, a study from which to draw the random inputs of any combination.
        self._pools = [
            replace(
                own[0].study, inputs={path: item for each in own for path, item in each.study.inputs.items()}
            )
            for own in by_section
        ]
        self.lengths = correlation_lengths(route, runner)
        # What stands for an input in an event, or between events, varies along the route as that input does.
        own = {path.removesuffix(".fitted"): length for path, length in self.lengths.items()}
        names = (name for pool in self._pools for name in pool.inputs)
        self._varying = self.lengths | {name: own[acted_on(name)] for name in names if acted_on(name) in own}
        self._notes: list[str] = []
        self._shares: dict[str, dict[str, float]] = {}

    def check(self, name: str, names: Combination) -> Along:
        orders = zip(*self._by_events[names], strict=True)
        parts = [[self._solved(scenario, name) for scenario in scenarios] for scenarios in orders]
        return self.union(f"{name} with {label(names)}, at its worst", parts)

    def union(self, name: str, parts: Sequence[Along]) -> Along:
        if len(parts) == 1:
            return parts[0]
        along = []
        for pool, own in zip(self._pools, zip(*parts, strict=True), strict=True):
            joint = either(pool, [problem for problem, _ in own], name)
            along.append((joint, self._noted(name, self._assessor.union(joint, own))))
        return along

    def whole(self, along: Along) -> Estimate:
        estimate = any_section(self._route.sections, along, self._varying, self._runner)
        return self._noted(along[0][0].name, estimate)

    def warnings(self) -> list[str]:
        shares = (text for name, own in self._shares.items() for text in share_warnings(name, own))
        return [*self._notes, *shares]

    def _solved(self, scenario: Scenario, name: str) -> Solved:
        problem = self._assessor.problem(scenario, name)
        result = self._assessor.result(scenario, name, with_life=False)
        self._assessor.forget()
        # Of a route's sections, the largest share is told.
        shares = self._shares.setdefault(problem.name, {})
        shares |= {label: max(share, shares.get(label, 0.0)) for label, share in result.shares.items()}
        return problem, self._noted(problem.name, result.estimate)

    def _noted(self, name: str, estimate: Estimate) -> Estimate:
        # A combination that cannot fail is no news: the table shows its bound.
        if (
            estimate.pf
            and estimate.method != "exact"
            and not any(text.startswith(f"{name}:") for text in self._notes)
        ):
            self._notes += [f"{name}: {text}" for text in estimate.warnings]
        return estimate.thinned(POINTS_KEPT) if len(self._route.sections) > 1 else estimate
