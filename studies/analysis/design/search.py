"""The values of an input at which one section meets its targets and passes its code checks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from ....models.base import Array, Mask
from ....reliability.curves.crossings import (
    SCAN_POINTS,
    Crossing,
    Excess,
    Scanned,
    brackets,
    crossing,
    crossing_from_doubt,
    overall,
    scan,
)
from ....reliability.running import storable
from ...checks.shared.restraints import SPACING
from ..probability.along import Results
from .governing import Governing, limited_by
from .requirements import CLEAR, Requirement, Requirements
from .spacing import widest_spacing
from .variation import rounded

_ONE_WAY = ("falls", "rises")


@storable("section design")
@dataclass(frozen=True)
class SectionDesign:
    """`results` are each condition's at `checked_at`, and `governing` is what sets that value.

    A section that is `left_out`, with that status, was not searched. One that `falls_short` does not meet
    every requirement at that value. One that `holds_bare` needs none of the restraints that were spaced.
    """

    crossings: list[Crossing]
    meets_throughout: bool
    checked_at: float
    governing: Governing
    results: list[Results]
    left_out: str | None = None
    falls_short: bool = False
    holds_bare: bool = False

    @property
    def is_held(self) -> bool:
        return bool(self.crossings) or self.meets_throughout

    def holds_at(self, values: Array) -> Mask:
        """By its crossings, which were found from a few values."""
        first = not self.crossings[0].meets_above if self.crossings else self.meets_throughout
        holds = np.full(values.shape, first)
        for each in self.crossings:
            holds[values >= each.value if each.meets_above else values > each.value] = each.meets_above
        return holds


class Search:
    """For the `chosen` requirements, or else for all.

    `near` are the crossings of a like section, from which the search starts. One that is `pruned` estimates
    no pf at a value that fails the code.
    """

    scanned: Scanned
    overall: dict[float, Excess]

    def __init__(
        self,
        needs: Requirements,
        chosen: Sequence[Requirement] = (),
        near: Sequence[Crossing] | None = None,
        *,
        pruned: bool = False,
    ) -> None:
        self.needs, self.chosen, self._near = needs, chosen or needs.every, near
        self._sought: set[Requirement] = set()
        self._of_code: list[Crossing] = []
        variation = needs.variation
        self._limit = widest_spacing(needs.series)
        low, high = variation.low, self._limit or variation.high
        coded = [each for each in self.chosen if each.coded]
        if pruned and 0 < len(coded) < len(self.chosen):
            code = Search(needs, coded)
            self._of_code = code._unrounded
            scanned = {value: own for value, own in code.scanned.items() if code.overall[value].best > 0}
            for window in code._windows():
                scanned |= self._scan(*window)
            self.scanned = dict(sorted(scanned.items()))
        else:
            self.scanned = self._scan(low, high)
        self.overall = overall(self.scanned)

    @cached_property
    def crossings(self) -> list[Crossing]:
        return self._finished(self._unrounded, self.overall)

    @property
    def meets_throughout(self) -> bool:
        return self._limit is None and all(excess.high <= 0 for excess in self.overall.values())

    @property
    def start_for_the_next(self) -> list[Crossing]:
        return [each for each in self._unrounded if each not in self._of_code]

    def design(self, fallback: float | None = None, *, with_results: bool = True) -> SectionDesign:
        """At the lowest crossing. With none, at `fallback`, or else nearest to the other verdict."""
        if self.crossings:
            value, limit = self.crossings[0].value, self.crossings[0].required
        elif fallback is not None:
            value = limit = fallback
        else:
            nearest = max if all(excess.low <= 0 for excess in self.overall.values()) else min
            value = limit = nearest(self.overall, key=self._size)
        governing = self._governing(limit)
        if self.crossings and not self._unrounded:
            governing = limited_by("max_spacing", governing)
        results = self.needs.results(value, self._sought) if with_results else []
        short = not (with_results and self.needs.meets(value, self._sought))
        return SectionDesign(self.crossings, self.meets_throughout, value, governing, results, None, short)

    def alone(self, some: Sequence[Requirement]) -> Crossing | None:
        """The first crossing of some of the requirements, which is the design's own if they govern it."""
        worst = self._worst(some)
        own = brackets(worst)
        for each in self.crossings:
            inside = not own or own[0][0] <= each.required <= own[0][1]
            rivals = len(some) < len(self.chosen)
            if inside and (own or not rivals) and self._excess(some, each.required, sharp=True).high > 0:
                return each
        return next(iter(self._finished(list(self._crossings(some)) if own else [], worst)), None)

    @cached_property
    def _unrounded(self) -> list[Crossing]:
        """Steered by trials, unless a full estimate at an answer shows that they missed a failure region."""
        crossings = list(self._crossings(self.chosen, sharp=True, trials=True))
        misled = any(
            self.needs.excess(own, value, sharp=self.needs.needs_sharp(own, value, self._sought)).high > 0
            for value in (self._rounded(each).value for each in crossings)
            for own in self.chosen
            if not own.coded
        )
        return list(self._crossings(self.chosen, sharp=True)) if misled else crossings

    def _finished(self, crossings: Sequence[Crossing], worst: Mapping[float, Excess]) -> list[Crossing]:
        """Rounded to the step, and with the widest spacing that is allowed, if that still holds."""
        limit = self._limit
        at_limit = [Crossing(limit, limit, (limit, limit), False)] if limit and worst[limit].high <= 0 else []
        return [self._rounded(each) for each in (*crossings, *at_limit)]

    def _rounded(self, each: Crossing) -> Crossing:
        """A spacing stays in its range, since the step below it may be nothing, or an overlap."""
        variation = self.needs.variation
        value = rounded(each.value, variation.step, up=each.meets_above)
        return replace(each, value=max(value, variation.low) if variation.path == SPACING else value)

    def _windows(self) -> list[tuple[float, float]]:
        """The ranges in which every requirement is met."""
        first, last = (
            [end] * (self.overall[end].high <= 0) for end in (min(self.overall), max(self.overall))
        )
        ends = [*first, *(each.value for each in self._unrounded), *last]
        return list(zip(ends[::2], ends[1::2], strict=True))

    def _scan(self, low: float, high: float) -> Scanned:
        needs, steps = self.needs, np.linspace(low, high, SCAN_POINTS).tolist()
        also = needs.variation.current(next(each for each in needs.series if each.varied).section.study)
        needs.try_together(self.chosen, steps + ([also] if also is not None and low < also < high else []))
        sampled = any(not each.coded for each in self.chosen)
        trends = {own: needs.trend(own, steps) for own in self.chosen if sampled and self._near is not None}
        ways = set(trends.values())
        # By requirement, an excess well within its target, and the value beyond which that is the most.
        clear: dict[Requirement, tuple[float, Excess]] = {}

        def roughly(own: Requirement, value: float) -> Excess:
            way = trends.get(own)
            if own in clear and (value >= clear[own][0] if way == "falls" else value <= clear[own][0]):
                return clear[own][1]
            excess = needs.excess(own, value)
            if way in _ONE_WAY and excess.high < -CLEAR and not own.coded:
                clear[own] = value, excess
            return excess

        def excesses(value: float) -> dict[Requirement, Excess]:
            rough = {own: roughly(own, value) for own in self.chosen}
            fails = any(each.low > 0 for each in rough.values()) and len(needs.series) > 1
            return {
                own: each if each.decided or fails else needs.excess(own, value, sharp=True)
                for own, each in rough.items()
            }

        if not low < high:
            return {low: excesses(low)}
        # The scan goes up the range, which comes to these at their worst last.
        for own in (own for own, way in trends.items() if way == "rises"):
            roughly(own, high)
        # A few values can stand for the whole range only where each curve is monotonic.
        near = self._near if trends and "turns" not in ways else None
        sampled_ways = {way for own, way in trends.items() if way != "flat" or not own.coded}
        one_way = len(sampled_ways) == 1 and sampled_ways <= set(_ONE_WAY)
        return scan(excesses, low, high, also, near, one_way=one_way)

    def _excess(
        self, some: Sequence[Requirement], value: float, *, sharp: bool = False, trial: bool = False
    ) -> Excess:
        return Excess.worst(self.needs.excess(own, value, sharp=sharp, trial=trial) for own in some)

    def _worst(self, some: Sequence[Requirement]) -> dict[float, Excess]:
        return overall(
            {value: {own: each[own] for own in some if own in each} for value, each in self.scanned.items()}
        )

    def _crossings(
        self, some: Sequence[Requirement], *, sharp: bool = False, trials: bool = False
    ) -> Iterator[Crossing]:
        worst = self._worst(some)

        def live(ends: Sequence[float]) -> Callable[[float], Excess]:
            seen = [self.scanned[end] for end in ends]
            close = [own for own in some if any(own in each and each[own].high > -CLEAR for each in seen)]
            self._sought.update(close)
            # The first value has a search of its own, whose samples the trials then use.
            calls = count()
            return lambda value: self._excess(close, value, sharp=sharp, trial=trials and next(calls) > 0)

        def between(ends: tuple[float, float]) -> Crossing:
            by_code = (each for each in self._of_code if each.value in ends and worst[each.value].high <= 0)
            known = next((each for each in by_code if (each.value == ends[1]) == each.meets_above), None)
            return known or crossing(live(ends), {end: worst[end] for end in ends}, self._near or ())

        crossings = [between(ends) for ends in brackets(worst)]
        decided = [value for value in worst if worst[value].decided]
        if not crossings and decided and worst[decided[0]].high <= 0:
            doubtful = [
                pair for pair in ((min(worst), decided[0]), (max(worst), decided[-1])) if pair[0] != pair[1]
            ]
            crossings = [crossing_from_doubt(live(pair), *pair) for pair in doubtful]
        return iter(crossings)

    def _size(self, value: float) -> tuple[float, float]:
        """The code's excess is capped, so its utilisation tells the hopeless values apart."""
        coded = (own for own in self.chosen if own.coded)
        severities = (self.needs.series[own.phase].severity(own.check, value) for own in coded)
        return self.overall[value].best, max(severities, default=0.0)

    def _governing(self, value: float) -> Governing:
        needs = self.needs
        if any(each.required == value for each in self._of_code):
            rivals = [own for own in self.chosen if own.coded]
        else:
            rivals = list(self.scanned.get(value) or (own for own in self.chosen if own in self._sought))

        def size(own: Requirement) -> tuple[float, float]:
            sharp = needs.needs_sharp(own, value, self._sought)
            severity = needs.series[own.phase].severity(own.check, value) if own.coded else 0.0
            return needs.excess(own, value, sharp=sharp, trial=True).best, severity

        return needs.named(max(rivals or self.chosen, key=size) if len(rivals) != 1 else rivals[0], value)
