"""Failure probabilities of one section after another, and of the whole route."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...reliability.along.crossing import Shortfall
from ...reliability.along.neighbours import Neighbours
from ...reliability.along.union import Place, any_place
from ...reliability.compound.lifetime import independent_years
from ...reliability.estimate import Estimate, Settings
from ...reliability.running import Runner
from ..probability.results import CheckResult, LifetimeResult
from ..probability.solve import surrogate_record
from ..study.validation import at
from .route import SYSTEM, Route, Section

Found = TypeVar("Found")
# One section's estimate for a year and for the life, and its shares from outside each range.
Figures = tuple[Estimate, Estimate | None, dict[str, float]]

_SHORTEST_CHAIN, _LONGEST_CHAIN, _CHAINS = 13, 64, 8
_POINTS_FOR_SHARES, _POINTS_KEPT = 2000, 200


class Assessor:
    """Estimates sections in turn, each on the samples of the one before it if its own search allows."""

    def __init__(self, route: Route, runner: Runner, settings: Settings | None = None) -> None:
        self.route, self.runner, self.settings = route, runner, settings or route.study.settings
        self._neighbours = {name: Neighbours(self.settings, runner) for name in route.requests}

    def figures(self, section: Section) -> dict[str, Figures]:
        found = {}
        for name, year in self._years(section, self.route.requests).items():
            life = self._life(section, name, year) if self.route.study.design_life else None
            shares = {}
            if name != SYSTEM:
                shares = section.checks[name].shares(section.problem(name), year.thinned(_POINTS_FOR_SHARES))
            found[name] = year.thinned(_POINTS_KEPT), life and life.thinned(_POINTS_KEPT), shares
        return found

    def shortfall(self, section: Section, names: Iterable[str]) -> Shortfall:
        """The worst against the targets of the named checks."""
        found = []
        for name, year in self._years(section, names).items():
            request = self.route.requests[name]
            if request.target:
                found.append(Shortfall.of(year, request.target))
            if request.lifetime_target:
                found.append(Shortfall.of(self._life(section, name, year), request.lifetime_target))
        return max(found, key=lambda shortfall: shortfall.size)

    def _years(self, section: Section, names: Iterable[str]) -> dict[str, Estimate]:
        wanted = list(names)
        with at(section.row.place):
            checks = section.checks if SYSTEM in wanted else wanted
            found = {name: self._neighbours[name].estimate(section.problem(name)) for name in checks}
            if SYSTEM in wanted:
                joint, own = section.problem(SYSTEM), [each.pf for each in found.values()]
                parts = [(section.problem(name), each) for name, each in found.items()]
                found[SYSTEM] = self._neighbours[SYSTEM].estimate(joint, parts).within(max(own), sum(own))
        return {name: found[name] for name in wanted}

    def _life(self, section: Section, name: str, year: Estimate) -> Estimate:
        years = self.route.study.design_life or 1
        with at(section.row.place):
            return self._neighbours[name].lifetime(section.problem(name), year, years, self.settings)


def in_chains(
    sections: Sequence[Section], work: Callable[[list[Section]], list[Found]], runner: Runner, stage: str
) -> list[Found]:
    """`work` on runs of like sections, in parallel. Twins are done once; no run depends on the workers."""
    keys = [repr(section.row.values) for section in sections]
    distinct = sorted(dict(zip(keys, sections, strict=True)).items(), key=lambda item: -item[1].strain)
    length = min(max(math.ceil(len(distinct) / _CHAINS), _SHORTEST_CHAIN), _LONGEST_CHAIN)
    ordered = [section for _, section in distinct]
    chains = runner.map(
        work, [ordered[at : at + length] for at in range(0, len(ordered), length)], stage=stage
    )
    done = dict(zip((key for key, _ in distinct), (each for chain in chains for each in chain), strict=True))
    return [done[key] for key in keys]


def each_section(route: Route, sections: Sequence[Section], runner: Runner) -> list[dict[str, CheckResult]]:
    def chain(members: list[Section]) -> list[dict[str, Figures]]:
        return list(map(Assessor(route, runner).figures, members))

    return [
        {name: _section_result(route, section, name, figures) for name, figures in found.items()}
        for section, found in zip(sections, in_chains(sections, chain, runner, "sections"), strict=True)
    ]


def whole_route(
    route: Route,
    sections: Sequence[Section],
    results: Sequence[Mapping[str, CheckResult]],
    lengths: Mapping[str, float],
    runner: Runner,
) -> dict[str, CheckResult]:
    """Any section failing, with the same storm on all of them."""
    whole: dict[str, CheckResult] = {}
    study = route.study
    for name in route.requests:
        own = [result[name] for result in results]
        places = [
            Place(1000 * section.row.kp, section.problem(name), result.estimate)
            for section, result in zip(sections, own, strict=True)
        ]
        year = any_place(places, lengths, study.settings, runner)
        if name == SYSTEM:
            year = year.within(
                max(each.pf for each in whole.values()), sum(each.pf for each in whole.values())
            )
        life = None
        if study.design_life:
            # A life can be governed by other sections, and other failure regions, than a year.
            lived = [
                replace(place, estimate=result.lifetime.estimate)
                for place, result in zip(places, own, strict=True)
                if result.lifetime
            ]
            life = _whole_life(lived, year, lengths, study.design_life, study.settings, runner)
            lives = [place.estimate.pf for place in lived]
            life = life.within(max(lives), sum(lives))
        shares: dict[str, float] = {}
        for place, weight in enumerate(np.bincount(year.points[0].astype(int), year.weights)):
            for label, share in own[place].shares.items():
                shares[label] = shares.get(label, 0.0) + float(share * weight / year.weights.sum())
        whole[name] = _result(route, sections[0], name, (year.thinned(0), life, shares))
    return whole


def _whole_life(
    places: Sequence[Place],
    year: Estimate,
    lengths: Mapping[str, float],
    years: int,
    settings: Settings,
    runner: Runner,
) -> Estimate:
    if not any(place.problem.inputs.yearly for place in places):
        return replace(year, warnings=(), details={"years": years, "upper_bound": year.pf})
    bound = independent_years(year.pf, years)
    life = any_place(places, lengths, settings, runner, years).within(year.pf, bound)
    return replace(life, details={"years": years, "upper_bound": bound})


def _section_result(route: Route, section: Section, name: str, figures: Figures) -> CheckResult:
    found = _result(route, section, name, figures)
    return found if name == SYSTEM else replace(found, surrogate=surrogate_record(section.checks[name]))


def _result(route: Route, section: Section, name: str, figures: Figures) -> CheckResult:
    request, (year, life, shares) = route.requests[name], figures
    annual = bool(section.variant.inputs[name].yearly)
    return CheckResult(
        year, request.target, annual, shares, LifetimeResult(life, request.lifetime_target) if life else None
    )
