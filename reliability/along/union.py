"""The probability that any place along a line fails, in one year or in a life."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..estimate import Estimate, Settings
from ..estimators.tally import Tally
from ..estimators.weighted import HEAVIEST_SHARE, cov_of, heaviest_share, log_interval
from ..guided.estimator import along
from ..running import Runner
from ..updating.correction import as_its_parts
from .events import EventUnion
from .places import Place, Union

__all__ = ["Place", "any_place"]

# Places that together hold less than this share of the worst one's pf only widen the interval.
_NEGLIGIBLE = 1e-3
_FEWEST_BLOCKS, _MOST_BLOCKS = 2, 100


def any_place(
    places: Sequence[Place], lengths: Mapping[str, float], settings: Settings, runner: Runner, years: int = 1
) -> Estimate:
    """`places` are in order of position, and `lengths` are the correlation lengths of the inputs that vary.

    The result's `points` are one row: the index of the place that each failed sample was drawn for.
    """
    own = np.array([place.estimate.pf for place in places])
    order = np.argsort(own, kind="stable")
    chosen = np.sort(order[np.cumsum(own[order]) > _NEGLIGIBLE * own.max()])
    left_out = math.fsum(places[index].estimate.interval[1] for index in np.setdiff1d(order, chosen))
    if own.max() == 1 or chosen.size < 2:
        points, weights = np.full((1, chosen[:1].size), float(order[-1])), np.ones(chosen[:1].size)
        worst = places[int(order[-1])].estimate
        union = replace(worst, points=points, weights=weights, history=(), details={})
        left_out -= 0 if chosen.size else union.interval[1]
    else:
        union = _sampled([places[index] for index in chosen], lengths, settings, runner, years)
        union = replace(union, points=chosen[union.points.astype(int)].astype(float))
        shares = np.bincount(union.points[0].astype(int), union.weights, len(places)).astype(float)
        union = as_its_parts(union, [place.estimate for place in places], shares, settings)
        union = union.within(own.max(), min(own.sum(), 1.0))
    # What a place could not rule out, the line cannot either.
    unsure = [places[index].estimate for index in chosen if not places[index].estimate.converged]
    low, high = union.interval
    highest = max([high + left_out, *(each.interval[1] for each in unsure)])
    return replace(
        union,
        interval=(low, min(highest, 1.0)),
        converged=union.converged and highest - high <= max(high - union.pf, 0.0),
        regions=(),
        own_regions=(),
        single=None,
        guidance=(),
    )


def _sampled(
    places: Sequence[Place], lengths: Mapping[str, float], settings: Settings, runner: Runner, years: int
) -> Estimate:
    if any(place.problem.modes for place in places):
        return along(places, lengths, settings, runner, years)

    def completion(tally: Tally) -> float:
        precision = (settings.cov / max(cov_of(tally.sums), 1e-12)) ** 2
        return min(precision, HEAVIEST_SHARE / heaviest_share(tally), tally.sums.blocks / _FEWEST_BLOCKS)

    if any(place.problem.inputs.classes for place in places):
        union: Union = EventUnion(places, lengths, settings, years)
    else:
        union = Union(places, lengths, settings.seed, years)
    tally = runner.accumulate(
        union.block,
        Tally.merged,
        Tally(),
        blocks=math.ceil(_MOST_BLOCKS * max(0.05 / settings.cov, 1) ** 2),
        completion=completion,
        stage=f"{places[0].problem.name}: whole line{' and life' if years > 1 else ''}",
    )
    sums, cov, converged = tally.sums, cov_of(tally.sums), completion(tally) >= 1
    short = (
        f"not converged: {sums.samples:,} samples gave a cov of {cov:.2g}, or a few carry most of the weight."
    )
    evaluations_each = union.evaluations(sums.samples, sums.failures) / sums.samples
    return Estimate(
        pf=min(sums.pf, 1.0),
        interval=log_interval(sums.pf, cov),
        cov=cov,
        method="auto",
        evaluations=round(sums.samples * evaluations_each),
        converged=converged,
        points=tally.points[:1],
        # A sample that was followed can correct the others downward, with a negative weight.
        weights=np.maximum(tally.weights, 0),
        class_shares=union.class_shares(tally),
        history=tuple(
            (
                round(stage.samples * evaluations_each),
                min(stage.pf, 1.0),
                *log_interval(stage.pf, cov_of(stage)),
            )
            for stage in dict.fromkeys((*tally.history, sums))
        ),
        warnings=() if converged else (short,),
    )
