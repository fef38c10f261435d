"""The values of an input at which one section meets its targets and passes its code checks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count

import numpy as np

from ....reliability.curves.crossings import (
    SCAN_POINTS,
    Crossing,
    Excess,
    brackets,
    crossing,
    crossing_from_doubt,
    overall,
    scan,
)
from ....reliability.curves.monotonic import is_monotonic, looks_monotonic
from ....reliability.running import Runner, storable
from ...errors import InputError
from ...study.study import Study
from ..code.code_check import code_names, worst_by_check
from ..limit_states import shown, specs
from ..probability.along import Results, thinned
from ..probability.assessor import Assessor, consistent, searching
from .code import Governing, governed_by
from .series import Series
from .variation import rounded

# Near a crossing, pf is estimated with the study's cov over these. A life can cost far more than a year.
SHARPER, SHARPER_LIFE = 5, 2
KEPT_FAILURES = 2000
# A check this far from its target, in the reliability index, needs no sharper estimate.
_CLEAR = 0.15
# Puts the logarithm of a code check's utilisation on a like scale. The tolerance is then 0.005% of it.
_CODE_SCALE = 10.0


def assessors(study: Study, runner: Runner) -> tuple[Assessor, Assessor]:
    """A rough one and a sharp one."""
    settings = study.settings
    life_cov = settings.cov / SHARPER_LIFE
    return (
        Assessor(searching(settings), runner, kept=KEPT_FAILURES),
        Assessor(searching(settings, SHARPER), runner, kept=KEPT_FAILURES, life_cov=life_cov),
    )


@storable("section design")
@dataclass(frozen=True)
class SectionDesign:
    """`results` are at `checked_at`, and `governing` is the check that sets that value."""

    crossings: list[Crossing]
    meets_throughout: bool
    checked_at: float
    governing: Governing
    results: Results


class Search:
    """For the checks in `names`, or else for all that have a target or are code checks.

    `near` are the crossings of a like section, from which the search starts.
    """

    def __init__(
        self,
        series: Series,
        rough: Assessor,
        sharp: Assessor,
        names: Sequence[str] = (),
        near: Sequence[Crossing] | None = None,
    ) -> None:
        study, variation = series.section.study, series.variation
        names = names or [
            name for name, spec in specs(study).items() if spec.has_target or name in code_names(study)
        ]
        if not names:
            raise InputError(
                f"{series.section.place or study.origin}: checks: a design needs a target or a code check. "
                "Give a check a target, such as target = 1e-4."
            )
        self.series, self.rough, self.sharp, self.names, self._near = series, rough, sharp, names, near or ()
        self._study, self._coded = study, [name for name in names if name in code_names(study)]
        self.targeted = [name for name in names if specs(study)[name].has_target]
        self._sought: set[str] = set()
        self._roughly, self._sharply = partial(self._excess, rough), partial(self._excess, sharp)
        near = near if near is not None and all(map(self._looks_monotonic, names)) else None
        self.scanned = scan(self._scanned_at, variation.low, variation.high, variation.current(study), near)
        self.overall = overall(self.scanned)

    @cached_property
    def crossings(self) -> list[Crossing]:
        """Steered by trials, unless a full estimate at an answer shows that they missed a failure region."""
        crossings = list(self._crossings(self.sharp, self.names, trials=True))
        misled = any(
            self._assessor_at(each.value, name).excess(self.series.at(each.value), name).high > 0
            for each in crossings
            for name in self.targeted
        )
        return list(self._crossings(self.sharp, self.names)) if misled else crossings

    @property
    def meets_throughout(self) -> bool:
        return all(excess.high <= 0 for excess in self.overall.values())

    def design(self, fallback: float | None = None) -> SectionDesign:
        """At the lowest crossing. With none, at `fallback`, or else nearest to the other verdict."""
        if self.crossings:
            value, limit = self.crossings[0].value, self.crossings[0].required
        elif fallback is not None:
            value = limit = fallback
        else:
            nearest = max if all(excess.low <= 0 for excess in self.overall.values()) else min
            value = limit = nearest(self.overall, key=lambda value: self.overall[value].best)
        results = self._results(value)
        return SectionDesign(self.crossings, self.meets_throughout, value, self._governing(limit), results)

    def alone(self, name: str) -> Crossing | None:
        """The first crossing of one check, which is the design's own if that check governs it."""
        own = brackets({value: excesses[name] for value, excesses in self.scanned.items()})
        for each in self.crossings:
            inside = not own or own[0][0] <= each.required <= own[0][1]
            if inside and (own or len(self.names) == 1) and self._sharply(each.required, [name]).high > 0:
                return each
        return next(self._crossings(self.rough, [name]), None) if own else None

    def curve(self) -> dict[float, Results]:
        """The checks that have a target, at each value that was scanned."""
        lived = {name: bool(specs(self._study)[name].lifetime_target) for name in self.targeted}
        return {
            value: {
                name: self.rough.result(self.series.at(value), name, with_life=lived[name]).thinned(0)
                for name in lived
            }
            for value in self.scanned
        }

    def _excess(
        self, assessor: Assessor, value: float, names: Sequence[str], *, trial: bool = False
    ) -> Excess:
        """The worst of the named checks, against their targets and against the code."""
        excesses = [self._code_excess(value, name) for name in names if name in self._coded]
        excesses += [
            assessor.excess(self.series.at(value), name, trial=trial)
            for name in names
            if name in self.targeted
        ]
        return Excess.worst(excesses)

    def _code_excess(self, value: float, name: str) -> Excess:
        made = worst_by_check(self.series.code_checks(value)).get(name)
        severity = made.severity if made else 0.0
        return Excess.exact(float(_CODE_SCALE * np.log(np.clip(severity, 0.3, 3.0))))

    def _looks_monotonic(self, name: str) -> bool:
        """Only then can a few values stand for the whole range."""
        variation, spec = self.series.variation, specs(self._study)[name]
        values = np.linspace(variation.low, variation.high, SCAN_POINTS).tolist()
        if name in self._coded and not is_monotonic(
            [max(self._code_excess(each, name).best, -1.0) for each in values]
        ):
            return False
        if not (targets := [target for target in (spec.target, spec.lifetime_target) if target]):
            return True
        problems = [self.rough.problem(self.series.at(value), name) for value in values]
        return looks_monotonic(problems, min(targets), self._study.settings.seed)

    def _scanned_at(self, value: float) -> Mapping[str, Excess]:
        rough = {name: self._roughly(value, [name]) for name in self.names}
        return {name: each if each.decided else self._sharply(value, [name]) for name, each in rough.items()}

    def _crossings(
        self, assessor: Assessor, names: Sequence[str], *, trials: bool = False
    ) -> Iterator[Crossing]:
        worst = overall({value: {name: each[name] for name in names} for value, each in self.scanned.items()})

        def live(ends: Sequence[float]) -> Callable[[float], Excess]:
            close = [name for name in names if any(self.scanned[end][name].high > -_CLEAR for end in ends)]
            self._sought.update(set(close) & set(self.targeted))
            # The first value has a search of its own, whose samples the trials then use.
            calls = count()
            return lambda value: self._excess(assessor, value, close, trial=trials and next(calls) > 0)

        crossings = [
            crossing(live(ends), {end: worst[end] for end in ends}, self._near) for ends in brackets(worst)
        ]
        decided = [value for value in worst if worst[value].decided]
        if not crossings and decided and worst[decided[0]].high <= 0:
            doubtful = [
                pair for pair in ((min(worst), decided[0]), (max(worst), decided[-1])) if pair[0] != pair[1]
            ]
            crossings = [crossing_from_doubt(live(pair), *pair) for pair in doubtful]
        step = self.series.variation.step
        return (replace(each, value=rounded(each.value, step, up=each.meets_above)) for each in crossings)

    def _assessor_at(self, value: float, name: str) -> Assessor:
        """The sharp one for a check that is near its target, or that alone sets a crossing."""
        if name in self._sought and len(self.targeted) == 1:
            return self.sharp
        near = name in self.targeted and abs(self.rough.excess(self.series.at(value), name).best) < _CLEAR
        return self.sharp if near else self.rough

    def _results(self, value: float) -> Results:
        scenario = self.series.at(value)
        results = {name: self._assessor_at(value, name).result(scenario, name) for name in specs(self._study)}
        return thinned(consistent(results))

    def _governing(self, value: float) -> Governing:
        scenario, rivals = self.series.at(value), len(self.targeted) + len(self._coded) > 1
        sizes = []
        for name in self.targeted:
            size = self._assessor_at(value, name).excess(scenario, name, trial=True).best if rivals else 0.0
            sizes.append((size, governed_by(shown(name, self._study.checks))))
        for name in self._coded:
            made = worst_by_check(self.series.code_checks(value)).get(name)
            sizes.append((self._code_excess(value, name).best, governed_by(name, made)))
        return max(sizes, key=lambda each: each[0])[1]
