"""Which of a table's seasons and sectors stand for a season."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..seasons import Season
from .classes import StormClasses
from .table import MetoceanTable, ReturnValues

# Rounding in a table moves a value this much.
_ROUNDING = 0.015


class Chosen(NamedTuple):
    """`is_seasonal` says that the classes leave out some of the year."""

    classes: StormClasses
    is_seasonal: bool
    warnings: tuple[str, ...]


@lru_cache(maxsize=32)
def classes_in(table: MetoceanTable, season: Season) -> Chosen:
    """The table's seasons that cover this one with the fewest other months, by sector if they can."""
    covers = list(_covers(table.parts, frozenset(season.months)))
    if not covers:
        own = ", ".join(dict.fromkeys(part.season.label for part in table.parts))
        wanted = "the whole year" if season.is_whole_year else season.label
        raise InputError(
            f"{table.source}: its seasons ({own}) do not make up {wanted}. Add rows for that season, or for "
            'the season "all".'
        )
    parts = min(
        covers, key=lambda cover: (_months(cover), sum(part.bearings is None for part in cover), len(cover))
    )
    warnings = list(_milder_than_omni(table, parts))
    if _months(parts) > len(season.months):
        used = "the whole year" if _months(parts) == 12 else ", ".join(part.season.label for part in parts)
        warnings.append(
            f"{table.source} has no values for {season.label} alone, so those of {used} are used."
        )
    return Chosen(StormClasses(parts), _months(parts) < 12, tuple(warnings))


def _months(parts: Sequence[ReturnValues]) -> int:
    return sum(len(part.season.months) for part in parts)


def _covers(parts: Sequence[ReturnValues], months: frozenset[int]) -> Iterator[list[ReturnValues]]:
    """Each set of seasons that holds all the `months`, and none twice."""
    if not months:
        yield []
        return
    by_sector = {part.season for part in parts if part.bearings is not None}
    parts = [part for part in parts if part.bearings is not None or part.season not in by_sector]
    for part in (part for part in parts if min(months) in part.season.months):
        own = frozenset(part.season.months)
        others = [other for other in parts if own.isdisjoint(other.season.months)]
        yield from ([part, *rest] for rest in _covers(others, months - own))


def _milder_than_omni(table: MetoceanTable, parts: Sequence[ReturnValues]) -> Iterator[str]:
    """The sectors' rates at the omnidirectional R-year value should add up to 1/R or more."""
    months = {month for part in parts for month in part.season.months}
    groups = [[part] for part in parts] + [list(parts)] * (len(parts) > 1)
    for group in (group for group in groups if all(part.bearings is not None for part in group)):
        own = months if len(group) > 1 else set(group[0].season.months)
        for omni in (each for each in table.parts if each.bearings is None and {*each.season.months} == own):
            if mild := next(_mild_rows(omni, StormClasses(group)), None):
                yield (
                    f"{table.source}: the sectors are used, but together they are milder than the "
                    f"omnidirectional values: {mild}. So pf and the code check may be too low. Ask for "
                    "sectors that are scaled to the omnidirectional values."
                )
                return


def _mild_rows(omni: ReturnValues, sectors: StormClasses) -> Iterator[str]:
    for kp, values in zip(omni.kps, omni.values[:, 0], strict=True):
        curves = sectors.at_kp(float(kp))
        rates = np.sum(
            [curves.rates(each, (1 - _ROUNDING) * values) for each in range(sectors.count)], axis=0
        )
        for years, value, rate in reversed(list(zip(omni.years, values, rates, strict=True))):
            if rate * years < 1:
                place = f" at KP {kp:g}" if omni.kps.size > 1 else ""
                yield f"they exceed the {years:g}-year value{place}, {value:g}, less than once in that time"
