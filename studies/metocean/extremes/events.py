"""Choosing a record's extreme events: annual maxima, or storm peaks over a threshold."""

import calendar
from dataclasses import dataclass, replace

import numpy as np

from ....reliability.extremes.classes.fitting import ALONE_IF_SEVERE
from ....reliability.extremes.series import HOUR, Indices, Year
from ...errors import InputError
from ...study.validation import at
from ...units import to_si
from ..records import Record
from ..seasons import WHOLE_YEAR, Season
from .choices import Choices
from .exposure import months_of, share_of_year

# A storm is what is exceeded for 1% of the time. That is some five to ten storms a year at most sites.
STORM_QUANTILE = 0.99
_LOWEST_QUANTILE = 0.85
WELL_COVERED = 0.9
STUB = 0.1
_LONG_STORM = 72 * HOUR


@dataclass(frozen=True, eq=False)
class Events:
    """`indices` are into the record. `treatments` says what became of each of `years`."""

    indices: Indices
    description: str
    years: tuple[Year, ...] = ()
    treatments: tuple[str, ...] = ()
    threshold: float | None = None
    separation: float | None = None
    warnings: tuple[str, ...] = ()


def select_events(record: Record, choices: Choices, season: Season = WHOLE_YEAR) -> Events:
    """`season` is the record's own, if it holds only some months."""
    if record.maxima:
        if choices.by_peaks:
            has_days = record.is_dated and len(record.when(0)) > len("2001")
            raise InputError(
                f"{record.name}: peaks need a series with times, and this is a list of annual maxima. "
                "Use the method annual, with no season, sectors or months."
                + " If they are storms, give the years observed with --years."
                * has_days
            )
        indices = np.arange(len(record.values))
        return Events(
            indices, "annual maxima, one a row", warnings=tuple(_split_storms(record, indices, choices))
        )
    return _peaks(record, choices, season) if choices.by_peaks else _annual(record, choices, season)


def observed_years(record: Record, choices: Choices, season: Season) -> list[Year]:
    """A record of one season has its years begin with it, and their coverage is of the season."""
    if season.is_whole_year:
        return record.series.years(choices.start_month)
    share = share_of_year(season)
    return [replace(y, coverage=min(y.coverage / share, 1.0)) for y in record.series.years(season.first)]


def seasonal_threshold(record: Record, season: Season) -> float:
    """What is exceeded for 1% of the season, unless the other months' storms would merge above that."""
    own = record.values[np.isin(months_of(record, slice(None)), season.months)]
    if record.series.is_list_of_events or not own.size:
        return np.inf
    return max(float(np.quantile(own, STORM_QUANTILE)), record.series.quantile(_LOWEST_QUANTILE))


def _annual(record: Record, choices: Choices, season: Season) -> Events:
    years = observed_years(record, choices, season)
    covered = [y.peak for y in years if y.peak is not None and y.coverage >= choices.min_coverage]
    typical = np.median(record.values[covered]) if covered else np.inf
    treatments = tuple(_treatment(record, year, choices.min_coverage, float(typical)) for year in years)
    warnings = []
    for treatment in dict.fromkeys(treatments):
        if treatment != "used":
            named = [y for y, own in zip(years, treatments, strict=True) if own == treatment]
            listed = ", ".join(f"{y.year} ({_percent(y.coverage)})" for y in named[:40])
            warnings.append(f"Poorly covered years: {listed}{', ...' * (len(named) > 40)}: {treatment}.")
    indices = np.array([y.peak for y, t in zip(years, treatments, strict=True) if t.startswith("used")], int)
    if indices.size and (highest := int(record.values.argmax())) not in indices:
        warnings.append(
            f"The record's largest value, {record.values[highest]:g} at {record.when(highest)}, is in a year "
            "that was left out. The method peaks would use it."
        )
    if choices.threshold is not None:
        warnings.append("The threshold is not used for annual maxima.")
    if record.series.is_list_of_events and indices.size < len(record.values):
        warnings.append(
            f"Only {indices.size} of the {len(record.values):,} listed events are fitted: the largest of "
            "each year. If all are annual maxima, give them without dates; if they are storms, use the "
            "method peaks."
        )
    warnings += _split_storms(record, indices, choices)
    warnings += _gap_warnings(record, record.series.quantile(STORM_QUANTILE), season)
    start = calendar.month_name[choices.start_month]
    description = "maxima of calendar years" if choices.start_month == 1 else f"maxima of years from {start}"
    if not season.is_whole_year:
        description = "seasons' maxima"
    return Events(indices, description, tuple(years), treatments, warnings=tuple(warnings))


def _split_storms(record: Record, maxima: Indices, choices: Choices) -> list[str]:
    if not record.is_dated:
        return []
    apart = np.diff(record.series.seconds[maxima])
    split = np.flatnonzero(apart <= max(choices.separation_seconds, _LONG_STORM))
    if not split.size:
        return []
    pairs = "; ".join(f"{record.when(maxima[i])} and {record.when(maxima[i + 1])}" for i in split[:3])
    # The month furthest round the year from those in which the maxima fall.
    mean = np.exp(2j * np.pi * months_of(record, maxima) / 12).sum()
    calm = (round(np.angle(-mean) * 6 / np.pi) - 1) % 12 + 1
    advice = f"Begin the years in a calm month, as with --start-month {calm}, or use the method peaks."
    if record.maxima:
        advice = "Take the maxima of years that begin in a calm month, as --start-month does for a series."
    return [f"One storm is the maximum of two years, and so is counted twice: {pairs}. {advice}"]


def _percent(share: float) -> str:
    """Rounded down, so that a year just under a limit is not shown on it."""
    return f"{int(100 * share)}%" if share >= 0.01 else f"{100 * share:.2g}%"


def _treatment(record: Record, year: Year, min_coverage: float, typical: float) -> str:
    if year.peak is None:
        return "left out, with no values"
    if year.coverage >= max(WELL_COVERED, min_coverage):
        return "used"
    if year.coverage >= min_coverage:
        return "used, though the worst storm may have been missed"
    # The year's true maximum is at least what was seen, so to leave a high one out would lower the fit.
    if year.coverage >= STUB and record.values[year.peak] > typical:
        return "used, because what was seen is above the median year's maximum"
    return f"left out, as under {min_coverage:.0%} observed"


def _peaks(record: Record, choices: Choices, season: Season) -> Events:
    series, separation = record.series, choices.separation_seconds
    if choices.threshold is not None:
        with at("threshold"):
            threshold, origin = to_si(choices.threshold, record.unit), ""
    elif series.is_list_of_events:
        lowest, second = np.unique(record.values)[:2]
        threshold, origin = float(lowest - (second - lowest) / 2), " (the default: just below every event)"
    else:
        threshold, origin = series.quantile(STORM_QUANTILE), " (the default: exceeded 1% of the time)"
        if (asked := choices.months) not in (WHOLE_YEAR, season):
            own = np.isin(months_of(record, series.storms(threshold, separation)), asked.months).sum()
            if own < ALONE_IF_SEVERE and (lower := seasonal_threshold(record, asked)) < threshold:
                threshold, origin = lower, f" (the default, lowered to suit {asked.name})"
    level = f"{threshold:.4g} {record.unit or ''}".strip()
    warnings = _gap_warnings(record, threshold, season)
    if record.observed_years < 0.9 and season.is_whole_year and not record.seems_filtered:
        warnings.append("The record is shorter than a year, so its rate of storms is that of its own season.")
    if not series.is_list_of_events and threshold < series.quantile(0.75):
        warnings.append(f"The threshold, {level}, is exceeded over a quarter of the time, so storms merge.")
    return Events(
        series.storms(threshold, separation),
        f"storm peaks above {level}{origin}, over {separation / HOUR:g} h apart",
        tuple(observed_years(record, choices, season)),
        threshold=threshold,
        separation=separation,
        warnings=tuple(warnings),
    )


def _gap_warnings(record: Record, storm_level: float, season: Season) -> list[str]:
    if record.series.is_list_of_events:
        return [
            f"The values are {record.series.step / 86400:.3g} days apart, so they were taken as a list of "
            "events with none missed between the first and the last."
        ]
    if record.seems_filtered:  # Its gaps are the rows that were left out.
        return []
    gaps = record.series.gaps()
    cut = gaps[record.values[gaps] > storm_level]
    if not season.is_whole_year:  # the end of a season is no gap
        following = record.times[cut] + np.timedelta64(round(2 * record.series.step), "s")
        cut = cut[following.astype("datetime64[M]").astype(np.intp) % 12 + 1 != season.last % 12 + 1]
    if not cut.size:
        return []
    worst = cut[np.argsort(-record.values[cut], kind="stable")[:3]]
    listed = "; ".join(
        f"{record.when(i)}, at {record.values[i]:.3g}, for "
        f"{np.ptp(record.series.seconds[i : i + 2]) / HOUR:,.0f} h"
        for i in worst
    )
    count = "A gap begins" if cut.size == 1 else f"{cut.size} gaps begin"
    return [f"{count} in a storm, whose peak may be missing, so the levels may be too low: {listed}."]
