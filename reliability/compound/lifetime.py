"""The probability of failure in any year of a life, in which only the yearly inputs are drawn afresh."""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from ..arrays import Array
from ..errors import ReliabilityError
from ..estimate import Estimate, Settings
from ..estimators.counting import binomial_interval
from ..estimators.tally import Tally
from ..estimators.weighted import Reweigh, cov_of, sample, summarise
from ..problem import BLOCK_SIZE, Problem
from ..running import Runner, stream
from ..search.regions import cluster
from .life_search import plan_samples
from .years import wait, years_of

LONGEST_LIFE = 10_000
# Above this, whole lives are simulated and counted.
_COMMON = 0.3
_FEWEST_FOLLOWED = 500


def independent_years(pf: float, years: int) -> float:
    """1 − (1 − pf)^years, which is the upper bound: inputs that last for life make years fail together.

    >>> round(independent_years(1.937e-2, 30), 3)
    0.444
    """
    return -math.expm1(years * math.log1p(-pf)) if pf < 1 else 1.0


def lifetime(
    problem: Problem,
    annual: Estimate,
    years: int,
    settings: Settings,
    runner: Runner,
    like: Estimate | None = None,
) -> Estimate:
    """The probability of at least one failure in `years`, given the estimate for one.

    A pipe whose lasting inputs give it an annual pf of p fails in its life with 1 − (1 − p)^years, which is
    p times the mean wait for a failure, cut off at `years`. So the answer is the annual pf times the mean
    wait among the annual failures, each followed through new years. That works however rare they are.
    The samples are the annual estimate's, or else those of the life `like`, if they serve.
    """
    if not 1 <= years <= LONGEST_LIFE or years != int(years):
        raise ReliabilityError(f"the design life must be a whole number of years from 1 to {LONGEST_LIFE:,}.")
    years, rows = int(years), problem.inputs.yearly_rows
    if not rows or years == 1 or annual.pf == 1:
        result = replace(annual, warnings=())
    elif len(rows) == problem.dimension or not annual.pf or annual.approximate:
        result = _as_if_independent(annual, years, exact=len(rows) == problem.dimension)
    else:
        result = _followed(problem, annual, years, settings, runner, like)
    label = {"approximation": True} if annual.approximate else {}
    bound = independent_years(annual.pf, years) if rows else annual.pf
    return replace(result.within(annual.pf, bound), details={**label, "years": years, "upper_bound": bound})


def _as_if_independent(annual: Estimate, years: int, *, exact: bool) -> Estimate:
    low, high = annual.interval
    pf = independent_years(annual.pf, years)
    return replace(
        annual,
        pf=pf,
        interval=(independent_years(low, years) if exact else low, independent_years(high, years)),
        cov=annual.cov * years * annual.pf * (1 - annual.pf) ** (years - 1) / pf
        if 0 < pf < 1
        else annual.cov,
        history=(),
        warnings=("the lifetime pf is only the upper bound from independent years.",)
        if pf and not exact
        else (),
    )


def _followed(
    problem: Problem, annual: Estimate, years: int, settings: Settings, runner: Runner, like: Estimate | None
) -> Estimate:
    rng = stream(settings.seed, "lifetime")
    trial = annual.points[:, rng.choice(annual.weights.size, 200, p=annual.weights / annual.weights.sum())]
    pilot, cost = wait(problem, trial, years - 1)
    usual = float(pilot.mean())
    if annual.pf * usual > _COMMON:
        count = _whole_lives(problem, years, settings, runner)
        # A route's union is steered by where each life fails.
        count = replace(count, points=annual.points, weights=annual.weights, own_regions=annual.own_regions)
        return replace(count, method=annual.method)
    if annual.method == "subset":
        regions = tuple(cluster(annual.points, annual.pf, rng, repeats=3))
        annual = replace(annual, regions=regions, own_regions=regions)
    cov = max(min(annual.cov, settings.cov), settings.cov / 2)
    # One long wait in the pilot must not make the life look likelier, and a missed mode slighter, than it is.
    least = max(usual - 2 * float(pilot.std()) / math.sqrt(pilot.size), 1.0)
    plan = plan_samples(problem, annual, like, years, least, cov, settings.seed)
    samples = max(plan.fewest, plan.sampler.block_size)
    if not annual.converged and not settings.samples:
        settings = replace(settings, budget=samples)
    # Enough lives are followed to add little to the error, and to meet a mode that is rare among the annual
    # failures but waits out the whole life. Few sizes are used, so like problems use the same.
    wanted = max((2 * pilot.std() / usual / cov) ** 2, _FEWEST_FOLLOWED / 2 * years / usual)
    lives = _FEWEST_FOLLOWED * 4 ** math.ceil(math.log(max(wanted / _FEWEST_FOLLOWED, 1), 4))
    sure = annual.pf * (settings.samples or plan.fewest or samples) / lives
    reweigh = _following_some(problem, years, usual, sure)
    tally = sample(
        problem, plan.sampler, settings, runner, stage="lifetime", fewest=plan.fewest, reweigh=reweigh
    )
    followed = min(round(annual.pf * tally.sums.samples / sure), tally.sums.failures)
    spent = plan.evaluations + cost + followed * cost // pilot.size
    method = annual.method if plan.sampler.regions is annual.regions else "auto"
    result = summarise(tally, plan.sampler, settings, method, spent)
    # A life that was followed can correct the others downward, with a negative weight.
    result = replace(result, weights=np.maximum(result.weights, 0), own_regions=plan.own_regions)
    if annual.converged:
        return result
    # An annual estimate that did not converge passes its wide interval on to the life.
    low, high = (end * result.pf / annual.pf for end in annual.interval)
    interval = min(low, result.interval[0]), min(max(high, result.interval[1]), 1.0)
    return replace(result, interval=interval, converged=False)


def _following_some(problem: Problem, years: int, usual: float, sure: float) -> Reweigh:
    """Each failure counts the `usual` wait. Some are followed, and correct that for all, without bias.

    The chance of being followed is the weight over `sure`.
    """

    def reweigh(points: Array, weights: Array) -> Array:
        chosen = special.ndtr(years_of(-points[0], range(1), 1)[0]) * sure < weights
        weighted = usual * weights
        waits = wait(problem, points[:, chosen], years - 1)[0]
        weighted[chosen] += np.maximum(weights[chosen], sure) * (waits - usual)
        return weighted

    return reweigh


def _whole_lives(problem: Problem, years: int, settings: Settings, runner: Runner) -> Estimate:
    lives = max(min(BLOCK_SIZE, 2**16 // years), 100)
    total = settings.samples or max(settings.budget // years, lives)

    def block(index: int) -> Tally:
        rng = stream(settings.seed, "lives", index)
        u = rng.standard_normal((problem.dimension, min(lives, total - index * lives)))
        return Tally.of_block(u.shape[1], u[:, wait(problem, u, years)[0] < years + 1])

    def completion(tally: Tally) -> float:
        # A count is sharper than was asked for, as the rarer lives are.
        return 0.0 if settings.samples else (settings.cov / 3 / max(cov_of(tally.sums), 1e-12)) ** 2

    stage = f"{problem.name}: lives"
    sums = runner.accumulate(
        block, Tally.merged, Tally(), blocks=-(-total // lives), completion=completion, stage=stage
    ).sums
    cov = cov_of(sums)
    short = (
        f"not converged: {sums.samples:,} lives gave a cov of {cov:.2g}, not the {settings.cov:g} asked for."
    )
    return Estimate(
        pf=sums.pf,
        interval=binomial_interval(sums.failures, sums.samples),
        cov=cov,
        method="mc",
        evaluations=sums.samples * years,
        converged=cov <= settings.cov,
        points=np.empty((problem.dimension, 0)),
        weights=np.empty(0),
        warnings=() if cov <= settings.cov else (short,),
    )
