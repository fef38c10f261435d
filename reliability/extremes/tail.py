"""A distribution of extreme events, with their rate: return levels and the year's largest value."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Array
from ..distributions import Distribution
from .families import Family


@dataclass(frozen=True)
class Tail:
    """`rate` is the mean number of events a year. With None, each event is one year's largest value."""

    family: Family
    location: float
    scale: float
    shape: float = 0.0
    rate: float | None = None

    @property
    def parameters(self) -> Array:
        return np.array([self.location, self.scale, self.shape])

    @property
    def distribution(self) -> Distribution:
        return self.family.distribution(self.location, self.scale, self.shape)

    @property
    def yearly_largest(self) -> Distribution:
        return self.distribution if self.rate is None else _LargestOfEvents(self.distribution, self.rate)

    @property
    def shortest_period(self) -> float:
        """Return periods must be longer than this, in years."""
        return 1 / (self.rate or 1)

    def quantile(self, exceedance: Array | float) -> Array:
        return self.location + self.scale * self.family.quantile(exceedance, self.shape)

    def return_level(self, years: Array | float) -> Array:
        """The value that one year's largest in `years` exceeds; with a rate, one event in that time."""
        return self.quantile(self.shortest_period / years)


@dataclass(frozen=True)
class _LargestOfEvents(Distribution):
    """Events arrive at random. A year with none is given the lowest value that an event can have."""

    event: Distribution
    rate: float

    def from_normal(self, u: Array) -> Array:
        exceedance = np.minimum(-special.log_ndtr(u) / self.rate, 1 - 1e-16)
        return self.event.from_normal(-special.ndtri(exceedance))

    def _to_normal(self, x: Array) -> Array:
        score = self.event.to_normal(x)
        below_all = np.isneginf(self.event.to_normal(x * (1 + 1e-9 * np.sign(x)) + 1e-9))
        return np.where(below_all, -np.inf, special.ndtri_exp(-self.rate * special.ndtr(-score)))
