"""The load cases, from the study's own distributions and its metocean tables."""

import math
from collections.abc import Container, Iterator, Mapping, Set
from dataclasses import dataclass, field

import numpy as np

from ....models.base import Array
from ....reliability.inputs import RandomInputs
from ....reliability.running import stream
from ...metocean.climate.climate import KP
from ...metocean.climate.inputs import STILL_DEPTH, WATER_LEVEL
from ...study.condition import PERMANENT
from ...study.inputs import Random
from ...study.levels import CHART_DEPTH, DEPTH, DIRECTIONS, ReturnLevel, load_sources, return_levels
from ...study.study import Study
from .sectors import from_tables, sector_pairs, sector_years

WAVES, CURRENT = ("waves.significant_height", "waves.height"), "current.speed"
# A direction with no ends is taken to this standard score on each side, which leaves out 3e-7.
FARTHEST_SCORE = 5.0
# The chance of a higher water level than is tried, and of a lower one.
RARE = 0.01
_SAMPLES = 2**16

Levels = Mapping[str, ReturnLevel]


@dataclass(frozen=True)
class LoadCase:
    """`values` stand in for the study's inputs, and `held` are the random ones that are at their medians.

    A check takes the case at its worst over the ranges of `directions`, over `depths`, and over `sectors`:
    arrays with an entry for each pair of a metocean table's wave and current sectors.
    """

    name: str
    wave_years: float | None
    current_years: float | None
    values: Mapping[str, float]
    directions: Mapping[str, tuple[float, float]]
    depths: tuple[float, ...]
    held: tuple[str, ...]
    sectors: Mapping[str, Array] = field(default_factory=dict)


def load_cases(study: Study) -> list[LoadCase]:
    """The 100-year waves with the 10-year current and the reverse, or the condition's own pairs.

    The R-year value is that which a year exceeds with probability 1/R, or that which a table prints.
    What goes with the waves, by a formula, a table or a correlation, follows them.
    """
    pairs, tabled = study.condition.return_periods if study.condition else PERMANENT, from_tables(study)
    sources = {
        path: own
        for path in (*WAVES, CURRENT)
        if path not in tabled and _is_known(study, path) and (own := load_sources(study, path)).names
    }
    levels = {
        path: return_levels(
            study, path, own, {years: _chance(years, own) for pair in pairs for years in pair}
        )
        for path, own in sources.items()
    }
    rare = {name for own in sources.values() for name in own.names}
    directions, depths = _directions(study, rare, tabled), _water_levels(study)
    varied = {*rare, *directions, *tabled}
    held = tuple(name for name in study.random_inputs(study.inputs).names if name not in varied)
    waves = next((path for path in WAVES if path in sources), WAVES[0])
    cases = {}
    for wave_years, current_years in pairs:
        years = dict.fromkeys(WAVES, wave_years) | {CURRENT: current_years}
        rarest_first = sorted(levels, key=lambda path: -years[path])
        values = _values(study, {path: levels[path][years[path]] for path in rarest_first})
        values = {path: value for path, value in values.items() if path not in tabled}
        yearly = {path: years[path] for path, own in sources.items() if own.yearly}
        yearly |= sector_years(study, wave_years, current_years)
        name = " and ".join(
            _named(what, years[path], yearly=path in yearly, random=path in sources, tabled=path in tabled)
            for what, path in (("waves", waves), ("current", CURRENT))
        )
        sectors = sector_pairs(study, wave_years, current_years, directions)
        tried = _depths(study, values, depths, sectors.pop(WATER_LEVEL, None))
        cases[name] = LoadCase(
            name, yearly.get(waves), yearly.get(CURRENT), values, directions, tried, held, sectors
        )
    return list(cases.values())


def _chance(years: float, sources: RandomInputs) -> float:
    """No value has a chance of 1 in each year, so a short return period counts storms."""
    return -math.expm1(-1 / years) if years < 10 and sources.yearly else 1 / max(years, 2)


def _named(what: str, years: float, *, yearly: bool, random: bool, tabled: bool) -> str:
    if yearly:
        return f"{years:g}-year {what}"
    if tabled:
        return f"the {what} that comes with them"
    return f"{what} at the upper {1 / max(years, 2):.0%} value" if random else f"{what} as given"


def _depths(
    study: Study, values: Mapping[str, float], ends: tuple[float, ...], levels: Array | None
) -> tuple[float, ...]:
    """The case's own depth and the `ends` of its range, without a table's water `levels` and with them."""
    if (levels is None and not ends) or not _is_known(study, _still_depth(study)):
        return ()
    depths = [float(study.value_of(_still_depth(study), values)), *ends]
    if levels is not None:
        depths += [max(min(depths) + min(levels.min(), 0.0), 1e-3), max(depths) + max(levels.max(), 0.0)]
    return tuple(dict.fromkeys(map(float, depths)))


def _still_depth(study: Study) -> str:
    return STILL_DEPTH if STILL_DEPTH in study.inputs else DEPTH


def shapes_load_cases(study: Study, path: str) -> bool:
    """Whether another value of the input would give other load cases."""
    return path in study.upstream([*WAVES, CURRENT, DEPTH, *DIRECTIONS, KP])


def missing_return_values(study: Study, read: Container[str]) -> Iterator[str]:
    """Warnings for a code check whose sea state or current a reader could take for an extreme one."""
    for path in (path for path in (*WAVES, CURRENT) if path in read):
        sources = load_sources(study, path)
        if path not in from_tables(study) and not sources.yearly and (sources.names or path != CURRENT):
            taken = "at its upper 1% and 10% values" if sources.names else "as given"
            yield f"{path} is not yearly, so it has no return values. The code check takes it {taken}."


def _is_known(study: Study, path: str) -> bool:
    return study.upstream([path]) <= study.inputs.keys()


def _values(study: Study, levels: Levels) -> dict[str, float]:
    """Each load is at its level, unless a rarer one before it brings more with it."""
    if not levels and study.climate:
        return {}
    scores: dict[str, float] = {}
    values: dict[str, float] = {}
    for path, own in levels.items():
        if scores and _is_brought(study, path, _given(study, scores) | values, own.level):
            continue
        if not own.scores.keys() & scores.keys():
            scores |= own.scores
            values |= own.values
            continue
        # No one value of a source that they share gives both loads their levels.
        known = _given(study, scores) | values
        for other in list(levels)[: list(levels).index(path)]:
            values[other] = float(study.value_of(other, known))
        values |= {**(own.values if len(own.scores) == 1 else {}), path: own.level}
    return _given(study, scores) | values


def _is_brought(study: Study, path: str, rarer: Mapping[str, float], level: float) -> bool:
    """The median year's worst is above the 1-year value, so that alone is not the rarer load's doing."""
    brought, median = (abs(float(study.value_of(path, values))) for values in (rarer, _given(study, {})))
    return brought > abs(level) and not math.isclose(brought, median, rel_tol=1e-9)


def _given(study: Study, scores: Mapping[str, float]) -> dict[str, float]:
    """Each random input's median, where some have these normal scores."""
    inputs = study.random_inputs(study.inputs)
    mixing = inputs.correlated(np.eye(inputs.dimension))
    known = mixing[[inputs.names.index(name) for name in scores]]
    # The shortest u that gives the scores is the mean, and so the median, of u given them.
    u = np.linalg.lstsq(known, np.array(list(scores.values())))[0] if scores else np.zeros(inputs.dimension)
    return {name: float(value[0]) for name, value in inputs.from_normal(u[:, None]).items()}


def _directions(study: Study, rare: set[str], tabled: Set[str]) -> dict[str, tuple[float, float]]:
    """The range of each random input behind a direction. `rare` are those that set the loads."""
    ranges: dict[str, tuple[float, float]] = {}
    stop = [DEPTH, *WAVES, CURRENT, *tabled]
    for path in (path for path in DIRECTIONS if _is_known(study, path)):
        behind = study.upstream([path], stop=[*stop, *ranges]) - {*stop, *ranges}
        if behind & rare:
            # As for a current given by its two components: the loads fix them, so the direction itself turns.
            inputs = study.random_inputs(study.upstream([path]))
            u = stream(0, "directions").standard_normal((inputs.dimension, _SAMPLES))
            angles = study.value_of(path, inputs.from_normal(u))
            ranges[path] = (float(np.min(angles)), float(np.max(angles)))
            continue
        for name in sorted(behind):
            if isinstance(item := study.inputs[name], Random):
                low, high = item.distribution.from_normal(np.array([-FARTHEST_SCORE, FARTHEST_SCORE]))
                ranges[name] = (float(low), float(high))
    return ranges


def _water_levels(study: Study) -> tuple[float, ...]:
    """Chart depth, or the lower 1% value if that is less, and the upper 1% value. None for a fixed depth."""
    if not _is_known(study, path := _still_depth(study)):
        return ()
    behind = study.upstream([path])
    sources, median = study.random_inputs(behind), float(study.value_of(path, {}))
    depths = [float(study.value_of(CHART_DEPTH, {}))] if CHART_DEPTH in behind else []
    if sources.names:
        chances = {1 / chance: chance for chance in (RARE, 1 - RARE)}
        depths += [each.level for each in return_levels(study, path, sources, chances).values()]
        # In "70 + tide" the chart depth is what is left without the tide. In "70 * error" nothing is.
        calm = {name.removesuffix(".fitted"): np.float64(0) for name in sources.names}
        with np.errstate(all="ignore"):
            still = float(study.value_of(path, calm))
        depths += [still] if median / 2 < still < median and CHART_DEPTH not in behind else []
    return (min(depths), max(depths)) if depths else ()
