"""The result of `design --least-cost`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...display.blocks import Block, Cell, Probability, Quantity, ReportSection, Table, Text
from ...display.result import Result
from ...loading.decisions import CostsTable
from ..code.tables import code_blocks
from ..conditions import in_condition
from ..design.result import DesignResult
from ..design.route_result import RouteDesign
from ..design.variation import Variation
from ..design.zones import Zone
from ..probability.run_result import RunResult
from ..probability.tables import probability_tables
from .candidate import Weighed
from .money import amount_cells, basis, money
from .plots import total_curve

_REASONS = {
    "total": "The total rises on both sides of it.",
    "requirements": "The targets or the code set it: nothing that is shown to meet them has a lower total.",
    "range": "It lies at the end of the range.",
}


@dataclass(frozen=True)
class LeastCostDesign(Result):
    """`points` are by value, and those in `held` meet the targets and the code.

    `leading` is the one of these with the least total, and then those that cannot be told from it. `lightest`
    is the design that just meets. On a route that has one, the points are by the allowance on it, which has
    that `sign`, and the `chosen` design may differ from all of them in single zones. `runs`, `by_kp` and
    `zones` are the chosen one's. In a report, `notes` stand beside it in place of warnings.
    """

    kind = "design"
    variation: Variation
    costs: CostsTable = field(repr=False)
    failure: float
    points: Mapping[float, Weighed] = field(repr=False)
    held: Sequence[float] = field(repr=False)
    leading: Sequence[float]
    chosen: Weighed | None = field(repr=False)
    runs: Mapping[str | None, RunResult] = field(repr=False)
    lightest: DesignResult | RouteDesign | None = field(repr=False)
    sign: float | None = field(repr=False)
    by_kp: Mapping[float, float | None] = field(repr=False)
    zones: Sequence[Zone] = field(repr=False)
    notes: tuple[str, ...] | None = field(default=None, kw_only=True, repr=False)

    @property
    def value(self) -> float | None:
        """On a route, the most demanding of the sections'."""
        if self.sign is None:
            return self.leading[0] if self.leading else None
        values = (each for each in self.by_kp.values() if each is not None)
        return (max if self.sign > 0 else min)(values, default=None)

    @property
    def interval(self) -> tuple[float, float] | None:
        """Between the nearest values tried that are shown to be dearer, or else the last that hold."""
        if not self.leading:
            return None
        tried = list(self.points)
        first, last = (tried.index(end(self.leading)) for end in (min, max))
        low, high = tried[max(first - 1, 0)], tried[min(last + 1, len(tried) - 1)]
        return low if low in self.held else tried[first], high if high in self.held else tried[last]

    @property
    def governing(self) -> str | None:
        """What keeps the total from being lower."""
        if not self.leading:
            return None
        tried, best = list(self.points), self.leading[0]
        index = tried.index(best)
        beside = tried[max(index - 1, 0) : index + 2]
        if any(each not in self.held for each in beside) or (self.sign and not best):
            return "requirements"
        return "total" if len(beside) == 3 else "range"

    def fields(self) -> dict[str, Any]:
        variation, best = self.variation, self.leading[0] if self.leading else None
        chosen = (
            self.chosen.to_dict() if self.chosen else dict.fromkeys(self.points[min(self.points)].to_dict())
        )
        chief = max(
            self.runs.values(),
            key=lambda run: max((each.over_target for each in run.rows.values()), default=0.0),
            default=None,
        )
        results = chief.fields() if chief else {}
        own = {name: {**run.fields(), "warnings": run.warnings} for name, run in self.runs.items() if name}
        number = "value" if self.sign is None else "allowance"
        return {
            **results,
            "vary": variation.path,
            "unit": variation.unit,
            "between": (variation.low, variation.high),
            "step": variation.step,
            "least_cost": True,
            "value": self.value,
            "interval": self.interval if self.sign is None else None,
            **({} if self.sign is None else {"allowance": best, "allowance_interval": self.interval}),
            **chosen,
            "governing": {"criterion": self.governing},
            "just_meets": self.lightest.value if self.lightest else None,
            "costs": {**self.costs.model_dump(), "failure": self.failure},
            "points": [
                {number: at, "meets": at in self.held, **each.to_dict()} for at, each in self.points.items()
            ],
            **(self._route_fields(results) if self.by_kp else {}),
            **({"conditions": own} if own else {}),
        }

    def _route_fields(self, results: Mapping[str, Any]) -> dict[str, Any]:
        assessed = {each["kp"]: each for each in results.get("sections", ())}
        counts = [zone.count for zone in self.zones if zone.count is not None]
        return {
            "sections": [
                {**assessed.get(kp, {}), "kp": kp, "value": value} for kp, value in self.by_kp.items()
            ],
            "zones": [
                {name: each for name, each in vars(zone).items() if name != "sections" and each is not None}
                for zone in self.zones
            ],
            **({"count": sum(counts)} if counts else {}),
        }

    def verdicts(self) -> Iterable[str | None]:
        """A report judges the study as it is, and not as it could be."""
        unmet = not self.leading or None in self.by_kp.values()
        own = (verdict for run in self.runs.values() for verdict in run.verdicts())
        return [*own, *["fails"] * unmet] if self.notes is None else ()

    def sections(self) -> list[ReportSection]:
        variation = self.variation
        label = variation.label if self.sign is None else f"allowance on {variation.label}"
        shown = {variation.quantity(at).value: each for at, each in self.points.items()}
        held = [variation.quantity(at).value for at in self.held]
        best = variation.quantity(self.leading[0]).value if self.leading else None
        blocks: list[Block] = [
            *self._answer(),
            total_curve(shown, held, best, label, variation.quantity(0.0).unit, self.costs.currency),
            self._table("least-cost-curve", "The values tried, on common samples.", self.points),
            *(Text(note, "warning") for note in self.notes or ()),
        ]
        for name, run in self.runs.items() if self.notes is None else ():
            where = f" in {name}" * bool(name)
            own = code_blocks(run.code_checks, f"{where}, as designed")
            own += probability_tables("checks", f"As designed{where}.", run.rows) if run.rows else ()
            blocks += in_condition(name, [ReportSection("", own)])[0].blocks if name else own
        return [ReportSection("Design to the least cost", blocks)]

    def _answer(self) -> Iterator[Block]:
        variation = self.variation
        if self.chosen is None:
            yield Text("No value in the range is shown to meet the targets and the code.")
            return
        best, within = self.leading[0], " that meets the targets and the code" * bool(self.lightest)
        caption = f"The {variation.path} of the least total{within}. {basis(self.costs, self.failure)}"
        yield self._table("design" if self.notes is None else "least-cost", caption, {best: self.chosen})
        total = money((self.chosen.total or self.chosen.cost).value, self.costs.currency)
        yield Text(f"The least total is {total}. {_REASONS[self.governing or 'total']}{self._how()}")
        if self.zones:
            rows = [
                (
                    Quantity(each.from_kp, "km"),
                    Quantity(each.to_kp, "km"),
                    variation.quantity(each.value),
                    each.count,
                )
                for each in self.zones
            ]
            width = 4 if any(each.count is not None for each in self.zones) else 3
            columns = ("from KP", "to KP", "value", "count")[:width]
            yield Table("least-cost-zones", "The zones.", columns, [row[:width] for row in rows])
        elif self.sign is not None:
            values = [
                (Quantity(kp, "km"), None if value is None else variation.quantity(value))
                for kp, value in self.by_kp.items()
            ]
            yield Table("least-cost-sections", "Each section's value.", ("KP", "value"), values)

    def _how(self) -> str:
        if self.sign is None:
            return ""
        text = f" The allowance is {'added to' if self.sign > 0 else 'taken from'} the value that just meets"
        if not self.zones:
            return f"{text} at each section. Other proportions were not tried: for that, give --zones."
        moved = self.chosen is not self.points[self.leading[0]]
        return f"{text} in each zone.{' Single zones were then moved, which lowered the total.' * moved}"

    def _table(self, name: str, caption: str, points: Mapping[float, Weighed]) -> Table:
        rows: list[dict[str, Cell]] = [
            {
                "value" if self.sign is None else "allowance": Quantity(at, self.variation.unit),
                "pf": Probability(each.pf.value),
                "cost": each.cost.value,
                **amount_cells("risk", each.risk),
                **amount_cells("total", each.total),
                **({"meets": at in self.held} if self.lightest else {}),
            }
            for at, each in points.items()
        ]
        return Table(name, caption, list(rows[0]), [list(row.values()) for row in rows])
