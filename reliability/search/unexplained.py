"""Failure regions for the failed samples, drawn at a widened spread, that no known region accounts for.

A margin that is the least of several, or that jumps, can lead every search to one region and hide another.
Among many inputs, widened failures are too scattered to cluster, so a design point is sought from each.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..arrays import Array
from .design_points import find_design_points
from .mixture import Mixture
from .probe import REACH, Probe
from .regions import Region, beyond, cluster

_SCALES = (2.0, 3.0, 6.0)
# The widest sample is the largest, to meet a corner in which eight or nine inputs must all be high.
_SIZES = (3072, 3072, 12_288)
_MOST_ROUNDS = 12
_FEWEST_STARTS, _MOST_STARTS = 8, 64
_FAMILIES = 6
_STATES = 4
# A family that scatters into smaller clusters is in a region that has no one centre, such as a shell.
_LEAST_OF_FAMILY = 0.25
# Of the probability already found: a round that adds less is the last, and a smaller region is not kept.
_WORTH_A_ROUND, _WORTH_KEEPING = 0.01, 1e-4
# A sample's weight, over that probability, at which it carries 0.3% of a block.
_EASILY_MET = 50


def unexplained(
    probe: Probe,
    known: Sequence[Region],
    probability: float,
    rng: np.random.Generator,
    near: Sequence[Region] = (),
) -> list[Region]:
    """New regions, given `known` ones with exact centres and the rough `probability` found so far.

    The regions of a like problem, `near`, explain no failure here. But finding what their samples would reach
    is no reason for another round. Rounds are then fewer, so each starts from twice as many failures.
    """
    points, scales = _far_failures(probe, rng)
    discovered: list[Region] = []
    mixture, breadth = Mixture(near, probe.dimension), 2 if near else 1

    def reached(region: Region) -> bool:
        return bool(near) and mixture.weights(region.centre[:, None])[0] < _EASILY_MET * probability

    def left_over(regions: Sequence[Region]) -> tuple[Array, Array]:
        keep = ~_behind(regions, points, scales)
        return points[:, keep], scales[keep]

    def gain(candidates: Sequence[Region]) -> float:
        """Keep those that are new, and give their share of the probability."""
        start, floor = (
            len(discovered),
            probability or 1e-3 * max(r.mass for r in [*known, *discovered, *candidates]),
        )
        for region in candidates:
            if region.mass > _WORTH_KEEPING * floor and _is_new(region, [*known, *discovered]):
                discovered.append(region)
        return sum(region.mass for region in discovered[start:] if not reached(region)) / max(floor, 1e-300)

    points, scales = left_over(known)
    # Among many inputs the centres are rougher, so more seeds lead back to a region that is known.
    starts, tries = breadth * _FEWEST_STARTS, 1 if probe.dimension <= 12 else 2
    for _ in range(_MOST_ROUNDS):
        if not (scales.size and tries):
            break
        # Gradients lead straight to a design point. Only where they find none are Markov chains run.
        designs = find_design_points(probe, points[:, _picked(scales, starts, rng)], steps=16, tolerance=0.05)
        regions = [beyond(design.point) for design in designs if design.converged]
        gained = gain(regions) if regions else 0.0
        points, scales = left_over(regions)
        if gained > _WORTH_A_ROUND:
            starts = min(2 * starts, _MOST_STARTS)
            continue
        seeds = points[:, _picked(scales, breadth * _FAMILIES, rng)]
        families = _settled(probe, seeds, rng) if scales.size else []
        regions = [region for family in families for region in _regions(family, rng)]
        regions.sort(key=lambda region: region.noise)
        if not regions or gain(regions) < _WORTH_A_ROUND:
            tries -= 1
        points, scales = left_over(regions)
        starts = breadth * _FEWEST_STARTS
    return discovered


def _far_failures(probe: Probe, rng: np.random.Generator) -> tuple[Array, Array]:
    scales = np.repeat(_SCALES, _SIZES)
    u = np.clip(scales * rng.standard_normal((probe.dimension, scales.size)), -REACH, REACH)
    failed = probe(u) < 0
    return u[:, failed], scales[failed]


def _picked(scales: Array, count: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """At random, with each spread as likely as another, though the widest has the most failures."""
    _, kind, sizes = np.unique(scales, return_inverse=True, return_counts=True)
    return np.asarray(np.argsort(rng.exponential(size=scales.size) * sizes[kind])[:count])


def _behind(regions: Sequence[Region], points: Array, scales: Array) -> NDArray[np.bool_]:
    """Which points lie beyond the plane through some region's centre, allowing for that centre's error."""
    behind = np.zeros(scales.size, dtype=bool)
    for region in regions:
        distance = float(np.linalg.norm(region.centre))
        if distance > 1:
            slack = 0.3 + 1.5 * scales * math.sqrt(region.noise) / distance
            behind |= region.centre @ points / distance > distance - slack
    return behind


def _is_new(region: Region, others: Sequence[Region]) -> bool:
    gaps = (np.square(region.centre - other.centre).sum() - 2 * other.noise for other in others)
    return all(gap > 2 + 2 * region.noise for gap in gaps)


def _settled(probe: Probe, seeds: Array, rng: np.random.Generator) -> list[Array]:
    """For each seed, where Markov chains from it settle when they are confined to the failure domain."""
    dimension, families = seeds.shape
    copies, steps = max(dimension // 2, 12), min(30 + 2 * dimension, 180)
    u = np.repeat(seeds, copies, axis=1)
    sigma, states = np.full(u.shape[1], 0.4), []
    for step in range(steps):
        trial = np.sqrt(1 - sigma**2) * u + sigma * rng.standard_normal(u.shape)
        accepted = probe(trial) < 0
        u = np.where(accepted, trial, u)
        sigma = np.clip(sigma * np.where(accepted, 1.15, 0.93), 0.01, 0.7)
        if steps - 1 - step in range(0, _STATES * (steps // 10), steps // 10):
            states.append(u.reshape(dimension, families, copies))
    return list(np.concatenate(states, axis=2).transpose(1, 0, 2))


def _regions(family: Array, rng: np.random.Generator) -> Iterator[Region]:
    for region in cluster(family, 1.0, rng, repeats=_STATES / 1.5):
        if region.mass < _LEAST_OF_FAMILY:
            continue
        # The mean of a region lies a little behind its nearest point.
        distance = math.sqrt(max(float(region.centre @ region.centre) - region.noise, 0.0)) - 0.3
        yield Region(region.centre, float(special.ndtr(-distance)), None, region.noise)
