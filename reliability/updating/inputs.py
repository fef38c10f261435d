"""A problem's inputs after evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Array
from ..distributions import Distribution, Normal
from ..estimators.points import scrambled_points
from ..inputs import RandomInputs
from ..problem import Problem
from ..running import stream
from .posterior import Posterior
from .ridge import widened

# A posterior, and the problem's name for each of its inputs.
Part = tuple[Posterior, tuple[str, ...]]

_SAMPLES, _SPREAD = 32_768, 2.0
_KNOTS, _FINE_KNOTS = np.linspace(-4.5, 4.5, 37), np.linspace(-9.0, 9.0, 1801)


@dataclass(frozen=True, eq=False)
class Marginal(Distribution):
    """One input's posterior, to describe it. Its score under the `prior` is `mixing` times the rows."""

    prior: Distribution
    parts: Sequence[tuple[Posterior, Array]]

    def from_normal(self, u: Array) -> Array:
        return self.prior.from_normal(_extended(u, *self._table))

    def _to_normal(self, x: Array) -> Array:
        return _extended(self.prior.to_normal(x), *self._table[::-1])

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """Normal scores under the posterior, and under the prior."""
        sizes = [len(posterior.names) for posterior, _ in self.parts]
        rest = np.sqrt(max(1 - sum(np.square(mixing).sum() for _, mixing in self.parts), 0.0))
        if sizes == [1] and rest < 1e-6:
            return _FINE_KNOTS, self.parts[0][0].moved(_FINE_KNOTS[None])[0]
        rng = stream(0, "marginal")
        halves = [scrambled_points(rng, sum(sizes) + 1, _SAMPLES // 2) for _ in range(2)]
        u, weights = widened(np.hstack(halves), _SPREAD)
        *blocks, last = np.split(u, np.cumsum(sizes))
        scores = rest * last[0]
        for (posterior, mixing), block in zip(self.parts, blocks, strict=True):
            scores = scores + np.einsum("i,in->n", mixing, posterior.moved(block))
        order = np.argsort(scores)
        below = (np.cumsum(weights[order]) - weights[order] / 2) / weights.sum()
        return _KNOTS, np.interp(special.ndtr(_KNOTS), below, scores[order])


def _extended(x: Array, knots: Array, values: Array) -> Array:
    """Interpolated, and straight on beyond the ends."""
    rises, runs = np.diff(values)[[0, -1]], np.maximum(np.diff(knots)[[0, -1]], 1e-300)
    first, last = np.maximum(rises, 1e-300) / runs
    beyond = first * np.minimum(x - knots[0], 0) + last * np.maximum(x - knots[-1], 0)
    return np.asarray(np.interp(x, knots, values) + beyond)


@dataclass(frozen=True)
class UpdatedInputs(RandomInputs):
    """Only `from_normal` gives the joint posterior. `marginals` describe each input's own.

    A row of `u` still belongs to its input, but moves the others that the evidence ties to it. After the
    `prior`'s come the rows of any inputs that the evidence tells of and the problem no longer has.
    """

    prior: RandomInputs = field(kw_only=True)
    parts: Sequence[Part] = field(kw_only=True)

    @property
    def positions(self) -> Mapping[str, float]:
        return {
            own: posterior.positions[name]
            for posterior, names in self.parts
            for name, own in zip(posterior.names, names, strict=True)
            if name in posterior.positions
        }

    @cached_property
    def part_rows(self) -> list[tuple[Posterior, list[int]]]:
        return [(posterior, [self.names.index(name) for name in names]) for posterior, names in self.parts]

    def from_normal(self, u: Array) -> dict[str, Array]:
        moved, size = np.array(u, dtype=float), self.prior.dimension
        for posterior, rows in self.part_rows:
            moved[rows] = posterior.moved(u[rows])
        return self.prior.from_normal(moved[:size]) | dict(zip(self.names[size:], moved[size:], strict=True))

    def __post_init__(self) -> None:
        """The prior has been checked."""

    @cached_property
    def _mixing(self) -> list[tuple[list[int], Array]]:
        return self.prior._mixing


def updated(problem: Problem, parts: Sequence[Part]) -> Problem:
    """The problem with those of `parts` that tell of any of its inputs."""
    prior = problem.inputs
    parts = [part for part in parts if prior.marginals.keys() & set(part[1])]
    if not parts:
        return problem
    gone = {name: Normal(0.0, 1.0) for _, names in parts for name in names if name not in prior.marginals}
    marginals: dict[str, Distribution] = {**prior.marginals, **gone}
    for name, mixing in zip(
        prior.names, RandomInputs.correlated(prior, np.eye(prior.dimension)), strict=True
    ):
        of = dict(zip(prior.names, mixing, strict=True))
        own = [(posterior, np.array([of.get(each, 0.0) for each in names])) for posterior, names in parts]
        if own := [(posterior, row) for posterior, row in own if row.any()]:
            marginals[name] = Marginal(marginals[name], own)
    inputs = UpdatedInputs(
        marginals, prior.correlations, prior.yearly, classes=prior.classes, prior=prior, parts=parts
    )
    return replace(problem, inputs=inputs)


def before_update(problem: Problem) -> tuple[Problem, Sequence[Part]]:
    """The inverse of `updated`."""
    inputs = problem.inputs
    return (
        (replace(problem, inputs=inputs.prior), inputs.parts)
        if isinstance(inputs, UpdatedInputs)
        else (problem, ())
    )
