"""A record and its fit as tables and plots."""

from functools import partial

import numpy as np

from .....reliability.arrays import Array
from .....reliability.extremes.series import HOUR
from .....reliability.extremes.tail import Tail
from ....display.blocks import Block, Cell, Interval, Plot, Quantity, ReportSection, Table, Text
from ...records import Record
from ..analysis import Analysis
from ..levels import Waves, design_levels
from ..periods import PeriodModel
from ..stated import Stated
from . import plots
from .levels import levels_table, waves_note

LARGEST_SHOWN = 10


def fit_sections(
    fitted: Analysis | Stated, years: Array, waves: Waves | None, *, after_season: bool = False
) -> list[ReportSection]:
    """`after_season` says that a season's levels come first, so these must be named as the whole record's."""
    name, title = ("whole-year", "All months") if after_season else ("return-levels", "Return levels")
    levels, periods = design_levels(fitted, years, waves), waves.periods if waves else None
    blocks: list[Block] = [levels_table(name, fitted.description, levels, fitted.unit), *waves_note(waves)]
    draw = partial(plots.return_levels, fitted, max(years.max(), 1000))
    if isinstance(fitted, Stated):
        blocks += [
            parameters_table(fitted.tail, fitted.unit),
            _misfit_table(fitted),
            *map(Text, fitted.notes),
        ]
        blocks.append(Plot("Return levels, with the values that they were fitted to.", draw))
        return [ReportSection("Return levels", [*blocks, *_period_blocks(periods)])]
    statistic, p_value = fitted.goodness
    interval = "profile likelihood" if fitted.interval == "profile" else "a parametric bootstrap"
    blocks += [
        parameters_table(fitted.tail, fitted.unit),
        Text(
            f"Intervals are by {interval}. Anderson–Darling A² = {statistic:.3g}, p = {p_value:.2g}; "
            "a p under 0.05 rejects the distribution."
        ),
        *_trend_blocks(fitted),
        Plot("Left: return levels with their 95% band. Right: the events against the fit's quantiles.", draw),
        *_stability_blocks(fitted),
        *_period_blocks(periods),
    ]
    return [ReportSection(title, blocks), ReportSection("The record", _record_blocks(fitted))]


def parameters_table(tail: Tail, unit: str) -> Table:
    shape = tail.shape if tail.family.shapes else None
    row = (
        tail.family.label,
        Quantity(tail.location, unit),
        Quantity(tail.scale, unit),
        shape,
        tail.rate or 1,
    )
    return Table("parameters", "", ("distribution", "location", "scale", "shape", "events a year"), [row])


def _misfit_table(stated: Stated) -> Table:
    rows: list[list[Cell]] = [
        [float(f"{years:.3g}"), *(Quantity(x, stated.unit) for x in (value, fit, round(fit - value, 4)))]
        for years, value, fit in zip(stated.years, stated.values, stated.fitted, strict=True)
    ]
    return Table("misfit", "The fit beside the stated values", ("years", "stated", "fitted", "misfit"), rows)


def _trend_blocks(analysis: Analysis) -> list[Block]:
    if not (trend := analysis.trend):
        return []
    slope = f"{trend.slope:+.2g} {analysis.unit}".strip()
    return [
        Text(
            f"Over {trend.years} years the annual maxima change by {slope} a year. Mann–Kendall p = "
            f"{trend.p_value:.2g}; a p under 0.05 shows a trend."
        )
    ]


def _stability_blocks(analysis: Analysis) -> list[Block]:
    if not analysis.stability:
        return []
    unit = analysis.unit
    rows = [
        (
            Quantity(t.threshold, unit),
            t.events,
            round(t.shape[0], 3),
            Quantity(t.level[0], unit),
            Interval(*t.level[1:], unit),
        )
        for t in analysis.stability
    ]
    columns = ("threshold", "events", "shape", "100-year level", "95% interval")
    return [
        Table("threshold-stability", "Above a sound threshold, the fit changes little", columns, rows),
        Plot(
            "Threshold stability, with 95% bands. The dashed line is the threshold used.",
            partial(plots.stability, analysis),
            2.6,
        ),
    ]


def _period_blocks(model: PeriodModel | None) -> list[Block]:
    if model is None:
        return []
    return [
        Text(f"In storms the peak period (s) at a height Hs (m) is {model.description}."),
        Plot(
            "The peak period against height, with its median and its 90% range.",
            partial(plots.periods, model),
            2.6,
        ),
    ]


def _record_blocks(analysis: Analysis) -> list[Block]:
    record, events, unit = analysis.record, analysis.events, analysis.unit
    blocks: list[Block] = [
        Table("record", "", ("what was read", ""), _facts(record)),
        *map(Text, record.notes),
    ]
    caption = (
        "The annual maxima." if record.maxima else "The record, with its gaps in grey and the events used."
    )
    blocks.append(Plot(caption, partial(plots.record, analysis), 2.6))
    if record.dropped:
        rows = [(item.reason, item.rows, item.first) for item in record.dropped]
        blocks.append(Table("dropped", "Rows dropped", ("reason", "rows", "the first"), rows))
    if events.years:
        coverage = [
            (
                year.year,
                f"{year.coverage:.1%}",
                None if year.peak is None else Quantity(record.values[year.peak], unit),
                *events.treatments[n : n + 1],
            )
            for n, year in enumerate(events.years)
        ]
        columns = ("year", "observed", "largest", "treatment")[: len(coverage[0])]
        blocks.append(Table("coverage", "Coverage by year", columns, coverage))
    return [*blocks, _largest_table(analysis)]


def _facts(record: Record) -> list[tuple[str, Cell]]:
    facts: list[tuple[str, Cell]] = [("file", record.name)]
    facts += [(f"{role} column", names) for role, names in record.columns.items()]
    if record.is_dated:
        facts.append(("span", f"{record.when(0)} to {record.when(-1)}"))
    if not record.maxima:
        facts += [("step", f"{record.series.step / HOUR:.3g} h"), ("gaps", len(record.series.gaps()))]
    dropped = sum(item.rows for item in record.dropped)
    facts += [("rows used", len(record.values)), ("rows dropped", dropped)]
    return [*facts, ("observed years", record.observed_years)]


def _largest_table(analysis: Analysis) -> Table:
    record, indices = analysis.record, analysis.events.indices
    largest = indices[np.argsort(-record.values[indices], kind="stable")[:LARGEST_SHOWN]]
    columns: dict[str, list[Cell]] = {
        "when": [record.when(index) for index in largest],
        "value": [Quantity(value, analysis.unit) for value in record.values[largest]],
    }
    for name, values, unit in (
        ("peak period", record.periods, "s"),
        ("direction", record.directions, "degree"),
    ):
        if np.isfinite(values[largest]).any():
            columns[name] = [Quantity(round(x, 1), unit) if np.isfinite(x) else None for x in values[largest]]
    return Table(
        "largest-events", "The largest events", list(columns), list(zip(*columns.values(), strict=True))
    )
