"""How wrong a fit may be, as three errors that hardly depend on the true parameters.

They are the error of the median over the spread (of the rate's logarithm, for peaks), of the spread's
logarithm, and of the shape. A true tail is one that, with such errors, would have given the fit. Where
no shape is fitted, `predictive` has the exact answer.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from ..arrays import Array
from .tail import Tail

# The spread is measured to this exceedance, where its error is nearly independent of the shape's.
SPREAD_EXCEEDANCE = float(np.exp(-2))


def estimation_errors(tail: Tail, refitted: Array) -> Array:
    """For rows of parameters in units in which `tail` has location 0 and scale 1."""
    location, scale, shape = refitted.T
    (centre, spread), (new_centre, new_spread) = _landmarks(tail, tail.shape), _landmarks(tail, shape)
    return np.column_stack(
        [
            (location + scale * new_centre - centre) / (scale * new_spread),
            np.log(scale * new_spread / spread),
            1 / shape - 1 / tail.shape if tail.family.name == "weibull" else shape - tail.shape,
        ]
    )


def corrected_quantile(tail: Tail, errors: Array, frequency: Array) -> Array:
    """The level with this yearly `frequency` (a chance, for annual maxima) once the errors are taken out."""
    first, spread_error, shape_error = errors
    if tail.family.name == "weibull":
        shape = 1 / np.maximum(1 / tail.shape - shape_error, 0.02)
    else:
        shape = tail.shape - shape_error
    centre, spread = _landmarks(tail, tail.shape)
    spread = spread * np.exp(-spread_error)
    if tail.rate is None:
        centre = centre - first * spread
    else:
        frequency = frequency / tail.rate * np.exp(first)
    standard = tail.family.quantile(np.clip(frequency, 1e-300, 1 - 1e-16), shape)
    own_centre, own_spread = _landmarks(tail, shape)
    return np.asarray(tail.location + tail.scale * (centre + spread * (standard - own_centre) / own_spread))


def _landmarks(tail: Tail, shape: Array | float) -> tuple[Array, Array]:
    """The standard distribution's centre and spread. Peaks are measured from their threshold."""
    high = tail.family.quantile(SPREAD_EXCEEDANCE, shape)
    if tail.rate is not None:
        return np.zeros_like(high), high
    return tail.family.quantile(0.5, shape), high - tail.family.quantile(1 - SPREAD_EXCEEDANCE, shape)


class Uncertain(Protocol):
    """A fit whose errors are driven by standard normal scores."""

    @property
    def scores(self) -> tuple[str, ...]: ...

    def yearly_largest(self, fitted: Array | float, *scores: Array | float) -> Array: ...


@dataclass(frozen=True, eq=False)
class UncertainTail:
    """A tail whose errors are jointly normal: `bias` plus `factor` times independent standard scores."""

    tail: Tail
    bias: Array
    factor: Array

    @classmethod
    def from_errors(cls, tail: Tail, errors: Array) -> "UncertainTail":
        count = 3 if tail.family.shapes else 2
        factor = np.zeros((3, 3))
        # Reversed, so that the shape's score carries all that goes with the shape.
        covariance = np.cov(errors[:, :count].T)[::-1, ::-1] + 1e-18 * np.eye(count)
        factor[:count, :count] = np.linalg.cholesky(covariance)[::-1, ::-1]
        return cls(tail, errors.mean(axis=0), factor)

    @property
    def scores(self) -> tuple[str, ...]:
        """What each score stands for. A positive one raises the return levels."""
        names = ("location" if self.tail.rate is None else "rate", "scale", "shape")
        return tuple(name for name, size in zip(names, np.diag(self.factor), strict=True) if size > 0)

    def yearly_largest(self, fitted: Array | float, *scores: Array | float) -> Array:
        """The year's true largest value, from the one that the fit gives and a value for each of `scores`."""
        year, *others = np.broadcast_arrays(self.tail.yearly_largest.to_normal(fitted), *scores)
        errors = np.multiply.outer(self.bias, np.ones(year.shape))
        for column, score in zip(self.factor.T, others, strict=False):
            errors = errors - np.multiply.outer(column, score)
        frequency = special.ndtr(-year) if self.tail.rate is None else -special.log_ndtr(year)
        return corrected_quantile(self.tail, errors, frequency)
