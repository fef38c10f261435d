"""The inputs that a record's storms give a study."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from .....models.base import Values
from .....reliability.classes import EventClasses
from .....reliability.distributions import Normal, Uniform
from ....errors import InputError
from ....study.inputs import Derived, Input, Random
from ....study.levels import DEPTH
from ....study.study import WITHIN_STORM, Study
from ...forms import Evidence
from .. import inputs as shared
from ..inputs import (
    CURRENT_ANGLE,
    DURATION,
    FROM_BEARING,
    HEADING,
    HEIGHT,
    PERIOD,
    SECTOR,
    SEVERITY,
    SPEED,
    TOWARD_BEARING,
)
from .concurrent import StormCurrent
from .histories import DEPTHS
from .reading import RecordedClimate

PERIOD_SCATTER, CURRENT_SCATTER = f"{PERIOD}.scatter", f"{SPEED}.scatter"
PERIOD_ERROR, CURRENT_ERROR = f"{PERIOD}.fit.mean", f"{SPEED}.fit.mean"

_SCORE = Normal(0.0, 1.0)
# For a study with no depth, such as one of formulas: the storm is then judged by its waves at the surface.
_SHALLOW = float(DEPTHS[0])


def storm_events(climate: RecordedClimate) -> EventClasses:
    own = frozenset({SECTOR, SEVERITY, *WITHIN_STORM, PERIOD_SCATTER, CURRENT_SCATTER})
    return EventClasses(SECTOR, climate.storms.count, own)


def storm_inputs(study: Study, climate: RecordedClimate, warnings: list[str]) -> dict[str, Input]:
    storms, table = climate.storms, climate.waves.table
    shared.refuse_twice(study, "metocean.record", HEIGHT, "waves.height")
    inputs: dict[str, Input] = {
        SEVERITY: Random(
            shared.YEARLY_WORST,
            True,
            nominal=lambda study: storms.median_worst(float(study.value_of(SECTOR, {}))),
            description="how rare the storm's peak is, in its sector",
        ),
        SECTOR: Random(
            Uniform(0.0, storms.count),
            True,
            nominal=lambda study: storms.selector(shared.most_loading(study, table)),
            description=f"which of the year's {storms.count} slots for a storm, in the order of bearings",
        ),
    }
    inputs |= _height(climate) | _period_and_duration(study, climate, warnings)
    if table.is_directional:
        shared.refuse_twice(study, "metocean.record", FROM_BEARING, "waves.angle")
        inputs[FROM_BEARING] = _derived(
            climate,
            (SECTOR,),
            lambda values: storms.bearing(values[SECTOR]),
            "degree",
            "as those of the record's storms",
        )
    if climate.storm_current:
        inputs |= _current(study, climate, climate.storm_current)
    if climate.current and any(spec.check.code_check for spec in study.checks.values()):
        warnings += [
            f"metocean.current_record, in the code check: {text}" for text in climate.current.warnings
        ]
    if shared.median_of(study, DEPTH, 0.0) >= storms.swell_depth:
        warnings.append(
            f"metocean.record: from about {storms.swell_depth:.0f} m down, long swell below the threshold "
            "has moved the water at the bed as much as the worst storms. Its periods are not fitted, so the "
            "loads may be too low. Lower metocean.threshold until this warning ends."
        )
    return inputs


def _derived(
    climate: RecordedClimate,
    needs: tuple[str, ...],
    function: Callable[[Mapping[str, Values]], Values],
    unit: str,
    description: str,
) -> Derived:
    source = f"metocean.record: {climate.keys.source or ', '.join(climate.keys.names)}"
    return Derived(needs, function, unit=unit, description=description, source=source)


def _depth(study: Study) -> tuple[str, ...]:
    """Its path, unless it follows the storm's period or current itself, as by a formula for the set-up."""
    return (
        (DEPTH,) if DEPTH in study.inputs and not {PERIOD, DURATION, SPEED} & study.upstream([DEPTH]) else ()
    )


def _errors(climate: RecordedClimate, *paths: str) -> dict[str, Input]:
    return {
        path: Random(
            _SCORE,
            description=f"the error of the fitted {path.rpartition('.')[2]}, as a standard normal score",
        )
        for path in paths
        if climate.keys.uncertainty
    }


def _height(climate: RecordedClimate) -> dict[str, Input]:
    storms, waves = climate.storms, climate.waves
    errors = _errors(climate, *(f"{HEIGHT}.fit.{name}" for name in storms.heights.scores))
    needs = (SECTOR, SEVERITY, *errors)
    evidence = Evidence(waves.parts.analysis, None, waves.periods, waves.parts, every_storm=True)
    during = f" in {waves.parts.during.name}" if waves.parts.season else ""
    description = (
        f"each storm's peak{during}, from {waves.parts.analysis.description}, "
        f"{'with' if errors else 'without'} the fit's uncertainty"
    )
    height = _derived(
        climate, needs, lambda values: storms.height(*map(values.__getitem__, needs)), "m", description
    )
    return errors | {HEIGHT: replace(height, evidence=evidence)}


def _period_and_duration(study: Study, climate: RecordedClimate, warnings: list[str]) -> dict[str, Input]:
    storms, inputs = climate.storms, dict[str, Input]()
    depth = _depth(study)
    if PERIOD in study.given:
        if study.inputs[PERIOD].return_values:
            raise InputError(
                f"{PERIOD}: return values cannot go with metocean.record. Leave them out, or give a formula "
                f"of {HEIGHT}."
            )
        if storms.periods:
            warnings.append(f"{PERIOD}: the study's own is used, and not the periods of metocean.record.")
    elif storms.periods:
        inputs[PERIOD_SCATTER] = Random(
            _SCORE, True, description="the period's scatter at a height, as a standard normal score"
        )
        inputs |= _errors(climate, PERIOD_ERROR)
        inputs[PERIOD] = _derived(
            climate,
            (SECTOR, HEIGHT, *depth, *inputs),
            lambda values: storms.period(
                values[SECTOR],
                values[HEIGHT],
                values.get(DEPTH, _SHALLOW),
                values[PERIOD_SCATTER],
                values.get(PERIOD_ERROR, 0.0),
            ),
            "s",
            "that which, at the peak's height, gives the storm's strongest flow at the bed",
        )
    if DURATION not in study.given:
        inputs[DURATION] = _derived(
            climate,
            depth,
            lambda values: storms.duration(values.get(DEPTH, _SHALLOW)),
            "s",
            "as long as gives the largest flow of all the storm's sea states",
        )
        warnings += [
            f"{name}: each storm lasts as long as gives its largest load. Displacement also builds up in its "
            f"lesser sea states, so pf may be too low. Try a longer {DURATION}."
            for name, spec in study.checks.items()
            if spec.mode == "displacement"
        ]
    elif not climate.waves.parts.analysis.record.series.is_list_of_events:
        warnings.append(
            f"{DURATION}: the study's own is used. Leave it out, and pf counts every sea state of each storm."
        )
    return inputs


def _current(study: Study, climate: RecordedClimate, current: StormCurrent) -> dict[str, Input]:
    directions = [CURRENT_ANGLE, TOWARD_BEARING] * bool(current.is_directional)
    shared.refuse_twice(study, "metocean.current_record", SPEED, *directions)
    inputs: dict[str, Input] = {
        CURRENT_SCATTER: Random(
            _SCORE, True, description="the current's scatter at a height, as a standard normal score"
        ),
        **_errors(climate, CURRENT_ERROR),
    }
    needs, storms, table = (SECTOR, HEIGHT, *_depth(study), *inputs), climate.storms, climate.keys.current
    assert table

    def speed(values: Mapping[str, Values], heading: Values | None = None) -> Values:
        given = values[HEIGHT], values[CURRENT_SCATTER], values.get(CURRENT_ERROR, 0.0)
        return current.speed(values.get(DEPTH, _SHALLOW), heading, storms.sector(values[SECTOR]), *given)

    inputs[SPEED] = Derived(
        needs,
        speed,
        unit="m/s",
        description=f"that at the storm's peak, fitted to {current.used.sum():,} storms",
        source=f"metocean.current_record: {table.source or ', '.join(table.names)}",
    )

    if current.is_directional:
        inputs[CURRENT_ANGLE] = Derived(
            (*needs, SPEED, HEADING, "waves.angle"),
            lambda values: shared.angle_giving(speed(values, values[HEADING]), values),
            unit="degree",
            description="for the flow across the pipe at the storm's peak",
        )
    return inputs
