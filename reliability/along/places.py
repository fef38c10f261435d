"""Samples of the failure of any place along a line.

Each sample picks a place, and draws its inputs where that place fails. The rest of the line is then drawn
around it, and the failure is shared out among all the places and years that fail with it, so that it counts
once. Places are picked, and get their shares, in inverse proportion to their rank, which keeps the variance
low both when they fail together and when they fail apart. That would hardly pick a low-ranking place that
fails in a way of its own, so such places are looked for first.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, Indices
from ..compound.following import failure_regions
from ..estimate import Estimate
from ..estimators.tally import Tally
from ..estimators.weighted import Sampler
from ..problem import Problem
from ..running import stream
from ..search.probe import REACH
from .fields import Field, Line

BLOCK = 4096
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


def stretched_positions(places: Sequence[Place], name: str) -> Array:
    """A place that gives the input no position of its own is shifted as far as the one before it."""
    positions, shift = [], 0.0
    for place in places:
        if (own := place.problem.inputs.positions.get(name)) is not None:
            shift = own - place.position
        positions.append(place.position + shift)
    return np.maximum.accumulate(positions)


class Union:
    """Numbered blocks of weighted failures, whose points are the places that they were drawn for."""

    def __init__(self, places: Sequence[Place], lengths: Mapping[str, float], seed: int, years: int) -> None:
        self.places, self.seed, self.years = places, seed, years
        self.names = list(dict.fromkeys(name for place in places for name in place.problem.inputs.names))
        self.rows = [[self.names.index(name) for name in place.problem.inputs.names] for place in places]
        yearly = frozenset().union(*(place.problem.inputs.yearly for place in places))
        self.yearly = [row for row, name in enumerate(self.names) if name in yearly]
        varying = {row: lengths[name] for row, name in enumerate(self.names) if name in lengths}
        stretched = {row: stretched_positions(places, self.names[row]) for row in varying}
        self.line = Line(np.array([place.position for place in places]), varying, stretched)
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
        regions = failure_regions(place.problem, place.estimate, self.seed, self.years)
        return Sampler.over(regions, place.problem.dimension, self.seed)

    def block(self, index: int) -> Tally:
        rng = stream(self.seed, "line", self.years, index)
        u, weights, places = self._drawn(BLOCK, rng)
        width = self._width(self.years)
        for start in range(0, places.size, width):
            part = slice(start, start + width)
            weights[part] *= self._share_of_failure(u[:, part], places[part], rng)
        return Tally.of_block(BLOCK, places[None, :].astype(float), weights)

    def evaluations(self, samples: int, failures: int) -> float:
        return samples + failures * len(self.places) * self.years

    def class_shares(self, tally: Tally) -> tuple[float, ...]:
        return ()

    def _width(self, draws: int) -> int:
        """How many samples are held at once, if each has so many `draws` of the whole line."""
        return max(
            min(_FIELD_VALUES // max(len(self.places) * len(self.line.lengths), 1), 32_768) // draws, 1
        )

    def _drawn(self, size: int, rng: np.random.Generator) -> tuple[Array, Array, Indices]:
        """The failures among so many samples, with their weights and the places that they were drawn for."""
        counts = rng.multinomial(size, self.odds)
        drawn = [self._failures(at, count, rng) for at, count in enumerate(counts) if count]
        u, weights, places = (np.concatenate(parts, axis=-1) for parts in zip(*drawn, strict=True))
        return u, weights, places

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
        for at, share in enumerate(self.shares):
            total += share * self._fails(at, field)
        return total

    def _fails(self, at: int, field: Field) -> NDArray[np.bool_]:
        u = np.clip(field.at(at, self.rows[at]), -REACH, REACH)
        # A NaN that carries any weight has already stopped that place's own estimate.
        return ~(self.places[at].problem.unchecked_margins(u) >= 0)
