"""What a check is given: the inputs' values, and a place to explain itself."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeVar

import numpy as np

from ...models.base import Mask, ValidRange, Values
from ..errors import InputError
from ..study.inputs import Derived, Random
from ..study.study import CheckSpec, Study

Shared = TypeVar("Shared")


@dataclass
class Explanation:
    """Intermediate values with their units, and the samples that lie outside each range."""

    details: dict[str, tuple[Any, str]] = field(default_factory=dict)
    flags: dict[str, Mask] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


class Case:
    """One check's inputs at a block of samples, or at one point when `nominal`.

    `values` holds the random inputs, and any other that is to differ from the study's. A random input
    that it lacks is at its median. Which inputs a check needs is found by recording what it reads at the
    medians, so it must read the same ones whatever their values.
    """

    def __init__(
        self,
        study: Study,
        spec: CheckSpec,
        values: Mapping[str, Values],
        *,
        explaining: bool = False,
        nominal: bool = False,
    ) -> None:
        self.study = study
        self.spec = spec
        self.explaining = explaining or nominal
        self.nominal = nominal
        self.explanation = Explanation()
        self.read: dict[str, Values] = {}
        self.memo: dict[Callable[..., Any], Any] = {}
        self._values = values

    def __getitem__(self, path: str) -> Values:
        """The input at `path`, in SI or degrees."""
        if path not in self.read:
            self.read[path] = self._values[path] if path in self._values else self._from_study(path)
        return self.read[path]

    def __contains__(self, path: str) -> bool:
        return path in self._values or path in self.study.inputs

    def once(self, function: Callable[["Case"], Shared]) -> Shared:
        if function not in self.memo:
            self.memo[function] = function(self)
        quantity: Shared = self.memo[function]
        return quantity

    def is_at_median(self, path: str) -> bool:
        """Whether the input is random, and this case has no value of its own for it."""
        return path not in self._values and isinstance(self.study.inputs.get(path), Random)

    def apart(self) -> "Case":
        """The same inputs, where what is read or noted does not count as the check's."""
        return Case(self.study, self.spec, self._values)

    def in_earlier_conditions(self) -> list["Case"]:
        """The same pipe on the same bed, before this condition."""
        earlier = self.study.condition.earlier if self.study.condition else ()
        return [
            _Earlier(study, own.inputs, self) for study, own in zip(self.study.earlier, earlier, strict=True)
        ]

    def radians(self, path: str) -> Values:
        return self[path] * (np.pi / 180)

    def option(self, path: str) -> Any:
        return self.study.options[path]

    def own(self, key: str) -> str:
        """The path of a key in this check's own table."""
        return f"checks.{self.spec.name}.{key}"

    def note(self, name: str, value: Any, unit: str = "") -> None:
        """Keep an intermediate value for the calculation sheet."""
        if self.explaining:
            self.explanation.details[name] = (value, unit)

    def flag(self, label: str, where: Mask | bool) -> None:
        """Mark samples whose share of pf the reader should know. `label` is a noun phrase."""
        if self.explaining:
            flags = self.explanation.flags
            flags[label] = np.logical_or(flags.get(label, False), where)

    def check_range(self, valid: ValidRange, value: Values) -> None:
        if self.explaining:
            self.flag(valid.label, valid.excludes(value))

    def warn(self, message: str) -> None:
        if self.explaining:
            self.explanation.warnings.append(message)

    def forbid(self, where: Mask | bool, path: str, label: str, mend: str) -> None:
        """An impossible arrangement: bad input at the medians, and flagged where a sample strays into it."""
        if self.explaining and np.any(where):
            if self.nominal:
                raise InputError(f"{path}: {label}. {mend}")
            self.flag(label, where)

    def _from_study(self, path: str) -> Values:
        if path not in self.study.inputs:
            key = self.study.keys.get(path)
            meaning = f" ({key.doc[0].lower()}{key.doc[1:]})" if key else ""
            raise InputError(
                f"{path}: the check {self.spec.name} needs this input{meaning}. Add it to the study."
            )
        return self.study.resolve(path, self.__getitem__, self.flag if self.explaining else None)


class _Earlier(Case):
    """Reads from the `present` case all but the inputs that are its `own`, and formulas of those."""

    def __init__(self, study: Study, own: Container[str], present: Case) -> None:
        super().__init__(study, present.spec, {})
        self._own, self._present = own, present

    def _from_study(self, path: str) -> Values:
        item, present = self.study.inputs.get(path), self._present
        if path not in self._own:
            follows = isinstance(item, Derived) and any(
                map(self._own.__contains__, self.study.upstream([path]))
            )
            return super()._from_study(path) if follows else present[path]
        now = present.study.inputs.get(path)
        if isinstance(item, Random) and isinstance(now, Random):
            # A soil that is strong now was strong then.
            return item.distribution.from_normal(now.distribution.to_normal(present[path]))
        return super()._from_study(path)


def first_where(where: Mask | bool, values: Values) -> float:
    """One value to quote in a warning. Any input may be an array, as in a table of cases."""
    where, values = np.broadcast_arrays(where, values)
    return float(values[where][0])


def shared(function: Callable[[Case], Shared]) -> Callable[[Case], Shared]:
    """Compute a quantity once for each case, however many parts of a check ask for it."""

    @wraps(function)
    def once(case: Case) -> Shared:
        return case.once(function)

    return once
