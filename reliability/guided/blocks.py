"""Weighted samples of any mode failing, at any place, in any event of any year.

Each candidate is one mode's draw at one place. It is run with a chance that its guide sets, and its weight
is divided by that chance. The rest of the line and of the time is then drawn around it. Of all that fail
together, only the one that the guides rank worst counts, so every failure is counted once however poor the
guides are. Only the candidate's rivals, those ranked worse, need be run, and the first that fails settles it.

Cheap modes rank worse than all costly ones, and share a failure equally among themselves.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..along.fields import Field, Line
from ..arrays import Array, Indices, Mask
from ..errors import ReliabilityError
from ..estimators.tally import Tally
from ..estimators.weighted import Sampler
from ..problem import Mode, Problem
from ..running import storable, stream
from ..search.guidance import Guidance
from ..search.probe import REACH
from .planning import chance_of, index_of, run_chances

# A block has about so many costly runs, within these numbers of candidates.
_BLOCK_RUNS, _BLOCK_SIZES = 256, (512, 8192)
# A candidate is followed at least this often, however surely a rival fails, which none does beyond this.
_LEAST_SURVIVAL, _SUREST_RIVAL = 0.03, 0.9
# Breaks ties, as between years that differ only in their seeds.
_JITTER = 1e-6
_MOST_VALUES = 2_000_000


@storable("guided tally")
@dataclass(frozen=True)
class Spent:
    """The first row of the tally's points is the place. `runs` are the costly evaluations at each stage."""

    tally: Tally = field(default_factory=Tally)
    runs: tuple[int, ...] = (0,)

    def merged(self, block: "Spent") -> "Spent":
        return Spent(self.tally.merged(block.tally), (*self.runs, self.runs[-1] + block.runs[-1]))


@dataclass(frozen=True)
class Member:
    """One `mode` of the `problem` at a `place`."""

    place: int
    problem: Problem
    mode: Mode
    guidance: Guidance

    def index(self, u: Array) -> Array:
        assert self.guidance.probit
        return index_of(self.problem.guide_of(self.mode), self.guidance.probit, u)

    def fails(self, u: Array) -> Mask:
        # A NaN that carries any weight stops the run where it is drawn as a candidate.
        return ~(self.problem.only(self.mode).unchecked_margins(np.clip(u, -REACH, REACH)) >= 0)


@dataclass
class _Followed:
    """Candidates as they are followed. `promise` is the share of its weight that each is likely to keep.

    A cheap one's `rank` is minus infinity. `rivals` has the member, candidates, points and ranks of each lot.
    """

    members: Indices
    rank: Array
    promise: Array
    survival: Array
    alive: Mask
    rivals: list[tuple[int, Indices, Array, Array]] = field(default_factory=list)


class Blocks:
    """Numbered blocks. `positions` are the places', and `lengths` those of the inputs that vary.

    `stretched` are a varying input's own positions, where measurements weaken its correlation.
    """

    def __init__(
        self,
        members: Sequence[Member],
        positions: Sequence[float],
        lengths: Mapping[str, float],
        years: int,
        seed: int,
        stretched: Mapping[str, Array] | None = None,
    ) -> None:
        self.members, self.years, self.seed = members, years, seed
        every = [member.problem.inputs for member in members]
        self.names = list(dict.fromkeys(name for inputs in every for name in inputs.names))
        self.rows = [[self.names.index(name) for name in inputs.names] for inputs in every]
        self.yearly = self._rows_of(frozenset().union(*(inputs.yearly for inputs in every)))
        classes = [inputs.classes for inputs in every if inputs.classes]
        if len({(each.selector, each.count) for each in classes}) > 1:
            raise ReliabilityError("the places along a line must all have the same classes of events.")
        self.classes = classes[0] if classes else None
        self.own = self._rows_of(frozenset().union(*(each.own for each in classes)))
        self.events = years * (self.classes.count if self.classes else 1)
        varying = {row: lengths[name] for row, name in enumerate(self.names) if name in lengths}
        own = {row: stretched[self.names[row]] for row in varying} if stretched else {}
        self.line = Line(np.array(positions), varying, own)
        self.samplers = [
            Sampler.over(each.guidance.regions, each.problem.dimension, seed) for each in members
        ]
        masses = np.array([member.guidance.mass for member in members])
        self.odds = masses / masses.sum() if masses.any() else np.full(masses.size, 1 / masses.size)
        run_share = float((self.odds * [member.guidance.run_share for member in members]).sum())
        self.size = round(float(np.clip(_BLOCK_RUNS / max(run_share, 1e-9), *_BLOCK_SIZES)))
        self.steered = any(member.guidance.regions for member in members)
        usual = np.array([member.guidance.usual for member in members])
        self.usual_weight = self.events * float((usual[self.odds > 0] / self.odds[self.odds > 0]).max())

    def __call__(self, index: int) -> Spent:
        rng = stream(self.seed, "guided block", index)
        counts = rng.multinomial(self.size, self.odds)
        drawn = [self._candidates(at, count, index) for at, count in enumerate(counts) if count]
        members, u, weights, rank = (np.concatenate(parts, axis=-1) for parts in zip(*drawn, strict=True))
        places = np.array([member.place for member in self.members])[members]
        ones = np.ones(members.size)
        followed = _Followed(members, rank + _JITTER * rng.random(rank.size), ones, ones.copy(), ones > 0)
        if self.events > 1 or len(self.members) > 1:
            self._follow(followed, self.line.through(u, places, rng), rng)
        runs = self._run_own(followed, u) + self._run_rivals(followed)
        weights *= self.events * np.where(np.isinf(rank), followed.promise, 1.0) / followed.survival
        counted = followed.alive
        return Spent(Tally.of_block(self.size, np.vstack([places, u])[:, counted], weights[counted]), (runs,))

    def _rows_of(self, names: frozenset[str]) -> list[int]:
        return [row for row, name in enumerate(self.names) if name in names]

    def _candidates(self, at: int, count: int, block: int) -> tuple[Indices, Array, Array, Array]:
        """Those of a cheap mode that fail, or those of a costly one that are worth running."""
        member, sampler = self.members[at], self.samplers[at]
        rng = stream(self.seed, "guided candidates", block, at)
        own, luck = sampler.mixture.draw(rng, count), rng.random(count)
        u = rng.standard_normal((len(self.names), count))
        u[self.rows[at]] = own
        weights = sampler.mixture.weights(own)
        if member.guidance.probit:
            rank = member.index(own)
            chances = run_chances(member.guidance, weights, rank)
        else:
            rank = np.full(count, -np.inf)
            chances = sampler.failures(member.problem.only(member.mode), own).astype(float)
        kept = luck < chances
        return np.full(kept.sum(), at), u[:, kept], weights[kept] / chances[kept] / self.odds[at], rank[kept]

    def _follow(self, followed: _Followed, first: Field, rng: np.random.Generator) -> None:
        """Through growing spans of time, after each of which those that promise little are mostly dropped."""
        luck = rng.random(followed.rank.size)

        def thin() -> None:
            followed.survival = np.maximum(np.sqrt(followed.promise), _LEAST_SURVIVAL)
            followed.alive &= luck < followed.survival

        self._meet(followed, np.arange(luck.size), first, followed.members, rng)
        thin()
        count = self.events // self.years
        for span in _spans(self.years, own_year=count > 1):
            alive = np.flatnonzero(followed.alive)
            values = (
                max(span, 1) * count * (len(self.names) + len(self.line.positions) * len(self.line.lengths))
            )
            width = max(_MOST_VALUES // values, 1)
            for part in (alive[start : start + width] for start in range(0, alive.size, width)):
                self._meet(followed, *self._events(first, part, span, rng), None, rng)
            thin()

    def _events(
        self, first: Field, part: Indices, span: int, rng: np.random.Generator
    ) -> tuple[Indices, Field]:
        """The events of a `span` of new years, or with none the own year's others, and whose they are."""
        years = (
            self.line.redrawn(first.columns(part), self.yearly, span, rng) if span else first.columns(part)
        )
        owners = np.repeat(part, max(span, 1))
        if not self.classes:
            return owners, years
        count, selector = self.classes.count, self.names.index(self.classes.selector)
        events, classes = (
            self.line.redrawn(years, self.own, count, rng),
            np.tile(np.arange(count), owners.size),
        )
        events.shared[selector] = self.classes.scores_in(classes, rng.random(classes.size))
        owners = np.repeat(owners, count)
        if span:
            return owners, events
        others = np.flatnonzero(classes != self.classes.class_of(first.shared[selector, owners]))
        return owners[others], events.columns(others)

    def _meet(
        self,
        followed: _Followed,
        owners: Indices,
        events: Field,
        own: Indices | None,
        rng: np.random.Generator,
    ) -> None:
        """Every member in each of the `events`, but for an event's `own` member."""
        size, cheap = followed.rank.size, np.isinf(followed.rank)
        for at in sorted(range(len(self.members)), key=lambda at: bool(self.members[at].guidance.probit)):
            member = self.members[at]
            met = followed.alive[owners] & (True if own is None else own != at)
            columns = np.flatnonzero(met & ~cheap[owners] if member.guidance.probit else met)
            u, whose = events.at(member.place, self.rows[at])[:, columns], owners[columns]
            if not member.guidance.probit:
                failures = np.bincount(whose[member.fails(u)], minlength=size)
                followed.promise = np.where(
                    cheap, followed.promise / (1 + failures * followed.promise), followed.promise
                )
                followed.alive &= cheap | (failures == 0)
                continue
            rank = member.index(u) + _JITTER * rng.random(columns.size)
            worse = rank < followed.rank[whose]
            logs = np.log1p(-np.minimum(chance_of(rank[worse]), _SUREST_RIVAL))
            followed.promise = followed.promise * np.exp(np.bincount(whose[worse], logs, size))
            followed.rivals.append((at, whose[worse], u[:, worse], rank[worse]))

    def _run_own(self, followed: _Followed, u: Array) -> int:
        run = followed.alive & np.isfinite(followed.rank)
        for at in np.unique(followed.members[run]).tolist():
            member, own = self.members[at], np.flatnonzero(run & (followed.members == at))
            followed.alive[own] = self.samplers[at].failures(
                member.problem.only(member.mode), u[self.rows[at]][:, own]
            )
        return int(run.sum())

    def _run_rivals(self, followed: _Followed) -> int:
        """Each failed candidate's worst rival first, then its next few, and so on until one fails."""
        lots = followed.rivals
        if not lots:
            return 0
        owners, ranks = (np.concatenate([lot[part] for lot in lots]) for part in (1, 3))
        order = np.lexsort((ranks, owners))
        turns = np.empty(order.size, dtype=np.intp)
        turns[order] = np.arange(order.size) - np.searchsorted(owners[order], owners[order])
        by_lot = np.split(turns, np.cumsum([lot[1].size for lot in lots])[:-1])
        runs, start = 0, 0
        while (followed.alive[owners] & (turns >= start)).any():
            stop = 1 + 4 * start
            for at in dict.fromkeys(lot[0] for lot in lots):
                due = [
                    (whose, u, followed.alive[whose] & (turn >= start) & (turn < stop))
                    for (member, whose, u, _), turn in zip(lots, by_lot, strict=True)
                    if member == at
                ]
                whose = np.concatenate([each[now] for each, _, now in due])
                failed = self.members[at].fails(np.hstack([u[:, now] for _, u, now in due]))
                followed.alive[whose[failed]] = False
                runs += whose.size
            start = stop
        return runs


def _spans(years: int, *, own_year: bool) -> Iterator[int]:
    """0 for the rest of the own year, and then the later years in growing numbers."""
    if own_year:
        yield 0
    lived = 1
    while lived < years:
        yield (span := min(2 * lived, years - lived))
        lived += span
