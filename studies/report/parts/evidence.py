"""Each input's prior beside its posterior, and pf before and after the evidence."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from ...analysis.findings import Findings
from ...analysis.probability.learned import Learned, LearnedInput
from ...analysis.probability.results import Judged
from ...display.blocks import Plot, ReportSection
from ...display.units import Units

IN_A_ROW, MOST_INPUTS, MOST_ROWS = 3, 12, 16
STYLES = (("prior", "C7"), ("posterior", "C0"))


def sections(findings: Findings) -> Iterator[ReportSection]:
    if findings.run and (learned := findings.run.evidence):
        yield ReportSection("Before and after the evidence", list(_plots(learned)))


def _plots(learned: Learned) -> Iterator[Plot]:
    if rows := list(learned.rows())[:MOST_ROWS]:
        caption = "pf with its 95% interval. A triangle is an upper bound, where no failure was seen."
        yield Plot(caption, partial(_draw_pf, rows), 1.0 + 0.4 * len(rows))
    if inputs := dict(list(learned.inputs.items())[:MOST_INPUTS]):
        caption = f"Each lasting input's prior and posterior{learned.where}, drawn to the same height."
        yield Plot(caption, partial(_draw_inputs, inputs), 0.3 + 1.6 * -(-len(inputs) // _columns(inputs)))
    for path, each in inputs.items():
        if each.along:
            caption = f"{path} along the route: its median and its middle 90%."
            yield Plot(caption, partial(_draw_along, path, each), 2.2)


def _columns(inputs: Mapping[str, LearnedInput]) -> int:
    return 2 if len(inputs) == 4 else min(len(inputs), IN_A_ROW)


def _draw_pf(rows: Sequence[tuple[str, str, Judged, Judged]], figure: Figure, _: Units) -> None:
    axes = figure.subplots()
    for place, (_name, _span, before, after) in enumerate(rows):
        for result, label, colour, shift in ((before, "before", "C7", -0.15), (after, "after", "C0", 0.15)):
            (low, high), height = result.interval, place + shift
            axes.plot([low or result.pf or high, high], [height, height], color=colour)
            own = label if place == 0 else None
            axes.plot(result.pf or high, height, "o" if result.pf else "<", color=colour, ms=4, label=own)
    if targets := [(row[3].target or 0.0, place) for place, row in enumerate(rows) if row[3].target]:
        values, places = np.array(targets).T
        axes.vlines(values, places - 0.35, places + 0.35, color="C3", linestyle="--", label="target")
    axes.set_yticks(range(len(rows)), [f"{name[:40]}, {span}" for name, span, *_ in rows])
    axes.set(xlabel="failure probability", ylim=(len(rows) - 0.5, -0.5))
    if any(row[2].interval[1] for row in rows):
        axes.set_xscale("log")
    axes.grid(axis="x")
    axes.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 0.97))


def _draw_inputs(inputs: Mapping[str, LearnedInput], figure: Figure, units: Units) -> None:
    columns = _columns(inputs)
    for place, (path, each) in enumerate(inputs.items(), start=1):
        axes = figure.add_subplot(-(-len(inputs) // columns), columns, place)
        for (label, colour), (density, edges) in zip(STYLES, each.histograms, strict=True):
            shown = units.scale(edges, each.unit)
            axes.stairs(density / density.max(), shown, fill=True, color=colour, alpha=0.4, label=label)
            axes.stairs(density / density.max(), shown, color=colour, linewidth=0.8)
        axes.set(xlabel=units.axis(path[:40], each.unit), yticks=[])
        axes.spines["left"].set_visible(False)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), ncols=2, loc="outside upper right")


def _draw_along(path: str, learned: LearnedInput, figure: Figure, units: Units) -> None:
    axes = figure.subplots()
    kps, *both = zip(*learned.along, strict=True)
    for (label, colour), spreads in zip(STYLES, both, strict=True):
        low, high, median = units.scale(
            np.array([(*each.interval, each.median) for each in spreads]).T, learned.unit
        )
        axes.fill_between(kps, low, high, color=colour, alpha=0.25, linewidth=0)
        axes.plot(kps, median, color=colour, label=label)
    axes.set(xlabel="KP (km)", ylabel=units.axis(path[:40], learned.unit))
    axes.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.97))
