"""What a check computes from its fixed inputs alone, which serves every block of samples."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from ...models.base import Values
from ..study.study import CheckSpec, Study
from .case import Case

Quantity = TypeVar("Quantity")


@dataclass(frozen=True)
class Constants:
    read: Mapping[str, Values]
    memo: Mapping[Callable[..., Any], Any]

    def case(self, study: Study, spec: CheckSpec, values: Mapping[str, Values]) -> Case:
        """`values` must have the paths of those that were traced."""
        case = Case(study, spec, values)
        case.read, case.memo = dict(self.read), dict(self.memo)
        return case


class _Watched(Mapping[str, Values]):
    def __init__(self, values: Mapping[str, Values]) -> None:
        self._values, self.uses = values, 0

    def __getitem__(self, path: str) -> Values:
        value = self._values[path]
        self.uses += 1
        return value

    def __contains__(self, path: object) -> bool:
        return path in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


class Traced(Case):
    """Notes which inputs and shared quantities follow from its `values`, by whatever path."""

    def __init__(self, study: Study, spec: CheckSpec, values: Mapping[str, Values]) -> None:
        self._watched, self._varying = _Watched(values), set[Hashable]()
        super().__init__(study, spec, self._watched)

    def __getitem__(self, path: str) -> Values:
        return self._traced(path, lambda: Case.__getitem__(self, path))

    def once(self, function: Callable[[Case], Quantity]) -> Quantity:
        return self._traced(function, lambda: Case.once(self, function))

    def constants(self) -> Constants:
        return Constants(
            {path: value for path, value in self.read.items() if path not in self._varying},
            {function: value for function, value in self.memo.items() if function not in self._varying},
        )

    def _traced(self, key: Hashable, compute: Callable[[], Quantity]) -> Quantity:
        before = self._watched.uses
        quantity = compute()
        if key in self._varying or self._watched.uses > before:
            self._varying.add(key)
            self._watched.uses += 1
        return quantity
