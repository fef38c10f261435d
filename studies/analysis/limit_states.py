"""A scenario's checks as limit-state functions, and what they show at the medians."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from ...reliability.compound.system import any_of
from ...reliability.curves.conditional import given
from ...reliability.problem import Problem
from ...reliability.running import Runner
from ...reliability.updating.inputs import before_update, updated
from ..checks.binding import BoundCheck, bind, input_warnings, max_utilisation
from ..checks.burial import IS_BURIED, left_out
from ..study.scenario import BREAKING, BURIED, Route, Scenario, at_kp
from ..study.study import CheckSpec, Study
from .evidence.applied import applied, evidence_warnings

# Stands beside the checks' names for any of them failing. A check's own name cannot have a dot.
SYSTEM = "any.check"
NEEDS_PROTECTION = "needs burial or restraints"


def specs(study: Study) -> dict[str, CheckSpec]:
    """The checks, and the system where there are several or it has a target."""
    has_system = len(study.checks) > 1 or study.system.has_target
    return {**study.checks, **({SYSTEM: study.system} if has_system else {})}


def shown(name: str, checks: Container[str] = ()) -> str:
    """The system takes a longer name where one of the `checks` has its own."""
    if name != SYSTEM:
        return name
    return "system (any check)" if "system" in checks else "system"


def status(scenario: Scenario, name: str = SYSTEM) -> str | None:
    """Why a check, or the system, has no number: `BURIED` or `NEEDS_PROTECTION`. None where it has one."""
    reasons = left_out(scenario)
    own = [reasons.get(each) for each in (scenario.study.checks if name == SYSTEM else [name])]
    if BREAKING in own:
        return NEEDS_PROTECTION
    return BURIED if own and all(own) else None


def section_status(scenario: Scenario) -> str | None:
    """A buried section is called so even where some checks still apply to it."""
    return BURIED if scenario.study.options[IS_BURIED] else status(scenario)


def is_costly(study: Study) -> bool:
    """Whether a check samples a surrogate, which is fitted anew for any other fixed number."""
    return any(spec.check.prepare for spec in study.checks.values())


@dataclass(frozen=True)
class LimitStates:
    """A check that is left out is among these, as one that has no input and never fails."""

    checks: Mapping[str, BoundCheck]
    make_problems: Callable[[], Mapping[str, Problem]]

    @cached_property
    def problems(self) -> Mapping[str, Problem]:
        """Their inputs are as the evidence leaves them, which work at the medians need not wait for."""
        return self.make_problems()

    @property
    def applied(self) -> dict[str, BoundCheck]:
        return {name: check for name, check in self.checks.items() if not check.left_out}

    @cached_property
    def max_utilisation(self) -> float:
        return max_utilisation(self.checks.values())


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
                checks = bind(study, runner, left_out(scenario))
            scenario.memo[key] = LimitStates(checks, partial(_problems, scenario, checks))
    states: LimitStates = scenario.memo[key]
    if runner:
        # Once, before the work is shared out.
        applied(scenario, runner)
    if runner or not study.history:
        with scenario.located():
            _ = states.problems
    return states


def _problems(scenario: Scenario, checks: Mapping[str, BoundCheck]) -> dict[str, Problem]:
    evidence = applied(scenario)
    problems = {name: evidence.widened(check.problem(), scenario.study) for name, check in checks.items()}
    if SYSTEM in specs(scenario.study):
        problems[SYSTEM] = either(scenario.study, list(problems.values()), "system")
    for name, problem in problems.items():
        for path, value in scenario.held.items():
            problem = given(problem, path, value)
        problem = updated(problem, evidence.parts)
        problems[name] = replace(problem, name=f"{problem.name} {scenario.circumstance}".strip())
    return problems


def either(study: Study, problems: Sequence[Problem], name: str) -> Problem:
    """The problem that fails when any of `problems` does. `study` has all their inputs."""
    priors, parts = zip(*map(before_update, problems), strict=True)
    joint = any_of(priors, study.random_inputs(path for each in priors for path in each.inputs.names), name)
    return updated(joint, list({part[1]: part for own in parts for part in own}.values()))


def most_loaded(sections: Sequence[Scenario], runner: Runner | None = None) -> Scenario:
    """At the medians, of the sections to which the most checks apply."""
    if len(sections) == 1:
        return sections[0]
    return max(sections, key=lambda each: (-len(left_out(each)), limit_states(each, runner).max_utilisation))


def single_section_warnings(route: Route, section: Scenario) -> list[str]:
    """For a result that is of the most loaded section alone."""
    note = f"results for a single section are for {section.label}, the route's most loaded at the medians."
    if not route.has_kp:
        return []
    return [*route.warnings, note] if limit_states(section).applied else list(route.warnings)


def median_warnings(route: Route, runner: Runner | None = None) -> list[str]:
    """From the route's file, from the study, and from each check at each section's medians."""
    sections = route.sections
    worst = limit_states(most_loaded(sections, runner), runner)
    every = [check for section in sections for check in limit_states(section, runner).checks.values()]
    general = [*route.warnings, *input_warnings(list(worst.checks.values()), elsewhere=every)]
    general += [text for section in sections for text in section.study.warnings]
    general += evidence_warnings(sections, runner)
    local: dict[str, list[Scenario]] = {}
    for section in sections:
        for name, check in limit_states(section, runner).checks.items():
            for text in dict.fromkeys(check.at_medians.case.explanation.warnings):
                local.setdefault(f"{name}: {text}", []).append(section)
    whole = sum(not left_out(section) for section in sections)
    partial = {
        text: f"{text} ({at_kp(own)})"
        for text, own in local.items()
        if len(own) < len(sections) and (len(own) != whole or any(map(left_out, own)))
    }
    return list(dict.fromkeys(partial.get(text, text) for text in (*general, *local)))
