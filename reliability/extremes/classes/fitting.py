"""Classes of storms fitted together: a hierarchical model, by quadrature.

The classes share a threshold and a shape. The logarithms of their scales are normal, with a mean and a
scatter that the storms themselves show. So a sparse class is drawn toward the rest as far as the rest are
alike. That pull fades as a class gains storms, and sooner the more that they show it to be severe.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array
from ...errors import ReliabilityError
from ..families import Family
from ..scores import SCORES, grid_quantiles, log_gamma_quantiles
from ..series import Indices
from ..tail import Tail
from ..uncertainty import SPREAD_EXCEEDANCE
from .storms import ClassErrors, StormClasses

UNKNOWN = -1
# With this many storms a class keeps its own scale: if it is above the others', and if it is below.
ALONE_IF_SEVERE, ALONE_IF_MILD = 20, 40
# At this return period the classes together are never milder than the whole.
MATCHED_YEARS = 100.0

# The logarithm of a class's spread over that of the whole.
_GRID = np.linspace(-3.5, 2.5, 301)
# The scatter of those logarithms between classes, which has a half-normal prior.
_SCATTERS, _LIKELY_SCATTER = np.linspace(0.15, 0.85, 8), 0.4
_SHAPES = 25


def fit_classes(
    whole: Tail, peaks: Array, classes: Indices, exposures: Array, *, fade: bool = True
) -> StormClasses:
    """Share out the storms to which `whole` was fitted.

    `exposures` has the years for which each class was observed: for a season, the seasons. It has an axis for
    each way of classing, and `classes` has a row for each axis, with each storm's index along it. The
    result's classes are in the order of `exposures.ravel()`. A storm whose index is `UNKNOWN` counts in the
    rates of the classes to which it may belong.

    Without `fade`, every class borrows in full. That is best for a sum over many classes, such as a failure
    probability, which each class's own noise would raise; but a lone severe class's level is then too low.
    """
    classes = np.atleast_2d(classes)
    known = (classes != UNKNOWN).all(axis=0)
    if not known.any():
        raise ReliabilityError("no storm's class is known")
    flat = np.full(len(peaks), exposures.size)  # storms of no known class still show the shape
    flat[known] = np.ravel_multi_index(tuple(classes[:, known]), exposures.shape)
    counts = np.bincount(flat[known], minlength=exposures.size)
    family, excesses = whole.family, peaks - whole.location
    spread = float(np.quantile(excesses, 1 - SPREAD_EXCEEDANCE))
    model = _Model(family, excesses / spread, flat, counts, fade)
    shape, shapes = model.shape()
    posteriors = model.posteriors(shape)[0]
    modes = np.array([_peak(_GRID, row) for row in _log(posteriors)])
    errors = ClassErrors(
        log_gamma_quantiles(counts + 0.5),
        np.array([grid_quantiles(_GRID, row) for row in posteriors]) - modes[:, None],
        model.drift(shape, shapes),
        shapes,
    )
    scales = spread * np.exp(modes) / family.quantile(SPREAD_EXCEEDANCE, shape)
    fitted = StormClasses(whole, shape, counts, _rates(counts, classes[:, ~known], exposures), scales, errors)
    return _no_milder_than_the_whole(fitted)


def _rates(counts: Indices, unknown: Indices, exposures: Array) -> Array:
    """Each class is lent up to half a storm, as by Jeffreys's prior, and the total is kept."""
    lent, years = min(0.5, 6 / len(counts)), exposures.ravel()
    rates = (counts + lent) / (years + lent * years.sum() / counts.sum())
    rates *= counts.sum() / (rates @ years)
    places, added = np.indices(exposures.shape).reshape(exposures.ndim, -1), np.zeros_like(rates)
    for place, number in zip(*np.unique(unknown.T, axis=0, return_counts=True), strict=True):
        possible = rates * ((place[:, None] == places) | (place[:, None] == UNKNOWN)).all(axis=0)
        added += number * possible / (possible @ years)
    return np.asarray(rates + added)


def _no_milder_than_the_whole(fitted: StormClasses) -> StormClasses:
    if fitted.whole.shortest_period >= MATCHED_YEARS or fitted.rates.sum() * MATCHED_YEARS < 2:
        return fitted
    wanted = float(fitted.whole.return_level(MATCHED_YEARS)) - fitted.threshold
    factor = max(wanted / (fitted.together(MATCHED_YEARS) - fitted.threshold), 1.0)
    # The errors are measured from the fit, so raising it must not move the truth.
    errors = replace(fitted.errors, scales=fitted.errors.scales - np.log(factor))
    return replace(fitted, scales=factor * fitted.scales, errors=errors)


@dataclass(frozen=True, eq=False)
class _Model:
    family: Family
    excesses: Array
    classes: Indices
    counts: Indices
    fade: bool

    def posteriors(self, shape: float) -> tuple[Array, float]:
        """Given the shape: each class's weights on `_GRID`, and the logarithm of the storms' probability."""
        log_likelihoods = self._log_likelihoods(shape)
        tops = log_likelihoods.max(axis=1, keepdims=True)
        likelihoods = np.exp(log_likelihoods - tops)
        by_population = _log(likelihoods @ _POPULATIONS.T)
        joint = by_population.sum(axis=0) + _POPULATION_PRIOR
        evidence = tops.sum() + joint.max() + np.log(np.exp(joint - joint.max()).sum())
        others, likelihoods = (joint - by_population)[:-1], likelihoods[:-1]
        priors = np.exp(others - others.max(axis=1, keepdims=True)) @ _POPULATIONS
        weights = likelihoods * priors ** self._pull(likelihoods, priors)[:, None]
        return weights / weights.sum(axis=1, keepdims=True), float(evidence)

    def _pull(self, likelihoods: Array, priors: Array) -> Array:
        """The power to which each class's prior is raised: 1 to borrow in full, and 0 to stand alone."""
        if not self.fade:
            return np.ones(len(self.counts))
        above = _GRID[likelihoods.argmax(axis=1)] - _GRID[priors.argmax(axis=1)]
        standard_errors = np.maximum(above, 0) * np.sqrt(self.counts)
        sparseness = np.maximum(1 - self.counts / np.where(above > 0, ALONE_IF_SEVERE, ALONE_IF_MILD), 0)
        return np.asarray(sparseness * np.exp(-((standard_errors / 1.5) ** 2)))

    def shape(self) -> tuple[float, Array]:
        """The likeliest shape, and its quantiles at `SCORES`, from the lightest tail to the heaviest."""
        if not self.family.shapes:
            return 0.0, np.zeros_like(SCORES)
        # A Weibull's tail grows heavier as its shape falls.
        weibull = self.family.name == "weibull"
        ends = -np.log(self.family.shapes[::-1]) if weibull else np.array(self.family.shapes)

        def as_shape(heaviness: Array | float) -> Array:
            return np.asarray(np.exp(-heaviness) if weibull else heaviness)

        for _ in range(2):
            grid = np.linspace(ends[0], ends[1], _SHAPES)
            evidence = np.array([self.posteriors(float(each))[1] for each in as_shape(grid)])
            credible = np.flatnonzero(evidence > evidence.max() - 16)
            ends = grid[[max(credible[0] - 1, 0), min(credible[-1] + 1, _SHAPES - 1)]]
        fine = np.linspace(grid[0], grid[-1], 20 * _SHAPES)
        quantiles = grid_quantiles(fine, np.exp(np.interp(fine, grid, evidence - evidence.max())))
        return float(as_shape(_peak(grid, evidence))), as_shape(quantiles)

    def drift(self, shape: float, shapes: Array) -> Array:
        """How the logarithm of each class's spread moves with the shape, at `SCORES`."""
        if not self.family.shapes:
            return np.zeros((len(self.counts), len(SCORES)))
        nodes = slice(30, -30, 10)
        means = np.array([self.posteriors(each)[0] @ _GRID for each in (shape, *shapes[nodes])])
        return np.array([np.interp(SCORES, SCORES[nodes], row) for row in (means[1:] - means[0]).T])

    def _log_likelihoods(self, shape: float) -> Array:
        scales = np.exp(_GRID) / self.family.quantile(SPREAD_EXCEEDANCE, shape)
        with np.errstate(all="ignore"):
            each = self.family.log_density(self.excesses[:, None] / scales, np.asarray(shape)) - np.log(
                scales
            )
        members = self.classes == np.arange(len(self.counts) + 1)[:, None]
        return np.asarray(members @ np.where(each > -1e6, each, -1e6))


def _populations() -> tuple[Array, Array]:
    """The weights on `_GRID` for each mean and scatter that the classes may have, and its log prior."""
    means, scatters = (each.reshape(-1, 1) for each in np.meshgrid(_GRID[50:-10:5], _SCATTERS))
    weights = np.exp(np.maximum(-0.5 * ((_GRID - means) / scatters) ** 2, -200))
    return weights / weights.sum(axis=1, keepdims=True), -0.5 * (scatters[:, 0] / _LIKELY_SCATTER) ** 2


_POPULATIONS, _POPULATION_PRIOR = _populations()


def _log(weights: Array) -> Array:
    return np.asarray(np.log(np.maximum(weights, 1e-300)))


def _peak(grid: Array, logs: Array) -> float:
    """The top of the parabola through the highest point and its neighbours."""
    best = int(logs.argmax())
    if not 0 < best < len(grid) - 1:
        return float(grid[best])
    before, top, after = logs[best - 1 : best + 2]
    return float(grid[best] + (grid[1] - grid[0]) * (after - before) / (2 * (2 * top - before - after)))
