"""Measurements at points of an input that varies along a line, with correlation exp(−distance/length).

Expectation propagation gives the field a normal posterior. Each place's own distribution is then corrected
for the shape of the likelihoods nearest to it, which is exact for one measurement and for normal inputs.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Array, Draws
from ..estimate import Settings
from .measurement import Measurement, scores
from .posterior import Fit, Posterior, refuse_impossible
from .ridge import Ridge

_SWEEPS, _NEAREST, _NODES, _CELLS = 3, 4, 24, 1200
# A measurement cuts the field in two, but the distances across it must stay finite.
_LEAST_CORRELATION = 1e-12
_ONE = np.ones(1)


@dataclass(frozen=True, eq=False)
class LocalEvidence:
    """All that a field's measurements tell of its input at one place. It must be taken first."""

    label: str
    names: tuple[str, ...]
    ridge: Ridge
    cost: int = 1

    def fit(self, before: Posterior, settings: Settings, rng: np.random.Generator) -> Fit:
        return Fit((replace(self.ridge, direction=np.isin(before.names, self.names).astype(float)),), 1.0)

    def log_likelihood(self, rows: Draws, rng: np.random.Generator) -> Array:
        return self.ridge.log_likelihood[self.ridge.cells(rows[self.names[0]][None])]


@dataclass(frozen=True, eq=False)
class MeasuredField:
    """`measurements` of the one input are at `points`. It is wanted at the rising `places`."""

    measurements: Sequence[Measurement]
    points: Array
    places: Array
    length: float

    @cached_property
    def chances(self) -> list[float]:
        """Of each measurement, given the others."""
        chances = []
        for index, each in enumerate(self.measurements):
            mean, std = self._without(index, *self._sites)
            chances.append(each.chance(each.quantity.unchecked_margins((mean + std * scores())[None])))
            refuse_impossible(each.label, chances[-1])
        return chances

    @cached_property
    def positions(self) -> Array:
        """The posterior is a Markov process too, whose correlation is the prior's at these positions."""
        gaps = []
        for pair in zip(self.places[:-1], self.places[1:], strict=True):
            covariance = self._normal(np.array(pair), *self._sites)[1]
            correlation = covariance[0, 1] / np.sqrt(max(covariance[0, 0] * covariance[1, 1], 1e-300))
            gaps.append(-self.length * np.log(np.clip(correlation, _LEAST_CORRELATION, 1.0)))
        return np.asarray(self.places[0] + np.append(0.0, np.cumsum(gaps)))

    def at(self, place: int) -> LocalEvidence:
        here, (centres, variances) = self.places[place], self._sites
        nearest = np.argsort(np.abs(self.points - here), kind="stable")[:_NEAREST]
        means, covariance = self._normal(np.append(here, self.points[nearest]), centres, variances)
        variance = max(covariance[0, 0], 1e-15)
        nodes, weights = special.roots_hermitenorm(_NODES)

        def log_likelihood(at: Array) -> Array:
            total = (at * at - (at - means[0]) ** 2 / variance) / 2
            for row, index in enumerate(nearest, start=1):
                pull = covariance[0, row] / variance
                spread = np.sqrt(max(covariance[row, row] - pull * covariance[0, row], 0.0))
                there = (means[row] + pull * (at - means[0]))[:, None] + spread * nodes
                shape = (
                    self._log_likelihood(index, there) + (there - centres[index]) ** 2 / variances[index] / 2
                )
                total = total + special.logsumexp(shape, b=weights, axis=1)
            # Far out, the corrections of several sharp measurements could together outweigh the normal.
            return np.where(np.abs(at - means[0]) < 15 * np.sqrt(variance) + 0.05, total, -np.inf)

        first = self.measurements[0]
        return LocalEvidence(first.label, first.names, Ridge.of(_ONE, log_likelihood, _CELLS))

    def _log_likelihood(self, index: int, at: Array) -> Array:
        own = self.measurements[index]
        return own.log_likelihood({own.names[0]: at.ravel()}).reshape(at.shape)

    @cached_property
    def _sites(self) -> tuple[Array, Array]:
        """For each measurement, the centre and variance of the normal likelihood that acts as it does."""
        centres, variances = np.zeros(self.points.size), np.full(self.points.size, 1e6)
        for index in list(range(self.points.size)) * _SWEEPS:
            mean, std = self._without(index, centres, variances)

            def log_likelihood(at: Array, index: int = index, mean: float = mean, std: float = std) -> Array:
                return self._log_likelihood(index, mean + std * at)

            shift, variance = Ridge.of(_ONE, log_likelihood, _CELLS).moments
            variance = min(max(variance, 1e-12), 1 - 1e-6)
            centres[index] = mean + std * shift / (1 - variance)
            variances[index] = max(std**2 * variance / (1 - variance), 1e-12)
        return centres, variances

    def _without(self, index: int, centres: Array, variances: Array) -> tuple[float, float]:
        """The mean and deviation at a measurement's point, from the others."""
        others = np.where(np.arange(variances.size) == index, 1e30, variances)
        mean, covariance = self._normal(self.points[[index]], centres, others)
        return float(mean[0]), float(np.sqrt(max(covariance[0, 0], 1e-15)))

    def _normal(self, at: Array, centres: Array, variances: Array) -> tuple[Array, Array]:
        """Kriging: the means and covariance `at` some positions."""

        def prior(one: Array, other: Array) -> Array:
            return np.asarray(np.exp(-np.abs(np.subtract.outer(one, other)) / self.length))

        across = prior(self.points, at)
        gains = np.linalg.solve(prior(self.points, self.points) + np.diag(variances), across)
        return gains.T @ centres, prior(at, at) - gains.T @ across
