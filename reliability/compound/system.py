"""The probability that any of several checks fails."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ..arrays import Array, Draws
from ..estimate import Estimate, Settings
from ..estimators import COUNTING, estimate
from ..inputs import RandomInputs
from ..problem import Problem
from ..running import Runner
from ..search.regions import Region


def any_of(problems: Sequence[Problem], inputs: RandomInputs, name: str = "system") -> Problem:
    """The problem that fails when any of `problems` does. `inputs` holds all of theirs."""

    def least(draws: Draws) -> Array:
        margins = (each.margin({key: draws[key] for key in each.inputs.names}) for each in problems)
        return np.asarray(reduce(np.minimum, margins))

    return Problem(inputs, least, name)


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
    union = estimate(joint, settings, runner, near=regions, like=like)
    union = union.within(max(result.pf for result in results), sum(result.pf for result in results))
    if settings.method in COUNTING or settings.samples:
        return union
    # What a check could not rule out, the system cannot either.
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
