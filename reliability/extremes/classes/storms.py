"""Classes of storms as a plain description: a rate and a scale for each, and how well they are known."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ...arrays import Array
from ..scores import at_score
from ..series import Indices
from ..tail import Tail
from ..uncertainty import SPREAD_EXCEEDANCE

# Evenly spread over three scores: the multiples of three irrational numbers, which need no seed.
_DRAWS = special.ndtri(np.outer(1.2207440846057596 ** -np.arange(1.0, 4), np.arange(1, 4001)) % 1)


@dataclass(frozen=True, eq=False)
class ClassErrors:
    """How far the truth may be from the fit, at `scores.SCORES`. All but `shapes` have a row a class.

    The true shape is `shapes` at the shape's score. The logarithm of the true rate over the fitted one is
    `rates` at the rate's score. That of the spread is `scales` at the scale's score, plus `with_shape` at
    the shape's.
    """

    rates: Array
    scales: Array
    with_shape: Array
    shapes: Array


@dataclass(frozen=True, eq=False)
class StormClasses:
    """Independent classes of storms above the threshold of `whole`, the fit to all of them together.

    `rates` are in storms a year; for a class that is a season, that is in one such season. `counts` are the
    storms known to be in each class.
    """

    whole: Tail
    shape: float
    counts: Indices
    rates: Array
    scales: Array
    errors: ClassErrors

    @property
    def threshold(self) -> float:
        return self.whole.location

    @property
    def scores(self) -> tuple[str, ...]:
        """What the scores of `level` stand for. A positive one raises the levels."""
        return ("rate", "scale", "shape")[: 3 if self.whole.family.shapes else 2]

    def tail(self, index: int) -> Tail:
        scale, rate = float(self.scales[index]), float(self.rates[index])
        return replace(self.whole, scale=scale, shape=self.shape, rate=rate)

    def parameters(self, index: Indices | int, *scores: Array | float) -> tuple[Array, Array, Array]:
        """The rate, scale and shape: as fitted or, given a standard normal value for each of `scores`, true.

        One set of scores may serve every class. Each class then has its own distribution, and so the mean
        rate at which a level is exceeded is right.
        """
        rate, scale, shape = self.rates[index], self.scales[index], np.asarray(self.shape)
        if not scores:
            return np.asarray(rate), np.asarray(scale), shape
        errors, family = self.errors, self.whole.family
        scale = scale * np.exp(at_score(errors.scales, scores[1], index))
        if family.shapes:
            shape = np.clip(at_score(errors.shapes, scores[2]), *family.shapes)
            spreads = [family.quantile(SPREAD_EXCEEDANCE, each) for each in (self.shape, shape)]
            scale = scale * np.exp(at_score(errors.with_shape, scores[2], index)) * spreads[0] / spreads[1]
        return rate * np.exp(at_score(errors.rates, scores[0], index)), scale, shape

    def level(self, index: Indices | int, frequency: Array | float, *scores: Array | float) -> Array:
        """The peak that class `index` exceeds `frequency` times a year. The arguments broadcast.

        Where storms are rarer than that it is the threshold, which is an upper bound. The year's largest
        storm has the frequency −ln Φ(u), for a standard normal u.
        """
        rate, scale, shape = self.parameters(index, *scores)
        exceedance = np.clip(frequency / rate, 1e-300, 1 - 1e-16)
        return np.asarray(self.threshold + scale * self.whole.family.quantile(exceedance, shape))

    def return_levels(self, years: Array) -> Array:
        """By class and return period. None is above the level of the whole."""
        own = self.level(np.arange(len(self.rates))[:, None], 1 / years)
        return np.asarray(np.minimum(own, self.whole.return_level(np.maximum(years, self._shortest))))

    def intervals(self, index: int, years: Array) -> tuple[Array, Array]:
        """95% intervals. A lower end that lies somewhere below the threshold is −inf."""
        low, high = np.quantile(self.level(index, 1 / years[:, None], *_DRAWS), [0.025, 0.975], axis=1)
        value = self.return_levels(years)[index]
        low = np.minimum(low, value)
        return np.where(low > self.threshold + 1e-4 * self.scales[index], low, -np.inf), np.maximum(
            high, value
        )

    def together(self, years: float) -> float:
        """The level that the classes exceed once in `years` between them."""
        tops = self.level(np.arange(len(self.rates)), 1 / (years * len(self.rates)))
        low, high = self.threshold, float(tops.max())
        for _ in range(50):
            middle = (low + high) / 2
            shares = self.whole.family.exceedance(
                (middle - self.threshold) / self.scales, np.asarray(self.shape)
            )
            low, high = (middle, high) if years * (self.rates @ shares) > 1 else (low, middle)
        return high

    @property
    def _shortest(self) -> float:
        return self.whole.shortest_period * (1 + 1e-15)
