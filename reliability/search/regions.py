"""Failure regions, each as a normal distribution in standard normal space, fitted to weighted points."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ..arrays import Array

# Failures that lie this many standard errors from what is expected are not put down to chance.
_SIGNIFICANT = 3.5
_FEWEST_FOR_SHAPE = 8
_MOST_AXES = 12
_MOST_CLUSTERS = 16
_MOST_CLUSTERED = 1000
_CHIEF_SHARE = 0.005


@dataclass(frozen=True)
class Shape:
    """Standard deviations: `scales` along the inputs, then `stretches` along the orthonormal `axes`."""

    scales: Array
    axes: Array
    stretches: Array

    @classmethod
    def round(cls, dimension: int, scale: float = 1.0) -> "Shape":
        return cls(np.full(dimension, scale), np.empty((0, dimension)), np.empty(0))


@dataclass(frozen=True)
class Region:
    """`mass` is the probability thought to lie here. `noise` is the squared error expected in `centre`."""

    centre: Array
    mass: float
    shape: Shape | None = None
    noise: float = 0.0

    def embedded(self, rows: Sequence[int], dimension: int) -> "Region":
        """The same region in a space with more inputs, of which its own are the `rows`."""
        centre, shape = np.zeros(dimension), self.shape
        centre[rows] = self.centre
        if shape:
            scales, axes = np.ones(dimension), np.zeros((len(shape.axes), dimension))
            scales[rows], axes[:, rows] = shape.scales, shape.axes
            shape = Shape(scales, axes, shape.stretches)
        return replace(self, centre=centre, shape=shape)


def beyond(point: Array) -> Region:
    """The region behind a point of the limit-state surface, with its first-order probability as its mass."""
    return Region(point, float(special.ndtr(-np.linalg.norm(point))))


def cluster(points: Array, mass: float, rng: np.random.Generator, *, repeats: float = 1.0) -> list[Region]:
    """The regions of equally weighted points, of which each `repeats` are worth one independent point.

    Clusters of unit variance are fitted by expectation–maximisation. Those within one region run
    together by themselves, so their number need not be known.
    """
    if points.shape[1] > _MOST_CLUSTERED:
        repeats = max(repeats * _MOST_CLUSTERED / points.shape[1], 1.0)
        points = points[:, rng.choice(points.shape[1], _MOST_CLUSTERED, replace=False)]
    dimension, count = points.shape
    if not count:
        return []
    centres = _far_apart(points)
    shares = np.ones(len(centres))
    for _ in range(6):
        members = _memberships(points, centres, shares)
        shares = members.sum(axis=1) + 1e-12
        centres = members @ points.T / shares[:, None]
    regions = [
        Region(centre, mass * share / count, None, dimension * repeats / max(share, repeats))
        for centre, share in zip(centres, shares, strict=True)
        if share > 0.5
    ]
    regions = merged(regions)
    members = _memberships(points, *_centres_and_masses(regions))
    origin = Region(np.zeros(dimension), 0.0)
    return [
        replace(_fitted(origin, points, weights, repeats), mass=mass * weights.sum() / count)
        for weights in members
        if weights.sum() > 0.5
    ]


def refit(regions: Sequence[Region], points: Array, weights: Array) -> list[Region]:
    """The regions moved onto failed points whose `weights` sum to the failure probability."""
    centres, masses = _centres_and_masses(regions)
    # A region whose mass was guessed far too low must still be able to claim its points.
    members = _memberships(points, centres, masses + 1e-3 * masses.sum() / len(masses))
    fitted = []
    for region, member in zip(regions, members, strict=True):
        near = member > 0.02
        mass = float(member @ weights)
        if near.sum() >= 2 and mass > 0:
            region = _fitted(region, points[:, near], _evened(member[near] * weights[near]), 1.0)
        fitted.append(replace(region, mass=mass))
    return merged(fitted)


def merged(regions: Sequence[Region]) -> list[Region]:
    """The regions, heaviest first, with those that cannot be told apart joined."""
    kept: list[Region] = []
    centres, noises = (
        np.empty((len(regions), len(regions[0].centre) if regions else 0)),
        np.empty(len(regions)),
    )
    for region in sorted(regions, key=lambda region: -region.mass):
        count = len(kept)
        room = 0.5 + 2 * (noises[:count] + region.noise) * _noise_matters(len(region.centre))
        gaps = np.square(centres[:count] - region.centre).sum(axis=1) / room
        if count and gaps.min() < 1:
            index = int(gaps.argmin())
            other = kept[index]
            better = min(other, region, key=lambda one: one.noise + (one is region))
            kept[index] = replace(better, mass=other.mass + region.mass, shape=other.shape or region.shape)
        else:
            index = count
            kept.append(region)
        centres[index], noises[index] = kept[index].centre, kept[index].noise
    return kept


def chief(regions: Sequence[Region]) -> list[Region]:
    """Those worth handing on to a like problem. All of them would pile up from one to the next."""
    total = sum(region.mass for region in regions)
    return [region for region in regions if region.mass > _CHIEF_SHARE * total]


def pooled(groups: Iterable[Sequence[Region]]) -> list[Region]:
    """The regions of several problems, with a mass of 1 for each problem."""
    regions = []
    for group in groups:
        total = sum(region.mass for region in group) or 1.0
        regions += [replace(region, mass=region.mass / total) for region in group]
    return merged(regions)


def _noise_matters(dimension: int) -> float:
    """Among few inputs a centre from a single point is still near its region, and worth keeping apart."""
    return min(dimension / 30, 1.0)


def _centres_and_masses(regions: Sequence[Region]) -> tuple[Array, Array]:
    return np.array([region.centre for region in regions]), np.array([region.mass for region in regions])


def _far_apart(points: Array) -> Array:
    """Points such that every other is near one of them, starting from the likeliest."""
    chosen = [int(np.square(points).sum(axis=0).argmin())]
    gaps = np.full(points.shape[1], np.inf)
    while len(chosen) < _MOST_CLUSTERS:
        gaps = np.minimum(gaps, np.square(points - points[:, chosen[-1:]]).sum(axis=0))
        if gaps.max() < 4:
            break
        chosen.append(int(gaps.argmax()))
    return points[:, chosen].T


def _memberships(points: Array, centres: Array, masses: Array) -> Array:
    scores = centres @ points + (np.log(masses + 1e-300) - np.square(centres).sum(axis=1) / 2)[:, None]
    odds = np.exp(np.maximum(scores - scores.max(axis=0), -300))
    return np.asarray(odds / odds.sum(axis=0))


def _evened(weights: Array) -> Array:
    """Weights with the few largest cut down, so that no fit rests on one point."""
    rank = weights.size - 1 - int(math.sqrt(weights.size) / 2)
    return np.asarray(np.minimum(weights, max(np.partition(weights, rank)[rank], 1e-12 * weights.max())))


def _fitted(region: Region, points: Array, weights: Array, repeats: float) -> Region:
    """The region moved and shaped only as far as the points give evidence, which many inputs demand."""
    weights = weights / weights.sum()
    count = max(1 / float(weights @ weights) / repeats, 1.0)
    mean = points @ weights
    offsets = points - mean[:, None]
    variances = np.square(offsets) @ weights
    shaped = count >= _FEWEST_FOR_SHAPE and variances.min() > 0
    errors = (variances if shaped else np.ones_like(mean)) / count
    shift, noise = _shrunk(mean - region.centre, errors)
    shape = _shape(offsets * np.sqrt(weights), variances, count) if shaped else region.shape
    return Region(region.centre + shift, region.mass, shape, noise)


def _shrunk(values: Array, errors: Array) -> tuple[Array, float]:
    """James–Stein shrinkage of all but the values that stand out, and the squared error that is left."""
    scores = values**2 / errors
    slight = scores < _SIGNIFICANT**2
    if slight.sum() < 8:
        return values, float(errors.sum())
    kept = np.where(slight, max(1 - slight.sum() / max(scores[slight].sum(), 1e-12), 0.0), 1.0)
    return kept * values, float(kept @ errors)


def _shape(offsets: Array, variances: Array, count: float) -> Shape:
    dimension = len(variances)
    logs = np.log(variances)
    usual = float(np.median(logs))
    scales = np.exp((usual + _shrunk(logs - usual, np.full(dimension, 2 / count))[0]) / 2)
    if count < 2 * dimension:
        return Shape(scales, np.empty((0, dimension)), np.empty(0))
    scaled = offsets / scales[:, None]
    values, vectors = np.linalg.eigh(scaled @ scaled.T)
    stretches = np.sqrt(np.maximum(values, 1e-12))
    # Chance alone spreads these over 1 ± sqrt(dimension / count) (Marchenko and Pastur).
    chance = 1.3 * math.sqrt(dimension / count) + 0.05
    real = np.flatnonzero(np.abs(stretches - 1) > chance)
    real = real[np.argsort(-np.abs(np.log(stretches[real])))[:_MOST_AXES]]
    return Shape(scales, vectors[:, real].T, stretches[real])
