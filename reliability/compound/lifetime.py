"""The probability of failure in any year of a life, in which only the yearly inputs are drawn afresh."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..arrays import Array
from ..errors import ReliabilityError
from ..estimate import Estimate, Settings
from ..estimators.counting import binomial_interval
from ..estimators.tally import Tally
from ..estimators.weighted import Reweigh, Sampler, cov_of, sample, summarise
from ..problem import BLOCK_SIZE, Problem
from ..running import Runner, stream
from ..search.probe import REACH
from ..search.regions import cluster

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


def lifetime(problem: Problem, annual: Estimate, years: int, settings: Settings, runner: Runner) -> Estimate:
    """The probability of at least one failure in `years`, given the estimate for one.

    A pipe whose lasting inputs give it an annual pf of p fails in its life with 1 − (1 − p)^years, which is
    p times the mean wait for a failure, cut off at `years`. So the answer is the annual pf times the mean
    wait among the annual failures, each followed through new years. That works however rare they are.
    """
    if not 1 <= years <= LONGEST_LIFE or years != int(years):
        raise ReliabilityError(f"the design life must be a whole number of years from 1 to {LONGEST_LIFE:,}.")
    years, rows = int(years), problem.inputs.yearly_rows
    if not rows or years == 1 or annual.pf == 1:
        result = replace(annual, warnings=())
    elif len(rows) == problem.dimension or not annual.pf or annual.approximate:
        result = _as_if_independent(annual, years, exact=len(rows) == problem.dimension)
    else:
        result = _followed(problem, annual, years, settings, runner)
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


def _followed(problem: Problem, annual: Estimate, years: int, settings: Settings, runner: Runner) -> Estimate:
    rng = stream(settings.seed, "lifetime")
    trial = annual.points[:, rng.choice(annual.weights.size, 200, p=annual.weights / annual.weights.sum())]
    pilot, cost = _wait(problem, trial, years - 1)
    if annual.pf * pilot.mean() > _COMMON:
        return replace(_whole_lives(problem, years, settings, runner), method=annual.method)
    regions = annual.regions
    if annual.method == "subset":
        regions = tuple(cluster(annual.points, annual.pf, rng, repeats=3))
    sampler = Sampler.over(regions, problem.dimension, settings.seed)
    # The samples of the annual estimate come first, so that the two differ by the later years alone.
    fewest = annual.samples or (0 if regions else annual.evaluations)
    if not annual.converged and not settings.samples:
        settings = replace(settings, budget=max(fewest, sampler.block_size))
    # Enough lives are followed to add little to the error. Few sizes are used, so like problems use the same.
    wanted = (2 * pilot.std() / pilot.mean() / max(min(annual.cov, settings.cov), settings.cov / 2)) ** 2
    lives = _FEWEST_FOLLOWED * 4 ** math.ceil(math.log(max(wanted / _FEWEST_FOLLOWED, 1), 4))
    sure = annual.pf * (settings.samples or fewest or sampler.block_size) / lives
    reweigh = _following_some(problem, years, float(pilot.mean()), sure)
    tally = sample(problem, sampler, settings, runner, stage="lifetime", fewest=fewest, reweigh=reweigh)
    followed = min(round(annual.pf * tally.sums.samples / sure), tally.sums.failures)
    result = summarise(tally, sampler, settings, annual.method, cost + followed * cost // pilot.size)
    result = replace(result, points=result.points[:, :0], weights=np.empty(0))
    if annual.converged:
        return result
    # Whatever doubt there is about one year holds for the life.
    low, high = (end * result.pf / annual.pf for end in annual.interval)
    interval = min(low, result.interval[0]), min(max(high, result.interval[1]), 1.0)
    return replace(result, interval=interval, converged=False)


def _following_some(problem: Problem, years: int, usual: float, sure: float) -> Reweigh:
    """Each failure counts the `usual` wait. Some are followed, and correct that for all, without bias.

    The chance of being followed is the weight over `sure`.
    """

    def reweigh(points: Array, weights: Array) -> Array:
        chosen = special.ndtr(_years_of(-points[0], range(1), 1)[0]) * sure < weights
        found = usual * weights
        waits = _wait(problem, points[:, chosen], years - 1)[0]
        found[chosen] += np.maximum(weights[chosen], sure) * (waits - usual)
        return found

    return reweigh


def _wait(problem: Problem, points: Array, years: int) -> tuple[Array, int]:
    """The first of `years` new years in which a pipe with each point's lasting inputs fails, or one more.

    Years are lived in growing spans, since most weak pipes fail at once. With k failures in a span of n
    years, the first is on average the (n + 1) / (k + 1)th. The evaluations are returned too.
    """
    waits, alive = np.full(points.shape[1], years + 1.0), np.arange(points.shape[1])
    lived = evaluations = 0
    while lived < years and alive.size:
        span = min(4 + 3 * lived, years - lived)
        failures = _failing_years(problem, points[:, alive], range(lived, lived + span))
        waits[alive[failures > 0]] = lived + (span + 1) / (failures[failures > 0] + 1)
        alive, lived, evaluations = alive[failures == 0], lived + span, evaluations + span * alive.size
    return waits, evaluations


def _failing_years(problem: Problem, points: Array, years: range) -> Array:
    rows, lives = problem.inputs.yearly_rows, max(BLOCK_SIZE // len(years), 1)
    counts = np.zeros(points.shape[1])
    for start in range(0, counts.size, lives):
        part = np.clip(points[:, start : start + lives], -REACH, REACH)
        u = np.repeat(part, len(years), axis=1)
        u[rows] = _years_of(points[0, start : start + lives], years, len(rows))
        counts[start : start + lives] = (problem.margins(u) < 0).reshape(-1, len(years)).sum(axis=1)
    return counts


def _years_of(keys: Array, years: range, inputs: int) -> Array:
    """Standard normal numbers from SplitMix64, seeded by the bits of each key.

    So a sample lives through the same years whichever others fail, which keeps a curve of pf smooth.
    """

    def mixed(bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
        bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
        return bits ^ bits >> np.uint64(31)

    places = 1 + np.arange(inputs * years.start, inputs * years.stop, dtype=np.uint64)
    counters = places.reshape(-1, inputs).T * np.uint64(0x9E3779B97F4A7C15)
    # The key's last bits are dropped, since they can differ between processors.
    seeds = mixed(np.ascontiguousarray(keys, dtype=np.float64).view(np.uint64) >> np.uint64(20))
    bits = mixed(seeds[:, None] + counters[:, None, :]).reshape(inputs, -1)
    return np.asarray(special.ndtri(((bits >> np.uint64(12)) + 0.5) * 2.0**-52))


def _whole_lives(problem: Problem, years: int, settings: Settings, runner: Runner) -> Estimate:
    lives = max(min(BLOCK_SIZE, 2**16 // years), 100)
    total = settings.samples or max(settings.budget // years, lives)

    def block(index: int) -> Tally:
        rng = stream(settings.seed, "lives", index)
        u = rng.standard_normal((problem.dimension, min(lives, total - index * lives)))
        return Tally.of_block(u.shape[1], u[:, _wait(problem, u, years)[0] < years + 1])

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
