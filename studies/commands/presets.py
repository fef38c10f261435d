"""`presets`: coefficients from the literature, with their evidence."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...models.coefficients.brater_wallace import REGRESSIONS
from ...models.coefficients.evidence import PRESETS
from ...models.coefficients.preset import Preset
from ..checks.presets.form import QUANTITY_AT, describe, find_preset, point_count, spread_origin
from ..display.blocks import Block, ReportSection, Table, Text
from ..display.result import Result
from .command import command


@dataclass(frozen=True)
class PresetsResult(Result):
    kind = "presets"
    presets: Mapping[str, Preset]

    def fields(self) -> dict[str, Any]:
        return {"presets": {name: _fields(preset) for name, preset in self.presets.items()}}

    def sections(self) -> list[ReportSection]:
        rows = [
            (name, preset.use, describe(preset), spread_origin(preset), point_count(preset))
            for name, preset in self.presets.items()
        ]
        name, first = next(iter(self.presets.items()))
        table, key = next(path for path, kind in QUANTITY_AT.items() if kind == first.quantity).split(".")
        listing: list[Block] = [
            Table("presets", "", ("preset", "for", "distribution", "spread", "points"), rows),
            Text(f'[{table}]\n{key} = {{ preset = "{name}" }}', "code"),
        ]
        evidence = [Text(f"{name}: {citation(preset)}") for name, preset in self.presets.items()]
        return [ReportSection("Presets", listing), ReportSection("Evidence", evidence)]


@command
def presets(name: str | None = None, *, out: str | os.PathLike[str] | None = None) -> PresetsResult:
    """Every preset, or the one named: its distribution, source, number of points and tested range."""
    return PresetsResult(PRESETS if name is None else {name: find_preset(name)})


def citation(preset: Preset) -> str:
    return f"{preset.source} (points: {point_count(preset)}; range: {preset.tested}). {preset.note}".strip()


def _fields(preset: Preset) -> dict[str, Any]:
    lines = REGRESSIONS[preset.regression].lines if preset.regression else {}
    return {
        "quantity": preset.quantity,
        "use": preset.use,
        "distribution": preset.family,
        "mean": preset.mean,
        "std": preset.std,
        "fits": {fit: {"intercept": line[0], "slope": line[1]} for fit, line in lines.items()},
        "spread_assumed": preset.spread_assumed,
        "points": preset.points,
        "source": preset.source,
        "tested_range": preset.tested,
        "note": preset.note,
    }
