"""A reliability problem: random inputs, and a margin that is negative at failure."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .arrays import Array, Draws
from .errors import ReliabilityError
from .inputs import RandomInputs

# Each block has its own stream, so this is part of what a seed means.
BLOCK_SIZE = 8192
# Longer arrays leave the processor's cache. On shorter ones, threads wait for each other between operations.
_MOST_AT_ONCE = 4 * BLOCK_SIZE


class UndefinedMargin(ReliabilityError):
    """A margin was NaN, which must never count as safe."""


@dataclass(frozen=True)
class Problem:
    inputs: RandomInputs
    margin: Callable[[Draws], Array | float]
    name: str = "margin"

    @property
    def dimension(self) -> int:
        return self.inputs.dimension

    def margins(self, u: Array) -> Array:
        """The margin at each column of `u`, a point in standard normal space."""
        margins = self.unchecked_margins(u)
        undefined = np.isnan(margins)
        if undefined.any():
            raise self.undefined_at(u[:, undefined.argmax()])
        return margins

    def unchecked_margins(self, u: Array) -> Array:
        """The same, for a caller that deals with NaN itself."""
        count = u.shape[1]
        if count > _MOST_AT_ONCE:
            starts = range(0, count, _MOST_AT_ONCE)
            return np.concatenate([self.unchecked_margins(u[:, at : at + _MOST_AT_ONCE]) for at in starts])
        if not count:
            return np.empty(0)
        with np.errstate(all="ignore"):
            margins = np.asarray(self.margin(self.inputs.from_normal(u)), dtype=float)
        if margins.shape == (count,):
            return margins
        if margins.size != 1:
            raise ReliabilityError(
                f"{self.name}: {count} samples gave margins of shape {margins.shape}. Return one for each."
            )
        return np.full(count, margins.item())

    def values_at(self, point: Array) -> dict[str, float]:
        """The inputs' values at one point in standard normal space."""
        with np.errstate(all="ignore"):
            return {name: float(row[0]) for name, row in self.inputs.from_normal(point[:, None]).items()}

    def undefined_at(self, point: Array) -> UndefinedMargin:
        shown = ", ".join(f"{name} = {value:.6g}" for name, value in self.values_at(point).items())
        return UndefinedMargin(
            f"{self.name}: the margin is not a number (NaN) at {shown or 'its fixed inputs'}. "
            "Correct the formula, or bound the inputs with low and high."
        )
