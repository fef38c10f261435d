"""A year's storms, as so many independent chances of one.

A sector with λ storms a year has m slots, which share its bearings between them. A slot's event exceeds a
height with 1/m of the rate at which the sector's storms do, so that every storm counts, and not only the
year's worst. The slots that hold no storm hold the sector's highest lesser seas.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .....models.base import Array, Mask, Values
from .....reliability.extremes.classes.companions import Companion, fit_companion, mixture, nodes
from .....reliability.extremes.classes.fitting import UNKNOWN, fit_classes
from .....reliability.extremes.classes.storms import StormClasses
from .....reliability.extremes.scores import SCORES, at_score
from .....reliability.extremes.series import HOUR, Indices
from ...extremes.analysis import Analysis
from ...extremes.breakdown import Breakdown
from ...extremes.exposure import months_of, observed_months, sector_of, times_observed
from ...extremes.periods import FEWEST_PAIRS
from ...records import Record
from .histories import DEPTHS, Histories, depth_position, storm_histories

# With m slots, pf is above that of storms that come at random by about pf/2m of itself.
_SLOTS_FOR_A_STORM, _FEWEST_SLOTS, _MOST_SLOTS = 2, 8, 48
# A lesser sea is the highest of so long a spell.
_SPELL = 96 * HOUR
# They are tabulated at this severity plus each of `SCORES`.
_MIDDLE_SEVERITY = 5.0
# A sector's bearings are in so many bins, over which so many storms more than it has are spread evenly.
_BINS, _LENT_BEARINGS = 8, 10


@dataclass(frozen=True, eq=False)
class Classing:
    """A record's rows by season and by sector. The season wanted is the first, so its sectors come first."""

    record: Record
    months: tuple[int, ...] | None
    sectors: int | None

    @property
    def shape(self) -> tuple[int, int]:
        return 2 if self.months else 1, self.sectors or 1

    def of(self, rows: Indices) -> Indices:
        classes = np.zeros((2, rows.size), dtype=np.intp)
        if self.months:
            classes[0] = ~np.isin(months_of(self.record, rows), self.months)
        if self.sectors:
            classes[1] = sector_of(self.record.directions[rows], self.sectors)
        return classes

    def exposures(self, analysis: Analysis) -> Array:
        seasons = [analysis.season.months]
        if self.months:
            seasons = [self.months, tuple(m for m in observed_months(self.record) if m not in self.months)]
        return np.outer([times_observed(self.record, each) for each in seasons], np.ones(self.shape[1]))


@dataclass(frozen=True, eq=False)
class Storms:
    """`slots` counts each sector's. `shortfalls` has a row for each sector: how far below the threshold its
    seas are, at evenly spaced severities. `periods` are of ln T_p given ln H_s, at each of
    `DEPTHS`. `edges` are the selector's values at evenly spaced bearings, from the first sector's start.
    """

    heights: StormClasses
    slots: Indices
    edges: Array
    shortfalls: Array
    periods: Sequence[Companion] | None
    durations: Array
    swell_depth: float

    @property
    def count(self) -> int:
        return int(self.slots.sum())

    def sector(self, selector: Values) -> Indices:
        """`selector` runs from 0 to `count`, and its whole part is the slot."""
        slot = np.asarray(np.fmax(np.fmin(selector, self.count - 1), 0)).astype(np.intp)
        return np.asarray(self._sectors.take(slot))

    def selector(self, position: float) -> float:
        """At a sector's number plus the way through it."""
        return float(np.interp(position * _BINS, np.arange(self.edges.size), self.edges))

    def bearing(self, selector: Values) -> Values:
        position = np.interp(selector, self.edges, np.arange(self.edges.size)) / _BINS
        return (position - 0.5) * 360 / self.slots.size

    def height(self, selector: Values, severity: Values, *errors: Values) -> Array:
        """`severity` is a standard Gumbel variable, and `errors` are the fit's, if they are to count."""
        sector = self.sector(selector)
        level = self.heights.level(sector, _chance(severity) * self.slots.take(sector), *errors)
        if errors:  # storms that are commoner than fitted take the place of lesser seas
            severity = severity + np.maximum(at_score(self.heights.errors.rates, errors[0], sector), 0.0)
        score = np.clip(severity - _MIDDLE_SEVERITY, SCORES[0], SCORES[-1])
        return np.asarray(level - at_score(self.shortfalls, score, sector))

    def median_worst(self, selector: float) -> float:
        """The severity of the sector's worst storm in a median year."""
        return float(-np.log(-np.log1p(-np.log(2) / self.slots[self.sector(selector)])))

    def period(self, selector: Values, height: Values, depth: Values, score: Values, error: Values) -> Array:
        models = self.periods or ()
        given = self.sector(selector), np.log(np.maximum(height, 0.01)), score, error
        return np.exp(
            mixture([(models[node], share) for node, share in nodes(depth_position(depth))], *given)
        )

    def duration(self, depth: Values) -> Values:
        return np.interp(depth_position(depth), np.arange(self.durations.size), self.durations)

    @cached_property
    def _sectors(self) -> Indices:
        return np.repeat(np.arange(self.slots.size), self.slots)


def _chance(severity: Values) -> Array:
    """That a slot's event is more severe."""
    return np.asarray(-np.expm1(-np.exp(-severity)))


def classing_of(parts: Breakdown) -> Classing:
    months = parts.season.season.months if parts.season else None
    return Classing(parts.analysis.record, months, len(parts.sectors) or None)


def fit_storms(parts: Breakdown) -> Storms:
    analysis, classing = parts.analysis, classing_of(parts)
    record, peaks, choices = analysis.record, analysis.events.indices, analysis.choices
    classes, exposures = classing.of(peaks), classing.exposures(analysis)
    heights = fit_classes(analysis.tail, record.values[peaks], classes, exposures, fade=False)
    rates = heights.rates[: classing.shape[1]]
    total = np.clip(_SLOTS_FOR_A_STORM * rates.sum(), _FEWEST_SLOTS, _MOST_SLOTS)
    slots = np.ceil(total * (rates / rates.sum()) - 1e-9).astype(np.intp)
    histories = storm_histories(
        record, heights.threshold, choices.separation_seconds, choices.sea_state_seconds
    )
    bearings = record.directions[histories.rows] if classing.sectors else None
    return Storms(
        heights,
        slots,
        _edges(record.directions[peaks] if classing.sectors else np.zeros(0), slots),
        _shortfalls(classing, heights, slots, float(exposures[0, 0])),
        _periods(histories, record.periods[peaks] > 0, classes, classing.shape),
        np.array([histories.duration(depth, classes[0] == 0, bearings) for depth in DEPTHS]),
        histories.swell_depth(record),
    )


def _edges(bearings: Array, slots: Indices) -> Array:
    """Within a sector, the bearings follow the storms' own, smoothed over a third of its width."""
    count = slots.size * _BINS
    bins = sector_of(bearings + 180 / slots.size - 180 / count, count)
    seen = np.bincount(bins[bins != UNKNOWN], minlength=count).astype(float)
    offsets = np.arange(-_BINS, _BINS + 1)
    kernel = np.exp(-0.5 * (3 * offsets / _BINS) ** 2)
    smooth = sum(
        weight * np.roll(seen, offset) for offset, weight in zip(offsets, kernel / kernel.sum(), strict=True)
    )
    shares = np.reshape(smooth + _LENT_BEARINGS / _BINS, (slots.size, _BINS))
    return np.append(0.0, np.cumsum(slots[:, None] * shares / shares.sum(axis=1, keepdims=True)))


def _periods(
    histories: Histories, known: Mask, classes: Indices, shape: tuple[int, int]
) -> list[Companion] | None:
    if known.sum() < FEWEST_PAIRS:
        return None
    sizes = np.log(histories.heights[histories.peaks[known]])
    return [
        fit_companion(sizes, np.log(histories.period(depth)[known]), classes[:, known], shape, steepest=1.0)
        for depth in DEPTHS
    ]


def _shortfalls(classing: Classing, heights: StormClasses, slots: Indices, years: float) -> Array:
    """From the record itself. A list of storms shows no lesser seas, so they are at the threshold."""
    record, threshold = classing.record, heights.threshold
    shortfalls, chances = np.zeros((slots.size, SCORES.size)), _chance(_MIDDLE_SEVERITY + SCORES)
    if record.series.is_list_of_events or record.stated_years:
        return shortfalls
    seasons, sectors = classing.of(np.arange(record.values.size))
    spells = record.series.seconds // _SPELL
    # Seas of no known direction are shared out as the others are.
    years *= np.mean(sectors[seasons == 0] != UNKNOWN)
    for sector, count in enumerate(slots):
        rows = np.flatnonzero((seasons == 0) & (sectors == sector))
        starts = np.flatnonzero(np.diff(spells[rows], prepend=spells[0] - 1))
        falling = -np.sort(-np.maximum.reduceat(record.values[rows], starts))
        ranks = np.minimum((chances * count * years).astype(np.intp), falling.size)
        levels = np.clip(np.append(falling, 0.0)[ranks], 0.1 * threshold, threshold)
        # No storm may be lowered, so the first column beyond the storms' rate is still at the threshold.
        lesser = np.append(chances[1:], 0.0) * count >= heights.rates[sector]
        shortfalls[sector] = lesser * (threshold - levels)
    return shortfalls
