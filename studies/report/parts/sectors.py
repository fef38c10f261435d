"""A rose of where the storms that fail the pipe come from."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import cast

import numpy as np
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes
from matplotlib.ticker import PercentFormatter

from ...analysis.findings import Findings
from ...analysis.probability.sectors import Shares
from ...display.blocks import Plot, ReportSection
from ...display.units import Units

ROSES_IN_A_ROW, MOST_ROSES = 3, 9


def sections(findings: Findings) -> Iterator[ReportSection]:
    roses: dict[str, Shares] = {}
    for condition, run in findings.runs.items():
        own = {name: each for name, each in run.checks.items() if each.sectors and not each.status}
        if own:
            name = max(own, key=lambda name: (own[name].over_target, own[name].pf))
            roses[f"{name} in {condition}" if condition else name] = own[name].sectors
    if roses:
        roses = dict(list(roses.items())[:MOST_ROSES])
        whole = "the whole route's " * findings.route.has_kp
        caption = f"Each sector's share of {whole}pf, by where the waves come from."
        height = 2.5 * -(-len(roses) // ROSES_IN_A_ROW)
        yield ReportSection(
            "The directions that bring failure", [Plot(caption, partial(_draw, roses), height)]
        )


def _draw(roses: Mapping[str, Shares], figure: Figure, _: Units) -> None:
    columns = min(len(roses), ROSES_IN_A_ROW)
    for place, (title, shares) in enumerate(roses.items(), 1):
        axes = cast(PolarAxes, figure.add_subplot(-(-len(roses) // columns), columns, place, polar=True))
        directed = {bearing: share for bearing, share in shares.items() if bearing is not None}
        axes.bar(np.radians(list(directed)), list(directed.values()), 0.9 * 2 * np.pi / len(directed))
        axes.set_theta_zero_location("N")
        axes.set_theta_direction(-1)
        axes.set_xticks(np.radians([0, 90, 180, 270]), ["N", "E", "S", "W"])
        axes.set_yticks([tick for tick in (0.1, 0.25, 0.5, 1.0) if tick <= 1.3 * max(directed.values())][-2:])
        axes.set_rlabel_position(135)
        axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
        axes.grid(True)
        axes.set_title(title[:40])
