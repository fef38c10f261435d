"""The probability of failure in any year of a life, in which only the yearly inputs are drawn afresh."""

import math
from dataclasses import replace

from ..errors import ReliabilityError
from ..estimate import Estimate, Settings
from ..estimators.counting import binomial_interval
from ..estimators.tally import Tally
from ..estimators.weighted import cov_of
from ..guided.estimator import guidance_of, guided
from ..guided.planning import for_many_draws
from ..problem import BLOCK_SIZE, Problem
from ..running import Runner, stream
from .following import COMMON, Pilot, followed
from .years import wait

LONGEST_LIFE = 10_000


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
    *,
    search: bool = True,
) -> Estimate:
    """The probability of at least one failure in `years`, given the estimate for one.

    A pipe whose lasting inputs give it an annual pf of p fails in its life with 1 − (1 − p)^years, which is
    p times the mean wait for a failure, cut off at `years`. So the answer is the annual pf times the mean
    wait among the annual failures, each followed through new years. That works however rare they are.
    The samples are the annual estimate's, or else those of the life `like`, if they serve. Without a
    `search` the annual estimate's are taken to.
    """
    if not 1 <= years <= LONGEST_LIFE or years != int(years):
        raise ReliabilityError(f"the design life must be a whole number of years from 1 to {LONGEST_LIFE:,}.")
    years, rows, single = int(years), problem.inputs.yearly_rows, annual.single or annual
    if not rows or years == 1 or annual.pf == 1:
        result = replace(annual, warnings=())
    elif len(rows) == problem.dimension or not annual.pf or annual.approximate:
        result = _as_if_independent(annual, years, exact=len(rows) == problem.dimension)
    elif problem.modes:
        known = guidance_of(problem, annual, settings, runner)
        known = for_many_draws(problem, known, years, settings.seed) if search else known
        shared = annual.samples if annual.guidance and known[0].regions is annual.regions else 0
        result = guided(problem, settings, runner, years, known=known, fewest=shared)
    elif annual.pf > COMMON or (pilot := Pilot.of(problem, single, years, settings.seed)).common:
        result = _whole_lives(problem, annual, years, settings, runner)
    else:
        result = followed(problem, annual, years, pilot, settings, runner, like, search=search)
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


def _whole_lives(
    problem: Problem, annual: Estimate, years: int, settings: Settings, runner: Runner
) -> Estimate:
    draws = years * problem.inputs.events_per_year
    lives = max(min(BLOCK_SIZE, 2**16 // draws), 100)
    total = settings.samples or max(settings.budget // draws, lives)
    # A count is sharper than was asked for, as the rarer lives are, unless each year takes many events.
    aim = settings.cov / 3 if draws == years else settings.cov

    def block(index: int) -> Tally:
        rng = stream(settings.seed, "lives", index)
        u = rng.standard_normal((problem.dimension, min(lives, total - index * lives)))
        return Tally.of_block(u.shape[1], u[:, wait(problem, u, years)[0] < years + 1])

    def completion(tally: Tally) -> float:
        return 0.0 if settings.samples else (aim / max(cov_of(tally.sums), 1e-12)) ** 2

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
        method=annual.method,
        evaluations=sums.samples * draws,
        converged=cov <= settings.cov,
        # A route's union is steered by where each life fails.
        points=annual.points,
        weights=annual.weights,
        own_regions=annual.own_regions,
        class_shares=annual.class_shares,
        warnings=() if cov <= settings.cov else (short,),
    )
