"""Work on one section after another, and the probability that any of them fails."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ....reliability.along.union import Place, any_place
from ....reliability.compound.lifetime import independent_years
from ....reliability.estimate import Estimate
from ....reliability.running import Runner
from ...study.scenario import Route, Scenario
from ...study.validation import at
from ..limit_states import limit_states
from .assessor import Assessor, Solved, consistent
from .results import CheckResult, Judged, LifetimeResult
from .sectors import sector_shares

Outcome = TypeVar("Outcome")
Results = dict[str, CheckResult]

_SHORTEST_CHAIN, _LONGEST_CHAIN, _CHAINS = 13, 64, 8
# Of each section's failed samples, enough to steer those of the whole route.
POINTS_KEPT = 200


def in_chains(
    sections: Sequence[Scenario],
    work: Callable[[list[Scenario]], Iterable[Outcome]],
    runner: Runner,
    stage: str,
) -> list[Outcome]:
    """`work` on runs of like sections, in parallel. Twins are done once; no run depends on the workers."""
    if len(sections) == 1:
        return list(work(list(sections)))
    keys = [repr(section.changes) for section in sections]
    distinct = dict(zip(keys, sections, strict=True))
    order = sorted(distinct, key=lambda key: -limit_states(distinct[key], runner).max_utilisation)
    length = min(max(math.ceil(len(order) / _CHAINS), _SHORTEST_CHAIN), _LONGEST_CHAIN)
    chains = [
        [distinct[key] for key in order[start : start + length]] for start in range(0, len(order), length)
    ]
    outcomes = runner.map(lambda chain: list(work(chain)), chains, stage=stage)
    done = dict(zip(order, (outcome for chain in outcomes for outcome in chain), strict=True))
    return [done[key] for key in keys]


def each_section(sections: Sequence[Scenario], runner: Runner, *, with_life: bool = True) -> list[Results]:
    def chain(members: list[Scenario]) -> Iterable[Results]:
        assessor = Assessor(members[0].study.settings, runner)
        for section in members:
            results = assessor.results(section, with_life=with_life)
            assessor.forget()
            yield results if len(sections) == 1 else thinned(results)

    return in_chains(sections, chain, runner, "sections")


def thinned(results: Mapping[str, CheckResult], count: int = POINTS_KEPT) -> Results:
    return {name: result.thinned(count) for name, result in results.items()}


def any_section(
    sections: Sequence[Scenario],
    solved: Sequence[Solved],
    lengths: Mapping[str, float],
    runner: Runner,
    years: int = 1,
) -> Estimate:
    """With the same storm on all of them. `lengths` are the correlation lengths of the inputs that vary."""
    if len(sections) == 1:
        return solved[0][1]
    study = sections[0].study
    places = [Place(1000 * (section.kp or 0), *each) for section, each in zip(sections, solved, strict=True)]
    with at(study.origin):
        return any_place(places, lengths, study.settings, runner, years)


def whole_route(
    route: Route, results: Sequence[Results], lengths: Mapping[str, float], runner: Runner
) -> Results:
    """From each section's own `results`, against the study's own targets."""
    if len(results) == 1:
        return results[0]
    return consistent(
        {name: _whole(route, name, [each[name] for each in results], lengths, runner) for name in results[0]}
    )


def _whole(
    route: Route, name: str, own: Sequence[CheckResult], lengths: Mapping[str, float], runner: Runner
) -> CheckResult:
    sections, spec = route.sections, route.study.checks.get(name, route.study.system)
    problems = [limit_states(section, runner).problems[name] for section in sections]

    def union(results: Sequence[Judged], years: int = 1) -> Estimate:
        solved = [(problem, each.estimate) for problem, each in zip(problems, results, strict=True)]
        return any_section(sections, solved, lengths, runner, years)

    yearly = any(problem.inputs.yearly for problem in problems)
    exposure = sections[0].exposure if yearly else 1
    year, life = union(own, exposure), None
    if lives := [each.lifetime for each in own if each.lifetime]:
        years, estimate, bound = lives[0].years, replace(year, warnings=()), year.pf
        if yearly and exposure == 1:
            # A life can be governed by other sections, and other failure regions, than a year.
            bound = independent_years(year.pf, years)
            estimate = union(lives, years).within(year.pf, bound)
        estimate = estimate.within(max(each.pf for each in lives), sum(each.pf for each in lives))
        life = LifetimeResult(
            replace(estimate, details={"years": years, "upper_bound": bound}), spec.lifetime_target
        )
    shares: dict[str, float] = {}
    for index, weight in enumerate(np.bincount(year.points[0].astype(int), year.weights)):
        for label, share in own[index].shares.items():
            shares[label] = shares.get(label, 0.0) + float(share * weight / year.weights.sum())
    annual, sectors = any(each.annual for each in own), sector_shares(sections[0].study, year)
    return CheckResult(year, spec.target, annual, shares, life, span=own[0].span, sectors=sectors).thinned(0)
