"""The code checks and the targets that one section must meet, in all its conditions."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....reliability.curves.crossings import Excess
from ....reliability.curves.monotonic import Trend, sampled_trend, trend
from ....reliability.running import Runner
from ...errors import InputError
from ...study.study import Study
from ..code.code_check import code_names, worst_by_check
from ..conditions import within
from ..limit_states import NEEDS_PROTECTION, SYSTEM, section_status, shown, specs, status
from ..probability.along import Results, thinned
from ..probability.assessor import Assessor, consistent, searching
from .governing import Governing, governed_by
from .series import Series

# Near a crossing, pf is estimated with the study's cov over these. A life can cost far more than a year.
SHARPER, SHARPER_LIFE = 5, 2
KEPT_FAILURES = 2000
# A check this far from its target, in the reliability index, needs no sharper estimate.
CLEAR = 0.15
# Puts the logarithm of a code check's utilisation on a like scale. The tolerance is then 0.005% of it.
_CODE_SCALE = 10.0


class Requirement(NamedTuple):
    """A check's code verdict if `coded`, or else its targets. `phase` is its condition's place in order."""

    phase: int
    check: str
    coded: bool = False


# The part of its targets that a section may use, where that is not all.
Shares = Mapping[Requirement, float]


class Assessors(NamedTuple):
    rough: Assessor
    sharp: Assessor


def assessors(studies: Iterable[Study], runner: Runner) -> list[Assessors]:
    """For each condition. Their samples serve one section after another."""
    return [
        Assessors(
            Assessor(searching(settings), runner, kept=KEPT_FAILURES),
            Assessor(
                searching(settings, SHARPER), runner, kept=KEPT_FAILURES, life_cov=settings.cov / SHARPER_LIFE
            ),
        )
        for settings in (study.settings for study in studies)
    ]


def reported(study: Study) -> dict[str, bool]:
    """The checks whose pf a design gives, each with whether for the life too.

    With conditions, those with no target would cost more than the design itself.
    """
    every = specs(study)
    if study.condition is None:
        return dict.fromkeys(every, True)
    lives = bool(study.system.lifetime_target)
    return {
        name: lives or bool(spec.lifetime_target)
        for name, spec in every.items()
        if spec.has_target or study.system.has_target
    }


class Requirements:
    """`series` and `assessors` have an entry for each condition. `every` lacks the checks left out here."""

    def __init__(
        self, series: Sequence[Series], assessors: Sequence[Assessors], shares: Shares | None = None
    ) -> None:
        self.series, self.variation = series, series[0].variation
        self._assessors, self._shares = assessors, shares or {}
        asked = [
            Requirement(phase, name, coded)
            for phase, study in enumerate(each.section.study for each in series)
            for name, spec in specs(study).items()
            for coded, wanted in ((False, spec.has_target), (True, name in code_names(study)))
            if wanted
        ]
        if not asked:
            section = series[0].section
            raise InputError(
                f"{section.place or section.study.origin}: checks: a design needs a target or a code check. "
                "Give a check a target, such as target = 1e-4."
            )
        self.every = [each for each in asked if not status(series[each.phase].section, each.check)]

    @cached_property
    def left_out(self) -> str | None:
        """Why there is nothing to design: the waves break in some condition, or it is buried in all."""
        if any(status(each.section, SYSTEM) == NEEDS_PROTECTION for each in self.series):
            return NEEDS_PROTECTION
        return None if self.every else next(filter(None, (section_status(s.section) for s in self.series)))

    def excess(self, own: Requirement, value: float, *, sharp: bool = False, trial: bool = False) -> Excess:
        series = self.series[own.phase]
        with within(series.section):
            if own.coded:
                severity = series.severity(own.check, value)
                return Excess.exact(float(_CODE_SCALE * np.log(np.clip(severity, 0.3, 3.0))))
            assessor, share = self._assessors[own.phase][sharp], self._shares.get(own, 1.0)
            return assessor.excess(series.at(value), own.check, trial=trial, share=share)

    def try_together(self, chosen: Iterable[Requirement], values: Sequence[float]) -> None:
        for own in (each for each in chosen if each.coded):
            with within(self.series[own.phase].section):
                self.series[own.phase].try_together(own.check, values)

    def trend(self, own: Requirement, values: Sequence[float]) -> Trend:
        """Which way it goes over `values`, by a cheap look."""
        if own.coded:
            return trend([max(self.excess(own, value).best, -1.0) for value in values])
        series, rough = self.series[own.phase], self._assessors[own.phase].rough
        spec = specs(series.section.study)[own.check]
        target = self._shares.get(own, 1.0) * min(filter(None, (spec.target, spec.lifetime_target)))
        problems = [rough.problem(series.at(value), own.check) for value in values]
        return sampled_trend(problems, target, rough.settings.seed)

    def needs_sharp(self, own: Requirement, value: float, sought: Collection[Requirement] = ()) -> bool:
        """Whether a rough estimate leaves it in doubt, or it is near a crossing that was `sought`."""
        if own.coded or own not in self.every:
            return False
        if own in sought and sum(not each.coded for each in sought) == 1:
            return True
        rough = self.excess(own, value)
        return abs(rough.best) < CLEAR and (own in sought or rough.high > 0)

    def meets(self, value: float, sought: Collection[Requirement] = ()) -> bool:
        """Each estimate has a search of its own."""
        return all(
            self.excess(own, value, sharp=self.needs_sharp(own, value, sought)).high <= 0
            for own in sorted(self.every, key=lambda own: not own.coded)
        )

    def results(self, value: float, sought: Collection[Requirement] = ()) -> list[Results]:
        """In each condition."""
        every = []
        for phase, series in enumerate(self.series):
            results = {}
            for name, with_life in reported(series.section.study).items():
                assessor = self._assessors[phase][self.needs_sharp(Requirement(phase, name), value, sought)]
                with within(series.section):
                    results[name] = assessor.result(series.at(value), name, with_life=with_life)
            every.append(thinned(consistent(results)))
        return every

    def rough_results(self, phase: int, value: float) -> Results:
        """Of the checks that have a target."""
        scenario, rough = self.series[phase].at(value), self._assessors[phase].rough
        return {
            name: rough.result(scenario, name, with_life=bool(spec.lifetime_target)).thinned(0)
            for name, spec in specs(scenario.study).items()
            if Requirement(phase, name) in self.every
        }

    def named(self, own: Requirement, value: float) -> Governing:
        series = self.series[own.phase]
        made = worst_by_check(series.code_checks(value)).get(own.check) if own.coded else None
        return governed_by(series.section.condition, shown(own.check, series.section.study.checks), made)

    def forget(self) -> None:
        for each in self.series:
            each.forget()
        for assessor in (each for pair in self._assessors for each in pair):
            assessor.forget()
