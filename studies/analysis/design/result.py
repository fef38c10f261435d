"""What `design` and `sweep` return."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ....reliability.curves.crossings import Crossing
from ...display.blocks import Block, Cell, Interval, Quantity, ReportSection, Table, Text
from ...display.result import Result
from ..code.tables import code_blocks
from ..probability.results import CheckResult
from ..probability.run_result import RunResult
from ..probability.tables import probability_tables
from .code import Governing, code_tables, governing_text
from .curve import Curve

_BAND = "with its 95% interval. A triangle marks a pf below the axis."


@dataclass(frozen=True)
class CurveResult(Result):
    """In a report, `notes` stand beside the curve in place of warnings, and `where` is on a route."""

    curve: Curve = field(repr=False)
    notes: tuple[str, ...] | None = field(default=None, kw_only=True, repr=False)
    where: str = field(default="", kw_only=True, repr=False)

    def _table(self, name: str, caption: str) -> Table:
        brief = self.notes is not None and len(self.curve.lines) > 1
        return self.curve.grid(name, caption) if brief else self.curve.table(name, caption)

    def _section(self, title: str, blocks: Iterable[Block]) -> list[ReportSection]:
        notes = (Text(note, "warning") for note in self.notes or ())
        return [ReportSection(title, [*blocks, *code_tables(self.curve), *notes])]


@dataclass(frozen=True)
class SweepResult(CurveResult):
    """`points` has a result like that of `run` for each value, in SI."""

    kind = "sweep"

    @property
    def points(self) -> Mapping[float, RunResult]:
        return self.curve.points

    def fields(self) -> dict[str, Any]:
        seed = next(iter(self.points.values())).seed
        return {"seed": seed, "conditional": self.curve.conditional, **self.curve.fields()}

    def sections(self) -> list[ReportSection]:
        path, held = self.curve.variation.path, self.curve.conditional
        what = (f"pf given each value of {path}" if held else f"pf against {path}") + self.where
        blocks: list[Block] = [self.curve.plot(f"{what}, {_BAND}"), self._table("sweep", f"{what}.")]
        return self._section("Fragility curve" if held else "Sweep", blocks)


@dataclass(frozen=True)
class DesignResult(CurveResult):
    """`value` and `interval` are those of the lowest of `crossings`, and None if the range holds none.

    `checks` and `system` are at `checked_at`: the value, or else where they are nearest the other verdict.
    `alone` has each check's own lowest crossing. `governing` names the check and the criterion that set
    the value.
    """

    kind = "design"
    crossings: Sequence[Crossing]
    checked_at: float
    run: RunResult = field(repr=False)
    alone: Mapping[str, Crossing | None] = field(repr=False)
    governing: Governing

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

    def fields(self) -> dict[str, Any]:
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
        }

    def verdicts(self) -> Iterable[str | None]:
        """A report judges the study as it is, and not as it could be."""
        return self.run.verdicts() if self.notes is None else ()

    def sections(self) -> list[ReportSection]:
        variation = self.curve.variation
        rows = [self._row(None, crossing) for crossing in self.crossings] or [self._row(None, None)]
        if len(self.alone) > 1:
            rows += [self._row(name, crossing) for name, crossing in self.alone.items()]
        met, limit = "the targets", "pf equals its target"
        if self.run.code_checks:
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
        blocks += code_blocks(self.run.code_checks, f", with {at}")
        blocks += probability_tables("checks", f"With {at}.", self.run.rows)
        if self.curve.lines:
            answers = [each.value for each in self.crossings]
            blocks.append(self.curve.plot(f"pf across the range, {_BAND}", answers))
            blocks.append(self._table("curve", "pf across the range."))
        return self._section("Design to the target", blocks)

    def met_throughout(self, name: str | None = None) -> bool:
        """Whether one check, or every one, meets its targets at all the values that were tried."""
        results = (r for p in self.curve.points.values() for own, r in p.rows.items() if name in (None, own))
        made = (
            each for p in self.curve.points.values() for each in p.code_checks if name in (None, each.check)
        )
        verdicts = {verdict for result in results for verdict in result.verdicts()}
        return verdicts <= {None, "meets"} and all(each.passes for each in made)

    def _row(self, name: str | None, crossing: Crossing | None) -> list[Cell]:
        label = f"{name} alone" if name else f"every target{' and the code' * bool(self.run.code_checks)}"
        if crossing is None:
            return [label, None, "throughout" if self.met_throughout(name) else "no answer", None, None]
        unit, side = self.curve.variation.unit, "above" if crossing.meets_above else "below"
        value, required = Quantity(crossing.value, unit), Quantity(crossing.required, unit)
        return [label, value, side, required, Interval(*crossing.interval, unit)]
