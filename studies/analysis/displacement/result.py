"""The review's three figures of displacement, with their tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ....reliability.estimate import Estimate
from ...checks.coating import Ballast
from ...checks.displacement import OWN_MODEL
from ...display.blocks import Block, Plot, Probability, Quantity, ReportSection, Table, Text
from ...display.result import Result
from ...display.units import Units
from ..methods.result import shown
from ..probability.tables import interval_cell

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ....models.displacement.storms import History

# The limit in diameters that stands for any movement.
NO_MOVEMENT = 1e-3
_DRAWN_POINTS = 900


@dataclass(frozen=True)
class ShownStorm:
    """One that moved the pipe more than `passes` diameters. The `current` is across the pipe."""

    passes: float
    significant_height: float
    peak_period: float
    current: float
    history: "History"


@dataclass(frozen=True)
class Coating:
    """The least `value` that meets the target at a `limit` in diameters, or `why` there is none."""

    limit: float
    value: float | None
    weight: float | None
    why: str = ""
    estimate: Estimate | None = None


@dataclass(frozen=True)
class DisplacementResult(Result):
    """`limit` and the keys of `curve` are in diameters. `span` is the time that a pf is for, if any."""

    kind = "displacement"
    check: str
    where: str
    span: str
    diameter: float
    limit: float
    curve: Mapping[float, Estimate]
    storm: ShownStorm | None = field(repr=False)
    sized: Ballast | None
    current_value: float | None
    target: float
    coatings: Sequence[Coating]
    storms: int
    budget: int
    most_for_a_pf: int

    def fields(self) -> dict[str, Any]:
        return {
            "check": self.check,
            "exceedance": [
                {"diameters": limit, "pf": each.pf, "interval": list(each.interval)}
                for limit, each in self.curve.items()
            ],
            "vary": self.sized.path if self.sized else None,
            "target": self.target,
            "coatings": [
                {"diameters": each.limit, "value": each.value, "submerged_weight": each.weight}
                for each in self.coatings
            ],
            "storms": self.storms,
            "budget": self.budget,
        }

    def sections(self) -> list[ReportSection]:
        spent = (
            f"These figures took {self.storms:,} simulated storms of a budget of {self.budget:,}, so they "
            f"are rough. Each of the study's own estimates of pf stops at {self.most_for_a_pf:,}."
        )
        blocks = [
            *self._exceedance(),
            *self._storm(),
            *self._coatings(),
            Text(f"{OWN_MODEL[0].upper()}{OWN_MODEL[1:]} {spent}"),
        ]
        return [ReportSection(f"How far the pipe moves{self.where}", blocks)]

    def _exceedance(self) -> Iterator[Block]:
        caption = f"{self.check}: the probability of moving more than each limit{self._per}."
        rows = [
            (
                _label(limit),
                Quantity(round(limit * self.diameter, 4), "m"),
                Probability(each.pf),
                interval_cell(each),
            )
            for limit, each in self.curve.items()
        ]
        yield Table("displacement", caption, ("limit", "distance", "pf", "95% interval"), rows)
        yield Plot(f"{caption} A triangle is an upper bound.", self._draw_exceedance, height=2.6)

    @property
    def _per(self) -> str:
        return f", per {self.span}" if self.span else ""

    def _storm(self) -> Iterator[Block]:
        if storm := self.storm:
            passes = "at all" if storm.passes == NO_MOVEMENT else f"more than {_label(storm.passes)}"
            yield Plot(f"A typical storm of those that move the pipe {passes}.", self._draw_storm, height=4.2)

    def _coatings(self) -> Iterator[Block]:
        if not self.sized:
            return
        caption = (
            f"The least {self.sized.path} at which each limit is passed with a probability of "
            f"{self.target:g}{self._per}. The code checks and flotation may ask for more."
        )
        rows = [
            (
                _label(each.limit),
                each.why if each.value is None else shown(float(f"{each.value:.2g}"), self.sized.unit),
                None if each.weight is None else Quantity(float(f"{each.weight:.3g}"), "N/m"),
                interval_cell(each.estimate) if each.estimate else None,
            )
            for each in self.coatings
        ]
        yield Table(
            "displacement-coatings",
            caption,
            ("limit", "least value", "submerged weight", "pf there, 95% interval"),
            rows,
        )
        yield Plot("What each limit asks for, side by side.", self._draw_coatings, height=1.8)

    def _draw_exceedance(self, figure: "Figure", _: Units) -> None:
        axes, limits = figure.subplots(), np.array(list(self.curve))
        pf, low, high = np.array([(each.pf, *each.interval) for each in self.curve.values()]).T
        seen = pf > 0
        axes.fill_between(limits[seen], low[seen], high[seen], color="C0", alpha=0.2, linewidth=0)
        axes.plot(limits[seen], pf[seen], "o-", markersize=3, label="pf, with its 95% interval")
        axes.plot(limits[~seen], high[~seen], "v", color="C0")
        axes.axhline(self.target, color="C3", linestyle="--", label="the coatings' target")
        axes.axvline(self.limit, color="C7", linestyle=":", label="the study's limit")
        axes.set(
            xscale="log", yscale="log", xlabel="displacement (diameters)", ylabel="probability of exceeding"
        )
        axes.grid()
        axes.legend(ncols=3, loc="lower right", bbox_to_anchor=(1, 0.97))

    def _draw_storm(self, figure: "Figure", units: Units) -> None:
        assert self.storm
        storm, record = self.storm, self.storm.history
        flow, moved, sunk = figure.subplots(3, 1, sharex=True)
        # The least and the most of each short stretch keep every peak, in a small file.
        starts = np.arange(0, record.time.size, -(-record.time.size // _DRAWN_POINTS))
        for axes, values, name, unit in (
            (flow, record.flow + storm.current, "flow across", "m/s"),
            (moved, record.position, "displacement", "m"),
            (sunk, 1000 * record.penetration, "penetration", "mm"),
        ):
            low, high = (units.scale(end.reduceat(values, starts), unit) for end in (np.minimum, np.maximum))
            axes.fill_between(record.time[starts] / 60, low, high, color="C0", linewidth=0.8)
            axes.set_ylabel(units.axis(name, unit))
        side = np.sign(record.position[np.abs(record.position).argmax()])
        moved.axhline(units.scale(side * storm.passes * self.diameter, "m"), color="C3", linestyle="--")
        height, current = units.scale(storm.significant_height, "m"), units.scale(storm.current, "m/s")
        flow.set_title(
            f"Hs {height:.3g} {units.label('m')}, Tp {storm.peak_period:.3g} s, "
            f"current {current:.2g} {units.label('m/s')}"
        )
        sunk.set(xlabel="time (minutes)", ylim=(0, None))

    def _draw_coatings(self, figure: "Figure", units: Units) -> None:
        assert self.sized and self.current_value is not None
        axes, now = figure.subplots(), shown(self.current_value, self.sized.unit)
        values = [
            units.scale(shown(each.value or 0.0, self.sized.unit).value, now.unit) for each in self.coatings
        ]
        bars = axes.barh([_label(each.limit) for each in self.coatings], values, 0.6)
        labels = [
            each.why or f"{float(f'{value:.2g}'):g}"
            for each, value in zip(self.coatings, values, strict=True)
        ]
        axes.bar_label(bars, labels, padding=3)
        axes.axvline(units.scale(now.value, now.unit), color="C7", linestyle=":", label="the pipe as it is")
        axes.set(xlabel=units.axis(self.sized.path, now.unit), xlim=(0, None))
        axes.invert_yaxis()
        axes.legend(loc="lower right", bbox_to_anchor=(1, 0.95))


def _label(limit: float) -> str:
    return "no movement" if limit == NO_MOVEMENT else f"{limit:.3g} D"
