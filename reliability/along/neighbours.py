"""Estimates for a series of like problems, which fail in much the same place."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..compound.lifetime import lifetime
from ..compound.system import system
from ..estimate import Estimate, Settings
from ..estimators import estimate
from ..estimators.auto import on_samples_of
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
        if result.converged and result.regions and not (last and last.regions is result.regions):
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
            result = estimate(
                problem, self.settings, self.runner, near=chief(like.regions if like else ()), like=like
            )
        return self._years.note(problem, result)

    def trial(self, problem: Problem) -> Estimate | None:
        """Only to steer a limit search, whose answer is then estimated in full."""
        like = self._years.lend(problem)
        return like and on_samples_of(like, problem, self.settings, self.runner)

    def lifetime(self, problem: Problem, annual: Estimate, years: int, settings: Settings) -> Estimate:
        like = self._lives.lend(problem)
        return self._lives.note(problem, lifetime(problem, annual, years, settings, self.runner, like))
