"""The random inputs of a problem, as one map from independent standard normal variables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .arrays import Array
from .classes import EventClasses
from .distributions import Distribution
from .nataf import ImpossibleCorrelation, mixing_matrix


@dataclass(frozen=True)
class RandomInputs:
    """`correlations` are Pearson's, of the variables themselves. `yearly` inputs are new each year."""

    marginals: Mapping[str, Distribution]
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)
    yearly: frozenset[str] = frozenset()
    classes: EventClasses | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        for pair, value in self.correlations.items():
            first, second = pair
            if unknown := [name for name in pair if name not in self.marginals]:
                fault = f"{unknown[0]} is not a random input"
            elif first == second:
                fault = "name two different inputs"
            elif not -1 <= value <= 1:
                fault = f"{value:g} is not between -1 and 1"
            elif self.correlations.get((second, first), value) != value:
                fault = "it is given twice; keep one"
            else:
                continue
            raise ImpossibleCorrelation(f"the correlation of {first} and {second}: {fault}.", (pair,))
        _ = self._mixing

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.marginals)

    @property
    def dimension(self) -> int:
        return len(self.marginals)

    @property
    def groups(self) -> tuple[tuple[str, ...], ...]:
        """The names in sets that are independent of one another."""
        group_of = {name: {name} for name in self.marginals}
        for (first, second), value in self.correlations.items():
            if value:
                joined = group_of[first] | group_of[second]
                group_of.update(dict.fromkeys(joined, joined))
        ordered = (tuple(name for name in self.marginals if name in group) for group in group_of.values())
        return tuple(dict.fromkeys(ordered))

    @property
    def yearly_rows(self) -> list[int]:
        """The rows of `u` to draw afresh for another year. No other input's value depends on them."""
        return [row for row, name in enumerate(self.marginals) if name in self.yearly]

    def correlated(self, u: Array) -> Array:
        """Each input's own normal score at the points `u`, whose rows are independent."""
        if not self._mixing:
            return u
        scores = u.copy()
        for rows, matrix in self._mixing:
            # Not a matrix product, whose last digit can depend on the number of threads.
            scores[rows] = np.einsum("ij,jn->in", matrix, u[rows])
        return scores

    def from_normal(self, u: Array) -> dict[str, Array]:
        """Each input's values at the points `u`, which has a row to an input and a column to a point."""
        rows = zip(self.marginals.items(), self.correlated(u), strict=True)
        return {name: marginal.from_normal(row) for (name, marginal), row in rows}

    @cached_property
    def _mixing(self) -> list[tuple[list[int], Array]]:
        """The rows and the matrix of each correlated group, with the inputs that last for life first."""
        if not self.correlations:
            return []
        ordered = [sorted(group, key=self.yearly.__contains__) for group in self.groups if len(group) > 1]
        return [
            (
                [self.names.index(name) for name in group],
                mixing_matrix({name: self.marginals[name] for name in group}, self.correlations),
            )
            for group in ordered
        ]
