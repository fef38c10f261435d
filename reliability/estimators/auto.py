"""The default estimator: count failures while they are common, or else find and sample their regions."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..estimate import Estimate, Settings
from ..problem import BLOCK_SIZE, Problem
from ..running import Runner, stream
from ..search.explore import LEVEL_SIZE, WIDENINGS, Fit, adapt, explore
from ..search.levels import DEEPEST, Descent
from ..search.probe import Probe
from ..search.regions import Region, cluster
from .counting import binomial_interval, monte_carlo
from .reuse import reaches
from .weighted import HEAVIEST_SHARE, Sampler, early_stages, heaviest_share, sample, summarise

# Counting needs no search to go right, so it is used whenever it takes no more samples than a search.
CHEAP_COUNT = 100_000
# The least upper bound that is claimed when no failure is found.
LEAST_BOUND = 1e-12
# Over cov squared, this is 64,000 samples at the usual cov.
_SPARE_COUNT = 160
_BLIND_COUNT = 1_000_000
_ATTEMPTS = 3
# The variance of one sample, over pf squared, at which each attempt gives its mixture up.
_PATIENCE = (200, 1000, 10_000)
# The factor by which an interval or a bound that rests on a rough search is widened.
_ALLOWANCE = 10
# Samples are reused only within this factor of the pf that they were fitted to.
_ALIKE = 5.0


def auto(
    problem: Problem,
    settings: Settings,
    runner: Runner,
    near: Sequence[Region] = (),
    like: Estimate | None = None,
) -> Estimate:
    """The search is made in full, whatever is known of other problems with the same inputs.

    `near` are their failure regions. `like` is an estimate whose samples are reused if they reach all that
    the search finds, so that the two share their error.
    """
    if settings.samples or settings.budget < CHEAP_COUNT:
        return monte_carlo(problem, settings, runner)
    rng = stream(settings.seed, "search")
    u = rng.standard_normal((problem.dimension, BLOCK_SIZE))
    margins = problem.margins(u)
    probe = Probe(problem, evaluations=BLOCK_SIZE)
    rough = float(np.mean(margins < 0))
    if rough > 0.1 or _count_needed(rough, settings) <= CHEAP_COUNT:
        # Samples are cheap here, so some are spent on doing better than was asked.
        affordable = settings.cov * math.sqrt(_count_needed(rough, settings) * settings.cov**2 / _SPARE_COUNT)
        return _counted(probe, settings, runner, cov=min(max(affordable, settings.cov / 2), settings.cov))

    regions, descent = explore(probe, u, margins, rng, near)
    if (
        like
        and _alike(descent.probability, like)
        and regions
        and (reused := _reused(probe, regions, descent, like, settings, runner, rng))
    ):
        return reused
    fit = adapt(probe, regions, rng) if regions else Fit((), 0.0, math.inf)
    if not fit.pf and not descent.points.size:
        return _nothing_found(probe, descent, settings, runner)
    if probe.undefined is not None and fit.pf < LEAST_BOUND / 100:
        return _bounded(probe, LEAST_BOUND, "the search found none that is likely enough to measure")
    return _sampled(probe, fit, descent, settings, runner, rng)


def _reused(
    probe: Probe,
    regions: Sequence[Region],
    descent: Descent,
    like: Estimate,
    settings: Settings,
    runner: Runner,
    rng: np.random.Generator,
) -> Estimate | None:
    """The estimate on the samples of `like`, unless the problem's own search contradicts them."""
    fit = adapt(probe, regions, rng, rounds=1)
    sampler = Sampler.over(like.regions, probe.dimension, settings.seed)
    budget = min(2 * like.samples, settings.budget - probe.evaluations)
    if not (
        budget > 0 and _alike(fit.pf, like) and reaches(sampler, like.samples, fit.failures, fit.pf, like.cov)
    ):
        return None
    tally = sample(probe.problem, sampler, replace(settings, budget=budget), runner, stage="near")
    result = summarise(tally, sampler, settings, "auto", probe.evaluations)
    probe.evaluations = result.evaluations
    if not result.converged or _contradiction(result, sampler, descent):
        return None
    return replace(result, own_regions=fit.regions, warnings=_undefined_warning(probe))


def on_samples_of(like: Estimate, problem: Problem, settings: Settings, runner: Runner) -> Estimate | None:
    """A trial with no search of its own, and so never `converged`. None if the samples do not suit."""
    sampler = Sampler.over(like.regions, problem.dimension, settings.seed)
    budget = min(2 * like.samples, settings.budget)
    if budget <= 0:
        return None
    tally = sample(problem, sampler, replace(settings, budget=budget), runner, stage="trial")
    result = summarise(tally, sampler, settings, "auto", 0)
    return replace(result, converged=False) if result.converged and _alike(result.pf, like) else None


def _alike(pf: float, like: Estimate) -> bool:
    return like.pf / _ALIKE < pf < like.pf * _ALIKE


def _count_needed(pf: float, settings: Settings) -> float:
    return (1 - pf) / (pf * settings.cov**2) if pf else math.inf


def _counted(
    probe: Probe, settings: Settings, runner: Runner, most: int | None = None, *, cov: float | None = None
) -> Estimate:
    spent = probe.evaluations
    budget = max(min(settings.budget - spent, most or settings.budget), BLOCK_SIZE)
    count = monte_carlo(probe.problem, replace(settings, budget=budget, cov=cov or settings.cov), runner)
    converged = count.cov <= settings.cov
    first, pf = count.history[0][:2]
    early = [
        (stage.samples, stage.pf, *binomial_interval(stage.failures, stage.samples))
        for stage in early_stages(first, np.ones(round(first * pf)))
    ]
    return replace(
        count,
        converged=converged,
        warnings=() if converged else count.warnings,
        method="auto",
        evaluations=spent + count.evaluations,
        history=tuple((spent + row[0], *row[1:]) for row in (*early, *count.history)),
        samples=count.evaluations,
    )


def _sampled(
    probe: Probe,
    fit: Fit,
    descent: Descent | None,
    settings: Settings,
    runner: Runner,
    rng: np.random.Generator,
) -> Estimate:
    """Sample the regions afresh. Refit them if the weights are uneven or the search disagrees."""
    problem = probe.problem
    for attempt, patience in enumerate(_PATIENCE):
        left = settings.budget - probe.evaluations
        if _count_needed(fit.pf, settings) < min(left, 3 * fit.variance / settings.cov**2):
            return _counted(probe, settings, runner)
        sampler = Sampler.over(fit.regions, problem.dimension, settings.seed)
        budget = max(min(int(patience / min(settings.cov, 0.05) ** 2), left), sampler.block_size)
        tally = sample(
            problem, sampler, replace(settings, budget=budget), runner, stage=f"auto {attempt + 1}"
        )
        result = summarise(tally, sampler, settings, "auto", probe.evaluations)
        probe.evaluations = result.evaluations
        contradiction = _contradiction(result, sampler, descent)
        if result.converged and not contradiction:
            return replace(result, warnings=_undefined_warning(probe))
        if budget >= left or attempt == _ATTEMPTS - 1 or _ALLOWANCE * result.interval[1] < LEAST_BOUND:
            break
        regions, descent = _search_again(probe, result, rng)
        fit = adapt(probe, [*fit.regions, *regions], rng)
    if _count_needed(result.pf, settings) < settings.budget - probe.evaluations:
        return _counted(probe, settings, runner)
    if contradiction or heaviest_share(tally) > HEAVIEST_SHARE:
        return _unconverged(result, descent, contradiction or "a few samples carry most of the weight")
    return result


def _search_again(probe: Probe, result: Estimate, rng: np.random.Generator) -> tuple[list[Region], Descent]:
    u = rng.standard_normal((probe.dimension, BLOCK_SIZE))
    regions, descent = explore(probe, u, probe(u), rng)
    if result.pf:
        chosen = rng.choice(result.weights.size, 300, p=result.weights / result.weights.sum())
        regions += cluster(result.points[:, np.unique(chosen)], result.pf, rng)
    return regions, descent


def _contradiction(result: Estimate, sampler: Sampler, descent: Descent | None) -> str | None:
    """How the subset simulation, which used none of the mixture, contradicts the estimate, if it does."""
    if descent is None or not descent.points.size:
        return None
    # Sampling would not have stopped had it drawn so heavy a point, so it tends to stop without them.
    unseen = sampler.mixture.weights(descent.points) > HEAVIEST_SHARE * result.pf * result.samples
    if unseen.mean() * descent.probability > 0.05 * result.pf:
        return "subset simulation found failures where the weighted samples hardly reach"
    if descent.probability > result.pf * math.exp(1 + 0.5 * math.sqrt(descent.levels)):
        return f"subset simulation gave about {descent.probability:.1g}"
    return None


def _unconverged(result: Estimate, descent: Descent | None, reason: str) -> Estimate:
    other = descent.probability if descent and descent.points.size else result.pf
    high = min(_ALLOWANCE * max(result.pf * (1 + 2 * result.cov) if result.pf else 0.0, other), 1.0)
    warning = (
        f"not converged: {reason}. The interval has been widened tenfold, which is a "
        "judgement and not a statistic. Compare the methods subset and mc."
    )
    return replace(
        result, interval=(result.interval[0] / _ALLOWANCE, high or 1.0), converged=False, warnings=(warning,)
    )


def _nothing_found(probe: Probe, descent: Descent, settings: Settings, runner: Runner) -> Estimate:
    # Failure lies within the last level, whose own probability is rough and whose points are not independent.
    bound = max(_ALLOWANCE * descent.probability * binomial_interval(0, LEVEL_SIZE // 5)[1], LEAST_BOUND)
    if descent.probability > DEEPEST and bound > binomial_interval(0, _BLIND_COUNT)[1]:
        count = _counted(probe, settings, runner, _BLIND_COUNT)
        if count.pf:
            probe.evaluations = count.evaluations
            rng = stream(settings.seed, "second search")
            fit = adapt(probe, cluster(count.points, count.pf, rng), rng)
            return _sampled(probe, replace(fit, pf=fit.pf or count.pf), None, settings, runner, rng)
        flat = "the margin is flat, so it gives a search nothing to follow."
        return replace(count, warnings=(*count.warnings, flat))
    return _bounded(
        probe,
        bound,
        f"the margin was followed to {descent.lowest:.3g} at a probability of {descent.probability:.0e}, "
        f"and samples of up to {WIDENINGS[-1]:g} times the inputs' spread were all safe",
    )


def _bounded(probe: Probe, bound: float, evidence: str) -> Estimate:
    warning = (
        f"no failure found, so only an upper bound is known: pf is below {bound:.1g} ({evidence}). "
        "This assumes no narrow failure region of which the margin around it gives no sign."
    )
    return Estimate(
        pf=0.0,
        interval=(0.0, bound),
        cov=math.inf,
        method="auto",
        evaluations=probe.evaluations,
        converged=False,
        points=np.empty((probe.dimension, 0)),
        weights=np.empty(0),
        warnings=(warning, *_undefined_warning(probe)),
    )


def _undefined_warning(probe: Probe) -> tuple[str, ...]:
    if probe.undefined is None:
        return ()
    shown = ", ".join(
        f"{name} = {value:.4g}" for name, value in probe.problem.values_at(probe.undefined).items()
    )
    return (f"the margin is not a number (NaN) at inputs too unlikely to change pf, such as {shown}.",)
