"""The searches for failure regions. Each finds some that the others miss."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Array
from .design_points import DesignPoint, find_design_points
from .levels import Descent, descend
from .mixture import Mixture
from .probe import REACH, Probe
from .regions import Region, beyond, cluster, merged, refit
from .unexplained import unexplained

LEVEL_SIZE = 2000
WIDENINGS = (1.4, 2.0, 2.8, 4.0)
_WIDENED_SIZE = 3072
_ENOUGH_WIDENED = 150
_DIPS, _DIP_SCALE = 8, 2.0
_ROUND_SIZE = 4096
_MOST_ROUNDS = 8
_MOST_REGIONS = 256
# A region with less than this share of the failure probability is left to the defensive samples.
_NEGLIGIBLE = 1e-5


@dataclass(frozen=True)
class Failures:
    """Failed points, with `weights` that sum to the failure probability."""

    points: Array = field(default_factory=lambda: np.empty((0, 0)))
    weights: Array = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True)
class Fit:
    """Regions, with the pf and the variance of one sample, over pf squared, in their last trial."""

    regions: tuple[Region, ...]
    pf: float
    variance: float
    failures: Failures = field(default_factory=Failures)


def explore(
    probe: Probe, u: Array, margins: Array, rng: np.random.Generator, near: Sequence[Region] = ()
) -> tuple[list[Region], Descent]:
    """Every region that any search finds, given a crude sample `u` with its margins.

    `near` are a like problem's regions. They are kept, and no search is left out for them. One is added,
    since a series of problems gives a small region many chances to be missed.
    """
    descent = descend(probe, u, margins, LEVEL_SIZE * (1 + min(probe.dimension // 25, 3)), rng)
    regions = cluster(descent.points, descent.probability, rng, repeats=1 + min(2 * descent.levels, 5))
    regions += look_around(probe, u[:, margins < 0], margins.size, rng)
    starts = starting_points(regions, descent.first, rng)
    if near:
        starts = np.hstack([starts, _dips(probe, rng)])
    designs = find_design_points(probe, starts, steps=12, tolerance=0.05)
    exact = around([design for design in designs if design.converged])
    # Those found along an axis are exact too.
    exact += [region for region in regions if not (region.noise or region.shape)]
    hidden = unexplained(probe, exact, descent.probability if descent.points.size else 0.0, rng, near)
    return [*regions, *around(designs), *hidden, *near], descent


def look_around(probe: Probe, failed: Array, samples: int, rng: np.random.Generator) -> list[Region]:
    """The searches that use only the margin's sign, and so cannot be misled by its shape."""
    return cluster(failed, failed.shape[1] / samples, rng) + _widened(probe, rng) + _along_axes(probe)


def around(designs: Sequence[DesignPoint]) -> list[Region]:
    return [beyond(design.point) for design in designs]


def starting_points(regions: Sequence[Region], low: Array, rng: np.random.Generator) -> Array:
    """The origin, the heaviest regions, points where the margin is `low`, and others in all directions."""
    dimension = len(low)
    count = int(np.clip(400 // dimension, 4, 12))
    scattered = rng.standard_normal((dimension, count))
    scattered *= 3.5 / np.linalg.norm(scattered, axis=0)
    centres = [region.centre for region in merged(regions)[:count]]
    chosen = rng.choice(low.shape[1], min(count, low.shape[1]), replace=False)
    return np.column_stack([np.zeros(dimension), *centres, low[:, chosen], scattered, -scattered])


def adapt(
    probe: Probe, regions: Sequence[Region], rng: np.random.Generator, rounds: int = _MOST_ROUNDS
) -> Fit:
    """Sample the regions and fit them again, until the weights are even or stop getting better."""
    regions = merged(regions)[:_MOST_REGIONS]
    pf, variance, best, failures = 0.0, math.inf, math.inf, Failures()
    for trial in range(rounds):
        drawn = failures_in(probe, regions, rng, even=0.6 if trial == 0 else 0.35)
        points, weights = drawn.points, drawn.weights
        if not weights.sum() > 0:
            break
        pf, failures = float(weights.sum()), drawn
        variance = _trial_size(probe, regions) * float(np.square(weights / pf).sum()) - 1
        regions = refit([*regions, *_strays(regions, points, weights / pf)], points, weights)
        if trial or rounds == 1:
            regions = [region for region in regions if region.mass > _NEGLIGIBLE * pf][:_MOST_REGIONS]
            if variance < 12 or (trial > 2 and best < 100 and variance > 0.8 * best):
                break
        best = min(best, variance)
    return Fit(tuple(regions), pf, variance, failures)


def failures_in(
    probe: Probe, regions: Sequence[Region], rng: np.random.Generator, *, even: float
) -> Failures:
    """One trial of the regions, of which the share `even` goes to all of them alike."""
    size, mixture = _trial_size(probe, regions), Mixture(regions, probe.dimension, even=even)
    u = mixture.draw(rng, size)
    points = u[:, probe(u) < 0]
    return Failures(points, mixture.weights(points) / size)


def _trial_size(probe: Probe, regions: Sequence[Region]) -> int:
    return max(_ROUND_SIZE * (1 + min(probe.dimension // 25, 3)), 96 * len(regions))


def _strays(regions: Sequence[Region], points: Array, shares: Array) -> list[Region]:
    """New regions at points so heavy that the mixture must have all but missed their neighbourhood."""
    heavy = [index for index in np.argsort(-shares)[:4] if shares[index] > 0.02]
    mass = sum(region.mass for region in regions)
    return [Region(points[:, index], mass * shares[index], None, len(points)) for index in heavy]


def _widened(probe: Probe, rng: np.random.Generator) -> list[Region]:
    """Samples of a growing spread, until many fail. Among many inputs a smaller spread is also far out."""
    regions: list[Region] = []
    for scale in (0.7, *WIDENINGS) if probe.dimension > 12 else WIDENINGS:
        v = rng.standard_normal((probe.dimension, _WIDENED_SIZE))
        failed = v[:, probe(scale * v) < 0]
        clusters = cluster(failed, failed.shape[1] / _WIDENED_SIZE, rng)
        regions += _drawn_in(probe, clusters, scale)
        if scale > 1 and failed.shape[1] >= _ENOUGH_WIDENED:
            break
    return regions


def _drawn_in(probe: Probe, regions: Sequence[Region], scale: float) -> list[Region]:
    """Regions of widened samples at their true size, each moved to where its ray first fails."""
    if not regions:
        return []
    centres = scale * np.column_stack([region.centre for region in regions])
    shares = _first_failure(probe, centres)
    drawn = []
    for region, centre, share in zip(regions, centres.T, shares, strict=True):
        # The centre of a hollow or curved region does not itself fail.
        inside = np.isfinite(share)
        point = centre * share if inside else centre
        shape = region.shape and replace(region.shape, scales=region.shape.scales * scale)
        mass = min(region.mass, beyond(point).mass)
        drawn.append(Region(point, mass, None if inside and scale > 1 else shape, region.noise * scale**2))
    return drawn


def _dips(probe: Probe, rng: np.random.Generator) -> Array:
    """Widened samples whose margin lies furthest below a plane, as it does near a small second region."""
    u = _DIP_SCALE * rng.standard_normal((probe.dimension, _WIDENED_SIZE))
    margins = probe(u)
    u, margins = u[:, np.isfinite(margins)], margins[np.isfinite(margins)]
    if not margins.size:
        return u
    terms = np.vstack([np.ones(margins.size), u]).T
    misfits = margins - terms @ np.linalg.lstsq(terms, margins, rcond=None)[0]
    return np.asarray(u[:, np.argsort(misfits)[:_DIPS]])


def _along_axes(probe: Probe) -> list[Region]:
    """Failures that one input causes alone."""
    ends = REACH * np.hstack([np.eye(probe.dimension), -np.eye(probe.dimension)])
    shares = _first_failure(probe, ends)
    crosses = np.isfinite(shares) & (shares > 0)
    return [beyond(point) for point in (ends[:, crosses] * shares[crosses]).T]


def _first_failure(probe: Probe, ends: Array, steps: int = 32) -> Array:
    """How far along the ray to each end the margin is first negative, as a share of it, or NaN."""
    shares = np.linspace(0, 1, steps + 1)
    width = 256
    failed = np.vstack(
        [
            probe((ends[:, at : at + width, None] * shares).reshape(len(ends), -1)).reshape(-1, steps + 1) < 0
            for at in range(0, ends.shape[1], width)
        ]
    )
    return np.where(failed.any(axis=1), shares[failed.argmax(axis=1)], np.nan)
