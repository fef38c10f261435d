"""A route's headings from its surveyed positions, and where the two or the KPs disagree."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...models.base import Array
from ..errors import InputError
from ..study.levels import DEPTH
from ..study.scenario import and_more
from ..study.study import Study
from .positions import GEOGRAPHIC, GRID

HEADING = "pipe.heading"
# The semi-major axis in metres, and the square of the eccentricity, of WGS 84.
_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669437999014
# In degrees. Grid north is seldom more than 3 from true north.
_BEND, _CONTRADICTION, _STRAIGHT = 10.0, 10.0, 0.5
# A straight line between two positions may be this much of the KP between them, give or take their rounding.
_SHORTEST, _LONGEST, _ROUNDING = 0.85, 1.05, 2.0
# At most: of longitude, at 85° north.
_DEGREES_IN_A_KM = 0.1


@dataclass(frozen=True)
class Row:
    """`kp` is in kilometres. `values` are by path, in SI; a blank cell leaves the study's own.

    `legs` are the two headings at a bend, of which `values` has the one that seems the worse.
    """

    place: str
    kp: float
    name: str
    values: Mapping[str, Any]
    position: Mapping[str, float]
    legs: tuple[float, ...] = ()


def with_headings(rows: Sequence[Row], study: Study, source: str) -> tuple[list[Row], list[str]]:
    """`rows` are in order of KP. Each that has no heading, of its own or the study's, takes its leg's."""
    if not any(row.position for row in rows):
        return list(rows), []
    counts = {pair: sum(row.position.keys() >= set(pair) for row in rows) for pair in (GEOGRAPHIC, GRID)}
    axes = max(counts, key=counts.__getitem__)
    placed = [row for row in rows if row.position.keys() >= set(axes)]
    lacking = [] if HEADING in study.inputs else [row for row in rows if HEADING not in row.values]
    if lost := [row for row in lacking if not row.position.keys() >= set(axes)]:
        raise InputError(
            f"{lost[0].place}: the section has no heading, and no {' and '.join(axes)} to give one."
        )
    if len(placed) < 2:
        return list(rows), []
    lengths, bearings = _legs(placed, axes)
    if lacking and axes == GRID:
        _refuse_degrees(placed, lengths, source)
    warnings = [*_spacing_warnings(placed, lengths)]
    taken, contradicted, bends = {}, [], []
    by_sector = "metocean" in study.document
    for index, row in enumerate(placed):
        # Each leg at this section, by the depth at its other end.
        ends = [
            (leg, other)
            for leg, other in ((index, index + 1), (index - 1, index - 1))
            if 0 <= leg < lengths.size
        ]
        legs = [
            (float(bearings[leg]), placed[other].values[DEPTH]) for leg, other in ends if lengths[leg] > 0
        ]
        if (given := _given(row, study, HEADING)) is not None:
            if legs and _contradicts(given, [bearing for bearing, _ in legs]):
                contradicted.append((row, given, legs[0][0]))
        elif HEADING not in study.inputs:
            if not legs:
                raise InputError(
                    f"{row.place}: its position is also its neighbour's, so it gives no heading."
                )
            load = None if by_sector else _load_bearing(row, study)
            heading, directed = _safer_leg(legs, load), by_sector or load is not None
            turn = abs(_turn(legs[0][0], legs[-1][0]))
            both = tuple(bearing for bearing, _ in legs if directed and turn > _STRAIGHT)
            taken[row.kp] = replace(row, values={**row.values, HEADING: heading}, legs=both)
            bends += [f"KP {row.kp:g}"] * (turn > _BEND)
    if taken:
        warnings += _derivation_notes(source, axes, bends)
    if contradicted:
        (row, given, bearing), others = contradicted[0], len(contradicted) - 1
        warnings.append(
            f"{row.place}: the heading is {given:g}°, but the positions run at {bearing:.0f}°"
            f"{f', and {others} more sections disagree' * bool(others)}. The heading was used; check both."
        )
    return [taken.get(row.kp, row) for row in rows], warnings


def _legs(rows: Sequence[Row], axes: tuple[str, str]) -> tuple[Array, Array]:
    """The length in metres and the bearing of each, toward the higher KP."""
    first, second = np.array([[row.position[axis] for row in rows] for axis in axes])
    if axes == GRID:
        east, north = np.diff(first), np.diff(second)
    else:
        # By the ellipsoid's radii of curvature at the middle of the leg.
        middle = np.radians(first[1:] + first[:-1]) / 2
        flattening = 1 - _ECCENTRICITY_SQUARED * np.sin(middle) ** 2
        east = np.radians((np.diff(second) + 180) % 360 - 180) * _RADIUS * np.cos(middle) / flattening**0.5
        north = np.radians(np.diff(first)) * _RADIUS * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5
    return np.hypot(east, north), np.degrees(np.arctan2(east, north)).round(4) % 360


def _given(row: Row, study: Study, path: str) -> float | None:
    """The row's own value, or the study's median. A formula of what only a section has gives none."""
    if path in row.values:
        return float(row.values[path])
    known = study.upstream([path]) <= study.inputs.keys()
    return float(study.value_of(path, row.values)) if known else None


def _load_bearing(row: Row, study: Study) -> float | None:
    bearings = (_given(row, study, path) for path in ("waves.from_bearing", "current.toward_bearing"))
    return next((each for each in bearings if each is not None), None)


def _safer_leg(legs: Sequence[tuple[float, float]], load: float | None) -> float:
    """The mean of two legs is the heading of neither, and could lie along the waves where both cross them.

    So it is the leg more square to the load. With none, it is that toward deeper water.
    """
    if load is None:
        return max(legs, key=lambda leg: leg[1])[0]
    return max((bearing for bearing, _ in legs), key=lambda bearing: abs(_turn(bearing, load)))


def _turn(start: float, end: float) -> float:
    """Between two axes, from -90° to 90°. A pipe is the same either way round."""
    return (end - start + 90) % 180 - 90


def _contradicts(heading: float, bearings: Sequence[float]) -> bool:
    bend = (bearings[-1] - bearings[0] + 180) % 360 - 180
    return abs(_turn(bearings[0] + bend / 2, heading)) > abs(bend) / 2 + _CONTRADICTION


def _refuse_degrees(rows: Sequence[Row], lengths: Array, source: str) -> None:
    """X and Y are also written for longitude and latitude, whose bearings would come out wrong."""
    small = all(abs(row.position[axis]) <= 360 for row in rows for axis in GRID)
    if small and 0 < lengths.sum() < _DEGREES_IN_A_KM * (rows[-1].kp - rows[0].kp):
        raise InputError(
            f"{source}: the positions are too close together to be in metres. If they are degrees, name the "
            "columns longitude and latitude."
        )


def _spacing_warnings(rows: Sequence[Row], lengths: Array) -> Iterator[str]:
    along = 1000 * np.diff([row.kp for row in rows])
    odd = np.flatnonzero((lengths < _SHORTEST * along - _ROUNDING) | (lengths > _LONGEST * along + _ROUNDING))
    if odd.size:
        leg, others = odd[0], f" So for {odd.size - 1} more." * (odd.size > 1)
        yield (
            f"{rows[leg + 1].place}: the position is {lengths[leg]:.0f} m from that of KP {rows[leg].kp:g}, "
            f"but the KPs are {along[leg]:.0f} m apart.{others} Check the positions, the KPs and their units."
        )


def _derivation_notes(source: str, axes: tuple[str, str], bends: Sequence[str]) -> Iterator[str]:
    north = (
        "They are from grid north, which may be a few degrees from the true north of waves and current."
        if axes == GRID
        else "They are from true north."
    )
    yield f"{source}: the headings were taken from the {' and '.join(axes)}, toward higher KP. {north}"
    if bends:
        yield (
            f"{source}: the route turns by over {_BEND:g}° at {and_more(bends)}. A section there has "
            "the heading of the leg that the waves or current load more. For a result on each leg, add a "
            "row on each side of the bend."
        )
