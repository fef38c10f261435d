"""What there is to choose between, and what could be measured first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..estimate import Estimate
from ..problem import Problem


@dataclass(frozen=True)
class Term:
    """A function of the inputs at one `position` along a line: a margin, a cost or a reading.

    Inputs of one name take the same normal score in every term, unless they have one of the correlation
    `lengths`.
    """

    problem: Problem
    position: float = 0.0
    lengths: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Mode:
    """One way to fail. Its estimates, for a `year` and for its `whole` phase, say where to sample."""

    margin: Term
    year: Estimate
    whole: Estimate


@dataclass(frozen=True)
class Correction:
    """Factors on a phase's sampled pf, where its inputs' map only approaches their distribution.

    `error` is their relative standard error.
    """

    year: float = 1.0
    whole: float = 1.0
    error: float = 0.0


@dataclass(frozen=True)
class Phase:
    """A run of years, any of which fails if one of the `modes` does.

    A first failure costs the `loss` times its year's one of `discounts`. `known` is an estimate for the whole
    phase that was made another way, and which the common samples must bear out.
    """

    modes: Sequence[Mode]
    discounts: Sequence[float]
    loss: Term | None = None
    known: Estimate | None = None
    correction: Correction = field(default_factory=Correction)


@dataclass(frozen=True)
class Alternative:
    """Its `phases` follow one another, and only its first failure counts. Its cost is the sum of `costs`."""

    phases: Sequence[Phase]
    costs: Sequence[Term] = ()


@dataclass(frozen=True)
class Signal:
    """A function of the lasting inputs, learned before the choice, with a normal error of `std`."""

    reading: Term
    std: float = 0.0
