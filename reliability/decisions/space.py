"""One standard normal space for the inputs of every alternative, phase and place."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..distributions import Normal
from ..inputs import RandomInputs
from ..problem import Problem
from ..search.regions import Region, Shape
from .alternatives import Term

# No input has this row. It is the error of a measurement, and its digits seed a sample's later years.
ERROR_ROW = 0


class _Input(NamedTuple):
    name: str
    yearly: bool
    varies: bool


def _inputs(term: Term) -> Iterator[_Input]:
    inputs = term.problem.inputs
    return (_Input(name, name in inputs.yearly, name in term.lengths) for name in inputs.names)


def _position(term: Term, each: _Input) -> float:
    return term.problem.inputs.positions.get(each.name, term.position)


class Space:
    """An input has one row, or if it varies along the line, one for what is new at each position."""

    def __init__(self, terms: Sequence[Term]) -> None:
        places: dict[_Input, set[float]] = {}
        for term in terms:
            for each in _inputs(term):
                places.setdefault(each, set()).add(_position(term, each) if each.varies else 0.0)
        self._positions = {each: np.array(sorted(own)) for each, own in places.items()}
        *starts, self.dimension = accumulate(map(len, places.values()), initial=ERROR_ROW + 1)
        self._starts = dict(zip(places, starts, strict=True))

    def values(self, term: Term, u: Array) -> Array:
        """At each column of `u`. NaN is left to the caller."""
        own = np.empty((term.problem.dimension, u.shape[1]))
        for row, (start, loadings) in zip(own, self._loadings(term), strict=True):
            part = u[start : start + loadings.size]
            # Not a matrix product, whose last digit can depend on the number of threads.
            row[:] = part[0] if loadings.size == 1 else np.einsum("j,jn->n", loadings, part)
        return term.problem.unchecked_margins(own)

    def embedded(self, term: Term, region: Region) -> Region:
        """One of the term's own regions."""
        every = list(self._loadings(term))
        if all(loadings.size == 1 for _, loadings in every):
            return region.embedded([start for start, _ in every], self.dimension)
        centre = np.zeros(self.dimension)
        for score, (start, loadings) in zip(region.centre, every, strict=True):
            centre[start : start + loadings.size] = score * loadings
        return replace(region, centre=centre, shape=Shape.round(self.dimension))

    def any_of(self, terms: Sequence[Term]) -> Problem:
        """The problem that fails when any of `terms` does. Put the likeliest first."""
        names = {
            each: [f"{each.name} {start + index}" for index in range(self._positions[each].size)]
            for each, start in self._starts.items()
        }
        marginals = dict.fromkeys(["error", *(name for own in names.values() for name in own)], Normal(0, 1))
        yearly = {each: own for each, own in names.items() if each.yearly}
        every = [term.problem.inputs.classes for term in terms if term.problem.inputs.classes]
        classes = None
        if every:
            of_an_event = frozenset().union(*(each.own for each in every))
            own = frozenset(name for each in yearly if each.name in of_an_event for name in yearly[each])
            classes = replace(every[0], selector=yearly[_Input(every[0].selector, True, False)][0], own=own)
        # All the yearly rows, read or not, so that every alternative meets the same later years.
        renewed = frozenset(name for own in yearly.values() for name in own)
        inputs = RandomInputs(marginals, yearly=renewed, classes=classes)
        return _AnyOf(inputs, terms[0].problem.margin, space=self, terms=terms)

    def _loadings(self, term: Term) -> Iterator[tuple[int, Array]]:
        """Each input's first row, and the factors on its rows, for a correlation of exp(−distance/length)."""
        for each in _inputs(term):
            if not each.varies:
                yield self._starts[each], np.ones(1)
                continue
            positions, here, length = self._positions[each], _position(term, each), term.lengths[each.name]
            before = positions[positions <= here]
            new = np.sqrt(-np.expm1(-2 * np.diff(before, prepend=-np.inf) / length))
            yield self._starts[each], new * np.exp((before - here) / length)


@dataclass(frozen=True)
class _AnyOf(Problem):
    """Each term maps its own inputs, so `margin` is not called. Only the sign of the result is of use."""

    space: Space = field(kw_only=True)
    terms: Sequence[Term] = field(kw_only=True)

    def unchecked_margins(self, u: Array) -> Array:
        margins, safe = np.full(u.shape[1], -1.0), np.arange(u.shape[1])
        for term in self.terms:
            # A NaN fails. One that carries any weight has already stopped the term's own estimate.
            holds = self.space.values(term, u) >= 0
            if not holds.all():
                u, safe = u[:, holds], safe[holds]
        margins[safe] = 1.0
        return margins
