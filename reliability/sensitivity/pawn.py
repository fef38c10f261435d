"""PAWN indices: how far the margin's distribution shifts when one input is held within a tenth of its own."""

from functools import cached_property

import numpy as np

from ..estimators.points import scrambled_points
from .method import Method, bounded, varies
from .replicates import Replicates
from .result import Index

SLICES = 10


class Pawn(Method):
    """The median and the largest of the slices' Kolmogorov-Smirnov distances.

    Two finite samples always lie some way apart, so every estimate is too high. A dummy input, which the
    margin never sees, measures by how much, and each interval reaches that much further down.
    """

    measures = ("median", "maximum")
    # Above 10,000, SciPy spares itself an exact p-value that is not used.
    usual_size = 16384
    smallest_size = 256
    tolerance = 0.005

    @cached_property
    def factors(self) -> dict[str, tuple[str, ...]]:
        """Slices of a joint sample hold for correlated inputs too, so none are grouped."""
        return {name: (name,) for name in self.problem.inputs.names}

    def evaluations_per_sample(self) -> int:
        return 1

    def replicate(self, rng: np.random.Generator, size: int) -> Replicates:
        from SALib.analyze.pawn import analyze

        u = scrambled_points(rng, self.problem.dimension, size)
        margins = self.problem.margins(u)
        # An independent dummy, and not a further Sobol' coordinate, errs on the side of more noise.
        columns = [*self.problem.inputs.from_normal(u).values(), rng.random(size)]
        names = [str(number) for number in range(len(columns))]
        cube = {"num_vars": len(names), "names": names}
        # No seed: it draws nothing, and would reseed NumPy for the whole process.
        with np.errstate(invalid="ignore"):
            distances = analyze(cube, np.column_stack(columns), margins, S=SLICES)
        return Replicates.of_one(
            np.concatenate([distances[name] for name in self.measures]), varied=varies(margins)
        )

    def indices(self, replicates: Replicates) -> list[Index]:
        means, reaches = (np.split(row, len(self.measures)) for row in (replicates.mean, replicates.reach))
        return [
            bounded(value, value - reach - values[-1], value + reach)
            for values, row in zip(means, reaches, strict=True)
            for value, reach in zip(values[:-1], row[:-1], strict=True)
        ]

    def remarks(self) -> list[str]:
        if all(len(group) == 1 for group in self.problem.inputs.groups):
            return []
        return ["some inputs are correlated, and the index of each includes what it owes to the others."]
