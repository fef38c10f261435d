"""A validated study."""

import hashlib
import json
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any
from uuid import UUID, uuid4

import numpy as np

from ...models.base import Mask, Values
from ...reliability.classes import EventClasses
from ...reliability.estimate import Settings
from ...reliability.inputs import RandomInputs
from ..files import file_hash
from ..pickling import Picklable
from .condition import Condition
from .formula import Formula
from .inputs import Derived, Fixed, Input, Random
from .keys import Document, Number

PHASES, SEVERITY = "waves.phases", "metocean.waves.severity"
# These draw the waves within a storm, so each storm has its own.
WITHIN_STORM = frozenset({"waves.largest_wave", PHASES})


@dataclass(frozen=True)
class CheckSpec:
    """One `[checks.NAME]` table. A margin written in the study has a `formula`, and the mode "formula".

    `check` is the mode's `Check`. It travels with the study, so that a worker needs no table of checks.
    """

    name: str
    mode: str
    target: float | None = None
    lifetime_target: float | None = None
    formula: Formula | None = None
    check: Any = field(default=None, repr=False)

    @property
    def has_target(self) -> bool:
        return bool(self.target or self.lifetime_target)


@dataclass(frozen=True, eq=False)
class History:
    """The `study` as it was loaded, whose pipe the `[[evidence]]` is of. What is made from it keeps this."""

    study: "Study"
    memo: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Study(Picklable):
    """What `bedfast.load` returns. Hand it to any command in place of a path; its fields are not public.

    `inputs` and `options` are by path, defaults included. `keys` has every number that the study could
    give, and `given` the paths that it did. `origin` names the file in messages.

    In a `condition`, the document holds what that sets. `climate` is the `Climate` of `[metocean]`, and
    `classes` are its classes of storms, where a year has several. `overridden` are the paths of `--set`.
    """

    title: str
    origin: str
    folder: Path
    document: Document
    inputs: Mapping[str, Input]
    options: Mapping[str, Any]
    keys: Mapping[str, Number]
    given: tuple[str, ...]
    layers: tuple[str, ...]
    checks: Mapping[str, CheckSpec]
    system: CheckSpec
    correlations: Mapping[tuple[str, str], float]
    settings: Settings
    design_life: int | None
    files: tuple[Path, ...] = ()
    warnings: tuple[str, ...] = field(default=())
    # Those that costs and options read, and so are of use though no check reads them.
    decision_inputs: tuple[str, ...] = field(default=(), kw_only=True)
    condition: Condition | None = None
    climate: Any = None
    classes: EventClasses | None = None
    overridden: tuple[str, ...] = ()
    history: History | None = field(default=None, kw_only=True)
    # Caches are keyed by a study, so it equals its pickled copies, and none that `replace` made from it.
    _identity: UUID = field(default_factory=uuid4, init=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Study) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        return f"<Study {self.title!r}: {', '.join(self.checks) or 'no checks'}>"

    def random_inputs(self, paths: Iterable[str]) -> RandomInputs:
        """Those of `paths` that are random, in the study's order."""
        wanted = set(paths)
        chosen = {
            path: item for path, item in self.inputs.items() if path in wanted and isinstance(item, Random)
        }
        yearly, classes = frozenset(path for path, item in chosen.items() if item.yearly), self.classes
        return RandomInputs(
            {path: item.distribution for path, item in chosen.items()},
            {pair: value for pair, value in self.correlations.items() if chosen.keys() >= set(pair)},
            yearly,
            # Given a storm's size, as in a fragility curve, there is only that storm.
            classes=replace(classes, own=classes.own & yearly)
            if classes and yearly >= {classes.selector, SEVERITY}
            else None,
        )

    def with_correlated(self, paths: Iterable[str]) -> set[str]:
        """`paths` and every input that is correlated with one of them, directly or through others."""
        pairs = [pair for pair, value in self.correlations.items() if value]
        return reachable(paths, lambda path: (other for pair in pairs if path in pair for other in pair))

    def upstream(self, paths: Iterable[str], stop: Container[str] = ()) -> set[str]:
        """`paths` and every input that they follow from, but not what lies behind those in `stop`."""
        needs = {path: item.needs for path, item in self.inputs.items() if isinstance(item, Derived)}
        return reachable(paths, lambda path: () if path in stop else needs.get(path, ()))

    def value_of(self, path: str, values: Mapping[str, Values]) -> Values:
        """An input, where some have these `values` and the other random ones are at their medians."""
        known = dict(values)

        def find(name: str) -> Values:
            if name not in known:
                known[name] = self.resolve(name, find)
            return known[name]

        return find(path)

    def resolve(
        self, path: str, read: Callable[[str], Values], flag: Callable[[str, Mask | bool], None] | None = None
    ) -> Values:
        """An input's median, or its formula of what `read` gives. `flag` is told where that was clipped."""
        item, key = self.inputs[path], self.keys.get(path)
        if not isinstance(item, Derived):
            # NumPy's scalars divide by zero as its arrays do, where Python's raise.
            return np.float64(item.value if isinstance(item, Fixed) else self._median(path, item))
        value = item.function({name: read(name) for name in item.needs})
        if key is None or key.bounds == (-np.inf, np.inf):
            return value
        if flag and np.any(outside := key.excludes(value)):
            flag(f"{path} held at the end of its physical range", outside)
        return np.clip(value, *key.bounds)

    def _median(self, path: str, item: Random) -> float:
        if path not in self._medians:
            self._medians[path] = item.nominal(self) if item.nominal else item.distribution.median
        return self._medians[path]

    @cached_property
    def _medians(self) -> dict[str, float]:
        return {}

    @cached_property
    def earlier(self) -> tuple["Study", ...]:
        """This pipe in each earlier condition."""
        studies = []
        for each in self.condition.earlier if self.condition else ():
            inputs = {path: item for path, item in {**self.inputs, **each.inputs}.items() if item}
            studies.append(replace(self, inputs=inputs, layers=each.layers, condition=None))
        return tuple(studies)

    @cached_property
    def file_hashes(self) -> dict[Path, str]:
        """SHA-256 of each data file that the inputs came from."""
        return {path: file_hash(path) for path in self.files}

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything that changes a sample, but not with how long sampling goes on."""
        content = {key: value for key, value in self.document.items() if key not in ("title", "analysis")}
        parts = [content, self.settings.seed, self.design_life, list(self.file_hashes.values())]
        return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()


def reachable(paths: Iterable[str], needs: Callable[[str], Iterable[str]]) -> set[str]:
    """`paths` and all that they need, directly or through others."""
    reached, waiting = set(), list(paths)
    while waiting:
        if (path := waiting.pop()) not in reached:
            reached.add(path)
            waiting += needs(path)
    return reached
