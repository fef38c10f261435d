"""A study's sections as scenarios."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..checks.burial import IS_BURIED
from ..errors import InputError, suggest
from ..metocean.climate.climate import KP
from ..metocean.climate.inputs import STILL_DEPTH
from ..study.document import with_values
from ..study.inputs import Derived, Fixed
from ..study.levels import CHART_DEPTH, DEPTH
from ..study.scenario import EVIDENCE_KP, Conditions, Route, Scenario, at_kp
from ..study.study import Study
from ..study.validation import at
from .conditions import condition_settings, is_set, overlap, seasons_exposed
from .headings import Row
from .load import in_conditions, with_changes
from .route_file import read_rows
from .scenarios import changed

# By condition, what it sets by path.
Settings = Mapping[str, Mapping[str, Any]]
_DEPTHS_ARE_THE_ROUTES = (
    "the route gives each section's depth. To change them all, write "
    f'{{ expression = "{CHART_DEPTH} + 1.5" }}.'
)


def read_conditions(
    study: Study, only: str | None = None, option: Mapping[str, Any] | None = None
) -> Conditions:
    """The study's route in each of its conditions, or in the one that is named.

    `option` is what an option has set in the study, which overrules the route's columns.
    """
    studies = in_conditions(study)
    if only is not None and only not in studies:
        hint = suggest(str(only), studies) if studies else "It has no [conditions]."
        raise InputError(f"{study.origin}: the study has no condition {str(only)[:80]}. {hint}")
    routes = [read_route(own, study, option) for name, own in studies.items() if only in (None, name)]
    routes = [replace(each, warnings=(*each.warnings, *_doubts(each, study))) for each in routes]
    return Conditions(study, routes or [read_route(study, option=option)])


def own_settings(study: Study, loaded: Study) -> Mapping[str, Any]:
    """What the study's condition sets."""
    return _settings(study, loaded)[study.condition.name] if study.condition else {}


def _doubts(route: Route, loaded: Study) -> Iterator[str]:
    """Where a condition may be milder than the user takes it to be."""
    condition, settings = route.study.condition, own_settings(route.study, loaded)
    assert condition
    for path in (path for path in loaded.overridden if is_set(path, settings)):
        yield (
            f"{path}: the condition sets this, so the value from --set is not used. To change the "
            f"condition's own, set conditions.{condition.name}.set.{path}."
        )
    buried = [section for section in route.sections if section.study.options[IS_BURIED]]
    if buried and condition.exposure and not is_set(IS_BURIED, settings):
        yield (
            f"the pipe is taken as already buried{f' {at_kp(buried)}' if route.has_kp else ''}. If it lies "
            f"on the bed until it is trenched, add set.{IS_BURIED} = false to the condition."
        )


def read_route(study: Study, loaded: Study | None = None, option: Mapping[str, Any] | None = None) -> Route:
    """A study with no `[route]` is a route of one section. One in a condition comes with the `loaded` one."""
    base = Scenario(study, exposure=seasons_exposed(study))
    if "route" not in study.document:
        return Route(study, (base,))
    if not study.options["route.file"]:
        raise InputError(f'{study.origin}: route.file: a route needs its sections. Add file = "route.csv".')
    with at(f"{study.origin}: route.file"):
        rows, notes = read_rows(study)
    notes = [*notes, *_overruled(rows, option or {})]
    base = replace(base, study=_off_route(study))
    settings = _settings(study, loaded) if loaded else {}
    sections: list[Scenario] = []
    # A section is quickest to make from the last one that had the same cells filled.
    last: dict[tuple[str, ...], Scenario] = {}
    for row in rows:
        values, depth = _on_chart_depth(study, row.values), float(row.values[DEPTH])
        values = _under_option(values, option) if option else values
        if study.climate and study.climate.varies_with_kp:
            values.setdefault(KP, row.kp)
        labels: dict[str, Any] = {"kp": row.kp, "name": row.name, "depth": depth, "place": row.place}
        labels |= {"position": row.position, "legs": row.legs}
        if loaded and any(
            overlap(path, own) for path in values for each in settings.values() for own in each
        ):
            sections.append(_under_conditions(replace(base, **labels), values, loaded, settings))
            continue
        last[tuple(values)] = changed(last.get(tuple(values), base), values, **labels)
        sections.append(last[tuple(values)])
    warnings = (*notes, *_overridden(study, sections), *_replaced(study, rows, settings))
    return Route(study, _sited(study, sections), (*warnings, *_beyond_the_tables(study, rows)))


def _sited(study: Study, sections: Sequence[Scenario]) -> tuple[Scenario, ...]:
    if not study.history:
        return tuple(sections)
    local = bool(study.history.study.options["route.correlation_lengths"])
    return tuple(
        replace(each, site=each.kp, changes={**each.changes, **({EVIDENCE_KP: each.kp} if local else {})})
        for each in sections
    )


def _off_route(study: Study) -> Study:
    return replace(study, document=with_values(study.document, {"route": None}))


def _settings(study: Study, loaded: Study) -> Settings:
    """Those of the study's condition, and of each one before it."""
    settings = {}
    for name, table in loaded.options["conditions"].items():
        settings[name] = condition_settings(loaded.document, table)
        if study.condition and name == study.condition.name:
            break
    return settings


def _under_conditions(
    section: Scenario, values: Mapping[str, Any], loaded: Study, settings: Settings
) -> Scenario:
    """A row that gives what a condition sets: each condition has the last word on its own."""
    name = list(settings)[-1]
    if DEPTH in values and any(overlap(DEPTH, path) for path in settings[name]):
        raise InputError(f"{loaded.origin}: conditions.{name}: set.{DEPTH}: {_DEPTHS_ARE_THE_ROUTES}")
    kept = {path: value for path, value in values.items() if not is_set(path, settings[name])}
    with section.located():
        return replace(
            section, study=in_conditions(with_changes(_off_route(loaded), values))[name], changes=kept
        )


def _under_option(values: Mapping[str, Any], option: Mapping[str, Any]) -> dict[str, Any]:
    kept = {path: value for path, value in values.items() if path == DEPTH or not is_set(path, option)}
    for path, own in ((path, own) for path in kept for own in option if overlap(path, own)):
        if path == DEPTH:
            raise InputError(f"set.{DEPTH}: {_DEPTHS_ARE_THE_ROUTES}")
        raise InputError(f"set.{own}: the route gives {path} as one value. Set {path} itself.")
    return kept


def _overruled(rows: Sequence[Row], option: Mapping[str, Any]) -> Iterator[str]:
    for path in dict.fromkeys(path for row in rows for path in row.values):
        if path != DEPTH and is_set(path, option):
            yield f"{path}: the option sets this, so the route's column is not used."


def _replaced(study: Study, rows: Sequence[Row], settings: Settings) -> Iterator[str]:
    for path in dict.fromkeys(path for row in rows for path in row.values):
        if study.condition and path != DEPTH and is_set(path, settings.get(study.condition.name, {})):
            yield f"{path}: the condition sets this, so the route's column is not used."


def _beyond_the_tables(study: Study, rows: Sequence[Row]) -> Iterator[str]:
    """A table whose KPs are in another unit, or are another route's, would otherwise pass unseen."""
    for kps in (each.kps for each in study.climate.tables if each.varies_with_kp) if study.climate else ():
        if outside := [row.kp for row in rows if not kps[0] - 1e-6 <= row.kp <= kps[-1] + 1e-6]:
            yield (
                f"{len(outside)} of the {len(rows)} sections, from KP {outside[0]:g}, lie beyond a metocean "
                f"table's KP {kps[0]:g} to {kps[-1]:g}. They take the values at its nearer end."
            )


def at_depth(section: Scenario, depth: float) -> Scenario:
    """The section with another chart depth."""
    paths = [path for path in (DEPTH, CHART_DEPTH) if path in section.changes]
    return changed(section, dict.fromkeys(paths, depth), depth=depth)


def section_inputs(section: Scenario) -> dict[str, Any]:
    """What a section has of its own, as the route's file gives it."""
    return {DEPTH: section.depth} | {
        path: value for path, value in section.changes.items() if path not in (CHART_DEPTH, KP, EVIDENCE_KP)
    }


def _on_chart_depth(study: Study, values: Mapping[str, Any]) -> dict[str, Any]:
    """Where a formula builds on the chart depth, the row's depth is that, and the formula stays."""
    if not any(isinstance(item, Derived) and CHART_DEPTH in item.needs for item in study.inputs.values()):
        return dict(values)
    applied = {**values, CHART_DEPTH: values[DEPTH]}
    if isinstance(study.inputs.get(STILL_DEPTH) or study.inputs.get(DEPTH), Derived):
        del applied[DEPTH]
    return applied


def _overridden(study: Study, sections: Sequence[Scenario]) -> Iterator[str]:
    counts = Counter(path for section in sections for path in section.changes)
    for path in (path for path in counts if path in study.given):
        if isinstance(study.inputs.get(STILL_DEPTH if path == DEPTH else path, study.inputs[path]), Fixed):
            if counts[path] == len(sections):
                yield f"{path}: the route gives this for every section, so the study's own value is not used."
        elif any(path in each.changes and isinstance(each.study.inputs[path], Fixed) for each in sections):
            remedy = (
                f'write it as {{ expression = "{CHART_DEPTH} + surge" }}, with surge in [variables]'
                if path == DEPTH
                else f"name the column for a parameter, such as {path}.mean"
            )
            yield (
                f"{path}: the route's column gives it a fixed value, so the uncertainty that the study "
                f"gives it is lost there. To keep that, {remedy}."
            )
