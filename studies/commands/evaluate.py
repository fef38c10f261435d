"""`evaluate`: a calculation sheet with every input at its median, and the code check beside it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from ...reliability.problem import UndefinedMargin
from ..checks.binding import BoundCheck, bind, input_warnings
from ..checks.case import Case
from ..display.blocks import Block, Cell, Quantity, Section, Table
from ..out_folder import reserve_out
from ..routes.place import has_route
from ..seabed.code_check import CodeCheck, Place, governing, places, route_warnings, worst_of
from ..seabed.tables import code_blocks, steps
from ..study.inputs import Derived
from ..study.load import Source, load
from ..study.named_files import input_files
from ..study.study import Study
from .result import Result, command

if TYPE_CHECKING:
    from .cases import CasesResult


@dataclass(frozen=True)
class Sheet:
    """One check at the medians."""

    margin: float
    utilisation: float | None
    details: Mapping[str, Any]
    bound: BoundCheck = field(repr=False, compare=False)

    @cached_property
    def blocks(self) -> list[Block]:
        name, case = self.bound.request.name, self.bound.at_medians.case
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
    """`code` has the code checks at the load cases, at each section of a route or at the one place."""

    kind = "evaluate"
    inputs: Mapping[str, float]
    checks: Mapping[str, Sheet]
    study: Study = field(repr=False, compare=False)
    code: Sequence[Place] = field(default=(), kw_only=True, repr=False, compare=False)

    def fields(self) -> dict[str, Any]:
        checks = {
            name: {"margin": sheet.margin, "utilisation": sheet.utilisation, "details": sheet.details}
            for name, sheet in self.checks.items()
        }
        if not self.code:
            return {"inputs": self.inputs, "checks": checks}
        for name, worst in self._worst.items():
            checks[name] |= beside_medians(worst)
        made = [each.to_dict() for each in governing(self.code).made]
        return {"inputs": self.inputs, "checks": checks, "code_checks": made}

    @property
    def _worst(self) -> dict[str, CodeCheck]:
        made = [each for place in self.code for each in place.made]
        return {name: worst_of(made, name) for name in dict.fromkeys(each.check for each in made)}

    def sections(self) -> list[Section]:
        details = [block for sheet in self.checks.values() for block in sheet.blocks]
        sections = [Section("Calculation sheet", [self._margins(), *details])]
        if self.code:
            _, where, made = governing(self.code)
            sections.append(Section("The code check", [*code_blocks(made, where), *steps(made)]))
        return [*sections, inputs_section(self.study, self.inputs)]

    def _margins(self) -> Table:
        caption, columns = (
            "Every input is at its median. A negative margin is failure.",
            ["check", "margin", "utilisation"],
        )
        rows: dict[str, list[Cell]] = {
            name: [name, Quantity(sheet.margin, sheet.bound.check.unit), sheet.utilisation]
            for name, sheet in self.checks.items()
        }
        if worst := self._worst:
            caption = (
                "Margin and utilisation are for a median year, with every input at its median, and are not "
                "the code's result. That is at the load cases. A negative margin is failure."
            )
            columns += ["at the load cases", "code"]
            for name, row in rows.items():
                row += [worst[name].utilisation, worst[name].verdict] if name in worst else [None, None]
        return Table("evaluate", caption, columns, list(rows.values()))


def beside_medians(worst: CodeCheck) -> dict[str, Any]:
    """The fields that keep a code check's utilisation at the medians from being read as the code's."""
    code = {"utilisation": worst.utilisation, "flotation": worst.flotation, "verdict": worst.verdict}
    return {"utilisation_at": "medians", "load_cases": code}


def inputs_section(study: Study, medians: Mapping[str, float]) -> Section:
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
    return Section("Inputs", blocks)


@overload
def evaluate(
    study: Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    table: None = None,
    out: str | os.PathLike[str] | None = None,
) -> EvaluateResult: ...
@overload
def evaluate(
    study: Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    table: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
) -> "CasesResult": ...
@command
def evaluate(
    study: Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    table: str | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Result:
    """Each check's margin and intermediate values, with every input at its median.

    A code check is also made at its load cases.
    With `table`, a CSV or xlsx file whose columns are input paths, each check's margin for each row.
    """
    loaded = load(study, overrides)
    reserve_out(input_files(loaded), "evaluate" if table is None else "evaluate-margins")
    if table is not None:
        from .cases import evaluate_cases

        return evaluate_cases(loaded, table)
    if has_route(loaded):
        from ..routes.evaluate import evaluate_route

        return with_code_checks(evaluate_route(loaded), loaded)
    return with_code_checks(at_medians(loaded), loaded)


def with_code_checks(sheet: EvaluateResult, study: Study) -> EvaluateResult:
    found = places(study)
    return replace(sheet, code=found, warnings=(*sheet.warnings, *route_warnings(found)))


def at_medians(loaded: Study) -> EvaluateResult:
    """For a study with no route."""
    checks = bind(loaded)
    warnings = input_warnings(list(checks.values()))
    sheets = {name: _sheet(check) for name, check in checks.items()}
    for name, check in checks.items():
        flags = check.at_medians.case.explanation.flags
        warnings += [
            f"{name}: at the medians, this is a case of {label}." for label in flags if flags[label].any()
        ]
    used = {path: value for check in checks.values() for path, value in check.at_medians.case.read.items()}
    return EvaluateResult(_inputs(loaded, used), sheets, loaded, warnings=tuple(warnings))


def _sheet(check: BoundCheck) -> Sheet:
    outcome = check.at_medians
    if np.isnan(outcome.margin).any():
        shown = ", ".join(f"{path} = {_scalar(value):.6g}" for path, value in outcome.case.read.items())
        raise UndefinedMargin(
            f"{check.study.origin}: {check.request.name}: the margin is not a number (NaN) at {shown}. "
            "Mend the formula or these inputs."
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
    return {path: _scalar(case[path]) for path in shown}


def _scalar(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.item() if value.size == 1 else value.tolist()
    return value


def _cell(value: Any, unit: str) -> Cell:
    if isinstance(value, bool | str | None):
        return value
    return Quantity(value, unit) if isinstance(value, int | float) else str(value)
