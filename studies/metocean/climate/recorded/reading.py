"""From `[metocean] record` to its storms, and to the return values that a code check takes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ....errors import InputError
from ....study.validation import at
from ...extremes.analysis import EVENTS_FOR_A_SHAPE, analyse
from ...extremes.breakdown import Breakdown, break_down
from ...extremes.choices import Choices
from ...extremes.events import select_events
from ...extremes.exposure import observed_months
from ...extremes.periods import PeriodModel, fit_periods
from ...forms import DESIGN_YEARS, StampedFiles, stamped_files
from ...records import Record, read_record
from ...records.layout import Role
from ...seasons import WHOLE_YEAR, Season
from ..classes import StormClasses
from ..table import ReturnValues
from .concurrent import StormCurrent, fit_storm_current
from .keys import RecordTable, StormRecord
from .storms import Storms, fit_storms

# Return periods so close that a load case between two of them is within a millimetre or so of its fit.
_YEARS = np.unique(np.outer(10.0 ** np.arange(-1, 5), [1, 1.5, 2, 2.5, 3, 4, 5, 7, 10]).round(6))


@dataclass(frozen=True, eq=False)
class Fitted:
    """One record's fit, with its return values as a table has them."""

    parts: Breakdown
    periods: PeriodModel | None
    table: StormClasses
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class RecordedClimate:
    """`current` is the fit to the current's own extremes, which only the code check uses."""

    keys: StormRecord
    files: tuple[Path, ...]
    waves: Fitted
    storms: Storms
    current: Fitted | None = None
    storm_current: StormCurrent | None = None

    @property
    def warnings(self) -> Iterator[str]:
        if not (season := self.keys.months).is_whole_year:
            yield f"metocean.season: the results are for one {season.name} a year, not for the whole year."
        yield from (f"metocean.record: {text}" for text in self.waves.warnings)

    @property
    def probability_warnings(self) -> Iterator[str]:
        record = self.waves.parts.analysis.record
        if record.series.is_list_of_events:
            yield (
                "metocean.record: a list of storms does not show their other sea states, so pf counts one "
                "sea state of each, and is too low unless that is made longer with waves.duration."
            )
        for text in self.storm_current.warnings if self.storm_current else ():
            yield f"metocean.current_record: {text}"


def read_recorded(keys: StormRecord, folder: Path, season: Season | None, *, tabled: bool) -> RecordedClimate:
    """`season` is a condition's, and None where any will do. If the current is `tabled`, it needs no fit."""
    with at("metocean.record"):
        files = stamped_files(folder, keys.names)
        choices = _in_season(keys.choices, season) if season and not season.is_whole_year else keys.choices
        waves, storms = _waves(files, choices, keys.sectors)
        if season and choices.months.is_whole_year and not (own := waves.parts.during).is_whole_year:
            raise InputError(
                f"{waves.parts.analysis.name} holds only {own.name}, and says nothing of the other months' "
                "storms. Give a record of whole years, or give the study or its conditions that season."
            )
    climate = RecordedClimate(keys, tuple(file for file, _ in files), waves, storms)
    if (table := keys.current) is None:
        return climate
    with at("metocean.current_record"):
        files = stamped_files(folder, table.names)
        record = _series(files, _reading(table.choices), "current")
        in_storms = _storm_current(waves, record)
        sectors = keys.sectors if in_storms.is_directional else None
        extremes = None if tabled else _current(record, table, waves.parts.during, sectors)
    every = (*climate.files, *(file for file, _ in files))
    return replace(climate, files=every, current=extremes, storm_current=in_storms)


def _in_season(choices: Choices, season: Season) -> Choices:
    return choices.model_copy(update={"season": [season.first, season.last]})


def _reading(choices: Choices) -> Choices:
    """So that one reading serves every season."""
    return choices.with_peaks().model_copy(update={"season": None})


@lru_cache(maxsize=4)
def _series(files: StampedFiles, choices: Choices, role: Role) -> Record:
    record = read_record([file for file, _ in files], choices, role=role)
    path = "waves.significant_height" if role == "height" else "current.speed"
    if not isinstance(record, Record) or record.maxima:
        kind = "a list of maxima" if isinstance(record, Record) else "a scatter diagram"
        raise InputError(
            f"{files[0][0].name} is {kind}, and storms need a series with times. Give it as "
            f'{path} = {{ record = "..." }}.'
        )
    if record.unit != ("m" if role == "height" else "m/s"):
        raise InputError(
            f"the values of {record.name} are in {record.unit or 'no unit'}, which does not suit {path}. "
            'Name the right column with column = "...", or give its unit.'
        )
    return record


@lru_cache(maxsize=16)
def _waves(files: StampedFiles, choices: Choices, sectors: int | None) -> tuple[Fitted, Storms]:
    record = _series(files, _reading(choices), "height")
    analysis = analyse(record, choices, classed=True)
    if sectors and np.isnan(record.directions[analysis.events.indices]).all():
        raise InputError(
            f"{record.name} gives no direction at any storm's peak. Name the directions' column with "
            "direction_column, or leave out sectors."
        )
    parts = break_down(analysis, choices.months, sectors)
    return _fitted(parts, fit_periods(record, analysis.events)), fit_storms(parts)


@lru_cache(maxsize=16)
def _storm_current(waves: Fitted, current: Record) -> StormCurrent:
    return fit_storm_current(waves.parts, current)


@lru_cache(maxsize=16)
def _current(record: Record, table: RecordTable, season: Season, sectors: int | None) -> Fitted:
    if table.season is not None:
        raise InputError("season: the current has the season of the waves. Leave this out.")
    seen = set(observed_months(record)) >= set(season.months)
    choices = _in_season(table.choices.with_peaks(), season if seen else WHOLE_YEAR)
    # A current's record is often short, and a shape from a few peaks could end just above the largest.
    if choices.distribution is None and select_events(record, choices).indices.size < EVENTS_FOR_A_SHAPE:
        choices = choices.model_copy(update={"distribution": "exponential"})
    analysis = analyse(record, choices, classed=True)
    directed = np.isfinite(record.directions[analysis.events.indices]).any()
    return _fitted(break_down(analysis, choices.months, sectors if directed else None), None)


def _fitted(parts: Breakdown, periods: PeriodModel | None) -> Fitted:
    """The levels and periods are those that `bedfast extremes` prints."""
    analysis, record = parts.analysis, parts.analysis.record
    classes = parts.sectors or [*filter(None, [parts.season])]
    whole = analysis.tail.return_level(np.maximum(_YEARS, analysis.tail.shortest_period * (1 + 1e-12)))
    levels = np.array([each.levels(_YEARS) for each in classes] or [whole])
    associated = None
    if periods:
        own = [periods.shifted(record.values[each.peaks], record.periods[each.peaks]) for each in classes]
        rows = [model.period(row, 0.0) for model, row in zip(own or [periods], levels, strict=True)]
        associated = np.array([rows])
    bearings = np.array([each.bearing for each in parts.sectors]) if parts.sectors else None
    values = ReturnValues(parts.during, np.zeros(1), bearings, _YEARS, levels[None], associated)
    warnings = (*analysis.warnings(DESIGN_YEARS), *parts.warnings())
    return Fitted(parts, periods, StormClasses([values]), warnings)
