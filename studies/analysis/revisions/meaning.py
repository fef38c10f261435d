"""What a study's values mean, apart from their units and spelling."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...files import file_hash
from ...loading.evidence import flattened
from ...loading.named_files import with_file_names
from ...study.formula import Formula, parse
from ...study.inputs import Derived, Fixed, Random
from ...study.study import Study
from ...units import to_si

_SCORES = np.array([-6.0, -3.0, -1.0, 0.0, 0.5, 2.0, 4.0, 6.0])
# Rounding in a change of unit, as from 16 in to 0.4064 m.
_ROUNDING = 1e-9


def by_contents(study: Study) -> dict[str, Any]:
    """The study's document, with each data file's SHA-256 in place of its name."""
    from ...metocean.records.reader import expand

    def contents(name: str) -> str:
        with suppress(InputError, OSError):
            return " ".join(f"#{file_hash(file)}" for file in expand(Path(name)))
        return name

    return with_file_names(study.document, contents)


def of_input(study: Study, path: str, written: Any) -> Any:
    """A distribution is known by its quantiles, whichever of its parameters were written."""
    item = study.inputs.get(path)
    if isinstance(item, Fixed):
        return item.value
    if isinstance(item, Random) and not (item.evidence or item.return_values):
        return [item.yearly, *item.distribution.from_normal(_SCORES).tolist()]
    if isinstance(item, Derived) and isinstance(item.function, Formula):
        return item.function.steps
    return of_written(written)


def of_evidence(study: Study) -> list[Any]:
    """The entries in an order of their own, each with its paths in one spelling."""
    entries = []
    for table in study.options["evidence"] or ():
        storm = {path.removeprefix("variables."): each for path, each in flattened(table.survived or {})}
        measured = (table.measured or "").removeprefix("variables.")
        numbers = [table.kp, table.survived_years, of_written(table.value), of_written(table.std)]
        entries.append([measured, table.condition, of_written(dict(sorted(storm.items()))), numbers])
    return sorted(entries, key=repr)


def of_written(written: Any, key: str = "") -> Any:
    """Quantities in SI and formulas as their steps, with no notes of source."""
    if isinstance(written, Mapping):
        own = {str(name): of_written(each, name) for name, each in written.items() if name != "source"}
        return own["value"] if own.keys() == {"value"} else own
    if isinstance(written, list):
        return [of_written(each) for each in written]
    if isinstance(written, str):
        with suppress(InputError):
            return parse(written).steps if key in ("expression", "margin") else to_si(written, None)
    return written


def is_same(one: Any, other: Any) -> bool:
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(is_same(one[key], other[key]) for key in one)
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return is_same(np.asarray(one).tolist(), np.asarray(other).tolist())
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(is_same, one, other))
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=_ROUNDING, abs_tol=1e-300)
    return bool(one == other)


def leaves(table: Mapping[str, Any], whole: set[str], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value by its path, down to the paths that are taken `whole`."""
    for key, value in table.items():
        path = f"{prefix}{key}"
        if isinstance(value, Mapping) and path not in whole:
            yield from leaves(value, whole, f"{path}.")
        else:
            yield path, value
