"""A calculation sheet with every input at its median, and the code check beside it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ....reliability.problem import UndefinedMargin
from ...checks.binding import BoundCheck
from ...checks.case import Case
from ...display.blocks import Block, Cell, Quantity, ReportSection, Table
from ...display.result import Result
from ...study.inputs import Derived
from ...study.scenario import Scenario
from ...study.study import Study
from ..code.code_check import CodeCheck, governing, verdict_of, worst_by_check
from ..code.tables import code_blocks, code_fields, steps
from ..limit_states import limit_states
from ..weights import weight_fields, weight_table


@dataclass(frozen=True)
class Sheet:
    """One check at the medians."""

    margin: float
    utilisation: float | None
    details: Mapping[str, Any]
    bound: BoundCheck = field(repr=False, compare=False)

    @cached_property
    def blocks(self) -> list[Block]:
        name, case = self.bound.spec.name, self.bound.at_medians.case
        rows = [
            (key.replace("_", " "), _cell(self.details[key], unit))
            for key, (_, unit) in case.explanation.details.items()
        ]
        blocks: list[Block] = (
            [Table(f"details-{name}", f"Steps of {name}", ("quantity", "value"), rows)] if rows else []
        )
        if self.bound.check.illustrate:
            blocks += self.bound.check.illustrate(case)
        return blocks


@dataclass(frozen=True)
class EvaluateResult(Result):
    """`code` has the code checks at the load cases, at each section of a route or at the one place.

    `broken` are the checks that fail where the waves break, whatever their highest utilisation elsewhere.
    """

    kind = "evaluate"
    inputs: Mapping[str, float]
    checks: Mapping[str, Sheet]
    study: Study = field(repr=False, compare=False)
    code: Sequence[CodeCheck] = field(default=(), kw_only=True, repr=False, compare=False)
    broken: Collection[str] = field(default=(), kw_only=True, repr=False)

    def fields(self) -> dict[str, Any]:
        checks = {
            name: {"margin": sheet.margin, "utilisation": sheet.utilisation, "details": sheet.details}
            for name, sheet in self.checks.items()
        }
        for name, worst in worst_by_check(self.code).items():
            checks[name] |= beside_medians(worst, self.broken)
        weights = {"weights": weight_fields(self._weighed)} if self._weighed else {}
        return {"inputs": self.inputs, "checks": checks, **weights, **code_fields(governing(self.code))}

    @property
    def _weighed(self) -> Case | None:
        """The case of the first check that weighs the pipe."""
        cases = (sheet.bound.at_medians.case for sheet in self.checks.values())
        return next((case for case in cases if "specific_gravity" in case.explanation.details), None)

    def sections(self) -> list[ReportSection]:
        details = [block for sheet in self.checks.values() for block in sheet.blocks]
        weights = [weight_table(self._weighed, ", with every input at its median")] if self._weighed else []
        sections = [ReportSection("Calculation sheet", [self._margins(), *weights, *details])]
        if made := governing(self.code):
            sections.append(ReportSection("The code check", [*code_blocks(made), *steps(made)]))
        return [*sections, inputs_section(self.study, self.inputs)]

    def _margins(self) -> Table:
        caption = "Every input is at its median. A negative margin is failure."
        columns = ["check", "margin", "utilisation"]
        rows: dict[str, list[Cell]] = {
            name: [name, Quantity(sheet.margin, sheet.bound.check.unit), sheet.utilisation]
            for name, sheet in self.checks.items()
        }
        if worst := worst_by_check(self.code):
            caption = (
                "Margin and utilisation are for a median year, with every input at its median, and are not "
                "the code's result. That is at the load cases. A negative margin is failure."
            )
            columns += ["at the load cases", "code"]
            for name, row in rows.items():
                row += (
                    [worst[name].utilisation, verdict_of(worst[name], self.broken)]
                    if name in worst
                    else [None, None]
                )
        return Table("evaluate", caption, columns, list(rows.values()))


def beside_medians(worst: CodeCheck, broken: Collection[str] = ()) -> dict[str, Any]:
    """The fields that keep a code check's utilisation at the medians from being read as the code's."""
    code = {
        "utilisation": worst.utilisation,
        "flotation": worst.flotation,
        "verdict": verdict_of(worst, broken),
    }
    return {"utilisation_at": "medians", "load_cases": code}


def inputs_section(study: Study, medians: Mapping[str, float]) -> ReportSection:
    rows = []
    for path, value in medians.items():
        item = study.inputs[path]
        given = item.description + (", yearly" if getattr(item, "yearly", False) else "")
        default = "default" if path in study.keys and path not in study.given else ""
        rows.append((path, Quantity(value, item.unit), given, item.source or default))
    blocks = [Table("inputs", "", ("input", "median", "given as", "source"), rows)]
    if study.correlations:
        pairs = [(*pair, value) for pair, value in study.correlations.items()]
        blocks.append(Table("correlations", "", ("input", "with", "correlation"), pairs))
    return ReportSection("Inputs", blocks)


def at_medians(section: Scenario) -> EvaluateResult:
    checks = limit_states(section).checks
    warnings = [
        f"{name}: at the medians, this is a case of {label}."
        for name, check in checks.items()
        for label, where in check.at_medians.case.explanation.flags.items()
        if where.any()
    ]
    sheets = {name: _sheet(check) for name, check in checks.items()}
    used = {path: value for check in checks.values() for path, value in check.at_medians.case.read.items()}
    return EvaluateResult(_inputs(section.study, used), sheets, section.study, warnings=tuple(warnings))


def _sheet(check: BoundCheck) -> Sheet:
    outcome = check.at_medians
    if np.isnan(outcome.margin).any():
        shown = ", ".join(f"{path} = {_scalar(value):.6g}" for path, value in outcome.case.read.items())
        raise UndefinedMargin(
            f"{check.study.origin}: {check.spec.name}: the margin is not a number (NaN) at {shown}. "
            "Correct the formula or these inputs."
        )
    details = {name: _scalar(value) for name, (value, _) in outcome.case.explanation.details.items()}
    return Sheet(_scalar(outcome.margin), _scalar(outcome.utilisation), details, check)


def _inputs(study: Study, used: Mapping[str, Any]) -> dict[str, float]:
    """What the checks read and what the user gave; a default that nothing reads would only mislead."""
    case = Case(study, study.system, used)
    shown = (
        path
        for path, item in study.inputs.items()
        if path in used
        or (path in study.given and (not isinstance(item, Derived) or study.inputs.keys() >= set(item.needs)))
    )
    medians = {path: _scalar(case[path]) for path in shown}
    return {
        path: study.keys[path].shown(value) if path in study.keys else value
        for path, value in medians.items()
    }


def _scalar(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.item() if value.size == 1 else value.tolist()
    return value


def _cell(value: Any, unit: str) -> Cell:
    if isinstance(value, bool | str | None):
        return value
    return Quantity(value, unit) if isinstance(value, int | float) else str(value)
