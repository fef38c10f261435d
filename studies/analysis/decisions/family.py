"""The designs that a search for the least cost may try, and whether each meets the targets and the code."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....reliability.decisions.weigh import Outcome, weigh
from ....reliability.running import Runner
from ...errors import InputError
from ...study.scenario import Conditions
from ...study.validation import at
from ..conditions import each_result, worst_verdict
from ..design.grid import grid_of
from ..design.material import is_safer_above
from ..design.result import DesignResult
from ..design.route_result import RouteDesign
from ..design.schedule import needs_protection
from ..design.variation import Variation, rounded
from ..probability.run_result import RunResult
from .candidate import Candidate, by_section
from .costs import Price, section_metres

# Each section's value.
Design = tuple[float, ...]
Lightest = DesignResult | RouteDesign

# With no step, a zone moves by this part of the range.
_STRIDE = 0.025


class Family:
    """Its members are known by a number between the `ends`: the value, or on a designed route an allowance.

    The allowance moves every section the way of `sign` from the `lightest` design, which just meets. Only the
    sections that are `kept` count, since no value holds the others.
    """

    def __init__(self, conditions: Conditions, variation: Variation, price: Price, runner: Runner) -> None:
        self.grid = grid_of(conditions, variation, runner, designing=True)
        self._study, self._variation, self._price, self._runner = conditions.study, variation, price, runner
        self.ends = (variation.low, variation.high)
        self.lightest: Lightest | None = None
        self.sign: float | None = None
        self.kept = list(range(len(self.grid.sections)))
        # The lightest design's number, if its own sharper estimates have shown it to meet.
        self.shown_to_meet: list[float] = []
        self._candidates: dict[Design, Candidate] = {}
        # A fault in the costs is refused before any search, which can take long.
        self._built(self.member(variation.low))

    def start_from(self, lightest: Lightest) -> None:
        self.lightest = lightest
        if isinstance(lightest, DesignResult):
            verdicts = (each for run in _runs_of(lightest).values() for each in run.verdicts())
            meets = lightest.crossings and worst_verdict(verdicts) == "meets"
            self.shown_to_meet = [lightest.checked_at] if meets else []
            return
        if not (held := {index: each for index, each in enumerate(lightest.designs) if each.is_held}):
            raise InputError(
                f"{self._study.origin}: design.between: no {self._variation.label} in the range holds any "
                "section, so none has a least cost. Widen the range."
            )
        self.kept = [index for index, each in enumerate(lightest.designs) if not needs_protection(each)]
        above = is_safer_above(self._variation, [*held.values()])
        self.sign, end = (1.0, self.ends[1]) if above else (-1.0, self.ends[0])
        self.ends = (0.0, max(abs(end - lightest.values[index]) for index in held))
        wholes = [whole_verdict(run) for run in lightest.runs.values() if self._variation.whole_route]
        if worst_verdict(wholes) in ("meets", None) and not any(each.falls_short for each in held.values()):
            self.shown_to_meet = [0.0]

    def snapped(self, numbers: Iterable[float]) -> list[float]:
        """In order, each at a multiple of the step. The one that was shown to meet keeps its own digits."""
        step = self._variation.step
        low, high = rounded(self.ends[0], step), rounded(self.ends[1], step, up=False)
        snapped = set()
        for each in numbers:
            near = float(f"{min(max(step * round(each / step) if step else each, low), high):.12g}")
            same = (own for own in self.shown_to_meet if np.isclose(own, [each, near], 1e-10, 0).any())
            snapped.add(next(same, near))
        return sorted(snapped)

    def member(self, number: float) -> Design:
        if not isinstance(lightest := self.lightest, RouteDesign):
            return (number,) * len(self.grid.sections)
        pairs = zip(lightest.values, lightest.designs, strict=True)
        return tuple(self._moved(value, number) if design.is_held else value for value, design in pairs)

    def beside(self, design: Design) -> Iterator[Design]:
        """With one zone a step lighter or heavier, and none lighter than just meets."""
        variation, lightest = self._variation, self.lightest
        stride = variation.step or _STRIDE * (variation.high - variation.low)
        for zone in lightest.zones if isinstance(lightest, RouteDesign) else ():
            allowance = abs((now := design[zone.sections[0]]) - zone.value)
            for change in (-stride, stride):
                value = self._moved(zone.value, round(max(allowance + change, 0.0), 12))
                if value != now:
                    yield tuple(value if index in zone.sections else own for index, own in enumerate(design))

    def candidate(self, design: Design) -> Candidate:
        if design not in self._candidates:
            self._candidates[design] = self._built(design)
        return self._candidates[design]

    def runs(self, design: Design) -> dict[str | None, RunResult]:
        """By condition."""
        if self.lightest and design in map(self.member, self.shown_to_meet):
            return _runs_of(self.lightest)
        return dict(each_result(self.candidate(design).run))

    def holds(self, design: Design) -> bool:
        """Whether it is shown to meet the code, and the targets in the sense in which `design` holds them."""
        proven = [self.member(number) for number in self.shown_to_meet]
        if design in proven:
            return True
        candidate = self.candidate(design)
        verdicts = [candidate.standing.code]
        for route, run in zip(candidate.conditions.routes, each_result(candidate.run).values(), strict=True):
            for index, (_, results) in zip(self.kept, by_section(route, run), strict=True):
                if not any(each[index] == design[index] for each in proven):
                    verdicts += [
                        each for own in results.values() if not own.status for each in own.verdicts()
                    ]
            verdicts += [whole_verdict(run)] * self._variation.whole_route
        return worst_verdict(verdicts) in ("meets", None)

    def weighed(self, designs: Iterable[Design]) -> dict[Design, Outcome]:
        alternatives = {each: self.candidate(each).alternative for each in designs}
        with at(self._study.origin):
            outcomes = weigh([*alternatives.values()], (), self._study.settings, self._runner).outcomes
        return dict(zip(alternatives, outcomes, strict=True))

    def _built(self, values: Sequence[float]) -> Candidate:
        routes = [self.grid.route_at(phase, values) for phase in range(len(self.grid.routes))]
        metres = section_metres(routes[-1])
        routes = [replace(each, sections=[each.sections[index] for index in self.kept]) for each in routes]
        own = [metres[index] for index in self.kept]
        return Candidate(Conditions(self._study, routes), self._price, self._runner, own)

    def _moved(self, value: float, allowance: float) -> float:
        variation = self._variation
        low, high = rounded(variation.low, variation.step), rounded(variation.high, variation.step, up=False)
        moved = float(f"{value + (self.sign or 1.0) * allowance:.12g}")
        return min(max(moved, min(low, value)), max(high, value)) if allowance else value


def _runs_of(lightest: Lightest) -> dict[str | None, RunResult]:
    runs = lightest.runs if isinstance(lightest, RouteDesign) else lightest.conditions or {"": lightest.run}
    return {name or None: run for name, run in runs.items()}


def whole_verdict(run: RunResult) -> str | None:
    """Of the sections that have a number."""
    judged = (each for own in run.rows.values() if not own.status for each in (own, own.lifetime) if each)
    return worst_verdict(each.estimate.verdict(each.target) for each in judged if each.target)
