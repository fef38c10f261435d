"""Readings of a lasting quantity, each with a normal error."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Array, Draws
from ..errors import ReliabilityError
from ..estimate import Settings
from ..problem import Problem
from .posterior import Fit, Posterior, margins_at
from .ridge import CELLS, SPAN, Ridge, middles, slopes

# How far the quantity may vary across its ridge, in errors of the reading: unnoticed, and at all.
_EXACT, _MOST_MISFIT = 0.003, 0.5
_TRIED = 512


@dataclass(frozen=True, eq=False)
class Measurement:
    """The `quantity` is a problem's margin. `readings` are pairs of a value and its error's deviation."""

    label: str
    quantity: Problem
    readings: tuple[tuple[float, float], ...]

    @property
    def names(self) -> tuple[str, ...]:
        return self.quantity.inputs.names

    @property
    def cost(self) -> int:
        return 1

    @cached_property
    def pooled(self) -> tuple[float, float]:
        """The one reading that tells as much as all of them."""
        values, stds = np.array(self.readings).T
        weights = (stds.min() / stds) ** 2
        return float(np.average(values, weights=weights)), float(stds.min() / math.sqrt(weights.sum()))

    @property
    def sharpness(self) -> float:
        """The prior's spread over the error. The sharpest is best taken first, since its map is straight."""
        origin = np.zeros((self.quantity.dimension, 1))
        return float(np.linalg.norm(slopes(self.quantity.unchecked_margins, origin))) / self.pooled[1]

    def log_likelihood(self, rows: Draws, rng: np.random.Generator | None = None) -> Array:
        return self.log_likelihood_of(margins_at(self.quantity, rows))

    def log_likelihood_of(self, values: Array) -> Array:
        value, std = self.pooled
        with np.errstate(over="ignore"):
            return np.asarray(np.nan_to_num(-(((values - value) / std) ** 2) / 2, nan=-1e300, neginf=-1e300))

    def chance(self, values: Array) -> float:
        """Of readings as far out, or as far apart, where the quantity has `values` at `scores()`."""
        (value, std), (each, stds) = self.pooled, np.array(self.readings).T
        shares, beyond = special.softmax(-(scores() ** 2) / 2), (values - value) / std
        tails = (np.nansum(shares * special.ndtr(side * beyond)) for side in (-1, 1))
        agreeing = (
            special.chdtrc(each.size - 1, np.square((each - value) / stds).sum()) if each.size > 1 else 1
        )
        return float(min(2 * min(tails), agreeing, 1.0))

    def fit(self, before: Posterior, settings: Settings, rng: np.random.Generator) -> Fit:
        def quantity(u: Array) -> Array:
            return margins_at(self.quantity, before.rows(u))

        def ridge_through(point: Array) -> Ridge:
            slope = slopes(quantity, point[:, None])[:, 0]
            if not slope.any():
                slope = np.isin(before.names, self.names).astype(float)
            unit = slope / np.linalg.norm(slope)
            return Ridge.of(unit, lambda at: self.log_likelihood_of(quantity(np.outer(unit, at))))

        ridge = ridge_through(np.zeros(len(before.names)))
        chance = self.chance(quantity(np.outer(ridge.direction, scores())))
        if len(before.names) == 1:
            return Fit((ridge,), chance)
        ridge = ridge_through(ridge.direction * ridge.moments[0])
        points = ridge.moved(rng.standard_normal((len(before.names), _TRIED)))
        across = quantity(points) - quantity(np.outer(ridge.direction, ridge.along(points)))
        misfit = math.sqrt(np.mean(across**2)) / self.pooled[1]
        if not misfit <= _MOST_MISFIT:
            raise ReliabilityError(
                f"{self.label} ties {', '.join(self.names)} to a curve too narrow to follow. Give the "
                "measured quantity a distribution of its own, or measure one of those inputs."
            )
        return Fit((ridge,), chance, misfit < _EXACT)


def scores() -> Array:
    return middles(np.linspace(-SPAN, SPAN, CELLS + 1))
