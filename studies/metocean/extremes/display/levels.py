"""Return levels, of the whole record and of its parts, as JSON fields and tables."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from .....reliability.arrays import Array
from .....reliability.extremes.series import HOUR
from ....display.blocks import Block, Cell, Interval, Plot, Quantity, ReportSection, Table, Text
from ..breakdown import Breakdown, StormClass
from ..levels import Level, Waves, design_levels
from . import climate_plots

_BOUND = (
    "A level marked as at most is the threshold: storms above it are rarer than that return period, so the "
    "true level is lower."
)


def level_fields(levels: Sequence[Level]) -> list[dict[str, Any]]:
    return [
        {
            "years": level.years,
            "value": level.value,
            "interval": level.interval,
            **dict(zip(("period_low", "period", "period_high"), level.periods or [None] * 3, strict=True)),
            "largest_wave": level.largest_wave,
            "upper_bound": level.upper_bound,
        }
        for level in levels
    ]


def class_levels(parts: Breakdown, part: StormClass, years: Array, waves: Waves | None) -> list[Level]:
    return design_levels(part, years, waves and waves.of(part, parts.analysis.record))


def breakdown_fields(parts: Breakdown, years: Array, waves: Waves | None) -> dict[str, Any]:
    def own(part: StormClass) -> dict[str, Any]:
        tail = part.tail
        return {
            "events": len(part.peaks),
            "rate": tail.rate,
            "parameters": {"location": tail.location, "scale": tail.scale, "shape": tail.shape},
            "return_levels": level_fields(class_levels(parts, part, years, waves)),
        }

    fields = own(parts.season) if parts.season else {}
    if parts.sectors:
        fields["sectors"] = [{"bearing": part.bearing, **own(part)} for part in parts.sectors]
    if parts.months:
        fields["months"] = [{"month": part.season.first, **own(part)} for part in parts.months]
    return fields


def levels_table(
    name: str, caption: str, levels: Sequence[Level], unit: str, labels: Sequence[dict[str, Cell]] = ()
) -> Table:
    """`labels` has the first cells of each row. A column that would be empty is left out."""
    rows: list[dict[str, Cell]] = [
        {
            **(labels[index] if labels else {}),
            "years": level.years,
            "return level": Quantity(level.value, unit),
            "95% interval": Interval(*level.interval, unit) if level.interval else None,
            "peak period": Quantity(round(level.periods[1], 2), "s") if level.periods else None,
            "90% of periods": Interval(level.periods[0], level.periods[2], "s") if level.periods else None,
            "largest wave": Quantity(round(level.largest_wave, 2), unit) if level.largest_wave else None,
            "note": "at most" if level.upper_bound else "",
        }
        for index, level in enumerate(levels)
    ]
    columns = [column for column in rows[0] if any(row[column] not in (None, "") for row in rows)]
    return Table(name, caption[0].upper() + caption[1:], columns, [[row[c] for c in columns] for row in rows])


def waves_note(waves: Waves | None) -> list[Block]:
    if waves is None:
        return []
    count = "at the middle period" if waves.periods else "of a thousand waves in 3 h, as no period is known"
    return [
        Text(
            f"The largest wave is the median for a sea state of {waves.duration / HOUR:g} h {count}, by "
            "Rayleigh's distribution and with no breaking."
        )
    ]


def season_section(parts: Breakdown, years: Array, waves: Waves | None) -> ReportSection:
    assert parts.season is not None
    part, analysis = parts.season, parts.analysis
    levels = class_levels(parts, part, years, waves)
    caption = (
        f"{part.name} only: {len(part.peaks):,} of the record's storms, or {part.tail.rate:.3g} in each such "
        "season. A year is one season"
    )
    blocks: list[Block] = [levels_table("return-levels", caption, levels, analysis.unit)]
    return ReportSection(f"Return levels in {part.name}", blocks + [Text(_BOUND)] * _bounded(levels))


def class_sections(parts: Breakdown, years: Array, waves: Waves | None) -> list[ReportSection]:
    sections, analysis = [], parts.analysis
    during = "" if parts.during.is_whole_year else f", in {parts.during.name}"
    for kind, classes in (("sector", parts.sectors), ("month", parts.months)):
        if not classes:
            continue
        each = [class_levels(parts, part, years, waves) for part in classes]
        labels: list[dict[str, Cell]] = [
            {kind: part.name if part.bearing is None else part.bearing, "storms": len(part.peaks)}
            for part in classes
            for _ in years
        ]
        levels = [level for own in each for level in own]
        caption = "Each month, of which a year has one"
        if kind == "sector":
            caption = f"Sectors {360 / len(classes):.4g}° wide, by the bearing of their centres{during}"
        note = (
            f"The {kind}s share a threshold and a shape, and those with few storms lean on the rest. Each "
            f"level is exceeded once in its return period by that {kind} alone."
        )
        [whole] = design_levels(parts.season or analysis, years[[years.argmax()]])
        longest = [own[int(years.argmax())] for own in each]
        draw = partial(climate_plots.classes, classes, longest, whole.value, analysis.unit)
        blocks: list[Block] = [
            levels_table(f"{kind}s", caption, levels, analysis.unit, labels),
            Text(f"{note} {_BOUND}" if _bounded(levels) else note),
            Plot(
                f"The {years.max():g}-year levels with their 95% intervals, and the count of storms.",
                draw,
                2.8,
            ),
        ]
        sections.append(ReportSection(f"By {kind}", blocks))
    return sections


def _bounded(levels: Sequence[Level]) -> bool:
    return any(level.upper_bound for level in levels)
