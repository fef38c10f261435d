"""An alternative's failed draws, followed through its other years and phases.

Given the lasting inputs, years are alike. So the chance that year t is the first to fail is that one year
fails and t − 1 new ones do not. Each failed draw is therefore followed through new years until it fails
again, and counts once for each year that it reaches. That works however rare failures are.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..compound.following import failure_regions
from ..compound.lifetime import LONGEST_LIFE
from ..compound.years import failing_years, gains
from ..problem import Problem
from ..search.regions import Region
from .alternatives import Mode, Phase
from .space import Space

# Modes that together hold less than this share of the likeliest one's pf only widen the intervals.
_NEGLIGIBLE = 1e-3


@dataclass(frozen=True)
class Pruned:
    """A phase with its likeliest mode first. `unsampled` bounds the pf that its samples cannot show."""

    phase: Phase
    unsampled: float

    @classmethod
    def of(cls, phase: Phase) -> "Pruned":
        modes = sorted(phase.modes, key=lambda mode: mode.whole.pf)
        sizes = np.array([mode.whole.pf for mode in modes])
        dropped = int(np.sum(np.cumsum(sizes) <= _NEGLIGIBLE * sizes.max(initial=0.0)))
        kept = modes[dropped:][::-1]
        bounds = [mode.whole.interval[1] for mode in modes[:dropped]]
        bounds += [mode.whole.interval[1] - mode.whole.pf for mode in kept if not mode.whole.converged]
        return cls(replace(phase, modes=kept), min(math.fsum(bounds), 1.0))


def regions_of(phase: Phase, space: Space, seed: int) -> Iterator[Region]:
    """With each mode's pf for their mass. A year and a life can fail in different ways, so both count."""
    for mode in phase.modes:
        for estimate, years in ((mode.year, 1), (mode.whole, len(phase.discounts))):
            own = _own_regions(mode, failure_regions(mode.margin.problem, estimate, seed, years))
            total = sum(region.mass for region in own) or 1.0
            for region in own:
                yield space.embedded(mode.margin, replace(region, mass=mode.whole.pf * region.mass / total))


def _own_regions(mode: Mode, regions: Sequence[Region]) -> Sequence[Region]:
    """Common failures lie all about the origin."""
    return regions or [Region(np.zeros(mode.margin.problem.dimension), 1.0)]


class Life:
    """One alternative's `phases`, as problems in the common space."""

    def __init__(self, phases: Sequence[Phase], space: Space) -> None:
        self.phases = phases
        self._problems = [
            space.any_of([mode.margin for mode in phase.modes]) if phase.modes else None for phase in phases
        ]

    @property
    def evaluations(self) -> int:
        """The most that one sample can take."""
        pairs = zip(self.phases, self._problems, strict=True)
        return sum(
            len(phase.modes) * len(phase.discounts) * problem.inputs.events_per_year
            for phase, problem in pairs
            if problem
        )

    def counts(self, index: int, u: Array) -> Array:
        """How many times each column of `u` counts in four measures of one phase, which are the rows.

        They are the pf of a year, that of the whole phase, the chance that the first failure of all falls in
        it, and the same with each year's discount.
        """
        counts, problem = np.zeros((4, u.shape[1])), self._problems[index]
        if problem is None or not (failed := np.flatnonzero(problem.margins(u) < 0)).size:
            return counts
        points, discounts = u[:, failed], np.array(self.phases[index].discounts)
        # The events of a year that fail together share that year.
        year = gains(problem, points, 1)[0]
        years = _years_reached(problem, points, index, np.array([np.ones_like(discounts), discounts]))
        counts[:, failed] = year * np.vstack(
            [np.ones(failed.size), years[0], years * self._first(index, points)]
        )
        return counts

    def _first(self, index: int, points: Array) -> Array:
        """1 where no earlier phase fails."""
        first = np.ones(points.shape[1])
        for earlier, problem in enumerate(self._problems[:index]):
            if problem and (alive := np.flatnonzero(first)).size:
                years = len(self.phases[earlier].discounts)
                first[alive] = _failing(problem, points[:, alive], earlier, range(years)) == 0
        return first


def _years_reached(problem: Problem, points: Array, phase: int, worths: Array) -> Array:
    """For each row of `worths`, its sum over the years that come with no new failure before them."""
    sums, alive = np.repeat(worths[:, :1], points.shape[1], axis=1), np.arange(points.shape[1])
    lived, later = 0, worths.shape[1] - 1
    while lived < later and alive.size:
        span = min(4 + 3 * lived, later - lived)
        failures = _failing(problem, points[:, alive], phase, range(lived, lived + span)).astype(int)
        # With k of n years failing in any order, these are the chances that the first 1, 2, ... are safe.
        left = span - np.arange(span)
        safe = np.cumprod(np.maximum(left - np.arange(span + 1)[:, None], 0) / left, axis=1)
        sums[:, alive] += np.einsum("wy,ky->wk", worths[:, 1 + lived : 1 + lived + span], safe)[:, failures]
        alive, lived = alive[failures == 0], lived + span
    return sums


def _failing(problem: Problem, points: Array, phase: int, years: range) -> Array:
    if not problem.inputs.yearly:
        return np.asarray(len(years) * (problem.margins(points) < 0), dtype=float)
    # Each phase has years of its own.
    start = phase * LONGEST_LIFE
    return failing_years(problem, points, range(start + years.start, start + years.stop))
