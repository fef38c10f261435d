"""What drives failure, as against the margin's variance, from the failed samples of an estimate."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Array
from ..distributions import Distribution, Gamma, Lognormal, Truncated
from ..errors import ReliabilityError
from ..estimate import Estimate
from ..estimators.weighted import Z95
from ..problem import Problem
from ..running import stream
from ..search.design_points import find_design_points
from ..search.probe import Probe
from .result import Index, Ranking

# The cov to ask of the estimate, so that it leaves enough failed samples.
RANKING_COV, COSTLY_RANKING_COV = 0.015, 0.05
_FEWEST_FAILURES = 100
_BINS_PER_STD = 6
_MOST_BINS = 200
_JACKKNIFE_GROUPS = 20
_STEP = 0.02
_TAPERED_SHARE = 0.04


@dataclass(frozen=True)
class FailureRanking(Ranking):
    """`indices` has four measures of each input.

    `first` is the first-order index of the failure event. `shift` is the input's mean at failure, in
    standard normal units. `mean` and `spread` are the percent change in pf when the input's mean, or its
    standard deviation, rises by 1% and the other is held. `point` is the most likely failure point.
    """

    pf: float = 0.0
    point: Mapping[str, float] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "pf": self.pf, "point": dict(self.point)}


def rank_failure(problem: Problem, estimate: Estimate, years: int = 1) -> FailureRanking:
    """The measures are empty where no sample failed, or every one did. The estimate is for `years`."""
    if estimate.approximate:
        raise ReliabilityError(f"{estimate.method} draws no samples to rank the inputs by. Use auto.")
    ranking = FailureRanking(
        "failure",
        {measure: {} for measure in ("first", "shift", "mean", "spread")},
        samples=estimate.weights.size,
        evaluations=estimate.evaluations,
        converged=False,
        pf=estimate.pf,
    )
    if not 0 < estimate.pf < 1 or estimate.weights.size < 2:
        seen = "every sample fails" if estimate.pf == 1 else "no failure, or only one, was found"
        return replace(ranking, warnings=(f"{seen}, so there is nothing to rank.",))

    inputs, weights = problem.inputs, estimate.weights / estimate.weights.sum()
    scores = inputs.correlated(estimate.points)
    # The slope of minus the log density against each score.
    pulls = np.linalg.pinv(inputs.correlated(np.eye(problem.dimension))).T @ estimate.points
    groups = stream(0, "jackknife").permutation(weights.size) % _JACKKNIFE_GROUPS
    measures: dict[str, dict[str, Index]] = {measure: {} for measure in ranking.indices}
    for (name, marginal), z, pull in zip(inputs.marginals.items(), scores, pulls, strict=True):
        if name in problem.seeds:
            continue
        draws = years * (name in inputs.yearly) or 1
        draws *= inputs.events_per_year if inputs.classes and name in inputs.classes.own else 1
        measures["first"][name] = _first_order(z, weights, groups, estimate, draws)
        measures["shift"][name] = _average(z, weights)
        for measure in ("mean", "spread"):
            measures[measure][name] = _average(_elasticity(marginal, measure, z, pull, weights), weights)

    warnings = list(estimate.warnings)
    enough = 1 / float(weights @ weights) >= _FEWEST_FAILURES
    if not enough:
        warnings.append("there are too few failed samples for a sound ranking. Ask for a smaller cov.")
    if correlated := [" + ".join(group) for group in inputs.groups if len(group) > 1]:
        warnings.append(
            f"correlated inputs ({'; '.join(correlated)}) each have an index that includes what acts "
            "through the others."
        )
    probe = Probe(problem)
    # A margin that is random within a sample has no design point, so its failures' centre is given.
    likeliest = estimate.points @ weights if problem.modes else _most_likely(probe, estimate.points)
    point = {name: value for name, value in problem.values_at(likeliest).items() if name not in problem.seeds}
    return replace(
        ranking,
        indices={
            measure: dict(sorted(by_input.items(), key=lambda item: -abs(item[1].value)))
            for measure, by_input in measures.items()
        },
        evaluations=estimate.evaluations + probe.evaluations,
        converged=estimate.converged and enough,
        warnings=tuple(warnings),
        point=point,
    )


def _average(values: Array, weights: Array) -> Index:
    mean = float(weights @ values)
    reach = Z95 * float(np.linalg.norm(weights * (values - mean)))
    return Index(mean, (mean - reach, mean + reach))


def _first_order(z: Array, weights: Array, groups: Any, estimate: Estimate, draws: int) -> Index:
    """Var P(F | z) / Var 1_F, which by Bayes' rule is pf / (1 − pf) × (∫ f(z | F)² / φ(z) dz − 1).

    The integral is over a histogram, with no sample paired with itself, since that would inflate it. An
    input with several `draws`, one for each storm or year, gets the sum of their indices. Each draw is behind
    1 / `draws` of the failures.
    """
    spread = math.sqrt(weights @ (z - weights @ z) ** 2)
    bins = int(np.clip(_BINS_PER_STD * np.ptp(z) / max(spread, 1e-12), 1, _MOST_BINS))
    edges = np.linspace(z.min(), z.max(), bins + 1)
    chances = np.where(edges[:-1] > 0, -np.diff(special.ndtr(-edges)), np.diff(special.ndtr(edges)))
    cells = groups * bins + np.minimum(np.searchsorted(edges, z, side="right") - 1, bins - 1)

    def sums(values: Array) -> Array:
        """Each bin's total: of all samples, and then without each group."""
        by_group = np.bincount(cells, values, _JACKKNIFE_GROUPS * bins).reshape(-1, bins)
        return np.asarray(by_group.sum(axis=0) - np.vstack([np.zeros(bins), by_group]))

    mass, squares = sums(weights), sums(weights**2)
    pairs = np.maximum(mass.sum(axis=1) ** 2 - squares.sum(axis=1), 1e-300)
    integrals = (np.maximum(mass**2 - squares, 0) / np.maximum(chances, 1e-300)).sum(axis=1) / pairs
    values = estimate.pf / (1 - estimate.pf) * (integrals - 1) / draws
    value = float(values[0])
    error = math.sqrt(
        (_JACKKNIFE_GROUPS - 1) * values[1:].var() + (value * estimate.cov / (1 - estimate.pf)) ** 2
    )
    reach = float(special.stdtrit(_JACKKNIFE_GROUPS - 1, 0.975)) * error
    low, value, high = np.clip([value - reach, value, value + reach], 0, 1).tolist()
    return Index(value, (low, high))


def _elasticity(marginal: Distribution, measure: str, z: Array, pull: Array, weights: Array) -> Array:
    """Values whose mean over the failures is d ln pf / d ln θ.

    A change of θ moves each normal score at a speed v, and Stein's identity gives E[v · pull − v′ | F].
    Where an end of the distribution moves, v has no bound, and the identity would miss the probability that
    crosses the end. Tapering v over the outermost samples spreads that crossing among them.
    """
    order = np.argsort(z)
    inner = np.interp([_TAPERED_SHARE, 1 - _TAPERED_SHARE], np.cumsum(weights[order]), z[order])
    usual = np.abs(_speed(marginal, measure, np.array([-1.0, 0.0, 1.0]))).max()
    moving = ~(np.abs(_speed(marginal, measure, np.array([-7.0, 7.0]))) < 1e3 * usual)

    def tapered(at: Array) -> Array:
        speed = _speed(marginal, measure, at)
        for side, edge, moves in zip((1, -1), inner, moving, strict=True):
            if moves:
                speed *= np.minimum(special.ndtr(side * at) / min(special.ndtr(side * edge), 0.02), 1)
        return np.where(np.isfinite(speed), speed, 0.0)

    return tapered(z) * pull - (tapered(z + _STEP) - tapered(z - _STEP)) / (2 * _STEP)


def _speed(marginal: Distribution, measure: str, z: Array) -> Array:
    """How fast a value moves with the logarithm of the mean or the spread, in units of its normal score."""
    with np.errstate(all="ignore"):
        change = (_changed(marginal, measure, 1.001, z) - _changed(marginal, measure, 0.999, z)) / 0.002
        slope = (marginal.from_normal(z + _STEP) - marginal.from_normal(z - _STEP)) / (2 * _STEP)
        return np.asarray(change / slope)


def _changed(marginal: Distribution, measure: str, factor: float, z: Array) -> Array:
    """Lognormal and gamma inputs stay so. Any other is shifted, or stretched about its mean, as a whole."""
    mean, std = marginal.moments
    new_mean, new_std = (factor * mean, std) if measure == "mean" else (mean, factor * std)
    uncut = (
        isinstance(marginal, Truncated) and marginal.parent.share_outside(marginal.low, marginal.high) < 1e-9
    )
    family = marginal.parent if isinstance(marginal, Truncated) and uncut else marginal
    if isinstance(family, Lognormal):
        return Lognormal(new_mean, new_std).from_normal(z)
    if isinstance(family, Gamma):
        return Gamma((new_mean / new_std) ** 2, new_std**2 / new_mean).from_normal(z)
    return new_mean + new_std / std * (marginal.from_normal(z) - mean)


def _most_likely(probe: Probe, points: Array) -> Array:
    """The design point that the likeliest failed samples lead to, or else the likeliest of them."""
    if probe(np.zeros((probe.dimension, 1)))[0] < 0:
        return np.zeros(probe.dimension)
    nearest = points[:, np.argsort(np.square(points).sum(axis=0))[:8]]
    designs = find_design_points(probe, nearest, steps=60, tolerance=1e-3)
    return min([*(design.point for design in designs), nearest[:, 0]], key=lambda point: float(point @ point))
