"""`evaluate`: every section at the medians, and the full sheet of the most loaded one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...display.blocks import Cell, Quantity, ReportSection, Table
from ...loading.route import section_inputs
from ...study.levels import DEPTH
from ...study.scenario import Route, Scenario
from ..code.code_check import (
    broken_checks,
    check_sections,
    code_checks,
    code_names,
    code_warnings,
    worst_by_check,
)
from ..limit_states import (
    limit_states,
    median_warnings,
    most_loaded,
    section_status,
    single_section_warnings,
    status,
)
from ..probability import limiting_depth
from ..probability.places import left_out_stretches, left_out_tables, place_columns, place_fields
from ..probability.route_result import limit_table
from ..screening import screened
from .by_kp import inputs_by_kp
from .medians import EvaluateResult, at_medians, beside_medians


@dataclass(frozen=True)
class SectionSheet(EvaluateResult):
    """`checks` are those that apply to the `section`. The others are shown by their status."""

    section: Scenario = field(repr=False, compare=False)

    @property
    def statuses(self) -> dict[str, str]:
        return {name: why for name in self.study.checks if (why := status(self.section, name))}

    def fields(self) -> dict[str, Any]:
        fields = super().fields()
        left_out = {name: {**_outcomes(self.section)[name], "details": {}} for name in self.statuses}
        every = fields["checks"] | left_out
        return {**fields, "checks": {name: every[name] for name in self.study.checks}}

    def sections(self) -> list[ReportSection]:
        sheet, *rest = super().sections()
        if rows := list(self.statuses.items()):
            table = Table("left-out", "These checks are left out.", ("check", "status"), rows)
            sheet = replace(sheet, blocks=[*sheet.blocks[: bool(self.checks)], table, *sheet.blocks[1:]])
        return [sheet, *rest]


@dataclass(frozen=True)
class RouteSheet(SectionSheet):
    """`inputs` and `checks` are those of the section at `kp`."""

    kp: float
    route: Sequence[Scenario] = field(repr=False, compare=False)
    limits: Mapping[str, Mapping[str, limiting_depth.Limit]]

    def fields(self) -> dict[str, Any]:
        fields, statuses = super().fields(), list(map(section_status, self.route))
        for name, check in fields["checks"].items():
            check["limiting_depth"] = {kind: vars(limit) for kind, limit in self.limits[name].items()}
        sections = [
            {**place_fields(each), "status": why, "inputs": section_inputs(each), "checks": _outcomes(each)}
            for each, why in zip(self.route, statuses, strict=True)
        ]
        stretches = left_out_stretches(self.route, statuses)
        return {**fields, "kp": self.kp, "left_out": stretches, "sections": sections}

    def sections(self) -> list[ReportSection]:
        stretches = left_out_stretches(self.route, list(map(section_status, self.route)))
        tables = [self._section_table(), *left_out_tables(stretches), limit_table(self.limits)]
        return [*super().sections(), ReportSection("Along the route", tables), self.inputs_by_kp()]

    def inputs_by_kp(self) -> ReportSection:
        return ReportSection("Inputs by KP", [inputs_by_kp(self.route)])

    def _section_table(self) -> Table:
        columns, rows = place_columns(self.route, list(map(section_status, self.route)))
        checks, coded = self.study.checks, code_names(self.study)
        columns += [f"{name} {part}" for name in checks for part in ("margin", "utilisation")]
        columns += [
            f"{name} {part}" for name in coded for part in ("at the load cases", "water depth", "code")
        ]
        for row, section in zip(rows, self.route, strict=True):
            for name, outcome in _outcomes(section).items():
                margin = outcome["margin"]
                row += [None if margin is None else Quantity(margin, checks[name].check.unit)]
                row += [outcome["utilisation"]]
            row += [cell for name in coded for cell in _code_cells(section, name)]
        caption = f"Each section at the medians{', and its code check at the load cases' * bool(coded)}."
        return Table("sections", caption, columns, rows)


def evaluate_route(route: Route, section: Scenario | None = None) -> SectionSheet:
    """The full sheet is of `section`, or else of the most loaded."""
    route = screened(route)
    section, code = section or most_loaded(route.sections), check_sections(route.sections)
    sheet = at_medians(section)
    warnings = [*single_section_warnings(route, section), *median_warnings(route), *sheet.warnings]
    sheet = replace(
        sheet,
        inputs={path: _within_a_turn(path, value) for path, value in sheet.inputs.items()},
        checks={name: sheet.checks[name] for name in limit_states(section).applied},
        code=code,
        broken=broken_checks(route.sections),
        warnings=tuple(dict.fromkeys([*warnings, *code_warnings(code)])),
    )
    if section.kp is None:
        return SectionSheet(**vars(sheet), section=section)
    limits = {
        name: {"deterministic": limiting_depth.deterministic(route, name)} for name in route.study.checks
    }
    return RouteSheet(**vars(sheet), section=section, kp=section.kp, route=route.sections, limits=limits)


def _within_a_turn(path: str, value: float) -> float:
    """An angle between two bearings comes out as 405° where it is 45°."""
    return value % 360 if path in ("waves.angle", "current.angle") and not -180 <= value <= 360 else value


def _code_cells(section: Scenario, name: str) -> list[Cell]:
    if (worst := worst_by_check(code_checks(section)).get(name)) is None:
        return [None, None, None]
    depth = Quantity(worst.inputs[DEPTH], "m") if DEPTH in worst.inputs else None
    return [worst.utilisation, depth, worst.verdict]


def _outcomes(section: Scenario) -> dict[str, dict[str, Any]]:
    outcomes: dict[str, dict[str, Any]] = {}
    for name, check in limit_states(section).checks.items():
        if check.left_out:
            outcomes[name] = {"margin": None, "utilisation": None, "status": status(section, name)}
            if check.check.code_check:
                code = dict.fromkeys(("utilisation", "flotation", "verdict"))
                outcomes[name] |= {"utilisation_at": "medians", "load_cases": code}
            continue
        margin, utilisation = (
            np.asarray(each).item() for each in (check.at_medians.margin, check.at_medians.utilisation)
        )
        outcomes[name] = {"margin": margin, "utilisation": utilisation}
    for name, worst in worst_by_check(code_checks(section)).items():
        outcomes[name] |= beside_medians(worst)
    return outcomes
