"""A study's sections as scenarios."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..study.document import with_values
from ..study.inputs import Derived, Fixed
from ..study.levels import CHART_DEPTH, DEPTH
from ..study.scenario import Route, Scenario
from ..study.study import Study
from ..study.validation import at
from .route_file import read_rows
from .scenarios import changed


def read_route(study: Study) -> Route:
    """A study with no `[route]` is a route of one section."""
    if "route" not in study.document:
        return Route(study, (Scenario(study),))
    if not study.options["route.file"]:
        raise InputError(f'{study.origin}: route.file: a route needs its sections. Add file = "route.csv".')
    with at(f"{study.origin}: route.file"):
        rows, notes = read_rows(study)
    base = Scenario(replace(study, document=with_values(study.document, {"route": None})))
    sections: list[Scenario] = []
    # A section is quickest to make from the last one that had the same cells filled.
    last: dict[tuple[str, ...], Scenario] = {}
    for row in rows:
        values, depth = _on_chart_depth(study, row.values), float(row.values[DEPTH])
        like = last.get(tuple(values), base)
        last[tuple(values)] = changed(like, values, kp=row.kp, name=row.name, depth=depth, place=row.place)
        sections.append(last[tuple(values)])
    return Route(study, tuple(sections), (*notes, *_overridden(study, sections)))


def at_depth(section: Scenario, depth: float) -> Scenario:
    """The section with another chart depth."""
    paths = [path for path in (DEPTH, CHART_DEPTH) if path in section.changes]
    return changed(section, dict.fromkeys(paths, depth), depth=depth)


def section_inputs(section: Scenario) -> dict[str, Any]:
    """What a section has of its own, as the route's file gives it."""
    return {DEPTH: section.depth} | {
        path: value for path, value in section.changes.items() if path != CHART_DEPTH
    }


def _on_chart_depth(study: Study, values: Mapping[str, Any]) -> dict[str, Any]:
    """Where a formula builds on the chart depth, the row's depth is that, and the formula stays."""
    if not any(isinstance(item, Derived) and CHART_DEPTH in item.needs for item in study.inputs.values()):
        return dict(values)
    applied = {**values, CHART_DEPTH: values[DEPTH]}
    if isinstance(study.inputs.get(DEPTH), Derived):
        del applied[DEPTH]
    return applied


def _overridden(study: Study, sections: Sequence[Scenario]) -> Iterator[str]:
    counts = Counter(path for section in sections for path in section.changes)
    for path in (path for path in counts if path in study.given):
        if isinstance(study.inputs[path], Fixed):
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
