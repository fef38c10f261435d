"""A reliability problem: random inputs, and a margin that is negative at failure."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import reduce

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


Margin = Callable[[Draws], Array | float]


@dataclass(frozen=True)
class Mode:
    """One way to fail. A costly `margin` has a `guide`: a cheap, smooth ln(resistance/load) of roughly it."""

    margin: Margin
    guide: Margin | None = None


@dataclass(frozen=True)
class Problem:
    """Where any of its ways to fail is costly, the margin is the least of those of its `modes`.

    `seeds` are the inputs that only seed what is random within a sample. The margin is not smooth in them.
    """

    inputs: RandomInputs
    margin: Margin
    name: str = "margin"
    modes: tuple[Mode, ...] = field(default=(), kw_only=True)
    seeds: frozenset[str] = field(default=frozenset(), kw_only=True)

    @property
    def every_mode(self) -> tuple[Mode, ...]:
        return self.modes or (Mode(self.margin),)

    def only(self, mode: Mode) -> "Problem":
        """One mode's own margin, to be evaluated as any other."""
        return replace(self, margin=mode.margin, modes=())

    def guide_of(self, mode: Mode) -> "Problem":
        """A cheap mode is its own guide."""
        return self.only(Mode(mode.guide or mode.margin))

    def guides(self) -> "Problem":
        """A cheap problem that fails roughly where this one does."""
        if not self.modes:
            return self
        margins = [mode.guide or mode.margin for mode in self.modes]
        return self.only(Mode(lambda draws: reduce(np.minimum, (margin(draws) for margin in margins))))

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
