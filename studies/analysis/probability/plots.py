"""Failure probabilities against KP or an input, with their intervals and targets."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from ....models.base import Array
from .results import Judged

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# No lower pf is drawn, so that those near the target stay readable.
LOWEST_PF = 1e-10
MOST_MARKERS = 80
PENS = [(style, f"C{colour}") for style in ("-", "-.", ":") for colour in (0, 1, 2, 4, 5, 6, 7)]


def draw_probabilities(axes: "Axes", x: Array, lines: Mapping[str, Sequence[Judged]]) -> None:
    """A result that is left out leaves a gap in its line."""
    targets = {tuple(each.target for each in results) for results in lines.values()} - {(None,) * x.size}
    levels = [target for line in targets for target in line if target]
    seen = [result.pf for results in lines.values() for result in results if not result.status] or [1.0]
    floor = min([max(min(seen) / 2, LOWEST_PF), *(target / 3 for target in levels)])
    for (label, results), (style, colour) in zip(lines.items(), cycle(PENS), strict=False):
        pf, low, high, target = np.array([(r.pf, *r.interval, r.target) for r in results], dtype=float).T
        pf[[bool(each.status) for each in results]] = np.nan
        marker = "." if x.size <= MOST_MARKERS else ""
        # A legend would drop a name that begins with an underscore.
        axes.plot(
            x, np.where(pf > 0, pf, np.nan), style, marker=marker, color=colour, label=f"\u200b{label[:30]}"
        )
        if not any(each.estimate.approximate for each in results):
            axes.fill_between(x, low, high, where=pf > 0, color=colour, alpha=0.25, linewidth=0)
        # An unclipped line with no points would collapse the layout.
        if below := x[pf < floor].tolist():
            axes.plot(below, [floor] * len(below), "v", color=colour, markersize=3, clip_on=False)
        axes.step(x, target, "--", where="mid", color=colour if len(targets) > 1 else "C3", linewidth=1)
    if targets:
        label, colour = ("targets, by colour", "grey") if len(targets) > 1 else ("target", "C3")
        axes.plot([], [], "--", color=colour, linewidth=1, label=label)
    axes.set_ylim(floor, min(3 * max(*seen, *levels, floor), 1.5))
    axes.set_yscale("log")
