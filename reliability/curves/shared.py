"""Like problems estimated on one set of samples, so that a curve through them is smooth."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from ..arrays import Array
from ..estimate import Estimate, Settings
from ..estimators.auto import LEAST_BOUND
from ..estimators.reuse import reaches
from ..estimators.weighted import HEAVIEST_SHARE, Z95, Sampler
from ..problem import Problem
from ..running import Runner
from ..search.explore import Failures
from ..search.regions import Region, merged, pooled
from ..updating.correction import CORRECTION, as_its_parts

_MOST_REGIONS = 400
# Over cov squared, this is a million samples at the usual cov.
_MOST_SAMPLES_BY_COV = 2500
# Standard errors by which the shared samples may differ from a problem's own.
_AGREEMENT = 5.0
# Sampling aims at the cov over this, since all the points of a curve err together.
_SHARPER = 2


def on_shared_samples(
    problems: Sequence[Problem], own: Sequence[Estimate], settings: Settings, runner: Runner
) -> list[Estimate]:
    """Each problem again, on samples from the failure regions of all their `own` estimates by `auto`.

    Where one problem fails whenever another does, its pf is then never the smaller. A problem that these
    samples do not serve, or whose own failures they do not reach, keeps its own estimate. So does one
    that is compounded from several events or years, since a sample is only one.
    """
    names = problems[len(problems) // 2].inputs.names
    members = [
        index
        for index, (problem, alone) in enumerate(zip(problems, own, strict=True))
        if alone.method == "auto" and alone.converged and alone.pf > LEAST_BOUND
        if problem.inputs.names == names and problem.inputs.events_per_year == 1 and not alone.single
    ]
    results = list(own)
    if settings.samples or len(members) < 2:
        return results
    sampler = Sampler.over(_pooled([own[index] for index in members], len(names)), len(names), settings.seed)
    size = sampler.block_size

    def block(index: int) -> Array:
        """Of each problem's failures and then its survivals: the weights' sum, squares and largest."""
        u = sampler.draw(index, size)
        weights = sampler.mixture.weights(u)
        failed = [sampler.failures(problems[member], u) for member in members]
        return np.array([[_sums(weights[each]), _sums(weights[~each])] for each in failed])

    def merge(state: tuple[int, Array], part: Array) -> tuple[int, Array]:
        total = state[1] + part
        total[..., 2] = np.maximum(state[1][..., 2], part[..., 2])
        return state[0] + size, total

    def completion(state: tuple[int, Array]) -> float:
        return min(_completion(sums, settings.cov / _SHARPER) for sums in state[1])

    nothing: Array = np.zeros((len(members), 2, 3))
    samples, totals = runner.accumulate(
        block,
        merge,
        (0, nothing),
        blocks=math.ceil(min(_MOST_SAMPLES_BY_COV / settings.cov**2, settings.budget) / size),
        completion=completion,
        stage=f"{problems[0].name}: curve",
    )
    for index, sums in zip(members, totals, strict=True):
        alone = own[index]
        failures = Failures(alone.points, alone.weights * alone.pf / alone.weights.sum())
        if _completion(sums, settings.cov) >= 1 and reaches(
            sampler, samples, failures, alone.pf, settings.cov
        ):
            shared = _in_place_of(alone, sums, samples, alone.details.get(CORRECTION, {}).get("factor", 1.0))
            results[index] = (
                shared if shared is alone else as_its_parts(shared, [alone], np.ones(1), settings)
            )
    return results


def _pooled(estimates: Sequence[Estimate], dimension: int) -> list[Region]:
    """Each estimate's regions with the same total mass. Counted failures lie all about the origin."""
    regions = pooled(each.regions for each in estimates)
    if regions and (counted := sum(not each.regions for each in estimates)):
        regions.append(Region(np.zeros(dimension), counted))
    return merged(regions)[:_MOST_REGIONS]


def _sums(weights: Array) -> tuple[float, float, float]:
    return weights.sum(), np.square(weights).sum(), weights.max(initial=0.0)


def _odds_error(sums: Array) -> float:
    """The standard error of the logarithm of the odds of failure."""
    return math.sqrt(sum(squares / weight**2 for weight, squares, _ in sums))


def _completion(sums: Array, cov: float) -> float:
    (failing, _, heaviest), (surviving, _, _) = sums
    if not (failing and surviving):
        return float(failing > 0)
    own_cov = _odds_error(sums) * surviving / (failing + surviving)
    return float(min((cov / own_cov) ** 2, HEAVIEST_SHARE * failing / heaviest))


def _in_place_of(own: Estimate, sums: Array, samples: int, correction: float) -> Estimate:
    """The failures' weight over that of all the samples, which stays below 1 as a plain mean would not."""
    failing, surviving = sums[:, 0].tolist()
    if not surviving:
        return own
    pf, error = failing / (failing + surviving), _odds_error(sums)
    cov = error * (1 - pf)
    if abs(math.log(correction * pf / own.pf)) > _AGREEMENT * math.hypot(cov, own.cov):
        return own
    low, high = special.expit(math.log(failing / surviving) + Z95 * error * np.array([-1, 1])).tolist()
    return replace(
        own, pf=pf, interval=(low, high), cov=cov, evaluations=own.evaluations + samples, history=()
    )
