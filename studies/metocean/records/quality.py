"""What in a record may mislead, though it can be read."""

import calendar
from collections.abc import Iterator

import numpy as np

from ....reliability.extremes.series import HOUR, YEAR, Indices
from ...tables.cells import counted
from .record import FLAGGED, NOT_SELECTED, OUTSIDE_DATES, Record
from .values import too_steep

# Rows dropped for other reasons suggest a fault in the file, and get a warning.
_ORDINARY_REASONS = (
    "no value",
    "a missing-value code",
    "a repeated time",
    NOT_SELECTED,
    OUTSIDE_DATES,
    FLAGGED,
)
_MOST_UNDATED_YEARS = 200
_LONGEST_STILL = 7 * 24 * HOUR
_MEAN_MONTH = 2_629_746  # seconds; a month so counted is within two days of the calendar's


def quality_warnings(record: Record) -> Iterator[str]:
    yield from record.warnings
    for item in record.dropped:
        if item.reason not in _ORDINARY_REASONS:
            yield f"Dropped {counted(item.rows, 'row')} ({item.reason}), the first at {item.first}."
    if record.significant_heights:
        yield from _steep_storms(record)
    if record.maxima:
        yield from _missing_years(record)
    elif not record.series.is_list_of_events:
        if record.stated_years is None:
            yield from _filtered(record) if record.seems_filtered else _missing_season(record)
        else:
            yield from _months_taken_as_calm(record)
        if record.significant_heights:
            yield from _faulty_heights(record)
        if record.significant_heights or record.unit in ("m", "m/s"):
            yield from _spikes(record)


def _steep_storms(record: Record) -> Iterator[str]:
    heights, periods = (each[np.isfinite(record.periods)] for each in (record.values, record.periods))
    if heights.size and too_steep(heights, periods)[heights >= np.quantile(heights, 0.99)].mean() > 0.5:
        yield (
            "The highest seas are too steep for their periods to be real. Check the heights' unit (--unit) "
            "and the column of periods (--period-column)."
        )


def _missing_years(record: Record) -> Iterator[str]:
    count = len(record.values)
    if not record.is_dated:
        if count > _MOST_UNDATED_YEARS:
            yield (
                f"The {count:,} values have no times, so each was taken as a year's largest. If they are "
                "storms or readings, add a column of times."
            )
        return
    span = round(np.ptp(record.series.seconds) / YEAR) + 1
    if span > count + 1:
        yield (
            f"The {count} maxima span {span} years. The others were taken as not observed; if they were "
            "left out for being calm, the levels are too high."
        )


def _filtered(record: Record) -> Iterator[str]:
    span = np.ptp(record.series.seconds) / YEAR
    yield (
        f"The rows cover {record.observed_years:.2g} of the {span:.2g} years that they span, in many short "
        "stretches, and the rest was taken as not observed. If rows were filtered out beforehand, by "
        "direction or by size, storms are counted too often and the levels are too high: give the years "
        f"that the whole record observed, as in --years {max(round(span), 1)}."
    )


def _months_taken_as_calm(record: Record) -> Iterator[str]:
    covered = record.months_covered
    absent = np.array(calendar.month_name[1:])[covered < 0.01 * covered.max()]
    if absent.size >= 3:
        yield (
            f"The rows have nothing in {', '.join(absent)}, and with --years those months count as observed "
            "and calm. If the rows were chosen by season, the levels and any pf are for that season only."
        )


def _missing_season(record: Record) -> Iterator[str]:
    months = (record.series.seconds // _MEAN_MONTH) % 12
    seen = np.bincount(months, record.series.spans, 12)
    thin = np.array(calendar.month_name[1:])[seen < 0.5 * np.quantile(seen, 0.75)]
    if thin.size and record.observed_years >= 0.9:
        yield (
            f"The record sees {', '.join(thin)} less than half "
            "as much as other months. If storms come then, the levels are too low."
        )


def _faulty_heights(record: Record) -> Iterator[str]:
    series = record.series
    if series.step > 6 * HOUR:
        yield (
            f"The heights are {series.step / HOUR:.3g} h apart. Unless each is the largest since the last, "
            "storms' peaks are missed and the levels are too low."
        )
    starts = _changes(record)
    values, lengths = record.values[starts], np.add.reduceat(series.spans, starts)
    still = lengths > max(_LONGEST_STILL, 20 * series.step)
    if still.any():
        longest = int(lengths.argmax())
        yield (
            f"The height stands still for {lengths[still].sum() / (24 * HOUR):,.0f} days in all, longest at "
            f"{values[longest]:g} m from {record.when(starts[longest])}. That was counted as observed; "
            "remove those rows if they stand for missing values."
        )


def _changes(record: Record) -> Indices:
    return np.flatnonzero(np.append(True, np.diff(record.values) != 0))


def _spikes(record: Record) -> Iterator[str]:
    # A run of one value counts once, so that a fault held for some hours is still a spike.
    series, starts = record.series, _changes(record)
    values = record.values[starts]
    apart, beside = np.diff(series.seconds)[starts[1:] - 1], np.maximum(values[:-2], values[2:])
    close = (np.maximum(apart[:-1], apart[1:]) <= 3 * HOUR) & record.significant_heights
    # A tide, or a sea seen seldom, can double from one row to the next; but not to twice any usual storm.
    towering = values[1:-1] > 2 * series.quantile(0.995)
    lone = (close | towering) & (values[1:-1] > 2 * beside)
    spikes = starts[1:-1][lone & (values[1:-1] > series.quantile(0.99))]
    if spikes.size:
        worst = int(spikes[record.values[spikes].argmax()])
        yield (
            f"Kept {counted(spikes.size, 'spike')} of over twice the values on either side, the highest "
            f"{record.values[worst]:g} {record.unit} at {record.when(worst)}. Remove any that is the "
            "instrument's fault."
        )
