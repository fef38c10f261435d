"""The candidate fits, the mean residual life, the rose and the contours, as JSON fields, tables and plots."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from .....reliability.arrays import Array
from .....reliability.extremes.series import HOUR
from ....display.blocks import Block, Cell, Interval, Plot, Quantity, ReportSection, Table, Text
from ..analysis import Analysis
from ..candidates import MeanExcess
from ..contours import Contours
from ..levels import Level, design_levels
from . import climate_plots, plots
from .fields import tail_fields


def _levels(fit: Analysis, years: Array) -> list[Level]:
    return design_levels(fit, years[years > fit.tail.shortest_period])


def comparison_fields(
    fits: Sequence[Analysis], excesses: Sequence[MeanExcess], years: Array
) -> dict[str, Any]:
    return {
        "candidates": [
            {
                "method": fit.method,
                **tail_fields(fit.tail),
                "estimator": fit.estimator,
                "events": len(fit.fit.events),
                "anderson_darling": fit.goodness[0],
                "p_value": fit.goodness[1],
                "aic": fit.fit.aic,
                "return_levels": [
                    {"years": each.years, "value": each.value, "interval": each.interval}
                    for each in _levels(fit, years)
                ],
            }
            for fit in fits
        ],
        "mean_residual_life": [point._asdict() for point in excesses],
    }


def comparison_section(
    used: Analysis, fits: Sequence[Analysis], excesses: Sequence[MeanExcess], years: Array
) -> ReportSection:
    unit, longest = used.unit, float(years.max())
    rows: list[list[Cell]] = []
    for fit in fits:
        levels = {level.years: level for level in _levels(fit, years)}
        interval = levels[longest].interval if longest in levels else None
        rows.append(
            [
                fit.method,
                fit.tail.family.label,
                len(fit.fit.events),
                round(fit.tail.shape, 3) if fit.tail.family.shapes else None,
                *(Quantity(round(levels[each].value, 3), unit) if each in levels else None for each in years),
                Interval(*interval, unit) if interval else None,
                round(fit.goodness[1], 3),
                round(fit.fit.aic, 1) if fit.estimator == "likelihood" else None,
                ", ".join(["used"] * (fit is used) + ["by L-moments"] * (fit.estimator != "likelihood")),
            ]
        )
    periods = [f"{each:g}-year" for each in years]
    columns = ("method", "distribution", "events", "shape", *periods, "its 95% interval", "p", "AIC", "note")
    during = "the whole year" if used.season.is_whole_year else used.season.name
    blocks: list[Block] = [
        Table("candidates", f"Each fit that the record allows, for {during}", columns, rows),
        Text(
            "A p under 0.05 rejects a distribution. A lower AIC is better, but only within one method, and a "
            "difference under 2 says little."
        ),
        Plot(
            "The candidates with the events that they were fitted to. The thick line is the fit used.",
            partial(plots.candidates, used, fits, max(longest, 1000)),
        ),
    ]
    if excesses:
        caption = (
            "Mean residual life, with its 95% band. It is straight above a sound threshold, and level for an "
            "exponential. The dashed line is the candidates' threshold."
        )
        threshold = next((fit.events.threshold for fit in fits if fit.method == "peaks"), None)
        blocks.append(Plot(caption, partial(plots.mean_residual_life, excesses, threshold, unit), 2.6))
    return ReportSection("Choosing a fit", blocks)


def rose_section(analysis: Analysis, sectors: int | None) -> ReportSection:
    if np.isnan(analysis.record.directions).all():
        return ReportSection("Directions", [])
    caption = "Left: the share of the whole record in each direction, by size. Right: the events fitted."
    draw = partial(climate_plots.rose, analysis, sectors if sectors and sectors >= 8 else 16)
    return ReportSection("Directions", [Plot(caption, draw, 3.4)])


def contour_fields(contours: Contours) -> list[dict[str, Any]]:
    return [
        {"years": years, "sea_state": contours.duration, "heights": heights, "periods": periods}
        for years, (heights, periods) in contours.lines.items()
    ]


def contour_section(contours: Contours) -> ReportSection:
    rows: list[list[Cell]] = []
    for years, (heights, periods) in contours.lines.items():
        rows.append([years])
        for end in (0, periods.argmax()):
            rows[-1] += [Quantity(round(heights[end], 2), "m"), Quantity(round(periods[end], 2), "s")]
    columns = ("years", "highest Hs", "its Tp", "Hs at the longest Tp", "longest Tp")
    caption = f"By IFORM, for independent sea states of {contours.duration / HOUR:g} h"
    caption += "" if contours.season.is_whole_year else f", in {contours.season.name} only"
    draw = partial(climate_plots.contours, contours)
    blocks: list[Block] = [
        Table("contour-ends", caption, columns, rows),
        Plot("The contours, over the sea states observed.", draw, 3.4),
    ]
    return ReportSection("Environmental contours", blocks)


def contour_points(contours: Contours) -> Table:
    rows = [
        (years, *point) for years, line in contours.lines.items() for point in np.transpose(line).tolist()
    ]
    return Table("contours", "", ("Return period [years]", "Hs [m]", "Tp [s]"), rows)
