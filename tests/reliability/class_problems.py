"""Years of several classes of storms, with their answers by quadrature.

The load is `lasting` × x + `yearly` × y + h × (3 + z), all standard normal. z is a storm's own, and h steps
from one class to the next and falls to nothing along the pipe, so that the margin has two lobes.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import optimize, special

from bedfast.reliability.classes import EventClasses
from bedfast.reliability.distributions import Normal, Uniform
from bedfast.reliability.inputs import RandomInputs
from bedfast.reliability.problem import Problem

GRID = np.linspace(-8, 8, 129)
DENSITY = np.exp(-(GRID**2) / 2) / np.exp(-(GRID**2) / 2).sum()


def storm_inputs(count):
    marginals = {"x": Normal(0, 1), "y": Normal(0, 1), "z": Normal(0, 1), "sector": Uniform(0, count)}
    classes = EventClasses("sector", count, frozenset({"sector", "z"}))
    return RandomInputs(marginals, {}, frozenset({"y", "z", "sector"}), classes=classes)


@dataclass(frozen=True)
class Storms:
    """`heights` are by class, in seasons of `sectors`. A yearly y above `cliff` fails every storm."""

    heights: tuple
    lasting: float
    yearly: float
    strength: float = 0.0
    sectors: int = 12
    heading: float = 100.0
    cliff: float = np.inf

    def size(self, sector):
        own = np.minimum(sector.astype(int), len(self.heights) - 1)
        across = np.sin(np.radians(360 * sector / self.sectors - self.heading))
        return np.take(self.heights, own) * np.sqrt(0.2 + 0.8 * across**2)

    def margin(self, draws):
        load = (
            self.lasting * draws["x"]
            + self.yearly * draws["y"]
            + self.size(draws["sector"]) * (3 + draws["z"])
        )
        return np.minimum(self.strength - load, self.cliff - draws["y"])

    @property
    def problem(self):
        return Problem(storm_inputs(len(self.heights)), self.margin)

    @cached_property
    def chances(self):
        """That each class fails, by class, x and y."""
        nodes, weights = np.polynomial.legendre.leggauss(6)
        left = self.strength - self.lasting * GRID[:, None] - self.yearly * GRID
        sizes = self.size(np.arange(len(self.heights))[:, None] + (1 + nodes) / 2)
        return np.array([special.ndtr(3 - left[..., None] / size) @ weights / 2 for size in sizes])

    def pf(self, years=1):
        assert self.cliff == np.inf or not self.yearly
        with np.errstate(divide="ignore"):
            year = -np.expm1(np.log1p(-np.minimum(self.chances, 1)).sum(axis=0)) @ DENSITY
            safe = np.log1p(-np.minimum(year, 1)) + special.log_ndtr(self.cliff)
        return float(-np.expm1(years * safe) @ DENSITY)

    def shares(self):
        """E[1/N] is the integral from 0 to 1 of N's generating function, over its argument."""
        nodes, weights = np.polynomial.legendre.leggauss(len(self.heights) // 2 + 1)
        total = 0.0
        for node, weight in zip((1 + nodes) / 2, weights, strict=True):
            each = 1 - self.chances * (1 - node)
            total = total + weight * (self.chances * each.prod(axis=0) / each) @ DENSITY @ DENSITY
        return total / total.sum()

    def at(self, pf):
        """With the strength that gives this annual pf."""
        gap = lambda strength: np.log(replace(self, strength=strength).pf() / pf + 1e-300)  # noqa: E731
        return replace(self, strength=optimize.brentq(gap, 0, 40, xtol=1e-3))


ROSE = (1.0, 0.9, 0.7, 0.5, 0.5, 0.8, 0.97, 0.95, 0.7, 0.8, 0.9, 0.95)
MONTHS = (0.85, 0.9, 0.8, 0.7, 0.6, 0.5, 0.5, 0.6, 1.0, 0.8, 0.85, 0.9)
CLIMATES = {
    "waves govern": Storms(ROSE, 0.3, 0.2),
    "the current governs": Storms(ROSE, 0.5, 4.0),
    "a lasting input governs": Storms(ROSE, 4.0, 0.5),
    "all three matter": Storms(ROSE, 1.0, 1.0),
    "one sector governs": Storms((*[0.5] * 6, 1.0, *[0.5] * 5), 0.3, 0.2),
    "144 classes": Storms(tuple(month * height for month in MONTHS for height in ROSE), 0.3, 0.2),
    "one of 144 classes governs": Storms((*[0.6] * 66, 1.0, *[0.6] * 77), 0.3, 0.2),
}
