"""What events do to a study's inputs.

An event's value is an input of its own, named by its place in the file, and the study's own value moves to
`PATH.ordinary`. So each random variable keeps one name in every combination, and they can share samples.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from ...models.base import Values
from ...reliability.confluence import Schedule
from ..errors import InputError, suggest
from ..study.document import with_values
from ..study.inputs import Derived, Input, Reading
from ..study.scenario import Scenario
from ..study.study import Study
from ..study.validation import at
from .consistency import check_formulas
from .forms import FORMS, read_input
from .keys import ConfluenceTable, EventTable
from .scenarios import recomposed
from .schedule import read_schedule

_ONE_WAVE = ("waves.height", "waves.period")


@dataclass(frozen=True)
class Effect:
    """`sets` and `adds` give, for each of the study's paths, the name of the event's own input."""

    sets: Mapping[str, str]
    adds: Mapping[str, str]
    inputs: Mapping[str, Input]
    written: tuple[str, ...]
    warnings: tuple[str, ...]


class Events(NamedTuple):
    """When the events happen, what they do, and the warnings from reading them."""

    schedule: Schedule
    effects: dict[str, Effect]
    warnings: list[str]


def read_events(study: Study) -> Events:
    table: ConfluenceTable | None = study.options["confluence"]
    with at(study.origin):
        if table is None:
            raise InputError(
                "confluence: the study has no such table. Add one with a horizon and events; "
                "`bedfast example storm-and-tsunami` shows how."
            )
        schedule, warnings = read_schedule(table)
        acting = {name: event for name, event in table.events.items() if event.set or event.add}
        return Events(
            schedule, {name: _read_effect(study, name, event) for name, event in acting.items()}, warnings
        )


def _read_effect(study: Study, name: str, table: EventTable) -> Effect:
    place = f"confluence.events.{name}"
    sets, adds = dict(_flat(study, table.set, f"{place}.set")), dict(_flat(study, table.add, f"{place}.add"))
    written = (*(f"{place}.set.{path}" for path in sets), *(f"{place}.add.{path}" for path in adds))
    sets |= _defaults(study, sets)
    inputs: dict[str, Input] = {}
    warnings: list[str] = []
    for verb, values in (("set", sets), ("add", adds)):
        for path, value in values.items():
            key = replace(study.keys[path], path=f"{place}.{verb}.{path}")
            if key.unit is None and study.inputs[path].unit:
                key = replace(key, unit=study.inputs[path].unit)
            if verb == "add":
                if key.unit == "degC" and isinstance(value, str):
                    raise InputError(f"{key.path}: give a change of temperature as a bare number, in °C.")
                key = replace(key, low=-math.inf, high=math.inf, positive=False)
            inputs |= read_input(value, Reading(key, study.document, study.folder, warnings, []))
    own_sets = {path: f"{place}.set.{path}" for path in sets}
    return Effect(own_sets, {path: f"{place}.add.{path}" for path in adds}, inputs, written, tuple(warnings))


def _flat(study: Study, table: Mapping[str, Any], place: str, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML nests `waves.height`, and leaves `"waves.height"` whole."""
    for part, value in table.items():
        path = prefix + part
        if path in study.keys:
            yield path, value
        elif isinstance(value, dict) and value and not value.keys() & FORMS.keys():
            yield from _flat(study, value, place, f"{path}.")
        else:
            hint = suggest(path, study.keys, listed=True)
            raise InputError(f"{place}.{path[:200]}: this is not the path of a physical number. {hint}")


def _is_sea_state(paths: Mapping[str, Any]) -> bool:
    return "waves.significant_height" in paths and "waves.height" not in paths


def _defaults(study: Study, sets: Mapping[str, Any]) -> dict[str, Any]:
    """What a sea state brings with it: above all, a largest wave of its own."""
    if not _is_sea_state(sets):
        return {}
    document = with_values({}, sets)
    return {
        path: default
        for path, key in study.keys.items()
        if path.startswith("waves.") and path not in sets and path not in study.given
        if callable(key.default) and (default := key.default(document)) is not None
    }


def acted_on(name: str) -> str:
    """The study's path for which an input stands, in an event or between them.

    >>> acted_on("confluence.events.storm.set.waves.height.fitted"), acted_on("site.depth.ordinary")
    ('waves.height', 'site.depth')
    """
    path = name.split(".", 4)[-1] if name.startswith("confluence.events.") else name
    return path.removesuffix(".ordinary").removesuffix(".fitted")


def label(names: Sequence[str]) -> str:
    return " + ".join(names) or "no event"


def during(section: Scenario, effects: Mapping[str, Effect], names: Sequence[str]) -> list[Scenario]:
    """The section while the named events are under way.

    Where they set the same input there are several, with each event's values prevailing in turn.
    """
    clashing = [
        name
        for name in names
        if any(_clash(effects[name], effects[other]) for other in names if other != name)
    ]
    orders = [[*(other for other in names if other != last), last] for last in clashing] or [list(names)]
    return [
        _in_order(section, effects, order, f"with {label(names)}{f' ({index + 1})' if index else ''}")
        for index, order in enumerate(orders)
    ]


def _clash(one: Effect, other: Effect) -> bool:
    return bool(one.sets.keys() & other.sets.keys()) or (_sets_wave(one) and _sets_wave(other))


def _sets_wave(effect: Effect) -> bool:
    return _is_sea_state(effect.sets) or any(path in effect.sets for path in _ONE_WAVE)


def _in_order(section: Scenario, effects: Mapping[str, Effect], order: Sequence[str], named: str) -> Scenario:
    study, active = section.study, [effects[name] for name in order]
    touched = dict.fromkeys(path for effect in effects.values() for path in (*effect.sets, *effect.adds))
    ordinary = {path: f"{path}.ordinary" for path in touched if path in study.inputs}
    inputs: dict[str, Input | None] = {}
    terms = {path: [name] for path, name in ordinary.items()}
    last_wave = next(filter(_sets_wave, reversed(active)), None)
    for effect in active:
        inputs |= effect.inputs
        # A sea state takes the single wave's place, unless a later event brings one.
        if _is_sea_state(effect.sets) and last_wave and "waves.height" not in last_wave.sets:
            for path in _ONE_WAVE:
                inputs[path] = None
                terms.pop(path, None)
        terms |= {path: [name] for path, name in effect.sets.items()}
    for effect in active:
        for path, name in effect.adds.items():
            if path not in terms:
                raise InputError(f"{name}: the study has no {path} to add to. Give it one, even if it is 0.")
            terms[path].append(name)
    for path, names in terms.items():
        unit = (inputs.get(names[0]) or study.inputs[path]).unit
        inputs[path] = Derived(tuple(names), partial(_total, tuple(names)), unit=unit)
    scenario = recomposed(section, ordinary, inputs, {"confluence": tuple(order)}, circumstance=named)
    warnings = (*study.warnings, *check_formulas(scenario.study))
    return replace(scenario, study=replace(scenario.study, warnings=warnings))


def _total(names: Sequence[str], values: Mapping[str, Values]) -> Values:
    return sum((values[name] for name in names[1:]), values[names[0]])
