"""Cross-entropy rounds that fit a guide to its costly margin, and find the regions to sample.

Every search is made on the guide, which is smooth and cheap. The costly margin only says, in a few hundred
samples near the guide's boundary, how far off that boundary is and how blurred.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import special

from ..arrays import Array, Mask
from ..compound.life_search import widened_regions
from ..problem import BLOCK_SIZE, Problem
from ..running import stream
from ..search.explore import explore
from ..search.guidance import Guidance, Probit
from ..search.mixture import Mixture
from ..search.probe import REACH, Probe
from ..search.regions import Region, chief, merged, pooled, refit

_CANDIDATES = 4096
_ROUND_SIZE, _MOST_ROUNDS, _STRETCH = 192, 6, 1.8
_BLIND_SPREAD = 2.0
# Of each outcome, enough to place the boundary.
_FEWEST_OUTCOMES = 30
# With more scatter the estimate takes many runs, so a better fit repays two more rounds.
_BLURRED = 0.18
# Above this chance, plain candidates serve.
_COMMON = 0.05
_MOST_REGIONS, _NEGLIGIBLE = 48, 1e-4
# Candidates are cheap, so even a usual one is run only every other time.
_SPARING = 2.0
# A candidate of some weight is run at least this often, however safe its guide calls it.
_LEAST_CHANCE = 0.05
# Another problem's guidance serves if it would take at most this many times the samples of the own.
_SERVES, _COVERS = 2.0, 4.0


@dataclass(frozen=True)
class Candidates:
    """Points from a mixture, with their weights and their probit's index."""

    u: Array
    weights: Array
    index: Array

    @classmethod
    def drawn(cls, guide: Probe, probit: Probit, mixture: Mixture, rng: np.random.Generator) -> "Candidates":
        u = mixture.draw(rng, _CANDIDATES)
        return cls(u, mixture.weights(u), index_of(guide.problem, probit, u))

    @property
    def failing(self) -> Array:
        """Each one's expected part of pf, times their number."""
        return self.weights * chance_of(self.index)

    @property
    def worth(self) -> Array:
        """To run each in proportion to this gives the least variance."""
        return self.weights * np.sqrt(chance_of(self.index))


def index_of(guide: Problem, probit: Probit, u: Array) -> Array:
    within = np.clip(u, -REACH, REACH)
    return probit.index(guide.unchecked_margins(within), within)


def chance_of(index: Array) -> Array:
    """Never quite zero, so that the worst of many hopeless samples still stands out."""
    return np.asarray(special.ndtr(-np.minimum(index, 20 + 0.1 * np.log1p(np.abs(index)))))


def run_chances(guidance: Guidance, weights: Array, index: Array) -> Array:
    """The chance of running the costly margin for each candidate."""
    least = _LEAST_CHANCE * np.minimum(weights / guidance.usual, 1.0)
    return np.asarray(np.clip(weights * np.sqrt(chance_of(index)) / guidance.sure, least, 1.0))


def planned(
    problem: Problem, seed: int, like: Guidance | None = None, caution: float = 1.0
) -> tuple[Guidance, int]:
    """For one draw of a problem with one costly mode, and the costly evaluations that it took.

    The search is its own. If that shows that the guidance `like` serves, that is returned, so that the two
    problems share their samples. `caution` widens the scatter, and lengthens the rounds.
    """
    rng, (mode,) = stream(seed, "guided", round(caution)), problem.modes
    guide, costly = Probe(problem.guide_of(mode)), Probe(problem)
    probit = like.probit if like and like.probit else Probit.unfitted(problem.dimension)
    smooth = np.array([[name not in problem.seeds] for name in problem.inputs.names])
    searched, regions = probit, _searched(guide, probit, chief(like.regions) if like else (), rng)
    points: Array = np.empty((problem.dimension, 0))
    failed: Mask = np.empty(0, dtype=bool)
    for done in range(_MOST_ROUNDS):
        regions, candidates = _refitted(guide, probit, regions, rng)
        chosen = _telling(guide, probit, candidates, round(_ROUND_SIZE * caution), rng)
        if done and not failed.any():
            # Before pf is called negligible, look where the guide does not point.
            blind = problem.inputs.spreads(_BLIND_SPREAD) * rng.standard_normal(chosen[:, ::2].shape)
            chosen[:, ::2] = np.clip(blind, -REACH, REACH)
        points, failed = np.hstack([points, chosen]), np.concatenate([failed, costly(chosen) < 0])
        before, probit = probit, Probit.fitted(guide(points), smooth * points, failed)
        probit = replace(probit, scatter=caution * probit.scatter)
        placed = min(failed.sum(), (~failed).sum()) >= _FEWEST_OUTCOMES
        settled = abs(probit.offset - before.offset) < (1.0 if placed else 0.02) * probit.scatter
        fewest = (1 if like else 2) + 2 * (probit.scatter > _BLURRED)
        if settled and done + 1 >= (fewest if failed.any() else max(fewest, 2)):
            break
    if abs(probit.offset - searched.offset) > searched.scatter:
        regions = _searched(guide, probit, chief(regions), rng)
    regions, candidates = _refitted(guide, probit, regions, rng, rounds=2)
    plain = candidates.failing.mean() > _COMMON or not np.ptp(candidates.index)
    own = _priced(guide, Guidance(() if plain else tuple(regions), 0.0, probit, seen=bool(failed.any())), rng)
    return _or_like(guide, own, like, rng), costly.evaluations


def for_many_draws(problem: Problem, guidance: Sequence[Guidance], years: int, seed: int) -> list[Guidance]:
    """With the regions that matter only over `years`, or over a year's classes. No costly margin is run."""
    rng, widened = stream(seed, "guided", "draws", years), []
    for mode, own in zip(problem.modes, guidance, strict=True):
        if own.regions and 0 < own.mass < _COMMON:
            guide = Probe(problem.guide_of(mode))
            probe = _index_probe(guide, own.probit) if own.probit else guide
            added = widened_regions(probe, own.mass, years, chief(own.regions), rng)
            regions = tuple(pooled([own.regions, own.regions, added])[:_MOST_REGIONS])
            if not _covers(own.regions, regions, problem.dimension):
                own = replace(own, regions=regions)
                own = replace(_priced(guide, own, rng), mass=own.mass) if own.probit else own
        widened.append(own)
    return widened


def _covers(own: Sequence[Region], wanted: Sequence[Region], dimension: int) -> bool:
    """Whether the `own` regions reach the `wanted` about as often. A life then shares its year's samples."""
    centres = np.column_stack([region.centre for region in chief(wanted)])
    ratios = Mixture(own, dimension).weights(centres) / Mixture(wanted, dimension).weights(centres)
    return bool(ratios.max() < _COVERS)


@dataclass(frozen=True)
class _Index(Problem):
    """The probit's index of a guide, as a margin that a search can follow."""

    probit: Probit = field(kw_only=True)

    def unchecked_margins(self, u: Array) -> Array:
        return index_of(Problem(self.inputs, self.margin), self.probit, u)


def _index_probe(guide: Probe, probit: Probit) -> Probe:
    return Probe(_Index(guide.problem.inputs, guide.problem.margin, probit=probit))


def _searched(guide: Probe, probit: Probit, near: Sequence[Region], rng: np.random.Generator) -> list[Region]:
    """With one at the origin, from which the rounds reach failures that the scatter alone brings about."""
    probe, origin = _index_probe(guide, probit), Region(np.zeros(guide.dimension), 1e-300)
    u = rng.standard_normal((guide.dimension, BLOCK_SIZE))
    index = probe(u)
    if np.mean(index < 0) > _COMMON or not np.ptp(index):
        return [origin]
    return merged([*explore(probe, u, index, rng, near)[0], origin])[: 4 * _MOST_REGIONS]


def _refitted(
    guide: Probe, probit: Probit, regions: Sequence[Region], rng: np.random.Generator, rounds: int = 1
) -> tuple[list[Region], Candidates]:
    """The regions moved onto the candidates that are worth running, and the last round's candidates."""
    for _ in range(rounds):
        candidates = Candidates.drawn(guide, probit, Mixture(regions, guide.dimension, even=0.5), rng)
        worth = candidates.worth / candidates.worth.sum()
        kept = worth > 1e-9
        regions = refit(regions, candidates.u[:, kept], worth[kept])
        regions = [region for region in regions if region.mass > _NEGLIGIBLE][:_MOST_REGIONS]
    return list(regions), candidates


def _telling(
    guide: Probe, probit: Probit, candidates: Candidates, count: int, rng: np.random.Generator
) -> Array:
    """The likelier of the points whose outcome is in doubt. Few candidates may reach so far by themselves."""
    u = np.clip(candidates.u * rng.uniform(1.0, _STRETCH, _CANDIDATES), -REACH, REACH)
    logs = special.log_ndtr(-np.abs(index_of(guide.problem, probit, u))) / 3 - np.square(u).sum(axis=0) / 8
    # Gumbel's trick draws by these logarithms without replacement.
    return u[:, np.argsort(-logs - rng.gumbel(size=logs.size))[:count]]


def _priced(guide: Probe, guidance: Guidance, rng: np.random.Generator) -> Guidance:
    """With the mass, and the weights that decide which candidates are run."""
    assert guidance.probit
    candidates = Candidates.drawn(guide, guidance.probit, Mixture(guidance.regions, guide.dimension), rng)
    shares = candidates.failing / candidates.failing.sum()
    sure = (_SPARING if guidance.regions else 1.0) * float((shares * candidates.worth).sum())
    usual = float(
        (shares * np.maximum(candidates.weights, sure / np.sqrt(chance_of(candidates.index)))).sum()
    )
    priced = replace(guidance, mass=float(candidates.failing.mean()), sure=sure, usual=usual)
    return replace(priced, run_share=float(run_chances(priced, candidates.weights, candidates.index).mean()))


def _or_like(guide: Probe, own: Guidance, like: Guidance | None, rng: np.random.Generator) -> Guidance:
    if not (like and like.probit and own.probit and like.regions and own.regions):
        return own
    # The variance is judged on the own candidates, since the other's cannot tell where they never go.
    at = Candidates.drawn(guide, own.probit, Mixture(own.regions, guide.dimension), rng)

    def variance(guidance: Guidance, probit: Probit) -> float:
        weights = Mixture(guidance.regions, guide.dimension).weights(at.u)
        chances = run_chances(guidance, weights, index_of(guide.problem, probit, at.u))
        return float((at.failing * weights / np.maximum(chances, 1e-300)).sum())

    alike = abs(math.log(max(own.usual, 1e-300) / max(like.usual, 1e-300))) < math.log(_SERVES)
    serves = alike and variance(like, like.probit) < _SERVES * variance(own, own.probit)
    return replace(like, mass=own.mass) if serves else own
