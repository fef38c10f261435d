"""`evaluate` on a route: every section at the medians, and the full sheet of the most loaded one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..commands.evaluate import EvaluateResult, at_medians, beside_medians
from ..display.blocks import Cell, Quantity, Table
from ..display.blocks import Section as Shown
from ..seabed.code_check import code_names, worst_of
from ..study.study import Study
from . import limits
from .place import representative
from .result import limit_table
from .route import Route, Section


@dataclass(frozen=True)
class RouteSheet(EvaluateResult):
    """`inputs` and `checks` are those of the section at `kp`."""

    kp: float
    route: Sequence[Section] = field(repr=False, compare=False)
    limits: Mapping[str, Mapping[str, limits.Limit]]

    def fields(self) -> dict[str, Any]:
        found = super().fields()
        for name, check in found["checks"].items():
            check["limiting_depth"] = {kind: vars(limit) for kind, limit in self.limits[name].items()}
        sections: list[dict[str, Any]] = [
            {"kp": each.row.kp, "name": each.row.name, "depth": each.depth, "checks": _outcomes(each)}
            for each in self.route
        ]
        for section, place in zip(sections, self.code, strict=False):
            for name in code_names(self.study):
                section["checks"][name] |= beside_medians(worst_of(place.made, name))
        return {**found, "kp": self.kp, "sections": sections}

    def sections(self) -> list[Shown]:
        columns = [f"{name} {part}" for name in self.checks for part in ("margin", "utilisation")]
        coded = code_names(self.study)
        columns += [f"{name} {part}" for name in coded for part in ("at the load cases", "code")]
        rows = []
        for index, section in enumerate(self.route):
            row: list[Cell] = [Quantity(section.row.kp, "km"), Quantity(section.depth, "m")]
            for name, outcome in _outcomes(section).items():
                row += [Quantity(outcome["margin"], section.checks[name].check.unit), outcome["utilisation"]]
            for worst in (worst_of(self.code[index].made, name) for name in coded):
                row += [worst.utilisation, worst.verdict]
            rows.append(row)
        caption = f"Each section at the medians{', and its code check at the load cases' * bool(coded)}."
        table = Table("sections", caption, ("KP", "depth", *columns), rows)
        return [*super().sections(), Shown("Along the route", [table, limit_table(self.limits)])]


def evaluate_route(study: Study) -> RouteSheet:
    route, sheet = Route(study), at_medians(representative(study).study)
    return RouteSheet(
        sheet.inputs,
        sheet.checks,
        sheet.study,
        route.worst_at_medians.row.kp,
        route.sections,
        {name: {"deterministic": limits.at_medians(route, name)} for name in study.checks},
        warnings=tuple(dict.fromkeys([*sheet.warnings, *route.warnings()])),
    )


def _outcomes(section: Section) -> dict[str, dict[str, Any]]:
    outcomes = {name: check.at_medians for name, check in section.checks.items()}
    return {
        name: {"margin": np.asarray(each.margin).item(), "utilisation": np.asarray(each.utilisation).item()}
        for name, each in outcomes.items()
    }
