"""The estimate for a problem with a costly mode: for a year, a life, a system or a line of places."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ..along.places import Place, stretched_positions
from ..compound.following import failure_regions
from ..errors import ReliabilityError
from ..estimate import Estimate, Settings
from ..estimators import single_draw
from ..estimators.auto import LEAST_BOUND
from ..estimators.tally import Sums
from ..estimators.weighted import HEAVIEST_SHARE, Z95, cov_of, heaviest_share, log_interval
from ..problem import Problem
from ..running import Runner
from ..search.guidance import Guidance
from ..search.probe import REACH
from .blocks import Blocks, Member, Spent
from .planning import for_many_draws, planned

METHOD = "guided"
# Over cov squared, the costly evaluations that an estimate may take; the share of those after which a
# surprise ends a first attempt; and over cov squared, those after which a pf that is negligible or was never
# seen is left as it is. At the usual cov they come to 50,000, 10,000 and 2,000.
_MOST_RUNS, _PATIENCE, _BRIEF_RUNS = 125, 0.2, 5
_NEGLIGIBLE = 1e-8
# A guide that gives less than this shows a resistance of some twenty times the load wherever it was tried.
_OUT_OF_REACH = 1e-30
# A weight of this many times the usual one is a surprise.
_SURPRISE = 300
# Over cov squared, the most candidates.
_MOST_CANDIDATES = 2500
_FEWEST_BLOCKS = 2
# How much a second attempt widens the guide's scatter.
_CAUTION = 2.0
# The factor by which a bound or an interval that rests on the guide is widened.
_ALLOWANCE = 10
# The failures' weights have a longer tail than a normal interval allows for.
_QUANTILE = 1.1 * Z95


def most_runs(settings: Settings) -> int:
    """The costly evaluations after which an estimate stops, at the end of its round."""
    return min(settings.budget, round(_MOST_RUNS / min(settings.cov_if_costly, 0.1) ** 2))


def refuse_searches(problem: Problem, settings: Settings) -> None:
    if problem.modes and settings.method in ("form", "sorm", "is", "subset"):
        raise ReliabilityError(
            f"{problem.name}: the method {settings.method} searches the margin itself, which is costly and "
            "random within a sample. Use auto, or count with mc, lhs or qmc."
        )


def guided(
    problem: Problem,
    settings: Settings,
    runner: Runner,
    years: int = 1,
    *,
    known: Sequence[Guidance] = (),
    like: Estimate | None = None,
    fewest: int = 0,
) -> Estimate:
    """`known` is guidance for each mode that needs no more search. That of `like` is used if it serves.

    At least the `fewest` candidates are drawn, so that a life can share all of its year's.
    """
    guidance, spent = list(known), 0
    if not known:
        guidance, spent = plan(problem, settings, runner, years, like)
    most = most_runs(settings)
    patience = most * _PATIENCE if len(guidance) == 1 else math.inf
    result = _alone(problem, guidance, settings, runner, years, spent, most, patience, fewest)
    if (
        result.pf
        and not result.converged
        and result.interval[1] > _NEGLIGIBLE
        and patience <= result.evaluations < most
    ):
        guidance, spent = plan(problem, settings, runner, years, caution=_CAUTION)
        again = replace(settings, seed=settings.seed + 1)
        result = _alone(problem, guidance, again, runner, years, result.evaluations + spent, most)
    return result


def trial(
    like: Estimate, problem: Problem, settings: Settings, runner: Runner, years: int
) -> Estimate | None:
    """On the samples of `like`, with no search, and so never `converged`. None if they do not suit."""
    if len(like.guidance) != len(problem.modes):
        return None
    result = _alone(problem, like.guidance, settings, runner, years, 0, 2 * like.evaluations)
    return replace(result, converged=False) if result.converged else None


def plan(
    problem: Problem,
    settings: Settings,
    runner: Runner,
    years: int = 1,
    like: Estimate | None = None,
    caution: float = 1.0,
) -> tuple[list[Guidance], int]:
    """Each mode's guidance, and the costly evaluations that it took."""
    guidance, spent = [], 0
    lent = like.guidance[0] if like and len(like.guidance) == len(problem.modes) == 1 else None
    for mode in problem.modes:
        if mode.guide:
            own, runs = planned(replace(problem.only(mode), modes=(mode,)), settings.seed, lent, caution)
            guidance.append(own)
            spent += runs
        else:
            cheap, searching = problem.only(mode), Settings(cov=settings.cov, seed=settings.seed)
            guidance += guidance_of(cheap, single_draw(cheap, searching, runner), settings, runner)
    reused = lent and guidance[0].regions is lent.regions
    if years * problem.inputs.events_per_year > 1 and not reused:
        guidance = for_many_draws(problem, guidance, years, settings.seed)
    return guidance, spent


def guidance_of(
    problem: Problem, estimate: Estimate, settings: Settings, runner: Runner, years: int = 1
) -> list[Guidance]:
    """From the problem's own estimate for `years`. A cheap problem is one mode."""
    if not problem.modes:
        regions = failure_regions(problem, estimate, settings.seed, years) if estimate.pf else ()
        return [Guidance(regions, estimate.pf)]
    if estimate.guidance:
        return list(estimate.guidance)
    # It was counted, so nothing has been searched for.
    guidance = plan(problem, settings, runner, years)[0]
    total = sum(each.mass for each in guidance) or 1.0
    return [replace(each, mass=estimate.pf * each.mass / total) for each in guidance]


def along(
    places: Sequence[Place],
    lengths: Mapping[str, float],
    settings: Settings,
    runner: Runner,
    years: int,
) -> Estimate:
    """For any of the places. The points are their indices."""
    members = [
        Member(at, place.problem, mode, guidance)
        for at, place in enumerate(places)
        for mode, guidance in zip(
            place.problem.every_mode,
            guidance_of(place.problem, place.estimate, settings, runner, years),
            strict=True,
        )
    ]
    stretched = {name: stretched_positions(places, name) for name in lengths}
    blocks = Blocks(members, [place.position for place in places], lengths, years, settings.seed, stretched)
    stage = f"{places[0].problem.name}: whole line{' and life' * (years > 1)}"
    result = _sampled(blocks, settings, runner, stage, 0, most_runs(settings))
    return replace(result, points=result.points[:1])


def _alone(
    problem: Problem,
    guidance: Sequence[Guidance],
    settings: Settings,
    runner: Runner,
    years: int,
    spent: int,
    budget: int,
    patience: float = math.inf,
    fewest: int = 0,
) -> Estimate:
    members = [Member(0, problem, mode, own) for mode, own in zip(problem.modes, guidance, strict=True)]
    blocks = Blocks(members, [0.0], {}, years, settings.seed)
    result = _sampled(
        blocks, settings, runner, f"{problem.name}: {METHOD} {years}", spent, budget, patience, fewest
    )
    if len(guidance) == 1 and result.pf:
        guidance = [replace(guidance[0], mass=result.pf)]
    regions = guidance[0].regions if len(guidance) == 1 else ()
    return replace(result, points=result.points[1:], guidance=tuple(guidance), regions=regions)


def _sampled(
    blocks: Blocks,
    settings: Settings,
    runner: Runner,
    stage: str,
    spent: int,
    budget: int,
    patience: float = math.inf,
    fewest: int = 0,
) -> Estimate:
    aim, seen = settings.cov_if_costly, any(member.guidance.seen for member in blocks.members)
    # Weights are uneven by design, since a sample that is unlikely to fail is seldom run.
    heaviest = max(HEAVIEST_SHARE, min(aim, 0.1) / 2)
    brief = min(_BRIEF_RUNS / settings.cov_if_costly**2, budget)

    def completion(state: Spent) -> float:
        tally, runs = state.tally, spent + state.runs[-1]
        cov, share = _cov(tally.sums), heaviest_share(tally)
        highest = _ALLOWANCE * tally.sums.pf or _bound(blocks, tally.sums)
        if highest < LEAST_BOUND:
            return 1.0
        if not tally.sums.weight:
            # With nothing to steer by, the bound is only as good as the count.
            unseen = brief if blocks.steered else max(brief, _PATIENCE * budget)
            return runs / (budget if seen and highest > _NEGLIGIBLE else unseen)
        # One sample far heavier than the guidance foresaw shows that it is wrong somewhere.
        misled = share * tally.sums.weight > _SURPRISE * blocks.usual_weight and share > heaviest
        most = brief if highest < _NEGLIGIBLE else min(patience, budget) if misled else budget
        # Where cheap modes make up nearly all of a system's pf, the sharper cov takes hardly any runs.
        wanted = settings.cov if runs < brief / 2 and len(blocks.members) > 1 else aim
        return max(min((wanted / cov) ** 2, heaviest / share), runs / most)

    state = _in_rounds(blocks, completion, fewest, _MOST_CANDIDATES / min(aim, 0.05) ** 2, runner, stage)
    tally, runs = state.tally, spent + state.runs[-1]
    sums, cov, share = tally.sums, _cov(tally.sums), heaviest_share(tally)
    low, high = log_interval(sums.pf, cov, _QUANTILE)
    warnings: tuple[str, ...] = ()
    if not sums.weight:
        high = min(max(_bound(blocks, sums), LEAST_BOUND), 1.0)
        warnings = (
            f"no failure found in {runs:,} runs where the guide points, so only an upper bound is known: pf "
            f"is below {high:.1g}. This assumes no failure region of which the guide gives no sign.",
        )
    elif share > _ALLOWANCE * HEAVIEST_SHARE:
        low, high = low / _ALLOWANCE, min(_ALLOWANCE * high, 1.0)
        warnings = (
            f"not converged: one of {runs:,} runs carries {share:.0%} of the estimate. The interval has been "
            "widened tenfold, which is a judgement and not a statistic.",
        )
    elif cov > aim and _ALLOWANCE * sums.pf < _NEGLIGIBLE:
        warnings = (f"pf is so small that sampling stopped at a cov of {cov:.2g}, after {runs:,} runs.",)
    elif cov > aim:
        warnings = (f"not converged: {runs:,} runs gave a cov of {cov:.2g}, not the {aim:g} asked for.",)
    elif share > heaviest:
        warnings = (f"not converged: one of {runs:,} runs carries {share:.0%} of the estimate.",)
    points = tally.points.copy()
    shares: tuple[float, ...] = ()
    points[1:] = np.clip(points[1:], -REACH, REACH)
    if blocks.classes and sums.weight:
        shares = blocks.classes.shares(points[1 + blocks.names.index(blocks.classes.selector)], tally.weights)
    return Estimate(
        pf=min(sums.pf, 1.0),
        interval=(low, high),
        cov=cov,
        method=METHOD,
        evaluations=runs,
        converged=not warnings,
        points=points,
        weights=tally.weights,
        history=tuple(
            (
                max(spent + state.runs[each.blocks], 1),
                min(each.pf, 1.0),
                *log_interval(each.pf, _cov(each), _QUANTILE),
            )
            for each in dict.fromkeys((*tally.history, sums))
        ),
        warnings=warnings,
        samples=sums.samples,
        class_shares=shares,
    )


def _in_rounds(
    blocks: Blocks, completion: Callable[[Spent], float], fewest: int, most: float, runner: Runner, stage: str
) -> Spent:
    """Each round has the blocks that seem to be needed. Workers that ran ahead would waste most of theirs."""
    state, done, count = Spent(), 0, max(round(fewest / blocks.size), _FEWEST_BLOCKS)
    while True:
        state = reduce(Spent.merged, runner.map(blocks, range(done, done + count), stage=stage), state)
        done, share = done + count, completion(state)
        if share >= 1 or state.tally.sums.samples >= most:
            return state
        # One heavy sample makes the need look greater than it is, so the count at most doubles.
        count = _FEWEST_BLOCKS * math.ceil(done * (1 / max(share, 0.5) - 1) / _FEWEST_BLOCKS)


def _cov(sums: Sums) -> float:
    """Not quite zero where every sample fails, since the next might not."""
    return max(cov_of(sums), 2 / max(sums.failures, 1))


def _bound(blocks: Blocks, sums: Sums) -> float:
    """With no failure seen: what four would have given, and more where the guide chose the samples."""
    if all(member.guidance.probit and member.guidance.mass < _OUT_OF_REACH for member in blocks.members):
        return 0.0
    return 4 * (_ALLOWANCE if blocks.steered else 1) * blocks.usual_weight / sums.samples
