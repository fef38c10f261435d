"""From one draw of the inputs to many: failed draws are followed through the other events and years."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Indices
from ..estimate import Estimate, Settings
from ..estimators.weighted import Sampler, sample, summarise
from ..problem import Problem
from ..running import Runner, stream
from ..search.regions import Region, cluster
from .life_search import Plan, plan_samples
from .years import gains, uniforms

# Above this pf, whole years or lives are simulated and counted.
COMMON = 0.3
# Above this pf of one draw, plain samples serve.
_PLAIN = 0.05
PILOT_SIZE = 200
_FEWEST_FOLLOWED = 500
# A mode with the greatest gain and 3% of pf is then followed three times.
_FOLLOWED_BY_RARITY = 100
# Over cov squared, the failed years that are followed to tell the classes' shares.
_SHARED_OUT = 1.0


@dataclass(frozen=True)
class Pilot:
    """The `gains` of a few failed draws, which took `evaluations`. `pf` is that of one draw."""

    gains: Array
    evaluations: int
    pf: float
    rng: np.random.Generator

    @classmethod
    def of(cls, problem: Problem, single: Estimate, years: int, seed: int) -> "Pilot":
        rng = stream(seed, "lifetime")
        chosen = rng.choice(single.weights.size, PILOT_SIZE, p=single.weights / single.weights.sum())
        return cls(*gains(problem, single.points[:, chosen], years), single.pf, rng)

    @property
    def usual(self) -> float:
        return float(self.gains.mean())

    @property
    def common(self) -> bool:
        return self.pf * self.usual > COMMON


def followed(
    problem: Problem,
    known: Estimate,
    years: int,
    pilot: Pilot,
    settings: Settings,
    runner: Runner,
    like: Estimate | None = None,
    *,
    search: bool = True,
) -> Estimate:
    """The estimate for `years`, on the samples of `known` or of `like` if they serve.

    `known` is for one draw or one year. Without a `search`, its samples are taken to serve.
    """
    if known.method == "subset":
        regions = tuple(cluster(known.points, known.pf, pilot.rng, repeats=3))
        known = replace(known, regions=regions, own_regions=regions)
    cov, usual, spread = max(min(known.cov, settings.cov), settings.cov / 2), pilot.usual, pilot.gains.std()
    # One long wait in the pilot must not make the life look likelier, and a missed mode slighter, than it is.
    least = max(usual - 2 * float(spread) / math.sqrt(PILOT_SIZE), 1.0)
    plan = Plan(Sampler.over(known.regions, problem.dimension, settings.seed), 0, known.own_regions)
    if search:
        plan = plan_samples(problem, known, like, years, least, cov, settings.seed)
    samples = max(plan.fewest, plan.sampler.block_size)
    if settings.samples:
        settings = replace(settings, samples=settings.samples * problem.inputs.events_per_year)
    elif not known.converged:
        settings = replace(settings, budget=samples)
    count = problem.inputs.events_per_year
    wanted = to_follow(pilot.gains, years, count, cov)
    some = Subsample(usual, pilot.pf * (settings.samples or plan.fewest or samples) / wanted)

    def reweigh(points: Array, weights: Array) -> Array:
        chosen = some.chosen(points, weights)
        return some.reweighed(weights, chosen, gains(problem, points[:, chosen], years)[0])

    stage = "lifetime" if years > 1 else "year"
    tally = sample(problem, plan.sampler, settings, runner, stage=stage, fewest=plan.fewest, reweigh=reweigh)
    taken = min(round(pilot.pf * tally.sums.samples / some.sure), tally.sums.failures)
    spent = plan.evaluations + pilot.evaluations + taken * pilot.evaluations // PILOT_SIZE
    method = known.method if plan.sampler.regions is known.regions else "auto"
    result = replace(
        summarise(tally, plan.sampler, settings, method, spent),
        own_regions=plan.own_regions,
        class_shares=problem.inputs.class_shares(tally.points, tally.weights),
    )
    # A life that was followed can correct the others downward, with a negative weight.
    result = replace(result, weights=np.maximum(result.weights, 0))
    if count > 1 and tally.weights.size:
        chosen, weights = some.alone(tally.points, plan.sampler.mixture.weights(tally.points), tally.weights)
        result = replace(result, points=result.points[:, chosen], weights=weights)
    if known.converged:
        return result
    # An estimate that did not converge passes its wide interval on.
    low, high = (end * result.pf / known.pf for end in known.interval)
    interval = min(low, result.interval[0]), min(max(high, result.interval[1]), 1.0)
    return replace(result, interval=interval, converged=False)


def to_follow(pilot: Array, years: int, count: int, cov: float) -> float:
    """How many failures to follow through `years` of `count` events, given the gains of a `pilot`.

    Enough to add little to the error, and to meet a mode that is rare among the failed draws but has the
    greatest gain.
    """
    usual = float(pilot.mean())
    precise, rarity = (2 * pilot.std() / usual / cov) ** 2, years * count / usual
    if count == 1:
        # Few sizes are used, so like problems use the same.
        wanted = max(precise, _FEWEST_FOLLOWED / 2 * rarity)
        return float(_FEWEST_FOLLOWED * 4 ** math.ceil(math.log(max(wanted / _FEWEST_FOLLOWED, 1), 4)))
    return float(max(precise, _FOLLOWED_BY_RARITY * rarity, _SHARED_OUT / cov**2 if years == 1 else 0))


def failure_regions(problem: Problem, result: Estimate, seed: int, years: int = 1) -> tuple[Region, ...]:
    """Those that its search found, or else that its counted failures lie in. None where they are common."""
    if result.own_regions or result.pf >= _PLAIN * years * problem.inputs.events_per_year:
        return result.own_regions
    if (result.single and result.single.pf >= _PLAIN) or not problem.dimension:
        return ()
    return tuple(cluster(result.points, result.pf, stream(seed, "regions")))


@dataclass(frozen=True)
class Subsample:
    """Each failure counts the `usual` gain. Some are followed, and correct that for all, without bias.

    The chance of being followed is the weight over `sure`.
    """

    usual: float
    sure: float

    def chosen(self, points: Array, weights: Array) -> Indices:
        return np.flatnonzero(uniforms(-points[0], range(1), 1)[0] * self.sure < weights)

    def reweighed(self, weights: Array, chosen: Indices, own_gains: Array) -> Array:
        weighted = self.usual * weights
        weighted[chosen] += np.maximum(weights[chosen], self.sure) * (own_gains - self.usual)
        return weighted

    def alone(self, points: Array, weights: Array, reweighed: Array) -> tuple[Indices, Array]:
        """The failures that were followed, and the weights with which they stand for all."""
        chosen = self.chosen(points, weights)
        return chosen, reweighed[chosen] + self.usual * np.maximum(self.sure - weights[chosen], 0)
