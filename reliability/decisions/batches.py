"""Means with intervals from independent batches, which keep the pairing of common random numbers."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Array

BATCHES = 20
T95 = float(special.stdtrit(BATCHES - 1, 0.975))


@dataclass(frozen=True)
class Amount:
    """A value with its 95% interval."""

    value: float
    interval: tuple[float, float]

    def __add__(self, shift: float) -> "Amount":
        return Amount(self.value + shift, (self.interval[0] + shift, self.interval[1] + shift))

    def within(self, least: float, most: float = math.inf) -> "Amount":
        value, low, high = (min(max(each, least), most) for each in (self.value, *self.interval))
        return Amount(value, (low, high))


def standard_error(batches: Array) -> float:
    return float(np.std(batches - batches[0], ddof=1)) / math.sqrt(batches.size)


@dataclass(frozen=True, eq=False)
class Batched:
    """A mean in each batch. The truth may lie `above` or `below` it by what the samples cannot show."""

    batches: Array
    above: float = 0.0
    below: float = 0.0

    def __add__(self, other: "Batched") -> "Batched":
        return Batched(self.batches + other.batches, self.above + other.above, self.below + other.below)

    def __sub__(self, other: "Batched") -> "Batched":
        return Batched(self.batches - other.batches, self.above + other.below, self.below + other.above)

    @property
    def mean(self) -> float:
        # About the first, so that a constant keeps its digits.
        return float(self.batches[0] + np.mean(self.batches - self.batches[0]))

    @property
    def amount(self) -> Amount:
        mean, half = self.mean, T95 * standard_error(self.batches)
        return Amount(mean, (mean - half - self.below, mean + half + self.above))
