"""The routes by which failure regions are looked for. Each finds some that the others miss."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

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
_ROUND_SIZE = 4096
_MOST_ROUNDS = 8
_MOST_REGIONS = 256
# A region with less than this share of the failure probability is left to the defensive samples.
_NEGLIGIBLE = 1e-5


@dataclass(frozen=True)
class Fit:
    """Regions, with the pf and the variance of one sample, over pf squared, in their last trial."""

    regions: tuple[Region, ...]
    pf: float
    variance: float


def explore(probe: Probe, u: Array, margins: Array, rng: np.random.Generator) -> tuple[list[Region], Descent]:
    """Every region that any route finds, given a crude sample `u` with its margins."""
    descent = descend(probe, u, margins, LEVEL_SIZE * (1 + min(probe.dimension // 25, 3)), rng)
    regions = cluster(descent.points, descent.probability, rng, repeats=1 + min(2 * descent.levels, 5))
    regions += look_around(probe, u[:, margins < 0], margins.size, rng)
    starts = starting_points(regions, descent.first, rng)
    designs = find_design_points(probe, starts, steps=12, tolerance=0.05)
    exact = around([design for design in designs if design.converged])
    # Those found along an axis are exact too.
    exact += [region for region in regions if not (region.noise or region.shape)]
    hidden = unexplained(probe, exact, descent.probability if descent.points.size else 0.0, rng)
    return [*regions, *around(designs), *hidden], descent


def look_around(probe: Probe, failed: Array, samples: int, rng: np.random.Generator) -> list[Region]:
    """The routes that use only the margin's sign, and so cannot be misled by its shape."""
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


def adapt(probe: Probe, regions: Sequence[Region], rng: np.random.Generator) -> Fit:
    """Sample the regions and fit them again, until the weights are even or stop getting better."""
    regions = merged(regions)[:_MOST_REGIONS]
    pf, variance, best = 0.0, math.inf, math.inf
    for trial in range(_MOST_ROUNDS):
        size = max(_ROUND_SIZE * (1 + min(probe.dimension // 25, 3)), 96 * len(regions))
        mixture = Mixture(regions, probe.dimension, even=0.6 if trial == 0 else 0.35)
        u = mixture.draw(rng, size)
        points = u[:, probe(u) < 0]
        weights = mixture.weights(points) / size
        if not weights.sum() > 0:
            break
        pf = float(weights.sum())
        variance = size * float(np.square(weights / pf).sum()) - 1
        regions = refit([*regions, *_strays(regions, points, weights / pf)], points, weights)
        if trial:
            regions = [region for region in regions if region.mass > _NEGLIGIBLE * pf][:_MOST_REGIONS]
            if variance < 12 or (trial > 2 and best < 100 and variance > 0.8 * best):
                break
        best = min(best, variance)
    return Fit(tuple(regions), pf, variance)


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
        found = cluster(failed, failed.shape[1] / _WIDENED_SIZE, rng)
        regions += _drawn_in(probe, found, scale)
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


def _along_axes(probe: Probe) -> list[Region]:
    """Failures that one input brings about alone."""
    ends = REACH * np.hstack([np.eye(probe.dimension), -np.eye(probe.dimension)])
    shares = _first_failure(probe, ends)
    found = np.isfinite(shares) & (shares > 0)
    return [beyond(point) for point in (ends[:, found] * shares[found]).T]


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
