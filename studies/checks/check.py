"""What a failure mode supplies to the table of checks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from ...models.base import Values
from ...reliability.running import Runner
from ..display.blocks import Block
from ..study.keys import Key
from ..study.study import CheckSpec, Study
from .case import Case


@dataclass(frozen=True)
class Balance:
    """The pipe fails where the load exceeds the resistance."""

    resistance: Values
    load: Values

    @property
    def margin(self) -> Values:
        return self.resistance - self.load

    @property
    def utilisation(self) -> Values:
        with np.errstate(all="ignore"):
            return np.where(self.resistance > 0, np.divide(self.load, self.resistance), np.inf)


# A bare margin has no utilisation.
Assess = Callable[[Case], Balance | Values]


@dataclass(frozen=True, eq=False)
class Check:
    """A failure mode. `unit` is its margin's, and `keys` are those of its own `[checks.NAME]` table.

    `assess` serves the calculation sheet. A costly model also has `prepare`, which returns a cheap surrogate
    for sampling. `illustrate` adds figures or tables to the sheet, from the case at the medians.

    A `code_check` is also made at the load cases, where its utilisation must not pass 1. Unless a check is
    `safe_to_fork`, its samples are shared among threads: a library such as OpenMP can hang after a fork.

    A check of an `exposed` pipe is left out where the pipe is buried. One whose method holds only for an
    `unbroken` sea state is left out at a route's sections where the waves break.

    A costly check that no surrogate can follow has a `guide`: a cheap balance that fails roughly where it
    does, and steers its sampling. One that is random within a sample names the inputs that it is `seeded_by`.
    """

    assess: Assess
    unit: str
    doc: str
    keys: tuple[Key, ...] = ()
    prepare: Callable[[Study, CheckSpec, Runner], Assess] | None = None
    illustrate: Callable[[Case], Iterable[Block]] | None = None
    code_check: bool = field(default=False, kw_only=True)
    safe_to_fork: bool = field(default=False, kw_only=True)
    exposed: bool = field(default=False, kw_only=True)
    unbroken: bool = field(default=False, kw_only=True)
    guide: Callable[[Case], Balance] | None = field(default=None, kw_only=True)
    seeded_by: tuple[str, ...] = field(default=(), kw_only=True)
