"""The inputs that a climate gives a study: one storm, and the year's worst current."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ....models.base import Values
from ....models.waves import airy, dispersion, spectrum
from ....reliability.classes import EventClasses
from ....reliability.distributions import GEV, Uniform
from ...errors import InputError
from ...study.document import with_values
from ...study.inputs import Derived, Fixed, Input, Random
from ...study.keys import Document
from ...study.levels import DEPTH
from ...study.study import SEVERITY as SEVERITY
from ...study.study import WITHIN_STORM, Study
from .classes import Curves, Indices, StormClasses
from .climate import KP, Climate
from .currents import worst_current
from .design_values import loading_bearings

HEIGHT, PERIOD, FROM_BEARING = "waves.significant_height", "waves.peak_period", "waves.from_bearing"
SPEED, CURRENT_ANGLE, TOWARD_BEARING = "current.speed", "current.angle", "current.toward_bearing"
HEADING, DURATION = "pipe.heading", "waves.duration"
SECTOR = "metocean.waves.sector"
WATER_LEVEL, STILL_DEPTH = "metocean.waves.water_level", "site.depth.without_level"
CURRENT_SEVERITY = "metocean.current.severity"

YEARLY_WORST = GEV(0.0, 1.0, 0.0)
_CURRENT_TABLE = "the table of metocean.current"
_SEVERITY = "ln of the return period in years"


def implied_document(document: Document, climate: Climate | None) -> Document:
    """As if the study wrote what its wave table gives, for the defaults that follow from that."""
    if not (climate and climate.waves):
        return document
    implied: dict[str, Any] = {HEIGHT: {"yearly": True}}
    return with_values(document, implied | ({FROM_BEARING: 0} if climate.waves.is_directional else {}))


def with_climate(study: Study, climate: Climate) -> Study:
    inputs: dict[str, Input] = {}
    classes, warnings = None, list(climate.warnings)
    files = study.files
    if recorded := climate.recorded:
        from .recorded.inputs import storm_events, storm_inputs

        inputs |= storm_inputs(study, recorded, warnings)
        classes, files = storm_events(recorded), tuple(dict.fromkeys((*files, *recorded.files)))
    elif waves := climate.waves:
        inputs |= _wave_inputs(study, waves, warnings)
        if waves.count > 1:
            classes = EventClasses(SECTOR, waves.count, frozenset({SECTOR, SEVERITY, *WITHIN_STORM}))
        if waves.has("currents"):
            inputs |= _associated_current(study, waves, climate.current, warnings)
    if climate.current and SPEED not in inputs:
        inputs |= _current_inputs(study, climate.current)
    if SPEED in inputs and not {CURRENT_ANGLE, TOWARD_BEARING} & {*study.given, *inputs}:
        inputs[CURRENT_ANGLE] = _current_angle(None if SECTOR in _needs(inputs[SPEED]) else climate.current)
    return replace(
        study,
        inputs={**study.inputs, **inputs},
        climate=climate,
        classes=classes,
        files=files,
        warnings=(*study.warnings, *warnings),
    )


def _needs(item: Input) -> tuple[str, ...]:
    return item.needs if isinstance(item, Derived) else ()


def refuse_twice(study: Study, source: str, *paths: str) -> None:
    if path := next((path for path in paths if path in study.given), None):
        raise InputError(f"{path}: {source} gives this too. Keep one of them.")


def _of_storm(
    classes: StormClasses, size: str, function: Callable[[Curves, Indices, Values], Values], unit: str
) -> Derived:
    """An input that follows from the storm's class and its `size`."""
    needs = (size, *[SECTOR] * _has_sector(classes), *[KP] * classes.varies_with_kp)

    def value(values: Mapping[str, Values]) -> Values:
        own = _class_of(classes, values.get(SECTOR, 0.0))
        return classes.along(values.get(KP, 0.0), lambda curves: function(curves, own, values[size]))

    return Derived(needs, value, unit=unit, description="the storm's", source="metocean.waves")


def _tabulated(classes: StormClasses, quantity: str, unit: str) -> Derived:
    return _of_storm(
        classes, SEVERITY, lambda curves, own, size: curves.at(getattr(curves, quantity), own, size), unit
    )


def _has_sector(classes: StormClasses) -> bool:
    return classes.count > 1 or classes.is_directional


def _class_of(classes: StormClasses, sector: Values) -> Indices:
    return np.asarray(np.fmax(np.fmin(sector, classes.count - 1), 0)).astype(np.intp)


def _wave_inputs(study: Study, classes: StormClasses, warnings: list[str]) -> dict[str, Input]:
    refuse_twice(study, "the table of metocean.waves", HEIGHT, "waves.height")
    inputs: dict[str, Input] = {
        SEVERITY: Random(YEARLY_WORST, True, description=f"{_SEVERITY}, of a sector's worst storm"),
        HEIGHT: _tabulated(classes, "values", "m"),
    }
    if _has_sector(classes):
        inputs[SECTOR] = Random(
            Uniform(0.0, classes.count),
            True,
            nominal=lambda study: most_loading(study, classes),
            description="the storm's sector and season, by number",
        )
    if PERIOD in study.given:
        if study.inputs[PERIOD].return_values:
            raise InputError(
                f"{PERIOD}: give the return values of the period in the table of metocean.waves."
            )
        if classes.has("periods"):
            warnings.append(f"{PERIOD}: the study's own is used, and not the periods of metocean.waves.")
    elif classes.has("periods"):
        inputs[PERIOD] = _of_storm(classes, HEIGHT, Curves.period_of, "s")
    if classes.is_directional:
        refuse_twice(study, "the table of metocean.waves", FROM_BEARING, "waves.angle")
        inputs[FROM_BEARING] = _bearing(classes)
    if classes.has("water_levels"):
        inputs |= _water_level(study, classes, warnings)
    return inputs


def _bearing(classes: StormClasses) -> Derived:
    square_on = np.isnan(classes.bearings)
    edges = np.where(square_on, 90.0, classes.bearings - classes.widths / 2)
    widths = np.where(square_on, 0.0, classes.widths)

    def bearing(values: Mapping[str, Values]) -> Values:
        own = _class_of(classes, values[SECTOR])
        within = edges.take(own) + (values[SECTOR] - own) * widths.take(own)
        return np.asarray(within + square_on.take(own) * values[HEADING] if HEADING in values else within)

    needs = (SECTOR, *[HEADING] * bool(square_on.any()))
    return Derived(
        needs, bearing, unit="degree", description="uniform in the sector", source="metocean.waves"
    )


def _water_level(study: Study, classes: StormClasses, warnings: list[str]) -> dict[str, Input]:
    inputs: dict[str, Input] = {WATER_LEVEL: _tabulated(classes, "water_levels", "m")}
    if (own := study.inputs.get(DEPTH)) is None:
        return inputs
    if not isinstance(own, Fixed):
        warnings.append(
            f"{DEPTH}: the water level of metocean.waves is added to it. If it already holds the tide or the "
            "surge, the water is too deep and pf too low."
        )
    total = Derived(
        (STILL_DEPTH, WATER_LEVEL),
        lambda values: values[STILL_DEPTH] + values[WATER_LEVEL],
        unit="m",
        description="with the storm's water level",
    )
    return inputs | {STILL_DEPTH: own, DEPTH: total}


def _associated_current(
    study: Study, waves: StormClasses, table: StormClasses | None, warnings: list[str]
) -> dict[str, Input]:
    if SPEED in study.given and not table:
        warnings.append(f"{SPEED}: the study's own is used, and not the current of metocean.waves.")
        return {}
    refuse_twice(
        study, _CURRENT_TABLE, SPEED, *[CURRENT_ANGLE, TOWARD_BEARING] * bool(table and table.is_directional)
    )
    left_out = "pf leaves" if table else "pf and the code check leave"
    warnings.append(
        f"each storm meets the current that metocean.waves gives with it. {left_out} out any stronger "
        "current at other times."
    )
    return {SPEED: _tabulated(waves, "currents", "m/s")}


def _current_inputs(study: Study, classes: StormClasses) -> dict[str, Input]:
    refuse_twice(study, _CURRENT_TABLE, SPEED, *[CURRENT_ANGLE, TOWARD_BEARING] * classes.is_directional)
    speed = Derived(
        (CURRENT_SEVERITY, *[KP] * classes.varies_with_kp),
        lambda values: worst_current(classes, values.get(KP, 0.0), values[CURRENT_SEVERITY]),
        unit="m/s",
        description="the year's worst",
        source="metocean.current",
    )
    severity = Random(YEARLY_WORST, True, description=f"{_SEVERITY}, of the year's worst current")
    return {CURRENT_SEVERITY: severity, SPEED: speed}


def _current_angle(classes: StormClasses | None) -> Derived:
    """That at which the year's worst speed gives its worst flow across the pipe, to the waves' own side."""
    turning = classes if classes and classes.is_directional else None
    needs = (SPEED, CURRENT_SEVERITY, HEADING, *[KP] * turning.varies_with_kp) if turning else ()

    def angle(values: Mapping[str, Values]) -> Values:
        if not turning:
            return angle_giving(None, values)
        across = worst_current(turning, values.get(KP, 0.0), values[CURRENT_SEVERITY], values[HEADING])
        return angle_giving(across, values)

    description = "for the year's worst flow across the pipe" if turning else "square on"
    return Derived((*needs, "waves.angle"), angle, unit="degree", description=description)


def angle_giving(across: Values | None, values: Mapping[str, Values]) -> Values:
    """The current's angle at which so much of its speed crosses the pipe, or with None, all of it."""
    size: Values = 90.0
    if across is not None:
        size = np.degrees(np.arcsin(np.minimum(across / np.maximum(np.abs(values[SPEED]), 1e-9), 1.0)))
    # A steep wave does most when its crest runs with the current.
    return np.where(np.mod(values["waves.angle"], 360.0) > 180, 360 - size, size)


def median_of(study: Study, path: str, otherwise: float) -> float:
    """`otherwise` where the study cannot give it, as before a route has given its own."""
    known = study.upstream([path]) <= study.inputs.keys() - {SECTOR}
    return float(study.value_of(path, {})) if known else otherwise


def most_loading(study: Study, classes: StormClasses) -> float:
    """The sector and bearing whose median storm drives the most water across the pipe."""
    curves, every = classes.at_kp(median_of(study, KP, 0.0)), np.arange(classes.count)
    heading = median_of(study, HEADING, 0.0)
    bearings = loading_bearings(classes.bearings, classes.widths, heading)[:, 0]
    flow = curves.at(curves.values, every, YEARLY_WORST.median)
    depth = median_of(study, STILL_DEPTH if STILL_DEPTH in study.inputs else DEPTH, 0.0)
    if depth and curves.periods is not None:
        period = curves.period_of(every, flow)
        flow = airy.velocity_amplitude(flow, period, dispersion.wave_number(period, depth), depth, 0.0)
    spreading = median_of(study, "waves.spreading", 0.0) if "waves.spreading" in study.inputs else None
    worst = int(np.argmax(flow * spectrum.spreading_factor(np.radians(bearings - heading), spreading)))
    offset = np.nan_to_num(np.mod(bearings[worst] - classes.bearings[worst] + 180, 360.0) - 180)
    return worst + float(np.clip(0.5 + offset / classes.widths[worst], 0.0, 1 - 1e-9))
