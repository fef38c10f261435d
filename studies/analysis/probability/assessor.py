"""The one way from a scenario to its annual, lifetime and system results."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from ....reliability.along.neighbours import Neighbours
from ....reliability.compound.lifetime import independent_years
from ....reliability.compound.system import is_pooled
from ....reliability.curves.crossings import Excess
from ....reliability.estimate import Estimate, Settings
from ....reliability.problem import Problem
from ....reliability.running import Runner
from ....reliability.updating.correction import CORRECTION, corrected
from ...checks.binding import BoundCheck
from ...study.scenario import Scenario
from ...study.validation import at
from ..conditions import span_of
from ..limit_states import SYSTEM, limit_states, specs
from .results import CheckResult, LifetimeResult
from .sectors import sector_shares

Solved = tuple[Problem, Estimate]
# However much sharper a search would like its estimates, a costly margin gives only this.
_COSTLY_SHARPER = 1.5


def searching(settings: Settings, sharper: float = 1.0) -> Settings:
    """For a search, where an approximation gives no verdict and a count could spend its budget in vain."""
    least = settings.cov_if_costly / min(sharper, _COSTLY_SHARPER)
    return replace(settings, method="auto", samples=None, cov=settings.cov / sharper, costly_cov=least)


class Assessor:
    """Makes each estimate once, on the samples of the one before it if its own search allows.

    `kept` limits the failed samples that each estimate holds. `life_cov` is for lifetimes, where it differs.
    """

    def __init__(
        self, settings: Settings, runner: Runner, *, kept: int | None = None, life_cov: float | None = None
    ) -> None:
        self.settings, self.runner, self._kept = settings, runner, kept
        self._life_settings = replace(settings, cov=life_cov or settings.cov)
        self._neighbours: dict[str, Neighbours] = {}
        self._years: dict[Hashable, Estimate] = {}
        self._lives: dict[Hashable, Estimate] = {}
        self._corrections: dict[Hashable, Estimate] = {}

    def forget(self) -> None:
        """Free the estimates made so far. Their samples still serve the next."""
        self._years.clear()
        self._lives.clear()
        self._corrections.clear()

    def problem(self, scenario: Scenario, name: str) -> Problem:
        return limit_states(scenario, self.runner).problems[name]

    def annual(self, scenario: Scenario, name: str) -> Estimate:
        """For a year, or a temporary condition's whole exposure. With no yearly input, for any time."""
        year = self._year(scenario, name)
        if scenario.exposure == 1:
            return self._corrected(scenario, name, 1)
        whole = self._corrected(scenario, name, scenario.exposure)
        warnings = tuple(dict.fromkeys((*year.warnings, *whole.warnings)))
        details = {**year.details, **{key: own for key, own in whole.details.items() if key == CORRECTION}}
        return replace(whole, warnings=warnings, details=details, single=year.single or year.thinned(0))

    def _year(self, scenario: Scenario, name: str) -> Estimate:
        if (key := self._key(scenario, name)) not in self._years:
            checks = scenario.study.checks if name == SYSTEM else ()
            parts = [(self.problem(scenario, check), self._year(scenario, check)) for check in checks]
            with _naming(scenario):
                self._years[key] = self._union(self.problem(scenario, name), parts)
        return self._years[key]

    def union(self, problem: Problem, parts: Sequence[Solved]) -> Estimate:
        """A year of a `problem` that fails when any of its `parts` does, or with none, of itself."""
        return corrected(problem, self._union(problem, parts), self.settings)

    def _union(self, problem: Problem, parts: Sequence[Solved]) -> Estimate:
        estimate = self._series(problem).estimate(problem, parts)
        own = [part.pf for _, part in parts]
        return self._thinned(estimate.within(max(own), sum(own)) if parts else estimate)

    def lifetime(self, scenario: Scenario, name: str) -> Estimate:
        years = scenario.study.design_life or scenario.exposure
        life = self._over(scenario, name, years)
        if scenario.study.history is None:
            return life
        year, yearly = self._corrected(scenario, name, 1), self.problem(scenario, name).inputs.yearly
        bound = independent_years(year.pf, years) if yearly else year.pf
        own = self._corrected(scenario, name, years).within(year.pf, bound)
        return replace(own, details={**own.details, **life.details, "upper_bound": bound})

    def _corrected(self, scenario: Scenario, name: str, years: int) -> Estimate:
        """The estimates that others build on stay as they were sampled."""
        year = self._year(scenario, name)
        own = year if years == 1 else self._over(scenario, name, years)
        if scenario.study.history is None:
            return own
        if (key := (self._key(scenario, name), years)) not in self._corrections:
            problem, one = self.problem(scenario, name), year if years > 1 else None
            with _naming(scenario):
                self._corrections[key] = corrected(problem, own, self.settings, one, years)
        return self._corrections[key]

    def _over(self, scenario: Scenario, name: str, years: int) -> Estimate:
        if (key := (self._key(scenario, name), years)) not in self._lives:
            problem, annual, parts = self.problem(scenario, name), self._year(scenario, name), []
            settings = self.settings if years == scenario.exposure else self._life_settings
            if name == SYSTEM and is_pooled(problem, settings) and settings.method in ("auto", "is"):
                checks = scenario.study.checks
                parts = [(self.problem(scenario, each), self._over(scenario, each, years)) for each in checks]
            with _naming(scenario):
                life = self._series(problem).lifetime(problem, annual, years, settings, parts)
            self._lives[key] = self._thinned(life)
        return self._lives[key]

    def excess(self, scenario: Scenario, name: str, *, trial: bool = False, share: float = 1.0) -> Excess:
        """How far a check that has a target lies above it, in the year or the life, whichever is worse.

        A `trial` may spare its search for failure regions. It can steer a limit search, but proves nothing.
        With a `share`, only that part of each target may be used.
        """
        spec, problem = specs(scenario.study)[name], self.problem(scenario, name)
        if trial and spec.target and not (spec.lifetime_target or name == SYSTEM):
            with _naming(scenario):
                known = self._key(scenario, name) in self._years
                rough = None if known else self._series(problem).trial(problem, scenario.exposure)
            if rough:
                return Excess.of(rough, share * spec.target)
        pairs = ((self.annual, spec.target), (self.lifetime, spec.lifetime_target))
        return Excess.worst(
            Excess.of(estimate(scenario, name), share * target) for estimate, target in pairs if target
        )

    def result(self, scenario: Scenario, name: str, *, with_life: bool = True) -> CheckResult:
        spec, check = specs(scenario.study)[name], limit_states(scenario, self.runner).checks.get(name)
        problem, annual, life = self.problem(scenario, name), self.annual(scenario, name), None
        if with_life and scenario.study.design_life:
            life = LifetimeResult(self.lifetime(scenario, name), spec.lifetime_target)
        return CheckResult(
            annual,
            spec.target,
            bool(problem.inputs.yearly),
            check.shares(problem, annual) if check else {},
            life,
            surrogate=_surrogate_record(check) if check else {},
            span=span_of(scenario.study),
            sectors=sector_shares(scenario.study, annual),
        )

    def results(self, scenario: Scenario, *, with_life: bool = True) -> dict[str, CheckResult]:
        """Each check's, and then the system's."""
        return consistent(
            {name: self.result(scenario, name, with_life=with_life) for name in specs(scenario.study)}
        )

    def _series(self, problem: Problem) -> Neighbours:
        return self._neighbours.setdefault(problem.name, Neighbours(self.settings, self.runner))

    def _thinned(self, estimate: Estimate) -> Estimate:
        return estimate if self._kept is None else estimate.thinned(self._kept)

    def _key(self, scenario: Scenario, name: str) -> Hashable:
        """Scenarios that differ only in inputs that a check does not read share its estimate."""
        states, keys = limit_states(scenario, self.runner), scenario.study.keys
        checks = states.checks.values() if name == SYSTEM else [states.checks[name]]
        read = {*states.problems[name].inputs.names, *(path for check in checks for path in check.needs)}
        unread = tuple(f"{path}." for path in keys if path not in read)
        seen = {path: value for path, value in scenario.changes.items() if not f"{path}.".startswith(unread)}
        return name, frozenset(read), repr(seen), scenario.study.history is None


def consistent(results: dict[str, CheckResult]) -> dict[str, CheckResult]:
    """The system held between its worst check and the sum of all, which only sampling error can pass."""
    if (system := results.get(SYSTEM)) is None:
        return results
    checks = [result for name, result in results.items() if name != SYSTEM]
    years, lives = [each.pf for each in checks], [each.lifetime.pf for each in checks if each.lifetime]
    life = system.lifetime
    if life and len(lives) == len(checks):
        life = replace(life, estimate=life.estimate.within(max(lives), sum(lives)))
    return results | {
        SYSTEM: replace(system, estimate=system.estimate.within(max(years), sum(years)), lifetime=life)
    }


@contextmanager
def _naming(scenario: Scenario) -> Iterator[None]:
    with scenario.located(), at(scenario.study.origin):
        yield


def _surrogate_record(check: BoundCheck) -> dict[str, float]:
    details, mark = check.at_medians.case.explanation.details, "surrogate_"
    return {name.removeprefix(mark): value for name, (value, _) in details.items() if name.startswith(mark)}
