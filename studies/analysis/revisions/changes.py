"""The differences between two studies."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ...loading.conditions import condition_settings, read_condition
from ...loading.decisions import cost_formula
from ...loading.route_file import read_rows
from ...study.document import written_at
from ...study.inputs import Fixed
from ...study.study import Study
from .meaning import by_contents, is_same, leaves, of_evidence, of_input, of_written

# These change how a result is computed or shown, and not the pipe or its targets.
_UNCOMPARED = (
    "title",
    "format",
    *(f"analysis.{key}" for key in ("seed", "cov", "method", "samples", "budget")),
)
_TABLES: dict[str, Literal["waves", "current"]] = {"metocean.waves": "waves", "metocean.current": "current"}
_LAYERS, _ROUTE = "pipe.layers", "route.file"
_COST = re.compile(r"(design|options\.[^.]+)\.cost(_per_metre)?|costs\.failure")


@dataclass(frozen=True)
class Change:
    """`old` and `new` are numbers in `unit`, or else as written. `settings` make the change in a study.

    `details` are the changes within a route's file, each as its place, old and new.
    """

    path: str
    old: Any
    new: Any
    settings: Mapping[str, Any] = field(default_factory=dict, repr=False)
    unit: str = ""
    details: tuple[tuple[str, Any, Any], ...] = ()


def changes_between(old: Study, new: Study) -> list[Change]:
    sides = old, new
    whole = {*_restructured(old, new)}
    inputs = [path for path in dict.fromkeys((*new.given, *old.given)) if not _is_within(path, whole)]
    placed = {path: f"variables.{path}" if _is_variable(sides, path) else path for path in inputs}
    documents, changes = [by_contents(each) for each in sides], []
    for path, place in placed.items():
        meanings = (
            of_input(each, path, written_at(own, place)) for each, own in zip(sides, documents, strict=True)
        )
        if not is_same(*meanings):
            unit = (new.inputs.get(path) or old.inputs[path]).unit
            was, now = (_shown(each, place, path) for each in sides)
            changes.append(Change(path, was, now, _setting(new, place), unit))
    conditions = {f"conditions.{name}" for each in sides for name in each.options["conditions"] or ()}
    before, after = (dict(leaves(each, {*whole, *conditions, *placed.values()})) for each in documents)
    for path in dict.fromkeys((*after, *before)):
        if path in (*_UNCOMPARED, *placed.values()) or (path == _LAYERS and path not in whole):
            continue
        if path in conditions:
            changes += _of_condition(old, new, path)
        elif path in whole or not _is_same_at(old, new, path, before.get(path), after.get(path)):
            details = tuple(_of_route(old, new)) if path == _ROUTE else ()
            changes.append(
                Change(path, _shown(old, path), _shown(new, path), _setting(new, path), "", details)
            )
    return changes


def _restructured(old: Study, new: Study) -> Iterator[str]:
    """What is added, removed or put in another order is one change, and not one for each of its keys."""
    if old.layers != new.layers:
        yield _LAYERS
    if list(old.options["conditions"] or ()) != list(new.options["conditions"] or ()):
        yield "conditions"
    for name in {*old.checks, *new.checks}:
        if not (name in old.checks and name in new.checks and old.checks[name].mode == new.checks[name].mode):
            yield f"checks.{name}"


def _is_within(path: str, tables: set[str]) -> bool:
    return path.startswith(tuple(f"{table}." for table in tables))


def _is_variable(sides: tuple[Study, Study], path: str) -> bool:
    return any(path in each.document.get("variables", ()) for each in sides)


def _setting(new: Study, path: str) -> dict[str, Any]:
    return {path: written_at(new.document, path)}


def _shown(study: Study, place: str, path: str = "") -> Any:
    if isinstance(item := study.inputs.get(path), Fixed):
        return item.value
    if (written := written_at(study.document, place)) is None:
        default = study.options.get(place)
        return default if isinstance(default, str | bool | int | float) else None
    return _with_short_names(written)


def _with_short_names(written: Any) -> Any:
    if isinstance(written, Mapping):
        return {key: _with_short_names(each) for key, each in written.items()}
    if isinstance(written, list):
        return [_with_short_names(each) for each in written]
    return Path(written).name if isinstance(written, str) and Path(written).is_absolute() else written


def _is_same_at(old: Study, new: Study, path: str, before: Any, after: Any) -> bool:
    key = path.rpartition(".")[2]
    if is_same(of_written(before, key), of_written(after, key)):
        return True
    if path == "correlations":
        return is_same(
            *({frozenset(pair): r for pair, r in each.correlations.items() if r} for each in (old, new))
        )
    if path == "evidence":
        return is_same(of_evidence(old), of_evidence(new))
    if _COST.fullmatch(path) and None not in (before, after):
        return is_same(cost_formula(before).steps, cost_formula(after).steps)
    if path == f"costs.{key}" and old.options["costs"] and new.options["costs"]:
        return is_same(*(getattr(each.options["costs"], key) for each in (old, new)))
    if before is None or after is None:
        # A default may be written out.
        return path in old.options and old.options[path] == new.options.get(path)
    if path == _ROUTE:
        return not any(_of_route(old, new))
    return path in _TABLES and is_same(_return_values(old, path), _return_values(new, path))


def _return_values(study: Study, path: str) -> list[dict[str, Any]]:
    from ...metocean.climate.reader import read_metocean_table

    names = study.options[path]
    files = [study.folder / name for name in ([names] if isinstance(names, str) else names)]
    parts = read_metocean_table(files, _TABLES[path]).parts
    return [vars(part) for part in sorted(parts, key=lambda part: (part.season.label, part.bearings is None))]


def _of_route(old: Study, new: Study) -> Iterator[tuple[str, Any, Any]]:
    if not (old.options[_ROUTE] and new.options[_ROUTE]):
        return
    before, after = ({round(row.kp, 6): row.values for row in read_rows(each)[0]} for each in (old, new))
    for kp in sorted({*before, *after}):
        if kp in before and kp in after:
            yield from _differing(f"KP {kp:g}: ", before[kp], after[kp])
        else:
            yield f"KP {kp:g}", *("a section" if kp in each else None for each in (before, after))  # type: ignore[misc]


def _of_condition(old: Study, new: Study, path: str) -> Iterator[Change]:
    """A setting of its own is made with the rest of the condition, since its path may be one key or many."""
    name, meanings = path.removeprefix("conditions."), []
    for study in (old, new):
        table = study.options["conditions"][name]
        hashed = type(table)(**by_contents(study)["conditions"][name])
        own = read_condition(name, table)
        settings = {f"set.{key}": each for key, each in condition_settings(study.document, hashed).items()}
        meanings.append(
            {"exposure": own.exposure, "season": own.season, "load_cases": own.return_periods, **settings}
        )
    if details := tuple(_differing("", *meanings)):
        shown = ({place: each[side] for place, *each in details} for side in (0, 1))
        yield Change(path, next(shown), next(shown), _setting(new, path))


def _differing(place: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    for key in dict.fromkeys((*new, *old)):
        last = key.rpartition(".")[2]
        if not is_same(of_written(old.get(key), last), of_written(new.get(key), last)):
            yield f"{place}{key}", old.get(key), new.get(key)
