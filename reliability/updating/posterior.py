"""The joint distribution of some lasting inputs, given the evidence on them.

Each piece of evidence adds a ridge or a few to one map from independent standard normal variables. So the
estimators sample the posterior itself, and need no more samples for sharp evidence than for none.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np

from ..arrays import Array, Draws
from ..errors import ReliabilityError
from ..estimate import Settings
from ..problem import Problem
from ..running import stream
from .ridge import Ridge

# Evidence with less chance than the first conflicts with the prior. Below the second, no result can stand.
CONFLICT, IMPOSSIBLE = 1e-3, 1e-9


class Conflict(ReliabilityError):
    """The prior makes a piece of evidence all but impossible."""


@dataclass(frozen=True)
class Fit:
    """`chance` is that of the evidence, or of a reading as far out, given what came before it.

    Unless it is `exact`, the likelihood also varies across the `ridges`, and estimates are corrected for it.
    """

    ridges: tuple[Ridge, ...]
    chance: float
    exact: bool = True


class Evidence(Protocol):
    @property
    def label(self) -> str: ...

    @property
    def names(self) -> tuple[str, ...]:
        """The lasting inputs that it tells of."""

    @property
    def cost(self) -> int:
        """The evaluations that one likelihood takes."""

    def fit(self, before: "Posterior", settings: Settings, rng: np.random.Generator) -> Fit: ...

    def log_likelihood(self, rows: Draws, rng: np.random.Generator) -> Array:
        """At the prior's standard normal `rows`. It may be the logarithm of an unbiased estimate."""


@dataclass(frozen=True, eq=False)
class Posterior:
    """Its points have a row for each of `names`. `positions` are as in `RandomInputs`."""

    names: tuple[str, ...]
    fits: tuple[tuple[Evidence, Fit], ...] = ()
    positions: Mapping[str, float] = field(default_factory=dict)
    memo: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def exact(self) -> bool:
        return all(fit.exact for _, fit in self.fits)

    @property
    def is_uncertain(self) -> bool:
        """Whether its map leaves something out, or rests on samples."""
        return not self.exact or any(ridge.errors is not None for ridge in self.ridges)

    @property
    def ridges(self) -> list[Ridge]:
        """In the order in which they move a point: the latest was fitted where the others start."""
        return [ridge for _, fit in self.fits for ridge in fit.ridges][::-1]

    @property
    def tied_rows(self) -> list[int]:
        """Those of the inputs that the evidence makes depend on others."""
        moving = [np.flatnonzero(np.abs(ridge.direction) > 0.01) for ridge in self.ridges]
        return sorted({int(row) for rows in moving if rows.size > 1 for row in rows})

    def moved(self, u: Array) -> Array:
        """The prior's standard normal variables, distributed as the posterior if `u` is standard normal."""
        for ridge in self.ridges:
            u = ridge.moved(u)
        return u

    def rows(self, u: Array) -> dict[str, Array]:
        return dict(zip(self.names, self.moved(u), strict=True))

    def weights(self, u: Array, rng: np.random.Generator) -> Array:
        """The likelihood over what the ridges make of it. It is 1 on average where they are exact."""
        total = np.zeros(u.shape[1])
        for _, fit in reversed(self.fits):
            for ridge in reversed(fit.ridges):
                u = ridge.moved(u)
                total -= 0.0 if fit.exact else ridge.log_likelihood[ridge.cells(u)]
        rows = dict(zip(self.names, u, strict=True))
        total += sum(evidence.log_likelihood(rows, rng) for evidence, fit in self.fits if not fit.exact)
        # Rounding can leave a point just outside the ridges' support.
        return np.asarray(np.exp(np.where(total < 100, total, -np.inf)))

    def errors(self, u: Array) -> Array:
        """The relative error that sampling left in the exact ridges' density, at each point."""
        total = np.zeros(u.shape[1])
        for _, fit in reversed(self.fits):
            for ridge in reversed(fit.ridges):
                u = ridge.moved(u)
                if fit.exact and ridge.errors is not None:
                    total += ridge.errors[ridge.cells(u)] ** 2
        return np.sqrt(total)


def update(evidence: Sequence[Evidence], settings: Settings) -> list[Posterior]:
    """One posterior for each set of inputs that the evidence ties together. It is taken in order."""
    groups: list[tuple[str, ...]] = []
    for each in evidence:
        tied = [group for group in groups if set(group) & set(each.names)]
        joined = tuple(dict.fromkeys(name for group in (*tied, each.names) for name in group))
        groups = [*(group for group in groups if group not in tied), joined]
    posteriors = []
    for names in groups:
        posterior = Posterior(names)
        for each in (each for each in evidence if each.names[0] in names):
            fit = each.fit(posterior, settings, stream(settings.seed, "evidence", len(posterior.fits)))
            refuse_impossible(each.label, fit.chance)
            posterior = replace(posterior, fits=(*posterior.fits, (each, fit)))
        posteriors.append(posterior)
    return posteriors


def refuse_impossible(label: str, chance: float) -> None:
    if not chance >= IMPOSSIBLE:
        raise Conflict(
            f"conflict: {label} is all but impossible, with a chance below {IMPOSSIBLE:g} under the inputs' "
            "distributions and the other evidence. Check its values and units, or widen the distributions."
        )


def margins_at(problem: Problem, rows: Draws) -> Array:
    """At standard normal `rows` by name."""
    count = len(next(iter(rows.values())))
    return problem.unchecked_margins(
        np.reshape([rows[name] for name in problem.inputs.names], (problem.dimension, count))
    )


def lasting_names(problem: Problem) -> tuple[str, ...]:
    return tuple(name for name in problem.inputs.names if name not in problem.inputs.yearly)
