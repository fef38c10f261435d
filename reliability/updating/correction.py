"""Estimates corrected for what a posterior's map leaves out.

A map follows the likelihood exactly along its ridges. Where it also varies across them, the failed samples
are weighted by the rest, which is mild. The error of that, and of a sampled ridge, widens the interval.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..compound.years import gains
from ..estimate import Estimate, Settings
from ..estimators.weighted import Z95
from ..problem import Problem
from ..running import stream
from .inputs import UpdatedInputs
from .posterior import Posterior

# Under this key, an estimate's details have the `factor` and its relative standard `error`.
CORRECTION = "evidence_correction"
# At the usual cov: the points, the likelihoods drawn at them, and the evaluations that those may take.
_POINTS, _FEWEST_LIKELIHOODS, _MOST_LIKELIHOODS, _BUDGET = 4096, 512, 65_536, 500_000
_MOST_FOLLOWED = 2048
# Fewer samples that agree with the evidence give no standard error to rely on.
_FEWEST_AGREEING = 20
_ROUGH = 1.5
# A correction by more than this factor, and than its own error, is told.
_LARGE = 1.2
_UNCORRECTED = (
    "FORM and SORM take the evidence through an approximate map, without the correction that sampling "
    "makes, so pf may be too low or too high. Use the method auto."
)


def corrected(
    problem: Problem, estimate: Estimate, settings: Settings, year: Estimate | None = None, years: int = 1
) -> Estimate:
    """An estimate for several `years` comes with that for one `year`."""
    inputs = problem.inputs
    if not isinstance(inputs, UpdatedInputs):
        return estimate
    if estimate.approximate and not all(posterior.exact for posterior, _ in inputs.part_rows):
        return replace(estimate, warnings=tuple(dict.fromkeys((*estimate.warnings, _UNCORRECTED))))
    if estimate.approximate or not 0 < estimate.pf < 1:
        return estimate
    parts = [(posterior, rows) for posterior, rows in inputs.part_rows if posterior.is_uncertain]
    factor, variance = 1.0, 0.0
    for posterior, rows in parts:
        size, evaluations = _effort(posterior, settings)
        points, shares = _failures(problem, estimate, year, years, size)
        if not shares.sum() > 0:
            return _unverified(estimate)
        variance += float(np.average(posterior.errors(points[rows]), weights=shares)) ** 2
        if not posterior.exact:
            own = _among_failures(posterior, points[rows], shares, evaluations, settings)
            usual = _overall(posterior, size, evaluations, settings)
            if not (own and usual):
                return _unverified(estimate)
            factor, variance = factor * own[0] / usual[0], variance + own[1] ** 2 + usual[1] ** 2
    return _scaled(estimate, factor, math.sqrt(variance), settings) if variance > 1e-8 else estimate


def as_its_parts(union: Estimate, parts: Sequence[Estimate], shares: Array, settings: Settings) -> Estimate:
    """A union of corrected `parts`, whose own samples were not. It has so much of its pf from each."""
    if not (any(CORRECTION in each.details for each in parts) and shares.sum() > 0):
        return union
    own = [each.details.get(CORRECTION, {"factor": 1.0, "error": 0.0}) for each in parts]
    factor, error = (np.average([each[key] for each in own], weights=shares) for key in ("factor", "error"))
    return _scaled(union, float(factor), float(error), settings)


def _effort(posterior: Posterior, settings: Settings) -> tuple[int, int]:
    """The most points, and the most likelihoods to be drawn at them all."""
    cost = sum(evidence.cost for evidence, fit in posterior.fits if not fit.exact) or 1
    effort = min((0.05 / min(settings.cov, 0.05)) ** 2, 25)
    most = int(effort * np.clip(_BUDGET / cost, _FEWEST_LIKELIHOODS, _MOST_LIKELIHOODS))
    return min(most, int(effort * _POINTS)), most


def _failures(
    problem: Problem, estimate: Estimate, year: Estimate | None, years: int, most: int
) -> tuple[Array, Array]:
    """Failed points and their shares. A life that was counted, or of which few were followed, has too few."""
    own = np.maximum(estimate.weights, 0)
    borrowed = year is not None and np.array_equal(estimate.points, year.points)
    one = (year or estimate).single or year
    if not (one and problem.inputs.yearly and (borrowed or _effective(own) < _effective(one.weights) / 2)):
        failed = replace(estimate, weights=own).thinned(most)
        return failed.points, failed.weights
    failed = replace(one, weights=np.maximum(one.weights, 0)).thinned(min(most, _MOST_FOLLOWED))
    return failed.points, failed.weights * gains(problem, failed.points, years)[0]


def _effective(weights: Array) -> float:
    """The number of equal weights that would be as precise."""
    return float(weights.sum() ** 2 / np.square(weights).sum()) if weights.any() else 0.0


def _among_failures(
    posterior: Posterior, points: Array, shares: Array, most: int, settings: Settings
) -> tuple[float, float] | None:
    """The draws at each point double for as long as that helps, since the points' own scatter stays."""
    rng = stream(settings.seed, "correction")
    result: tuple[float, float] | None = None
    drawn: Array = np.empty((0, shares.size))
    repeats = max(min(most, _POINTS) // shares.size, 1)
    while not drawn.size or 2 * drawn.size <= most:
        more = posterior.weights(np.tile(points, len(drawn) or repeats), rng)
        drawn = np.vstack([drawn, more.reshape(-1, shares.size)])
        if _effective(drawn * shares) >= _FEWEST_AGREEING:
            last, result = result, _mean(drawn.mean(axis=0), shares)
            if result[1] <= settings.cov / 4 or (last and result[1] > 0.9 * last[1]):
                break
    return result


def _overall(posterior: Posterior, size: int, most: int, settings: Settings) -> tuple[float, float] | None:
    """Every estimate shares this, so it is made more precise than theirs."""
    if (key := (_overall, settings.seed, settings.cov)) not in posterior.memo:
        rng, drawn, result = stream(settings.seed, "normaliser"), [], None
        for _ in range(4 * most // size):
            drawn.append(posterior.weights(rng.standard_normal((len(posterior.names), size)), rng))
            if _effective(every := np.concatenate(drawn)) >= _FEWEST_AGREEING:
                result = _mean(every, np.ones(every.size))
                if result[1] <= settings.cov / 8:
                    break
        posterior.memo[key] = result
    mean: tuple[float, float] | None = posterior.memo[key]
    return mean


def _mean(values: Array, shares: Array) -> tuple[float, float]:
    """With its relative standard error."""
    mean = float(np.average(values, weights=shares))
    return mean, float(np.linalg.norm(shares * (values - mean)) / shares.sum()) / mean


def _scaled(estimate: Estimate, factor: float, error: float, settings: Settings) -> Estimate:
    pf, (low, high) = min(estimate.pf * factor, 1.0), estimate.interval
    below = math.hypot(math.log(estimate.pf / low), Z95 * error) if low else math.inf
    above = math.hypot(math.log(high / estimate.pf), Z95 * error)
    cov = math.hypot(estimate.cov, error)
    rough = estimate.converged and error > _ROUGH * max(settings.cov, estimate.cov)
    warning = (
        f"not converged: the weight of the evidence is known only to {error:.0%}, which the interval holds."
    )
    large = abs(math.log(factor)) > math.log(_LARGE) + Z95 * error
    note = (
        f"the limit state is strongly curved, so pf was corrected for the evidence by ×{factor:.2g}. "
        "Rankings and the inputs' posteriors have no such correction, and are rough."
    )
    return replace(
        estimate,
        pf=pf,
        interval=(pf * math.exp(-below), min(pf * math.exp(above), 1.0)),
        cov=cov,
        converged=estimate.converged and not rough,
        history=tuple(
            (count, min(factor * value, 1.0), min(factor * least, 1.0), min(factor * most, 1.0))
            for count, value, least, most in estimate.history
        ),
        warnings=(*estimate.warnings, *[warning] * rough, *[note] * large),
        details={**estimate.details, CORRECTION: {"factor": factor, "error": error}},
    )


def _unverified(estimate: Estimate) -> Estimate:
    warning = (
        "not converged: hardly any failed sample agrees with the evidence, so pf may be far lower than this. "
        "The interval has been widened, which is a judgement and not a statistic."
    )
    interval = (0.0, min(10 * estimate.interval[1], 1.0))
    return replace(estimate, interval=interval, converged=False, warnings=(*estimate.warnings, warning))
