"""A table's columns as values of a study's paths, for routes and tables of cases alike."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, get_args

import numpy as np

from ..checks.burial import IS_BURIED
from ..errors import InputError
from ..study.document import parse_value
from ..study.study import Study
from ..study.validation import at
from ..tables import Column, Table, plain_name
from ..tables.cells import quote, split_number
from ..units import assumption, base_unit
from .keys import study_keys

# The parameters of a distribution that are in its input's own unit, and those that have none.
_SIZES = ("mean", "std", "mode", "scale", "location", "low", "high", "value")
_SPREADS, _RATIOS = ("std", "scale"), ("cov", "shape")
_TARGETS = ("target", "lifetime_target")
_YES_OR_NO = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "false", "0"), False
)
_RETURN_VALUE = re.compile(r"return_values\.\d+")


def column_paths(study: Study) -> list[str]:
    """The usual paths that a column may have."""
    own = ("route.", "analysis.", "design.", "sweep.")
    paths = [path for path in (*study.keys, *study.options) if not path.startswith(own)]
    paths += [f"checks.{name}.{key}" for name in study.checks for key in _TARGETS]
    paths += [f"checks.{name}.margin" for name, spec in study.checks.items() if spec.formula]
    # A target could otherwise give some sections a system and not others.
    paths += [f"system.{key}" for key in _TARGETS if len(study.checks) > 1 or study.system.has_target]
    return paths + [f"{path}.{part}" for path in study.given for part in (*_SIZES, *_RATIOS, "preset")]


def with_units_apart(table: Table, study: Study) -> Table:
    paths = set(map(plain_name, (*column_paths(study), *study.inputs)))
    return table.with_suffixes_as_units(lambda name: plain_name(name) in paths)


def path_of(column: Column, study: Study) -> str | None:
    """The path that a column names, in any letter case. Loading the study judges a key within an input."""
    paths = column_paths(study)
    # waves.height.distribution must not pass for waves.height_distribution.
    if column.name in paths or split_path(column.name, study):
        return column.name
    if len(alike := [path for path in paths if plain_name(path) == plain_name(column.name)]) == 1:
        return alike[0]
    for name in (column.name, column.name.lower()):
        if split_path(name := name.removeprefix("variables."), study):
            return name
    return None


def split_path(path: str, study: Study) -> tuple[str, str] | None:
    """The input that a path lies in, and the key within it."""
    parent = max((key for key in study.keys if f"{path}.".startswith(f"{key}.")), key=len, default=None)
    return None if parent is None else (parent, path[len(parent) + 1 :])


def is_numeric(path: str, study: Study) -> bool:
    parts = split_path(path, study)
    return bool(parts and (parts[1] in ("", *_SIZES, *_RATIOS) or _RETURN_VALUE.fullmatch(parts[1])))


def unit_of(path: str, study: Study) -> str:
    """That of a number at `path`, which may be a key within an input."""
    if not is_numeric(path, study):
        return ""
    parent, part = split_path(path, study) or (path, "")
    item = study.inputs.get(parent)
    return "" if part in _RATIOS else study.keys[parent].unit or (item.unit if item else "")


def read_cells(column: Column, path: str, study: Study, *, blanks: bool) -> list[Any]:
    """Each row's value, with numbers in SI. Where `blanks` are allowed, one gives None."""
    texts = [text.strip() for text in column.cells]
    numeric = is_numeric(path, study)
    # "none" is a choice of some options, and of a number it may mean zero. #N/A is a look-up that failed.
    for row, text in enumerate(texts):
        if text.upper() == "#N/A" or (numeric and text.lower() == "none"):
            raise InputError(f"{column.where(row)}: {quote(text)} is no value. Write one there.")
    if numeric:
        return _numbers(column, path, study, blanks)
    empty = column.blank() & [text.lower() != "none" for text in texts]
    if empty.any() and not blanks:
        raise InputError(f"{column.where(int(empty.argmax()))}: the cell is empty. Write a value there.")
    if path == IS_BURIED:
        return [None if blank else _yes_or_no(column, row) for row, blank in enumerate(empty)]
    # A spreadsheet capitalises what is typed into it.
    spelled = {choice.lower(): choice for choice in ("true", "false", *_choices(path, study))}
    words = (spelled.get(text.lower(), text) for text in texts)
    return [None if blank else parse_value(word) for word, blank in zip(words, empty, strict=True)]


def _yes_or_no(column: Column, row: int) -> bool:
    """Anything else, such as a depth of cover or "partly", could switch off a check that applies."""
    word = re.sub(r"(?<=^[01])[.,]0+$", "", column.cells[row].strip().lower())
    if word not in _YES_OR_NO:
        raise InputError(f"{column.where(row)}: {quote(column.cells[row])} is neither yes nor no. Write one.")
    return _YES_OR_NO[word]


def _choices(path: str, study: Study) -> Iterator[str]:
    own = {f"checks.{name}.{key.path}": key for name, spec in study.checks.items() for key in spec.check.keys}
    kinds = [getattr((study_keys() | own).get(path), "kind", None)]
    while kinds:
        kind = kinds.pop()
        kinds += get_args(kind)
        if isinstance(kind, str):
            yield kind


def _numbers(column: Column, path: str, study: Study, blanks: bool) -> list[float | None]:
    parent, part = split_path(path, study) or (path, "")
    key = study.keys[parent]
    unit = "" if part in _RATIOS else key.unit
    if unit is None:
        unit = study.inputs[parent].unit or _own_unit(column)
    values = replace(column, differences=part in _SPREADS).numbers(unit, blanks=blanks)
    if not part and np.any(bad := key.excludes(values)):
        row = int(np.argmax(bad))
        raise InputError(f"{column.where(row)}: must be {key.range_text}, not {values[row]:g}.")
    return [None if np.isnan(value) else float(value) for value in values]


def _own_unit(column: Column) -> str:
    """A variable that the study gives as a bare number takes the kind of the column's first unit."""
    in_cells = (number.unit for number in map(split_number, column.cells) if number and number.unit)
    written = column.unit or column.format_unit or next(in_cells, "")
    with at(f"{column.source}, column {quote(column.header)}"):
        if assumption(written):
            raise InputError(f'"{written}" is ambiguous here. Give the variable a unit in the study too.')
        return base_unit(written)
