"""A load case's part from the metocean tables: every wave sector with every current sector."""

from collections.abc import Mapping

import numpy as np

from ....models.base import Array
from ...errors import InputError
from ...metocean.climate import inputs as paths
from ...metocean.climate.climate import KP, Climate
from ...metocean.climate.design_values import DesignValues, design_values, loading_bearings
from ...study.study import Study

# Each entry's sectors by their centres. No check reads them.
WAVE_SECTOR, CURRENT_SECTOR = "metocean.waves.centre", "metocean.current.centre"
# Where square on need not be the worst, so many more bearings are tried across each sector.
_ACROSS_A_SECTOR = 9

Ranges = Mapping[str, tuple[float, float]]


def from_tables(study: Study) -> frozenset[str]:
    """The paths that the tables give, and the random inputs behind them."""
    if study.climate is None:
        return frozenset()
    own = (paths.HEIGHT, paths.PERIOD, paths.FROM_BEARING, paths.SPEED)
    given = [path for path in own if path in study.inputs and path not in study.given]
    given = [path for path in given if study.inputs[path].source.startswith("metocean.")]
    if study.climate.current and study.climate.current.is_directional:
        given.append(paths.CURRENT_ANGLE)
    if study.climate.recorded:
        drawn = tuple(f"{path}.{part}" for path in given for part in ("fit.", "scatter"))
        given += [path for path in study.inputs if path.startswith(drawn)]
        given += [paths.DURATION] * (paths.DURATION not in study.given)
        # The angle of a storm's own current does not hold for a return value.
        in_storms = study.climate.recorded.storm_current
        given += [paths.CURRENT_ANGLE] * bool(in_storms and in_storms.is_directional)
    return frozenset([*given, paths.SECTOR, paths.SEVERITY, paths.CURRENT_SEVERITY])


def sector_years(study: Study, wave_years: float, current_years: float) -> dict[str, float]:
    """The return period of each load that has a table of its own."""
    climate: Climate | None = study.climate
    years = {paths.HEIGHT: wave_years} if climate and climate.waves else {}
    return years | ({paths.SPEED: current_years} if climate and climate.current else {})


def sector_pairs(
    study: Study, wave_years: float, current_years: float, directions: Ranges
) -> dict[str, Array]:
    """Parallel arrays by path. `directions` are the ranges of an uncertain heading or the like."""
    climate: Climate | None = study.climate
    turning = bool(directions)
    if climate is None:
        return {}
    kp, tabled = _needed(study, KP) if climate.varies_with_kp else 0.0, from_tables(study)
    heading = _needed(study, paths.HEADING) if any(each.is_directional for each in climate.tables) else 0.0
    waves: dict[str, Array] = {}
    current: dict[str, Array] = {}
    if climate.waves:
        own = design_values(climate.waves, kp, wave_years)
        columns = {paths.HEIGHT: own.values, paths.PERIOD: own.periods}
        columns |= {} if climate.current else {paths.SPEED: own.currents}
        if climate.recorded:
            columns[paths.DURATION] = np.full(own.values.size, climate.recorded.keys.sea_state_seconds)
        waves = {path: values for path, values in columns.items() if values is not None and path in tabled}
        waves |= {} if own.water_levels is None else {paths.WATER_LEVEL: own.water_levels}
        if climate.waves.is_directional:
            spread = turning or "site.contour_bearing" in study.inputs
            waves = _by_bearing(waves | {WAVE_SECTOR: own.sectors}, own, paths.FROM_BEARING, heading, spread)
    if climate.current:
        own = design_values(climate.current, kp, current_years)
        current = {paths.SPEED: own.values}
        if climate.current.is_directional:
            current |= {CURRENT_SECTOR: own.sectors}
            current = _by_bearing(current, own, paths.TOWARD_BEARING, heading, turning)
            current[paths.CURRENT_ANGLE] = _squarest(study, current[paths.TOWARD_BEARING], directions)
        elif paths.CURRENT_ANGLE in tabled:
            current[paths.CURRENT_ANGLE] = np.full(own.values.size, 90.0)
    wave_count, current_count = (next(map(len, each.values()), 1) for each in (waves, current))
    return {path: np.repeat(values, current_count) for path, values in waves.items()} | {
        path: np.tile(values, wave_count) for path, values in current.items()
    }


def _by_bearing(
    columns: dict[str, Array], own: DesignValues, path: str, heading: float, spread: bool
) -> dict[str, Array]:
    bearings = loading_bearings(own.sectors, own.widths, heading, _ACROSS_A_SECTOR * spread)
    repeated = {name: np.repeat(values, bearings.shape[1]) for name, values in columns.items()}
    return repeated | {path: bearings.ravel()}


def _squarest(study: Study, bearings: Array, directions: Ranges) -> Array:
    """Each bearing's angle from the pipe, at the heading in its range that is nearest to square on."""
    ends = dict(zip(directions, np.meshgrid(*directions.values(), sparse=True), strict=True))
    headings = study.value_of(paths.HEADING, ends)
    middle, half = (np.max(headings) + np.min(headings)) / 2, np.ptp(headings) / 2
    to_square = np.mod(middle - bearings, 180.0) - 90
    return np.asarray(np.mod(bearings - middle + np.clip(to_square, -half, half), 360.0))


def _needed(study: Study, path: str) -> float:
    if not study.upstream([path]) <= study.inputs.keys():
        raise InputError(f"{study.origin}: {path}: the metocean tables need this input. Add it to the study.")
    return float(study.value_of(path, {}))
