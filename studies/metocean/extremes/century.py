"""Bounds on the largest value in a long time, simulated from a fitted or a stated parent."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....reliability.extremes.simulation import Largest, simulate_largest
from ....reliability.extremes.tail import Tail
from ....reliability.running import Runner
from ...display.blocks import Interval, Quantity, ReportSection, Table, Text

# The aqueduct report's number of simulated centuries.
CENTURIES = 500
WARN_ABOVE_MISS = 0.05


@dataclass(frozen=True)
class Centuries:
    """A simulation for each number of years."""

    runs: dict[float, Largest]
    confidences: tuple[float, ...]
    unit: str

    def bounds(self) -> list[dict[str, Any]]:
        return [
            {
                "years": years,
                "confidence": confidence,
                "value": run.bound(confidence),
                "interval": run.bound(confidence) + 1.96 * run.standard_error(confidence) * np.array([-1, 1]),
                "exact": run.exact(confidence),
                "mode": run.gumbel.location,
                "scale": run.gumbel.scale,
                "samples": run.samples,
            }
            for years, run in self.runs.items()
            for confidence in self.confidences
        ]

    def warnings(self) -> list[str]:
        miss = max(
            abs(bound["value"] - bound["exact"]) / (abs(bound["exact"]) or 1) for bound in self.bounds()
        )
        if miss <= WARN_ABOVE_MISS:
            return []
        return [
            f"A simulated bound is {miss:.0%} from the exact one, because the samples are few or the largest "
            "value does not follow a Gumbel. Use the exact one."
        ]

    def section(self) -> ReportSection:
        unit = self.unit
        rows = [
            (
                b["years"],
                b["confidence"],
                Quantity(b["value"], unit),
                Interval(b["interval"][0], b["interval"][1], unit),
                Quantity(b["exact"], unit),
            )
            for b in self.bounds()
        ]
        fits = [
            (
                years,
                run.count,
                run.samples,
                Quantity(run.gumbel.location, unit),
                Quantity(run.gumbel.scale, unit),
            )
            for years, run in self.runs.items()
        ]
        columns = ("years", "confidence", "simulated bound", "95% of simulations", "exact bound")
        caption = "With this confidence, nothing exceeds the bound in that time"
        note = (
            "A bound is not a return level: the 100-year level is exceeded in 63% of centuries. "
            "The bounds take the parent distribution as known."
        )
        fit_columns = ("years", "events in each", "simulations", "mode", "scale")
        blocks = [
            Table("bounds", caption, columns, rows),
            Table("simulated-gumbel", "The Gumbel fitted to the simulated largest values", fit_columns, fits),
        ]
        return ReportSection("The largest value in a long time", [*blocks, Text(note)])


def simulate(
    parent: Tail,
    years: Sequence[float],
    confidences: Sequence[float],
    unit: str,
    *,
    samples: int,
    seed: int,
    runner: Runner,
) -> Centuries:
    runs = {
        span: simulate_largest(
            parent.distribution, span / parent.shortest_period, samples=samples, seed=seed, runner=runner
        )
        for span in years
    }
    return Centuries(runs, tuple(confidences), unit)
