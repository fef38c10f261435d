"""The probability that any of several checks fails."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ..arrays import Array, Draws
from ..estimate import Estimate, Settings
from ..estimators import COUNTING, estimate
from ..estimators.auto import CHEAP_COUNT
from ..estimators.weighted import Sampler, sample, summarise
from ..guided.estimator import guidance_of, guided
from ..inputs import RandomInputs
from ..problem import Margin, Mode, Problem
from ..running import Runner
from ..search.guidance import Guidance
from ..search.regions import Region, Shape, merged
from .annual import compounded
from .following import failure_regions
from .lifetime import lifetime


def any_of(problems: Sequence[Problem], inputs: RandomInputs, name: str = "system") -> Problem:
    """The problem that fails when any of `problems` does. `inputs` holds all of theirs."""

    def own(problem: Problem, margin: Margin) -> Margin:
        return lambda draws: margin({key: draws[key] for key in problem.inputs.names})

    def least(draws: Draws) -> Array:
        return np.asarray(reduce(np.minimum, (own(each, each.margin)(draws) for each in problems)))

    if not any(each.modes for each in problems):
        return Problem(inputs, least, name)
    modes = tuple(
        Mode(own(each, mode.margin), mode.guide and own(each, mode.guide))
        for each in problems
        for mode in each.every_mode
    )
    return Problem(
        inputs, least, name, modes=modes, seeds=frozenset().union(*(each.seeds for each in problems))
    )


def system(
    joint: Problem,
    parts: Sequence[tuple[Problem, Estimate]],
    settings: Settings,
    runner: Runner,
    like: Estimate | None = None,
) -> Estimate:
    """The estimate for `joint`, made by `any_of`, from samples that all its checks share.

    The checks' margins have different units, so the least of them is a poor guide for a search. The regions
    that each check's own search found are added to the system's. `like` is as for `estimate`.
    """
    results = [result for _, result in parts]
    if len(results) == 1:
        return replace(
            results[0], warnings=(), details={"approximation": True} if results[0].approximate else {}
        )
    if settings.method not in COUNTING:
        settings = replace(settings, method="auto")
    if any(result.method in ("form", "sorm", "subset") for result in results):
        results = [estimate(problem, settings, runner) for problem, _ in parts]
    unseen = sum(result.interval[1] for result in results if not result.pf)
    if not any(result.pf for result in results):
        bound = min(unseen, 1.0)
        warning = (
            f"no check was seen to fail, so only the sum of their bounds is known: pf is below {bound:.2g}."
        )
        widest = max(results, key=lambda result: result.interval[1])
        points = np.empty((joint.dimension, 0))
        return replace(widest, interval=(0.0, bound), points=points, warnings=(warning,) if bound else ())
    regions = [
        region
        for (problem, _), result in zip(parts, results, strict=True)
        for region in _among(joint.inputs, problem.inputs, result.own_regions)
    ]
    if joint.modes and is_pooled(joint, settings):
        union = guided(joint, settings, runner, known=_guidance(joint, parts, settings, runner))
    elif is_pooled(joint, settings):
        solved = [(problem, result) for (problem, _), result in zip(parts, results, strict=True)]
        sampler = Sampler.over(pooled_regions(joint, solved), joint.dimension, settings.seed)
        # The year's samples follow, so these only have to start them off.
        tally = sample(joint, sampler, replace(settings, cov=2 * settings.cov), runner, stage="pooled")
        single = summarise(tally, sampler, replace(settings, cov=2 * settings.cov), "auto")
        union = compounded(joint, single, settings, runner, search=False)
    else:
        union = estimate(joint, settings, runner, near=regions, like=like)
    union = union.within(max(result.pf for result in results), sum(result.pf for result in results))
    if settings.method in COUNTING or settings.samples:
        return union
    return _as_sure_as(union, results)


def _as_sure_as(union: Estimate, results: Sequence[Estimate]) -> Estimate:
    """What a check could not rule out, the system cannot either."""
    unresolved = sum(result.interval[1] - result.pf for result in results if not result.converged)
    low, high = union.interval
    converged = unresolved <= max(high - union.pf, 0.0)
    warnings = () if converged else ("not converged: a check that did not converge could change this.",)
    return replace(
        union,
        interval=(low, min(high + unresolved, 1.0)),
        converged=union.converged and converged,
        warnings=(*union.warnings, *warnings),
    )


def is_pooled(joint: Problem, settings: Settings) -> bool:
    """Whether the system is sampled on its checks' regions alone, which each searched for its own year."""
    if settings.method in COUNTING or settings.samples:
        return False
    return bool(joint.modes) or (joint.inputs.events_per_year > 1 and settings.budget >= CHEAP_COUNT)


def system_life(
    joint: Problem,
    annual: Estimate,
    lives: Sequence[tuple[Problem, Estimate]],
    years: int,
    settings: Settings,
    runner: Runner,
) -> Estimate:
    """For a system that `is_pooled`, on the regions that its checks' `lives` searched for."""
    if joint.modes:
        known = replace(annual, guidance=tuple(_guidance(joint, lives, settings, runner, years)))
    else:
        regions = pooled_regions(joint, lives)
        known = replace(annual, regions=regions, own_regions=regions)
    life = lifetime(joint, known, years, settings, runner, search=False)
    return _as_sure_as(life, [each for _, each in lives])


def _guidance(
    joint: Problem,
    parts: Sequence[tuple[Problem, Estimate]],
    settings: Settings,
    runner: Runner,
    years: int = 1,
) -> list[Guidance]:
    """That of each of the checks' modes, among the inputs of all."""
    return [
        each.among(
            _among(joint.inputs, problem.inputs, each.regions),
            [joint.inputs.names.index(name) for name in problem.inputs.names],
            joint.dimension,
        )
        for problem, result in parts
        for each in guidance_of(problem, result, settings, runner, years)
    ]


def pooled_regions(joint: Problem, parts: Sequence[tuple[Problem, Estimate]]) -> tuple[Region, ...]:
    """The checks' regions, with masses that sum to each one's pf. Common failures lie about the origin."""
    regions: list[Region] = []
    for problem, result in parts:
        own = _among(joint.inputs, problem.inputs, failure_regions(problem, result, 0))
        own = own or [Region(np.zeros(joint.dimension), 1.0, Shape.round(joint.dimension))]
        total = sum(region.mass for region in own) or 1.0
        regions += [replace(region, mass=result.pf * region.mass / total) for region in own if result.pf]
    return tuple(merged(regions))


def _among(joint: RandomInputs, own: RandomInputs, regions: Sequence[Region]) -> list[Region]:
    """One check's regions among the inputs of all."""
    if not regions:
        return []
    rows = [joint.names.index(name) for name in own.names]
    # Not the inputs' own method, which would hold an input that is given a value.
    outer, inner = (RandomInputs.correlated(each, np.eye(each.dimension)) for each in (joint, own))
    if np.allclose(outer[np.ix_(rows, rows)], inner):
        return [region.embedded(rows, joint.dimension) for region in regions]
    # An input that is correlated with another check's takes the same value at another point.
    turn = np.linalg.pinv(outer[rows]) @ inner
    return [replace(region, centre=turn @ region.centre, shape=None) for region in regions]
