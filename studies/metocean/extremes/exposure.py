"""Which seasons a record observes, and how many times."""

import calendar

import numpy as np

from ....reliability.arrays import Array
from ....reliability.extremes.series import YEAR, Indices
from ...errors import InputError
from ..records import Record
from ..seasons import WHOLE_YEAR, Season

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# A month observed less than this share of the best month's time holds only a neighbour's stray rows.
_STRAY = 0.05


def months_of(record: Record, indices: Indices | slice) -> Indices:
    """January is 1."""
    return np.asarray(record.times[indices].astype("datetime64[M]").astype(np.intp) % 12 + 1)


def observed_months(record: Record) -> tuple[int, ...]:
    times = record.observed_months
    return tuple(int(index) + 1 for index in np.flatnonzero(times >= _STRAY * times.max()))


def times_observed(record: Record, months: tuple[int, ...]) -> float:
    """How many seasons made of these months the record holds."""
    if len(months) == 12:
        return record.observed_years
    indices = np.array(months) - 1
    return float(np.average(record.observed_months[indices], weights=DAYS[indices]))


def share_of_year(season: Season) -> float:
    return float(DAYS[np.array(season.months) - 1].sum() / DAYS.sum())


def own_season(record: Record, asked: Season = WHOLE_YEAR) -> Season:
    """The months to which the record keeps, year after year. A season `asked` for must be observed."""
    if record.maxima:
        return WHOLE_YEAR
    seen = observed_months(record)
    if not asked.is_whole_year:
        if missing := [calendar.month_name[month] for month in asked.months if month not in seen]:
            raise InputError(
                f"season: {record.name} has next to no values in {', '.join(missing)}. Choose months that it "
                "covers."
            )
        if set(seen) == set(asked.months):
            return asked
    if len(seen) == 12 or record.series.is_list_of_events:
        return WHOLE_YEAR
    runs = (Season(first, last) for first, last in zip(seen, (seen[-1], *seen[:-1]), strict=True))
    season = min(runs, key=lambda run: len(run.months))
    # One outage of a month or two is a gap. The same months missed twice, or a quarter, are a choice.
    passes = np.ptp(record.series.seconds) / YEAR
    return season if passes > (1 if len(season.months) <= 9 else 2) else WHOLE_YEAR


def season_warning(season: Season) -> str:
    return (
        f"The record holds only {season.name}, so its rate of storms, its return levels and any pf from it "
        f"are for one {season.name} a year, not for the whole year. The other months may be stormier."
    )


def sector_of(directions: Array, count: int) -> Indices:
    """Equal sectors, the first centred on north. A direction that is NaN gives −1."""
    known = np.isfinite(directions)
    return np.where(known, np.floor(np.where(known, directions, 0) * count / 360 + 0.5) % count, -1).astype(
        np.intp
    )
