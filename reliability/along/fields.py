"""Standard normal inputs along a line: fully correlated, or random fields with a correlation length."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array, Indices


@dataclass(frozen=True)
class Field:
    """Samples along a line. `shared` has a row for each input; those in `varying` have one for each place."""

    shared: Array
    varying: Mapping[int, Array]

    def at(self, place: int, rows: list[int]) -> Array:
        return np.array(
            [self.varying[row][place] if row in self.varying else self.shared[row] for row in rows]
        )

    def columns(self, chosen: Indices) -> "Field":
        return Field(self.shared[:, chosen], {row: values[:, chosen] for row, values in self.varying.items()})


@dataclass(frozen=True)
class Line:
    """Places at rising `positions`. Inputs in the rows of `lengths` correlate as exp(−distance/length).

    Measurements weaken an input's correlation, which its `stretched` positions allow for.
    """

    positions: Array
    lengths: Mapping[int, float]
    stretched: Mapping[int, Array] = field(default_factory=dict)

    def through(self, u: Array, places: Indices, rng: np.random.Generator) -> Field:
        """For each column of `u`, a field that has those values at its own one of `places`."""
        varying, columns = {}, np.arange(u.shape[1])
        for row, length in self.lengths.items():
            free, positions = self._free(row, u.shape[1], rng), self.stretched.get(row, self.positions)
            pull = np.exp(-np.abs(np.subtract.outer(positions, positions[places])) / length)
            # Kriging the misfit conditions an unconditional field.
            varying[row] = free + pull * (u[row] - free[places, columns])
        return Field(u, varying)

    def redrawn(self, field: Field, rows: list[int], times: int, rng: np.random.Generator) -> Field:
        """Each sample `times` over, side by side, with the inputs in `rows` drawn afresh."""
        shared = np.repeat(field.shared, times, axis=1)
        count = shared.shape[1]
        shared[rows] = rng.standard_normal((len(rows), count))
        varying = {
            row: self._free(row, count, rng) if row in rows else np.repeat(values, times, axis=1)
            for row, values in field.varying.items()
        }
        return Field(shared, varying)

    def _free(self, row: int, count: int, rng: np.random.Generator) -> Array:
        gaps = np.diff(self.stretched.get(row, self.positions))
        field = rng.standard_normal((self.positions.size, count))
        for place, kept in enumerate(np.exp(-gaps / self.lengths[row]), start=1):
            field[place] = kept * field[place - 1] + np.sqrt(1 - kept * kept) * field[place]
        return field
