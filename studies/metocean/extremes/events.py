"""Choosing a record's extreme events: annual maxima, or storm peaks over a threshold."""

import calendar
from dataclasses import dataclass

import numpy as np

from ....reliability.extremes.series import HOUR, Indices, Year
from ...errors import InputError
from ...study.validation import at
from ...units import split_quantity, to_si
from ..records import Record
from .choices import Choices

# A storm is what is exceeded for 1% of the time. That is some five to ten storms a year at most sites.
STORM_QUANTILE = 0.99
WELL_COVERED = 0.9
STUB = 0.1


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


def select_events(record: Record, choices: Choices) -> Events:
    if record.maxima:
        if choices.by_peaks:
            raise InputError(
                f"{record.name}: peaks need a series with times, and this is a list of annual maxima. "
                "Use the method annual."
            )
        return Events(np.arange(len(record.values)), "annual maxima, one a row")
    return _peaks(record, choices) if choices.by_peaks else _annual(record, choices)


def seconds(written: float | str, name: str) -> float:
    """A bare number is seconds, as everywhere; but no storm is timed so, and a small one means hours."""
    with at(name):
        value = to_si(written, "s")
        if value < 0:
            raise InputError("must not be negative.")
        bare = not isinstance(written, str) or not split_quantity(written)[1]
        return value * HOUR if bare and value < 600 else value


def _annual(record: Record, choices: Choices) -> Events:
    years = record.series.years(choices.start_month)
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
    warnings += _gap_warnings(record, record.series.quantile(STORM_QUANTILE))
    start = calendar.month_name[choices.start_month]
    description = "maxima of calendar years" if choices.start_month == 1 else f"maxima of years from {start}"
    return Events(indices, description, tuple(years), treatments, warnings=tuple(warnings))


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


def _peaks(record: Record, choices: Choices) -> Events:
    series, separation = record.series, seconds(choices.separation, "separation")
    if choices.threshold is not None:
        with at("threshold"):
            threshold, origin = to_si(choices.threshold, record.unit), ""
    elif series.is_list_of_events:
        lowest, second = np.unique(record.values)[:2]
        threshold, origin = float(lowest - (second - lowest) / 2), " (the default: just below every event)"
    else:
        threshold, origin = (
            series.quantile(STORM_QUANTILE),
            " (the default: exceeded 1% of the time)",
        )
    level = f"{threshold:.4g} {record.unit or ''}".strip()
    warnings = _gap_warnings(record, threshold)
    if series.observed_years < 0.9:
        warnings.append("The record is shorter than a year, so its rate of storms is that of its own season.")
    if not series.is_list_of_events and threshold < series.quantile(0.75):
        warnings.append(f"The threshold, {level}, is exceeded over a quarter of the time, so storms merge.")
    return Events(
        series.storms(threshold, separation),
        f"storm peaks above {level}{origin}, over {separation / HOUR:g} h apart",
        tuple(series.years(choices.start_month)),
        threshold=threshold,
        separation=separation,
        warnings=tuple(warnings),
    )


def _gap_warnings(record: Record, storm_level: float) -> list[str]:
    if record.series.is_list_of_events:
        return [
            f"The values are {record.series.step / 86400:.3g} days apart, so they were taken as a list of "
            "events with none missed between the first and the last."
        ]
    gaps = record.series.gaps()
    cut = gaps[record.values[gaps] > storm_level]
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
