"""What `design` and `sweep` return."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ....reliability.curves.crossings import Crossing
from ...display.blocks import Block, Cell, Interval, Quantity, ReportSection, Table, Text
from ...display.result import Result
from ..code.tables import code_blocks
from ..conditions import in_condition
from ..probability.results import CheckResult
from ..probability.run_result import RunResult
from ..probability.tables import probability_tables
from .curve import Curve, side_by_side
from .governing import Governing, governing_text

_BAND = "with its 95% interval. A triangle marks a pf below the axis."


@dataclass(frozen=True)
class CurveResult(Result):
    """In a report, `notes` stand beside the curve in place of warnings, and `where` is on a route.

    With conditions, `curves` has each one's, and `curve` is the governing one's.
    """

    curve: Curve = field(repr=False)
    notes: tuple[str, ...] | None = field(default=None, kw_only=True, repr=False)
    where: str = field(default="", kw_only=True, repr=False)
    curves: Mapping[str, Curve] = field(default_factory=dict, kw_only=True, repr=False)

    @cached_property
    def drawn(self) -> Curve:
        return side_by_side(self.curves) if self.curves else self.curve

    def _table(self, name: str, caption: str) -> Table:
        brief = self.notes is not None and len(self.drawn.lines) > 1
        return self.drawn.grid(name, caption) if brief else self.drawn.table(name, caption)

    def _section(self, title: str, blocks: Iterable[Block]) -> list[ReportSection]:
        notes = (Text(note, "warning") for note in self.notes or ())
        return [ReportSection(title, [*blocks, *self.drawn.code_tables(), *notes])]


@dataclass(frozen=True)
class SweepResult(CurveResult):
    """`points` has a result like that of `run` for each value, in SI.

    `conditions` has each condition's own sweep, and the other fields are the `governing` one's.
    """

    kind = "sweep"
    conditions: Mapping[str, "SweepResult"] = field(default_factory=dict, kw_only=True, repr=False)
    governing: str | None = field(default=None, kw_only=True)

    @property
    def points(self) -> Mapping[float, RunResult]:
        return self.curve.points

    def fields(self) -> dict[str, Any]:
        seed = next(iter(self.points.values())).seed
        own = {name: {**each.fields(), "warnings": each.warnings} for name, each in self.conditions.items()}
        phases = {"governing": self.governing, "conditions": own} if own else {}
        return {"seed": seed, "conditional": self.curve.conditional, **self.curve.fields(), **phases}

    def sections(self) -> list[ReportSection]:
        path, held = self.curve.variation.path, self.curve.conditional
        what = (f"pf given each value of {path}" if held else f"pf against {path}") + self.where
        blocks: list[Block] = [self.drawn.plot(f"{what}, {_BAND}"), self._table("sweep", f"{what}.")]
        return self._section("Fragility curve" if held else "Sweep", blocks)


@dataclass(frozen=True)
class DesignResult(CurveResult):
    """`value` and `interval` are those of the lowest of `crossings`, and None if the range holds none.

    `checks` and `system` are at `checked_at`: the value, or else where they are nearest the other verdict.
    `alone` has each check's own lowest crossing. `governing` names the check and the criterion that set
    the value. With conditions, `conditions` has each one's results at `checked_at`, of which `run` is the
    governing one's, and `in_condition` has each one's own lowest crossing.
    """

    kind = "design"
    crossings: Sequence[Crossing]
    checked_at: float
    run: RunResult = field(repr=False)
    alone: Mapping[str, Crossing | None] = field(repr=False)
    governing: Governing
    conditions: Mapping[str, RunResult] = field(default_factory=dict, kw_only=True, repr=False)
    in_condition: Mapping[str, Crossing | None] = field(default_factory=dict, kw_only=True, repr=False)

    @property
    def vary(self) -> str:
        return self.curve.variation.path

    @property
    def value(self) -> float | None:
        return self.crossings[0].value if self.crossings else None

    @property
    def required(self) -> float | None:
        return self.crossings[0].required if self.crossings else None

    @property
    def interval(self) -> tuple[float, float] | None:
        return self.crossings[0].interval if self.crossings else None

    @property
    def by_check(self) -> dict[str, float | None]:
        return {name: crossing.value if crossing else None for name, crossing in self.alone.items()}

    @property
    def checks(self) -> Mapping[str, CheckResult]:
        return self.run.checks

    @property
    def system(self) -> CheckResult | None:
        return self.run.system

    @property
    def by_condition(self) -> dict[str, float | None]:
        return {name: crossing.value if crossing else None for name, crossing in self.in_condition.items()}

    @property
    def _runs(self) -> Mapping[str, RunResult]:
        return self.conditions or {"": self.run}

    @property
    def _has_code(self) -> bool:
        return any(run.code_checks for run in self._runs.values())

    def fields(self) -> dict[str, Any]:
        own = {
            name: {**run.fields(), "points": self.curves[name].fields()["points"], "warnings": run.warnings}
            for name, run in self.conditions.items()
        }
        return {
            "value": self.value,
            "required": self.required,
            "interval": self.interval,
            "step": self.curve.variation.step,
            "crossings": [vars(crossing) for crossing in self.crossings],
            "by_check": self.by_check,
            "governing": self.governing,
            "checked_at": self.checked_at,
            **self.run.fields(),
            **self.curve.fields(),
            **({"by_condition": self.by_condition, "conditions": own} if own else {}),
        }

    def verdicts(self) -> Iterable[str | None]:
        """A report judges the study as it is, and not as it could be."""
        return [each for run in self._runs.values() for each in run.verdicts()] if self.notes is None else ()

    def sections(self) -> list[ReportSection]:
        variation = self.curve.variation
        rows = [self._row(None, crossing) for crossing in self.crossings] or [self._row(None, None)]
        if len(self.alone) > 1:
            rows += [self._row(name, crossing) for name, crossing in self.alone.items()]
        if len(self.in_condition) > 1:
            rows += [self._row(None, crossing, name) for name, crossing in self.in_condition.items()]
        met, limit = "the targets", "pf equals its target"
        if self._has_code:
            met, limit = f"{met} and the code", f"{limit}, or a utilisation 1,"
        caption = (
            f"The {variation.path} that meets {met}. {limit} at the required value; "
            f"the value is the safe end of the interval{', rounded to the step' if variation.step else ''}."
        )
        columns = ("to meet", "value", "met", "required", "95% interval")
        blocks: list[Block] = [Table("design", caption, columns, rows)]
        if not self.crossings:
            blocks.append(Text("The range holds no value at which the verdict changes."))
        lead = "Governed by" if self.crossings else "The most critical is"
        blocks.append(Text(f"{lead} {governing_text(self.governing)}."))
        at = f"{variation.path} at {variation.text(self.checked_at, figures=5)}"
        for name, run in self._runs.items():
            where = f" in {name}" * bool(name)
            own = code_blocks(run.code_checks, f"{where}, with {at}")
            own += probability_tables("checks", f"With {at}{where}.", run.rows) if run.rows else ()
            own = [each for each in own if each not in blocks]
            blocks += in_condition(name, [ReportSection("", own)])[0].blocks if name else own
        if self.drawn.lines:
            answers = [each.value for each in self.crossings]
            blocks.append(self.drawn.plot(f"pf across the range, {_BAND}", answers))
            blocks.append(self._table("curve", "pf across the range."))
        return self._section("Design to the target", blocks)

    def met_throughout(self, name: str | None = None, condition: str | None = None) -> bool:
        """Whether one check, or every one, meets its targets at all the values that were tried."""
        curves = [curve for own, curve in self.curves.items() if condition in (None, own)] or [self.curve]
        points = [point for curve in curves for point in curve.points.values()]
        results = (result for point in points for own, result in point.rows.items() if name in (None, own))
        made = (each for point in points for each in point.code_checks if name in (None, each.check))
        verdicts = {verdict for result in results for verdict in result.verdicts()}
        return verdicts <= {None, "meets"} and all(each.passes for each in made)

    def _row(self, name: str | None, crossing: Crossing | None, condition: str | None = None) -> list[Cell]:
        alone = name or condition
        label = f"{alone} alone" if alone else f"every target{' and the code' * self._has_code}"
        if crossing is None:
            return [
                label,
                None,
                "throughout" if self.met_throughout(name, condition) else "no answer",
                None,
                None,
            ]
        unit, side = self.curve.variation.unit, "above" if crossing.meets_above else "below"
        value, required = Quantity(crossing.value, unit), Quantity(crossing.required, unit)
        return [label, value, side, required, Interval(*crossing.interval, unit)]
