"""A scenario's checks as limit-state functions, and what they show at the medians."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...reliability.compound.system import any_of
from ...reliability.curves.conditional import given
from ...reliability.problem import Problem
from ...reliability.running import Runner
from ..checks.binding import BoundCheck, bind, input_warnings
from ..study.scenario import Route, Scenario, at_kp
from ..study.study import CheckSpec, Study

# Stands beside the checks' names for any of them failing. A check's own name cannot have a dot.
SYSTEM = "any.check"


def specs(study: Study) -> dict[str, CheckSpec]:
    """The checks, and the system where there are several or it has a target."""
    has_system = len(study.checks) > 1 or study.system.has_target
    return {**study.checks, **({SYSTEM: study.system} if has_system else {})}


def shown(name: str, checks: Container[str] = ()) -> str:
    """The system takes a longer name where one of the `checks` has its own."""
    if name != SYSTEM:
        return name
    return "system (any check)" if "system" in checks else "system"


def is_costly(study: Study) -> bool:
    """Whether a check samples a surrogate, which is fitted anew for any other fixed number."""
    return any(spec.check.prepare for spec in study.checks.values())


@dataclass(frozen=True)
class LimitStates:
    checks: Mapping[str, BoundCheck]
    problems: Mapping[str, Problem]

    @cached_property
    def max_utilisation(self) -> float:
        """At the medians. Where no check has a utilisation, it is minus the least margin."""
        outcomes = [check.at_medians for check in self.checks.values()]
        ratios = [outcome.utilisation for outcome in outcomes if outcome.utilisation is not None]
        sizes = np.array(ratios or [-outcome.margin for outcome in outcomes])
        # A section whose margin is NaN must come first, to be reported.
        return float(np.where(np.isnan(sizes), np.inf, sizes).max())


def limit_states(scenario: Scenario, runner: Runner | None = None) -> LimitStates:
    """Give a `runner` to sample them: a costly model then fits its surrogate. Bad input is refused here."""
    study = scenario.study
    key = "surrogates" if runner and is_costly(study) else "limit states"
    if key not in scenario.memo:
        with scenario.located():
            if key == "surrogates" and scenario.span:
                fitted = limit_states(scenario.span, runner).checks
                checks = {name: replace(check, study=study) for name, check in fitted.items()}
            else:
                checks = bind(study, runner)
            scenario.memo[key] = LimitStates(checks, _problems(scenario, checks))
    states: LimitStates = scenario.memo[key]
    return states


def _problems(scenario: Scenario, checks: Mapping[str, BoundCheck]) -> dict[str, Problem]:
    problems = {name: check.problem() for name, check in checks.items()}
    if SYSTEM in specs(scenario.study):
        problems[SYSTEM] = either(scenario.study, list(problems.values()), "system")
    for name, problem in problems.items():
        for path, value in scenario.held.items():
            problem = given(problem, path, value)
        problems[name] = replace(problem, name=f"{problem.name} {scenario.circumstance}".strip())
    return problems


def either(study: Study, problems: Sequence[Problem], name: str) -> Problem:
    """The problem that fails when any of `problems` does. `study` has all their inputs."""
    return any_of(
        problems, study.random_inputs(path for each in problems for path in each.inputs.names), name
    )


def most_loaded(sections: Sequence[Scenario], runner: Runner | None = None) -> Scenario:
    """At the medians."""
    if len(sections) == 1:
        return sections[0]
    return max(sections, key=lambda section: limit_states(section, runner).max_utilisation)


def single_section_warnings(route: Route, section: Scenario) -> list[str]:
    """For a result that is of the most loaded section alone."""
    note = f"results for a single section are for {section.label}, the route's most loaded at the medians."
    return [*route.warnings, note] if route.has_kp else []


def median_warnings(route: Route, runner: Runner | None = None) -> list[str]:
    """From the route's file, from the study, and from each check at each section's medians."""
    sections = route.sections
    worst = limit_states(most_loaded(sections, runner), runner)
    general = [*route.warnings, *input_warnings(list(worst.checks.values()))]
    general += [text for section in sections for text in section.study.warnings]
    local: dict[str, list[Scenario]] = {}
    for section in sections:
        for name, check in limit_states(section, runner).checks.items():
            for text in dict.fromkeys(check.at_medians.case.explanation.warnings):
                local.setdefault(f"{name}: {text}", []).append(section)
    partial = {text: f"{text} ({at_kp(own)})" for text, own in local.items() if len(own) < len(sections)}
    return list(dict.fromkeys(partial.get(text, text) for text in (*general, *local)))
