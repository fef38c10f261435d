"""The figures of a record and its fit."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ....display.units import Units
from ..analysis import Analysis
from ..candidates import MeanExcess
from ..periods import RANGE_SCORE, PeriodModel
from ..stated import Stated

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLUMNS = 1200
_MOST_GAPS = 300


def record(analysis: Analysis, figure: "Figure", units: Units) -> None:
    axes, read, events = figure.subplots(), analysis.record, analysis.events
    values = units.scale(read.values, analysis.unit)
    dated = not np.isnat(read.times[0])
    when = 1970 + read.series.seconds / (365.2425 * 86400) if dated else np.arange(1.0, len(values) + 1)
    if not read.maxima:
        # One stroke from the lowest to the highest value in each column of the picture.
        _, starts = np.unique((_COLUMNS * (when - when[0]) / np.ptp(when)).astype(int), return_index=True)
        ends = (np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts))
        axes.vlines(when[starts], *ends, color="C0", linewidth=0.6)
        gaps = read.series.gaps()
        for gap in gaps[np.argsort(when[gaps] - when[gaps + 1])[:_MOST_GAPS]]:
            axes.axvspan(when[gap], when[gap + 1], color="0.85", linewidth=0, zorder=0)
    if events.threshold is not None:
        axes.axhline(units.scale(events.threshold, analysis.unit), color="0.3", linestyle="--", linewidth=0.8)
    axes.plot(when[events.indices], values[events.indices], "o", color="C1", markersize=3)
    axes.set(xlabel="year" if dated else "row", ylabel=units.axis(_quantity(analysis), analysis.unit))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.locator_params(axis="x", integer=True)


def return_levels(fitted: Analysis | Stated, longest: float, figure: "Figure", units: Units) -> None:
    tail, unit = fitted.tail, fitted.unit
    if isinstance(fitted, Stated):
        axes, exceedances, values = figure.subplots(), fitted.exceedances, fitted.values
    else:
        axes, beside = figure.subplots(1, 2, width_ratios=(3, 2))
        exceedances, values = fitted.fit.plotting_positions, fitted.fit.events
        _quantiles(fitted, beside, units)
    seen = tail.shortest_period / exceedances
    years = np.geomspace(seen.min(), max(longest, seen.max()), 80)
    levels = units.scale(tail.return_level(years), unit)
    axes.plot(years, levels, color="C0", label=tail.family.label)
    shown = units.scale(values, unit)
    axes.plot(
        seen,
        shown,
        "o",
        color="C1",
        markersize=3,
        label="stated" if isinstance(fitted, Stated) else "observed",
    )
    if isinstance(fitted, Analysis):
        low, high = (units.scale(end, unit) for end in fitted.intervals(years))
        # A wide band would flatten the rest, so it may run off the top.
        top = min(high.max(), 2 * max(levels.max(), shown.max()) - shown.min())
        axes.fill_between(
            years, low, np.minimum(high, 2 * abs(top)), color="C0", alpha=0.2, linewidth=0, label="95% band"
        )
        axes.set_ylim(low.min(), max(top, shown.max()) + 0.02 * np.ptp(shown))
    axes.set(xscale="log", xlabel="return period (years)", ylabel=units.axis(_quantity(fitted), unit))
    axes.legend(loc="upper left")


def _quantiles(analysis: Analysis, axes: "Axes", units: Units) -> None:
    unit = analysis.unit
    fitted = units.scale(analysis.tail.quantile(analysis.fit.plotting_positions), unit)
    axes.axline((fitted[0], fitted[0]), slope=1, color="C0", linewidth=1)
    axes.plot(fitted, units.scale(analysis.fit.events, unit), "o", color="C1", markersize=3)
    axes.set(xlabel=units.axis("fitted quantile", unit), ylabel=units.axis("observed", unit))


def stability(analysis: Analysis, figure: "Figure", units: Units) -> None:
    trials, unit = analysis.stability, analysis.unit
    thresholds = units.scale(np.array([trial.threshold for trial in trials]), unit)
    panels = {units.axis("100-year level", unit): units.scale(np.array([t.level for t in trials]), unit)}
    if analysis.tail.family.shapes:
        panels = {"shape": np.array([trial.shape for trial in trials]), **panels}
    for axes, (label, rows) in zip(
        figure.subplots(1, len(panels), squeeze=False)[0], panels.items(), strict=True
    ):
        value, low, high = rows.T
        top = min(high.max(), value.max() + 4 * (value - low).max())
        axes.fill_between(thresholds, low, np.minimum(high, 2 * abs(top)), color="C0", alpha=0.2, linewidth=0)
        axes.plot(thresholds, value, "o-", color="C0", markersize=3)
        axes.axvline(units.scale(analysis.tail.location, unit), color="0.3", linestyle="--", linewidth=0.8)
        axes.set(xlabel=units.axis("threshold", unit), ylabel=label, ylim=(low.min(), top))


def candidates(
    used: Analysis, fits: Sequence[Analysis], longest: float, figure: "Figure", units: Units
) -> None:
    methods, unit = list(dict.fromkeys(fit.method for fit in fits)), used.unit
    panels = figure.subplots(1, len(methods), sharey=True, squeeze=False)[0]
    for axes, method in zip(panels, methods, strict=True):
        own = [fit for fit in fits if fit.method == method]
        seen = own[0].tail.shortest_period / own[0].fit.plotting_positions
        years = np.geomspace(seen.min(), max(longest, seen.max()), 80)
        for fit, colour in zip(own, ("C0", "C2", "C3"), strict=False):
            levels, width = units.scale(fit.tail.return_level(years), unit), 2.4 if fit is used else 1.0
            axes.plot(years, levels, color=colour, linewidth=width, label=fit.tail.family.label)
        axes.plot(seen, units.scale(own[0].fit.events, unit), "o", color="C1", markersize=3)
        axes.set(xscale="log", xlabel="return period (years)")
        axes.legend(loc="upper left", title="storm peaks" if method == "peaks" else "annual maxima")
    # One wild candidate would flatten the rest.
    bottom, top = panels[0].get_ylim()
    highest = units.scale(max(used.fit.events[-1], float(used.tail.return_level(longest))), unit)
    panels[0].set(ylabel=units.axis(_quantity(used), unit), ylim=(bottom, min(top, 2 * highest - bottom)))


def mean_residual_life(
    points: Sequence[MeanExcess], threshold: float | None, unit: str, figure: "Figure", units: Units
) -> None:
    rows = np.array([(point.threshold, point.value, *point.interval) for point in points])
    axes, (thresholds, means, low, high) = figure.subplots(), units.scale(rows, unit).T
    axes.fill_between(thresholds, low, high, color="C0", alpha=0.2, linewidth=0)
    axes.plot(thresholds, means, "o-", color="C0", markersize=3)
    if threshold is not None:
        axes.axvline(units.scale(threshold, unit), color="0.3", linestyle="--", linewidth=0.8)
    axes.set(xlabel=units.axis("threshold", unit), ylabel=units.axis("mean excess", unit))


def periods(model: PeriodModel, figure: "Figure", units: Units) -> None:
    axes, heights = figure.subplots(), np.linspace(model.heights.min(), 1.4 * model.heights.max())
    low, median, high = (model.period(heights, score) for score in (-RANGE_SCORE, 0.0, RANGE_SCORE))
    axes.fill_between(units.scale(heights, "m"), low, high, color="C0", alpha=0.2, linewidth=0)
    axes.plot(units.scale(heights, "m"), median, color="C0")
    areas = 10 * model.weights / model.weights.mean()
    axes.scatter(units.scale(model.heights, "m"), model.periods, areas, color="C1")
    axes.set(xlabel=units.axis("significant height", "m"), ylabel="peak period (s)")


def _quantity(fitted: Analysis | Stated) -> str:
    heights = (
        fitted.record.significant_heights if isinstance(fitted, Analysis) else fitted.method == "scatter"
    )
    return "significant height" if heights else "value"
