"""A design whose targets are held for the whole route, by giving every section the same part of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....reliability.curves.crossings import Crossing
from ..probability.results import CheckResult
from .governing import limited_by
from .grid import Grid
from .requirements import Requirement, Shares
from .schedule import Schedule, Scheduler
from .search import SectionDesign
from .sections import design_sections

_MOST_PASSES = 9
# The top of the route's interval is aimed at this part of its target, and is near enough from the second.
_AIM, _NEAR_ENOUGH = 0.95, 0.85
# Shares within this ratio are not told apart.
_FINEST = 1.1


@dataclass
class _Share:
    """The part of one target that a section may use, between one that served the route and one too big."""

    value: float = 1.0
    met: float = 0.0
    missed: float = math.inf
    misses: int = 0

    def revise(self, route: float, section: float) -> None:
        """From the parts of the target that the whole route and its worst section have used."""
        if route > 1:
            # Sections that are rounded up, or are at the range's end, answer less than in proportion.
            self.missed, self.misses = self.value, self.misses + 1
            guess = min(self.value, section or 1.0) * (_AIM / route) ** (1.6 ** (self.misses - 1))
        elif self.misses and route < _NEAR_ENOUGH:
            self.met, guess = self.value, self.value * _AIM / max(route, 1e-3)
        else:
            return
        if self.met >= self.missed:
            self.met = 0.0
        if self.missed < _FINEST * self.met:
            self.value = self.met
        else:
            self.value = guess if self.met < guess < self.missed else math.sqrt(self.met * self.missed)


def held_for_the_route(
    grid: Grid, alone: Sequence[SectionDesign], scheduler: Scheduler
) -> tuple[Sequence[SectionDesign], Schedule, Shares]:
    """From the designs of the sections `alone`. The route's own pf decides, so the verdict is estimated."""
    shares: dict[Requirement, _Share] = {}
    designs, given, best = alone, dict[Requirement, float](), None
    for passes in range(1, _MOST_PASSES + 1):
        schedule = scheduler.schedule(designs)
        used = {
            Requirement(phase, name): _used(result)
            for phase, whole in enumerate(schedule.whole)
            for name, result in whole.items()
        }
        if max(used.values(), default=0.0) <= 1:
            best = designs, schedule, given
        for own, part in used.items():
            worst = max(_used(results[own.check]) for results in schedule.own[own.phase])
            shares.setdefault(own, _Share()).revise(part, worst)
        revised = {own: share.value for own, share in shares.items() if share.value < 1}
        if revised == given or passes == _MOST_PASSES:
            break
        designs, given = _tightened(grid, alone, revised, scheduler), revised
    return best or (designs, schedule, given)


def _used(result: CheckResult) -> float:
    return max(
        (each.interval[1] / each.target for each in (result, result.lifetime) if each and each.target),
        default=0.0,
    )


def _tightened(
    grid: Grid, alone: Sequence[SectionDesign], shares: Shares, scheduler: Scheduler
) -> list[SectionDesign]:
    """A section that cannot keep to its share stays in the route, at the safest value that it has."""
    over = [
        index
        for index, each in enumerate(alone)
        if each.is_held and any(_used(each.results[own.phase][own.check]) > shares[own] for own in shares)
    ]
    tighter = design_sections(grid, over, shares) if over else {}
    safest = {index: _safest(grid, alone[index]) for index, each in tighter.items() if not each.is_held}
    for index, results in scheduler.verified({index: end.value for index, end in safest.items()}).items():
        end, governing = safest[index], limited_by("range", tighter[index].governing)
        tighter[index] = (
            SectionDesign([end], False, end.value, governing, results) if results else alone[index]
        )
    return [tighter.get(index, each) for index, each in enumerate(alone)]


def _safest(grid: Grid, design: SectionDesign) -> Crossing:
    """The other end of the range of values at which the section meets its own targets."""
    variation, crossings = grid.variation, design.crossings
    above = crossings[0].meets_above if crossings else design.checked_at == variation.low
    if above and len(crossings) > 1:
        return replace(crossings[1], meets_above=True)
    end = variation.high if above else variation.low
    return Crossing(end, end, (end, end), above)
