"""The random inputs of a problem, as one map from independent standard normal variables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .arrays import Array
from .classes import EventClasses
from .distributions import Distribution
from .errors import ReliabilityError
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
        if self.classes and self.classes.selector not in self.marginals:
            raise ReliabilityError(f"{self.classes.selector} picks the class, so it must be a random input.")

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
    def positions(self) -> Mapping[str, float]:
        """For an input that was measured along a line, the position at which its field is to be drawn."""
        return {}

    @property
    def yearly_rows(self) -> list[int]:
        """The rows of `u` to draw afresh for another year. No other input's value depends on them."""
        return [row for row, name in enumerate(self.marginals) if name in self.yearly]

    @property
    def events_per_year(self) -> int:
        return self.classes.count if self.classes else 1

    @property
    def event_rows(self) -> list[int]:
        """The rows of `u` to draw afresh for another event of the same year."""
        return [row for row, name in enumerate(self.marginals) if self.classes and name in self.classes.own]

    @property
    def selector_row(self) -> int | None:
        return self.names.index(self.classes.selector) if self.classes else None

    def spreads(self, scale: float) -> Array:
        """A column that widens samples by `scale`. Not the selector: its tails are only its outer classes."""
        spreads = np.full((self.dimension, 1), scale)
        if self.classes:
            spreads[self.selector_row] = 1.0
        return spreads

    def class_shares(self, points: Array, weights: Array) -> tuple[float, ...]:
        """Each class's part of the `weights` of failed `points`."""
        return (
            self.classes.shares(points[self.selector_row], weights) if self.classes and weights.size else ()
        )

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
