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
from ..metocean.climate.square_on import square_on
from ..study.document import with_values, written_at
from ..study.inputs import Derived, Input, Reading
from ..study.scenario import Scenario
from ..study.study import Study
from ..study.validation import at
from .columns import column_paths, split_path
from .conditions import overlap, settings_by_path
from .consistency import check_formulas
from .forms import FORMS, read_input
from .keys import ConfluenceTable, EventTable
from .scenarios import changed, recomposed
from .schedule import read_schedule

_ONE_WAVE = ("waves.height", "waves.period")
# The combinations of events are judged together, so they share these.
_WHOLE_HORIZON = ("analysis", "conditions", "confluence", "design", "metocean", "route", "sweep")


@dataclass(frozen=True)
class Effect:
    """`sets` and `adds` give, for each of the study's paths, the name of the event's own input.

    `options` are what it sets that is no number. `in_part` are the inputs of which it sets only a parameter.
    """

    sets: Mapping[str, str]
    adds: Mapping[str, str]
    inputs: Mapping[str, Input]
    written: tuple[str, ...]
    warnings: tuple[str, ...]
    options: Mapping[str, Any]
    in_part: tuple[str, ...]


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
    sets, options, in_part = _settings(study, table.set, f"{place}.set")
    adds = dict(_flat(study, table.add, f"{place}.add"))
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
    own_adds = {path: f"{place}.add.{path}" for path in adds}
    return Effect(own_sets, own_adds, inputs, written, tuple(warnings), options, in_part)


def _settings(
    study: Study, table: Mapping[str, Any], place: str
) -> tuple[dict[str, Any], dict[str, Any], tuple[str, ...]]:
    """As in a condition. Gives the inputs as then written, the options, and the inputs set in part."""
    settings = settings_by_path(study.document, table)
    numbers: dict[str, bool] = {}
    options = {}
    for path, value in settings.items():
        if parts := split_path(path.removeprefix("variables."), study):
            numbers[parts[0]] = bool(parts[1])
        elif path.partition(".")[0] in _WHOLE_HORIZON or path.endswith(("target", ".margin", ".mode")):
            raise InputError(
                f"{place}.{path[:200]}: this holds for the whole horizon, and no event can set it."
            )
        elif path in study.options:
            options[path] = value
        else:
            hint = suggest(path, column_paths(study), listed=True)
            raise InputError(
                f"{place}.{path[:200]}: this is not the path of a physical number or an option. {hint}"
            )
    with at(place):
        document = with_values(study.document, settings)
    sets = {path: written_at(document, path) for path in numbers}
    return sets, options, tuple(path for path, partly in numbers.items() if partly)


def _flat(study: Study, table: Mapping[str, Any], place: str, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML nests `waves.height`, and leaves `"waves.height"` whole."""
    for part, value in table.items():
        path = prefix + part
        if path.removeprefix("variables.") in study.keys:
            yield path.removeprefix("variables."), value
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
    effects = {name: _at_section(section, name, effect) for name, effect in effects.items()}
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


def _at_section(section: Scenario, name: str, effect: Effect) -> Effect:
    """An event that sets one parameter of an input keeps the others as the section has them."""
    if not any(overlap(path, own) for path in effect.in_part for own in section.changes):
        return effect
    with section.located():
        return _read_effect(section.study, name, section.study.options["confluence"].events[name])


def _clash(one: Effect, other: Effect) -> bool:
    both = {*one.sets, *one.options} & {*other.sets, *other.options}
    return bool(both) or (_sets_wave(one) and _sets_wave(other))


def _sets_wave(effect: Effect) -> bool:
    return _is_sea_state(effect.sets) or any(path in effect.sets for path in _ONE_WAVE)


def _in_order(section: Scenario, effects: Mapping[str, Effect], order: Sequence[str], named: str) -> Scenario:
    active = [effects[name] for name in order]
    if options := {path: value for effect in active for path, value in effect.options.items()}:
        section = changed(section, options)
    study = section.study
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
    inputs |= square_on(study, {path for effect in active for path in (*effect.sets, *effect.adds)})
    scenario = recomposed(section, ordinary, inputs, {"confluence": tuple(order)}, circumstance=named)
    warnings = (*study.warnings, *check_formulas(scenario.study))
    return replace(scenario, study=replace(scenario.study, warnings=warnings))


def _total(names: Sequence[str], values: Mapping[str, Values]) -> Values:
    return sum((values[name] for name in names[1:]), values[names[0]])
