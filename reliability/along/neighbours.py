"""Estimates for a series of like problems, which fail in much the same place."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..compound.annual import compounded
from ..compound.lifetime import lifetime
from ..compound.system import system, system_life
from ..estimate import Estimate, Settings
from ..estimators import estimate
from ..estimators.auto import on_samples_of
from ..guided import estimator as guided
from ..problem import Problem
from ..running import Runner
from ..search.regions import chief


@dataclass
class _SampleSource:
    """The last estimate that drew samples of its own, for each set of inputs."""

    estimates: dict[tuple[str, ...], Estimate] = field(default_factory=dict)

    def lend(self, problem: Problem) -> Estimate | None:
        return self.estimates.get(problem.inputs.names)

    def note(self, problem: Problem, result: Estimate) -> Estimate:
        last = self.lend(problem)
        drawn, before = result.single or result, last and (last.single or last)
        if result.converged and drawn.regions and not (before and before.regions is drawn.regions):
            self.estimates[problem.inputs.names] = result.thinned(0)
        return result


@dataclass
class Neighbours:
    """Each problem has a search of its own, and reuses the samples of the one before if they pass it.

    Neighbours that share their samples also share their error, so pf runs smoothly from one to the next.
    """

    settings: Settings
    runner: Runner
    _years: _SampleSource = field(default_factory=_SampleSource)
    _lives: _SampleSource = field(default_factory=_SampleSource)

    def estimate(self, problem: Problem, parts: Sequence[tuple[Problem, Estimate]] = ()) -> Estimate:
        """A system comes with its `parts`."""
        like = self._years.lend(problem)
        if parts:
            result = system(problem, parts, self.settings, self.runner, like)
        else:
            near = chief((like.single or like).regions if like else ())
            result = estimate(problem, self.settings, self.runner, near=near, like=like)
        return self._years.note(problem, result)

    def trial(self, problem: Problem, years: int = 1) -> Estimate | None:
        """Only to steer a limit search, whose answer is then estimated in full."""
        like = self._years.lend(problem)
        if problem.modes:
            return like and guided.trial(like, problem, self.settings, self.runner, years)
        if not (single := like and on_samples_of(like.single or like, problem, self.settings, self.runner)):
            return None
        trial = compounded(problem, replace(single, converged=True), self.settings, self.runner, search=False)
        if years > 1:
            trial = lifetime(problem, trial, years, self.settings, self.runner, search=False)
        return replace(trial, converged=False)

    def lifetime(
        self,
        problem: Problem,
        annual: Estimate,
        years: int,
        settings: Settings,
        parts: Sequence[tuple[Problem, Estimate]] = (),
    ) -> Estimate:
        """A system may come with the lives of its `parts`, whose searches then stand for its own."""
        if parts:
            return system_life(problem, annual, parts, years, settings, self.runner)
        like = self._lives.lend(problem)
        return self._lives.note(problem, lifetime(problem, annual, years, settings, self.runner, like))
