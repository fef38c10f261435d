"""`evaluate`: every section at the medians, and the full sheet of the most loaded one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...display.blocks import Cell, Quantity, ReportSection, Table
from ...study.scenario import Route, Scenario
from ..code.code_check import check_sections, code_checks, code_names, code_warnings, worst_by_check
from ..limit_states import limit_states, median_warnings, most_loaded, single_section_warnings
from ..probability import limiting_depth
from ..probability.route_result import limit_table
from ..screening import screened
from .medians import EvaluateResult, at_medians, beside_medians


@dataclass(frozen=True)
class RouteSheet(EvaluateResult):
    """`inputs` and `checks` are those of the section at `kp`."""

    kp: float
    route: Sequence[Scenario] = field(repr=False, compare=False)
    limits: Mapping[str, Mapping[str, limiting_depth.Limit]]

    def fields(self) -> dict[str, Any]:
        fields = super().fields()
        for name, check in fields["checks"].items():
            check["limiting_depth"] = {kind: vars(limit) for kind, limit in self.limits[name].items()}
        sections = [
            {"kp": each.kp, "name": each.name, "depth": each.depth, "checks": _outcomes(each)}
            for each in self.route
        ]
        return {**fields, "kp": self.kp, "sections": sections}

    def sections(self) -> list[ReportSection]:
        columns = [f"{name} {part}" for name in self.checks for part in ("margin", "utilisation")]
        coded = code_names(self.study)
        columns += [f"{name} {part}" for name in coded for part in ("at the load cases", "code")]
        rows = []
        for section in self.route:
            row: list[Cell] = [Quantity(section.kp or 0.0, "km"), Quantity(section.depth, "m")]
            for name, outcome in _outcomes(section).items():
                unit = self.checks[name].bound.check.unit
                row += [Quantity(outcome["margin"], unit), outcome["utilisation"]]
            for worst in worst_by_check(code_checks(section)).values():
                row += [worst.utilisation, worst.verdict]
            rows.append(row)
        caption = f"Each section at the medians{', and its code check at the load cases' * bool(coded)}."
        table = Table("sections", caption, ("KP", "depth", *columns), rows)
        return [*super().sections(), ReportSection("Along the route", [table, limit_table(self.limits)])]


def evaluate_route(route: Route) -> EvaluateResult:
    route = screened(route)
    section, code = most_loaded(route.sections), check_sections(route.sections)
    sheet = at_medians(section)
    warnings = [*single_section_warnings(route, section), *median_warnings(route), *sheet.warnings]
    sheet = replace(sheet, code=code, warnings=tuple(dict.fromkeys([*warnings, *code_warnings(code)])))
    if section.kp is None:
        return sheet
    limits = {name: {"deterministic": limiting_depth.at_medians(route, name)} for name in route.study.checks}
    return RouteSheet(**vars(sheet), kp=section.kp, route=route.sections, limits=limits)


def _outcomes(section: Scenario) -> dict[str, dict[str, Any]]:
    outcomes: dict[str, dict[str, Any]] = {}
    for name, check in limit_states(section).checks.items():
        margin, utilisation = (
            np.asarray(each).item() for each in (check.at_medians.margin, check.at_medians.utilisation)
        )
        outcomes[name] = {"margin": margin, "utilisation": utilisation}
    for name, worst in worst_by_check(code_checks(section)).items():
        outcomes[name] |= beside_medians(worst)
    return outcomes
