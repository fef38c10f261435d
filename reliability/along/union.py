"""The probability that any place along a line fails, in one year or in a life.

Each sample picks a place, and draws its inputs where that place fails. The rest of the line is then drawn
around it, and the failure is shared out among all the places and years that fail with it, so that it counts
once. Places are picked, and get their shares, in inverse proportion to their rank, which keeps the variance
low both when they fail together and when they fail apart. That would hardly pick a low-ranking place that
fails in a way of its own, so such places are looked for first.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..estimate import Estimate, Settings
from ..estimators.tally import Tally
from ..estimators.weighted import HEAVIEST_SHARE, Sampler, cov_of, heaviest_share, log_interval
from ..problem import Problem
from ..running import Runner, stream
from ..search.probe import REACH
from ..search.regions import cluster
from .fields import Field, Indices, Line

# Places that together hold less than this share of the worst one's pf only widen the interval.
_NEGLIGIBLE = 1e-3
_COMMON = 0.05
_BLOCK, _FEWEST_BLOCKS, _MOST_BLOCKS = 4096, 2, 100
# Values of a field held at once.
_FIELD_VALUES = 4_000_000
# Each place's failures that are tried on the places above it, and how many of those are tried.
_FAILURES_TRIED, _MOST_LEADERS = 100, 32


@dataclass(frozen=True)
class Place:
    """One place's problem, and its estimate for the time in question: a year or the life.

    Inputs of one name are fully correlated along the line, unless they have a correlation length.
    """

    position: float
    problem: Problem
    estimate: Estimate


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
    )


class _Union:
    def __init__(self, places: Sequence[Place], lengths: Mapping[str, float], seed: int, years: int) -> None:
        self.places, self.seed, self.years = places, seed, years
        self.names = list(dict.fromkeys(name for place in places for name in place.problem.inputs.names))
        self.rows = [[self.names.index(name) for name in place.problem.inputs.names] for place in places]
        yearly = frozenset().union(*(place.problem.inputs.yearly for place in places))
        self.yearly = [row for row, name in enumerate(self.names) if name in yearly]
        varying = {row: lengths[name] for row, name in enumerate(self.names) if name in lengths}
        self.line = Line(np.array([place.position for place in places]), varying)
        own = np.array([place.estimate.pf for place in places])
        order = np.argsort(-own, kind="stable")
        self.shares = np.maximum(1 / (1 + np.argsort(order)), np.sqrt(self._apart(order)))
        self.odds = own * self.shares / (own @ self.shares)
        self.samplers = [self._sampler(place) for place in places]

    def _apart(self, order: Indices) -> Array:
        """The share of each place's failures in which no place before it in `order` fails, with no field."""
        rng, parts = stream(self.seed, "apart"), []
        for place, rows in zip(self.places, self.rows, strict=True):
            points = place.estimate.thinned(_FAILURES_TRIED).points
            parts.append(rng.standard_normal((len(self.names), points.shape[1])))
            parts[-1][rows] = points
        counts = np.array([part.shape[1] for part in parts])
        u, owners = np.hstack(parts), np.repeat(np.arange(counts.size), counts)
        apart, leaders = np.zeros(counts.size), 0
        for at in order:
            own = owners == at
            apart[at] = own.sum() / max(counts[at], 1)
            if own.any() and leaders < _MOST_LEADERS:
                u, owners, leaders = u[:, ~own], owners[~own], leaders + 1
                safe = self.places[at].problem.unchecked_margins(u[self.rows[at]]) >= 0
                u, owners = u[:, safe], owners[safe]
        return apart

    def _sampler(self, place: Place) -> Sampler:
        own, regions = place.estimate, place.estimate.own_regions
        if not regions and own.pf < _COMMON * self.years:
            regions = tuple(cluster(own.points, own.pf, stream(self.seed, "regions")))
        return Sampler.over(regions, place.problem.dimension, self.seed)

    def block(self, index: int) -> Tally:
        rng = stream(self.seed, "line", self.years, index)
        drawn = [
            self._failures(at, count, rng)
            for at, count in enumerate(rng.multinomial(_BLOCK, self.odds))
            if count
        ]
        u, weights, places = (np.concatenate(parts, axis=-1) for parts in zip(*drawn, strict=True))
        width = max(
            min(_FIELD_VALUES // max(len(self.places) * len(self.line.lengths), 1), 32_768) // self.years, 1
        )
        for start in range(0, places.size, width):
            part = slice(start, start + width)
            weights[part] *= self._share_of_failure(u[:, part], places[part], rng)
        return Tally.of_block(_BLOCK, places[None, :].astype(float), weights)

    def _failures(self, at: int, count: int, rng: np.random.Generator) -> tuple[Array, Array, Indices]:
        sampler, problem = self.samplers[at], self.places[at].problem
        own = sampler.mixture.draw(rng, count)
        own = own[:, np.flatnonzero(sampler.failures(problem, own))]
        u = rng.standard_normal((len(self.names), own.shape[1]))
        u[self.rows[at]] = own
        return u, sampler.mixture.weights(own) / self.odds[at], np.full(own.shape[1], at)

    def _share_of_failure(self, u: Array, places: Indices, rng: np.random.Generator) -> Array:
        field, own = self.line.through(u, places, rng), self.shares[places]
        total = np.maximum(self._failing(field), own)
        if self.years > 1:
            later = self.line.redrawn(field, self.yearly, self.years - 1, rng)
            total += self._failing(later).reshape(places.size, -1).sum(axis=1)
        return np.asarray(self.years * own / total)

    def _failing(self, field: Field) -> Array:
        """The summed shares of the places that fail in each sample."""
        total = np.zeros(field.shared.shape[1])
        for at, (place, rows) in enumerate(zip(self.places, self.rows, strict=True)):
            # A NaN that carries any weight has already stopped that place's own estimate.
            safe = place.problem.unchecked_margins(np.clip(field.at(at, rows), -REACH, REACH)) >= 0
            total += self.shares[at] * ~safe
        return total


def _sampled(
    places: Sequence[Place], lengths: Mapping[str, float], settings: Settings, runner: Runner, years: int
) -> Estimate:
    def completion(tally: Tally) -> float:
        precision = (settings.cov / max(cov_of(tally.sums), 1e-12)) ** 2
        return min(precision, HEAVIEST_SHARE / heaviest_share(tally), tally.sums.blocks / _FEWEST_BLOCKS)

    tally = runner.accumulate(
        _Union(places, lengths, settings.seed, years).block,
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
    evaluations_each = (sums.samples + sums.failures * len(places) * years) / sums.samples
    return Estimate(
        pf=min(sums.pf, 1.0),
        interval=log_interval(sums.pf, cov),
        cov=cov,
        method="auto",
        evaluations=round(sums.samples * evaluations_each),
        converged=converged,
        points=tally.points,
        weights=tally.weights,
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
