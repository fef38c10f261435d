"""A record's storms by season, sector and month. They are found once, and classed by their peaks."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ....reliability.arrays import Array
from ....reliability.extremes.classes.fitting import ALONE_IF_SEVERE, MATCHED_YEARS, fit_classes
from ....reliability.extremes.classes.storms import StormClasses
from ....reliability.extremes.series import Indices
from ....reliability.extremes.tail import Tail
from ...errors import InputError
from ..seasons import Season
from .analysis import Analysis
from .events import seasonal_threshold
from .exposure import months_of, observed_months, sector_of, times_observed

# A class that is held this far below its own level gets a warning.
WARN_ABOVE_CAP = 0.03


@dataclass(frozen=True, eq=False)
class StormClass:
    """One class of a fit. `peaks` index the record. It exceeds no class that it is `within`."""

    classes: StormClasses
    index: int
    season: Season
    bearing: float | None
    peaks: Indices
    within: tuple["StormClass", ...] = ()

    @property
    def name(self) -> str:
        return self.season.name if self.bearing is None else f"{self.bearing:g}°"

    @property
    def tail(self) -> Tail:
        return self.classes.tail(self.index)

    @property
    def scores(self) -> tuple[str, ...]:
        return self.classes.scores

    def levels(self, years: Array) -> Array:
        own = self.classes.return_levels(years)[self.index]
        return np.asarray(np.min([own, *(each.levels(years) for each in self.within)], axis=0))

    def own_levels(self, years: Array | float) -> Array:
        return self.classes.level(self.index, 1 / years)

    def intervals(self, years: Array) -> tuple[Array, Array]:
        """Nothing is known below the threshold, so an interval that reaches it starts from zero."""
        low, high = self.classes.intervals(self.index, years)
        floor = min(self.classes.threshold, 0.0)
        return np.minimum(np.where(np.isfinite(low), low, floor), self.levels(years)), high

    def yearly_largest(self, fitted: Array | float, *scores: Array | float) -> Array:
        """The season's true largest value, from the fitted one and a value for each of `scores`."""
        year = self.tail.yearly_largest.to_normal(fitted)
        return self.classes.level(self.index, -special.log_ndtr(year), *scores)


@dataclass(frozen=True, eq=False)
class Breakdown:
    """With a `season`, the `sectors` and `months` are its own, and `all_year` has the record's sectors."""

    analysis: Analysis
    season: StormClass | None = None
    sectors: list[StormClass] = field(default_factory=list)
    months: list[StormClass] = field(default_factory=list)
    all_year: list[StormClass] = field(default_factory=list)

    @property
    def during(self) -> Season:
        """The months that the main levels are for."""
        return self.season.season if self.season else self.analysis.season

    def warnings(self) -> Iterator[str]:
        analysis, record = self.analysis, self.analysis.record
        yield from self.season_warnings()
        if self.sectors and (unknown := np.isnan(record.directions[analysis.events.indices])).any():
            yield (
                f"{unknown.sum():,} of the {unknown.size:,} storms have no direction, the largest "
                f"{record.values[analysis.events.indices[unknown]].max():.4g}. They were shared among the "
                "sectors' rates in proportion to the others."
            )
        if self.months and not self.season:
            given = {each.season.first for each in self.months}
            if unseen := [calendar.month_name[m] for m in analysis.season.months if m not in given]:
                yield f"The record has next to no values in {', '.join(unseen)}, which get no levels."
        years = np.array([MATCHED_YEARS])
        held = [
            f"{each.name} at {level:.4g} for {own:.4g}"
            for each in [*([self.season] if self.season else []), *self.sectors, *self.months]
            if (own := each.own_levels(years)[0])
            > (level := each.levels(years)[0]) + WARN_ABOVE_CAP * abs(level)
        ]
        if held:
            yield (
                "No part may exceed the whole, so these 100-year levels are held below their own fits: "
                f"{'; '.join(held)}. If their storms are of a more severe kind, they and the whole are too "
                "low. Compare a higher threshold."
            )

    def season_warnings(self) -> Iterator[str]:
        season = self.season
        if season is None or len(season.peaks) >= ALONE_IF_SEVERE:
            return
        lower, threshold = seasonal_threshold(self.analysis.record, season.season), season.classes.threshold
        advice = f" A threshold of {lower:.3g} would give it more of its own." * (lower < 0.95 * threshold)
        yield (
            f"{season.name} has few of the storms above {threshold:.4g} ({len(season.peaks)}), so its fit "
            f"leans on the other months', and none of its levels is below that threshold.{advice}"
        )


def break_down(
    analysis: Analysis, season: Season, sectors: int | None = None, by_month: bool = False
) -> Breakdown:
    """`analysis` is of storm peaks, wherever a part is asked for."""
    record, peaks, whole = analysis.record, analysis.events.indices, analysis.season
    if not (sectors or by_month) and (season.is_whole_year or season == whole):
        return Breakdown(analysis)
    months, seen = months_of(record, peaks), observed_months(record)

    def fitted(classes: list[Indices], exposures: Array) -> StormClasses:
        return fit_classes(analysis.tail, record.values[peaks], np.array(classes), exposures)

    part, inside = None, np.ones(len(peaks), dtype=bool)
    if not season.is_whole_year and season != whole:
        inside = np.isin(months, season.months)
        rest = tuple(month for month in seen if month not in season.months)
        halves = (~inside).astype(np.intp)
        exposures = np.array([times_observed(record, each) for each in (season.months, rest)])
        part = StormClass(fitted([halves], exposures), 0, season, None, peaks[inside])
    within = (part,) if part else ()
    result = Breakdown(analysis, part)
    if sectors:
        bearings = _sectors(analysis, sectors)

        def by_sector(fit: StormClasses, when: Season, kept: NDArray[np.bool_] | bool) -> list[StormClass]:
            return [
                StormClass(fit, index, when, 360 * index / sectors, peaks[kept & (bearings == index)])
                for index in range(sectors)
            ]

        fit = fitted([bearings], np.full(sectors, times_observed(record, whole.months)))
        result = replace(result, sectors=by_sector(fit, whole, True))
        if part:
            fit = fitted([halves, bearings], np.repeat(exposures[:, None], sectors, axis=1))
            own = zip(by_sector(fit, season, inside), result.sectors, strict=True)
            seasonal = [replace(each, within=(part, all_year)) for each, all_year in own]
            result = replace(result, sectors=seasonal, all_year=result.sectors)
    if by_month:
        held = sorted({*seen, *months.tolist()})
        fit = fitted([np.searchsorted(held, months)], record.observed_months[np.array(held) - 1])
        shown = [month for month in (season if part else whole).months if month in seen]
        listed = [
            StormClass(fit, held.index(m), Season(m, m), None, peaks[months == m], within) for m in shown
        ]
        result = replace(result, months=listed)
    return result


def _sectors(analysis: Analysis, count: int) -> Indices:
    record = analysis.record
    directions = record.directions[analysis.events.indices]
    if np.isnan(directions).all():
        raise InputError(
            f"sectors: {record.name} gives no direction at any storm's peak. Name the directions' column "
            "with --direction-column."
        )
    return sector_of(directions, count)
