"""A study at one value of an input after another."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property

from ...reliability.along.neighbours import Neighbours
from ...reliability.curves.conditional import given
from ...reliability.estimate import Estimate, Settings
from ...reliability.problem import Problem
from ...reliability.running import Runner
from ..checks.binding import BoundCheck, bind, input_warnings
from ..commands.run import RunResult, system_name
from ..errors import InputError
from ..probability.results import CheckResult, LifetimeResult
from ..probability.solve import check_problem, has_system, surrogate_record, system_problem
from ..study.inputs import Derived, Fixed, Input, Random
from ..study.load import load
from ..study.study import Request, Study
from ..study.validation import at
from .variation import Variation

_KEPT_FAILURES = 2000
_OUTSIDE_STAND_IN = 3e-7


@dataclass(frozen=True)
class Trial:
    """The study at one value. `problems` has the system's too."""

    study: Study
    checks: Mapping[str, BoundCheck]
    problems: Mapping[str, Problem]


class Series:
    def __init__(self, study: Study, variation: Variation, runner: Runner) -> None:
        self.study, self.variation, self.runner = study, variation, runner
        self.system = system_name(study.checks)
        self._trials: dict[float, Trial] = {}
        # An input that is correlated stays random, so that the others can follow it.
        self._held = any(variation.path in pair and value for pair, value in study.correlations.items())
        ends = [self._bound(value) for value in (variation.low, variation.high)]
        path = variation.input_path(study)
        self.readers = [name for name in study.checks if any(path in end[name].needs for end in ends)]
        if not self.readers:
            raise InputError(
                f"{study.origin}: {path}: no check reads this input. Vary one that a check uses."
            )

    @cached_property
    def requests(self) -> dict[str, Request]:
        return {**self.study.checks, **({self.system: self.study.system} if has_system(self.study) else {})}

    def stands_for(self, value: float, name: str) -> float:
        """A check that does not read the input is the same at every value, and is estimated at one."""
        return value if self._held or name in (*self.readers, self.system) else self.variation.low

    def at(self, value: float) -> Trial:
        if value not in self._trials:
            checks = self._bound(value)
            study = next(iter(checks.values())).study
            with self.place(value):
                if any(check.check.prepare for check in checks.values()):
                    checks = {name: replace(check, study=study) for name, check in self._stand_ins.items()}
                problems = {name: check_problem(check) for name, check in checks.items()}
                if self.system in self.requests:
                    problems[self.system] = system_problem(study, problems)
                if self._held:
                    problems = {
                        name: given(each, self.variation.path, value) for name, each in problems.items()
                    }
            self._trials[value] = Trial(study, checks, problems)
        return self._trials[value]

    def place(self, value: float) -> AbstractContextManager[None]:
        """Names the value in any bad-input error."""
        return at(f"with {self.variation.path} at {self.variation.text(value)}")

    def warnings(self, value: float) -> list[str]:
        return [*self.variation.warnings, *input_warnings(list(self.at(value).checks.values()))]

    def point(self, results: Mapping[str, CheckResult]) -> RunResult:
        checks = {name: result for name, result in results.items() if name != self.system}
        return RunResult(self.study.title, self.study.settings.seed, checks, system=results.get(self.system))

    def _bound(self, value: float) -> dict[str, BoundCheck]:
        with self.place(value):
            checks = bind(self.study if self._held else _with_value(self.study, self.variation.path, value))
            for check in checks.values():
                _ = check.needs
        return checks

    @cached_property
    def _stand_ins(self) -> dict[str, BoundCheck]:
        """The checks with any costly model's stand-in, fitted once to all that the input can be."""
        variation, path = self.variation, self.variation.input_path(self.study)
        ends = [variation.low, variation.high]
        if path != variation.path:
            items = [load(self.study, {variation.path: end}).inputs[path] for end in ends]
            ends = [end for item in items for end in _extremes(item)]
        spread = {"distribution": "uniform", "low": min(ends), "high": max(ends)}
        return bind(load(self.study, {path: spread, "correlations": None}), self.runner)


def _with_value(study: Study, path: str, value: float) -> Study:
    """An uncertain input is fixed in place, to keep those that came with it, as a record's period does."""
    item = study.inputs.get(path)
    if not isinstance(item, Random | Derived):
        return load(study, {path: value})
    if study.keys[path].excludes(value):
        raise InputError(f"{study.origin}: {path}: must be {study.keys[path].range_text}, not {value:g}.")
    return replace(study, inputs={**study.inputs, path: Fixed(value, unit=item.unit)})


def _extremes(item: Input) -> list[float]:
    if isinstance(item, Random):
        return [item.distribution.quantile(share) for share in (_OUTSIDE_STAND_IN, 1 - _OUTSIDE_STAND_IN)]
    return [item.value] if isinstance(item, Fixed) else []


class Estimates:
    """Each estimate of a series is made once, on the samples of the one before it while those serve."""

    def __init__(self, series: Series, settings: Settings, life_cov: float | None = None) -> None:
        self.series, self.settings = series, settings
        self._life_settings = replace(settings, cov=life_cov or settings.cov)
        self._neighbours = {name: Neighbours(settings, series.runner) for name in series.requests}
        self._years: dict[tuple[float, str], Estimate] = {}
        self._lives: dict[tuple[float, str], Estimate] = {}

    def year(self, value: float, name: str) -> Estimate:
        value = self.series.stands_for(value, name)
        if (value, name) not in self._years:
            series, parts = self.series, []
            trial = series.at(value)
            if name == series.system:
                parts = [(trial.problems[check], self.year(value, check)) for check in trial.checks]
            with series.place(value):
                found = self._neighbours[name].estimate(trial.problems[name], parts)
            self._years[value, name] = found.thinned(_KEPT_FAILURES)
        return self._years[value, name]

    def life(self, value: float, name: str) -> Estimate:
        value = self.series.stands_for(value, name)
        if (value, name) not in self._lives:
            series, year = self.series, self.year(value, name)
            problem, years = series.at(value).problems[name], series.study.design_life or 1
            with series.place(value):
                life = self._neighbours[name].lifetime(problem, year, years, self._life_settings)
            self._lives[value, name] = life.thinned(0)
        return self._lives[value, name]

    def result(self, value: float, name: str, *, with_life: bool) -> CheckResult:
        trial, request, year = self.series.at(value), self.series.requests[name], self.year(value, name)
        problem, check = trial.problems[name], trial.checks.get(name)
        return CheckResult(
            year.thinned(0),
            request.target,
            bool(problem.inputs.yearly),
            check.shares(problem, year) if check else {},
            LifetimeResult(self.life(value, name), request.lifetime_target) if with_life else None,
            surrogate=surrogate_record(check) if check else {},
        )
