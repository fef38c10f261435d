"""Estimates for a series of like problems, which fail in much the same place."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..estimate import Estimate, Settings
from ..estimators import estimate
from ..estimators.weighted import Sampler, sample, summarise
from ..problem import Problem
from ..running import Runner

# Samples are borrowed only while pf stays within this factor of the problem that they were fitted to.
_ALIKE = 5.0


@dataclass
class Neighbours:
    """Tries each problem on the samples of the last one that was searched, and searches again if they misfit.

    Neighbours that share their samples also share their error, so pf runs smoothly from one to the next.
    """

    settings: Settings
    runner: Runner
    _searched: Estimate | None = None
    _names: tuple[str, ...] = ()

    def estimate(self, problem: Problem, search: Callable[[], Estimate] | None = None) -> Estimate:
        """`search` stands in for the study's method where a problem needs its own, as a system does."""
        last = self._searched if self._names == problem.inputs.names else None
        if last and (borrowed := self._borrow(problem, last)):
            return borrowed
        near = last.regions if last else ()
        found = search() if search else estimate(problem, self.settings, self.runner, near=near)
        self._searched, self._names = found, problem.inputs.names
        return found

    def _borrow(self, problem: Problem, last: Estimate) -> Estimate | None:
        if last.method != "auto" or not (last.converged and last.regions) or self.settings.samples:
            return None
        sampler = Sampler.over(last.regions, problem.dimension, self.settings.seed)
        settings = replace(self.settings, budget=min(2 * last.samples, self.settings.budget))
        found = summarise(
            sample(problem, sampler, settings, self.runner, stage="near"), sampler, settings, "auto"
        )
        return found if found.converged and 1 / _ALIKE < found.pf / last.pf < _ALIKE else None
