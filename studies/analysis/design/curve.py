"""Failure probabilities against one input, as fields, a table and a figure."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ...display.blocks import Cell, Plot, Probability, Quantity, Table
from ...display.units import Units
from ..code.code_check import worst_by_check
from ..probability.plots import draw_probabilities
from ..probability.results import Judged
from ..probability.run_result import RunResult
from ..probability.tables import interval_cell
from .variation import Variation

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Curve:
    """`current` is the study's own value. pf is `conditional` if the input was random and is now held.

    With `targets_only`, a check whose only target is for its life has no line for the year.
    """

    variation: Variation
    points: Mapping[float, RunResult]
    current: float | None
    conditional: bool = False
    targets_only: bool = False

    @property
    def names(self) -> list[str]:
        return list(next(iter(self.points.values())).rows)

    @property
    def lines(self) -> dict[str, list[Judged]]:
        """Each check's results in order of value, and then those for its life."""
        lines: dict[str, list[Judged]] = {}
        for point in self.points.values():
            for name, result in point.rows.items():
                life = result.lifetime
                if not (self.targets_only and life and result.target is None):
                    lines.setdefault(name, []).append(result)
                if life:
                    lines.setdefault(f"{name}, {life.years} years", []).append(life)
        return lines

    def fields(self) -> dict[str, Any]:
        variation = self.variation
        points = [
            {"value": value, **{key: item for key, item in point.fields().items() if key != "seed"}}
            for value, point in self.points.items()
        ]
        return {
            "vary": variation.path,
            "unit": variation.unit,
            "between": [variation.low, variation.high],
            "points": points,
        }

    def table(self, name: str, caption: str) -> Table:
        rows: list[list[Cell]] = [
            [
                Quantity(value, self.variation.unit),
                label,
                Probability(each.pf),
                interval_cell(each.estimate),
                each.verdict,
            ]
            for label, results in self.lines.items()
            for value, each in zip(self.points, results, strict=True)
        ]
        return Table(name, caption, (self.variation.path, "check", "pf", "95% interval", "verdict"), rows)

    def grid(self, name: str, caption: str) -> Table:
        """Only pf, with a column for each line, which a page has room for."""
        lines = self.lines
        rows: list[list[Cell]] = [
            [Quantity(value, self.variation.unit), *(Probability(each.pf) for each in results)]
            for value, *results in zip(self.points, *lines.values(), strict=True)
        ]
        return Table(name, caption, (self.variation.label, *lines), rows)

    def code_tables(self) -> Iterator[Table]:
        rows: list[list[Cell]] = []
        for value, point in self.points.items():
            for condition in dict.fromkeys(each.scenario.condition for each in point.code_checks):
                made = [each for each in point.code_checks if each.scenario.condition == condition]
                for name, worst in worst_by_check(made).items():
                    ratios = round(worst.utilisation, 3), round(worst.flotation, 3)
                    label = f"{name} in {condition}" if condition else name
                    rows.append([Quantity(value, self.variation.unit), label, *ratios, worst.verdict])
        if rows:
            columns = (self.variation.path, "check", "utilisation", "flotation", "code")
            yield Table(
                "code-curve", "The code check across the range, at its worse load case.", columns, rows
            )

    def plot(self, caption: str, answers: Sequence[float] = ()) -> Plot:
        return Plot(
            caption, partial(self._draw, answers), height=max(2.5, min(1.2 + 0.18 * len(self.lines), 8))
        )

    def _draw(self, answers: Sequence[float], figure: "Figure", units: Units) -> None:
        axes, variation = figure.subplots(), self.variation
        unit = variation.quantity(1.0)
        x = units.scale(unit.value * np.array(list(self.points)), unit.unit)
        draw_probabilities(axes, x, self.lines)
        marks = [(value, "design", "-") for value in answers]
        if self.current is not None and variation.low <= self.current <= variation.high:
            marks.append((self.current, "as it is", ":"))
        for value, label, style in marks:
            place = units.scale(unit.value * value, unit.unit)
            axes.axvline(place, color="black", linewidth=0.9, linestyle=style, label=label)
        axes.set_xlabel(units.axis(variation.label[:70], unit.unit))
        axes.set_ylabel("pf given this value" if self.conditional else "failure probability")
        axes.grid(axis="y")
        handles, labels = axes.get_legend_handles_labels()
        named = dict(zip(labels, handles, strict=True))
        axes.legend(named.values(), named, loc="upper left", bbox_to_anchor=(1.01, 1))


def side_by_side(curves: Mapping[str, Curve]) -> Curve:
    """The conditions' curves as one, with a line for each check in each."""
    last = list(curves.values())[-1]
    points = {}
    for value, point in last.points.items():
        own = {condition: curve.points[value] for condition, curve in curves.items()}
        checks = {f"{name} in {at}": each for at, run in own.items() for name, each in run.rows.items()}
        made = [each for run in own.values() for each in run.code_checks]
        points[value] = replace(point, checks=checks, system=None, code_checks=made)
    return replace(last, points=points)
