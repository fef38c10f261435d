"""The full calculation sheet of one check, at one section, in one condition."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...checks.case import Case
from ...display.blocks import Block, Cell, Quantity, ReportSection, Table
from ..code.code_check import CodeCheck, worst_of
from ..code.sectors import CURRENT_SECTOR, WAVE_SECTOR
from ..code.worst import candidate_count, candidates, utilisations
from ..weights import weight_fields, weight_table

# The utilisation by the centres of the wave and the current sectors. None stands for all directions.
BySector = Mapping[tuple[float | None, float | None], float]


@dataclass(frozen=True)
class Sheet:
    """Each load case at its worst, and its utilisation in every pair of sectors."""

    cases: Sequence[CodeCheck]
    sectors: Sequence[BySector]

    @property
    def _weighed(self) -> Case | None:
        """The governing load case, if the check weighs the pipe."""
        worst = worst_of(self.cases)
        return (
            Case(worst.bound.study, worst.bound.spec, worst.values)
            if "specific_gravity" in worst.details
            else None
        )

    def to_dict(self) -> dict[str, Any]:
        first, cases = self.cases[0], []
        for made, own in zip(self.cases, self.sectors, strict=True):
            pairs = [
                {"wave_sector": waves, "current_sector": current, "utilisation": utilisation}
                for (waves, current), utilisation in own.items()
            ]
            cases.append({"load_case": made.case.name, **made.to_dict(), "sectors": pairs})
        place = {"kp": first.scenario.kp, "condition": first.scenario.condition, "check": first.check}
        weights = {"weights": weight_fields(self._weighed)} if self._weighed else {}
        return {**place, **weights, "load_cases": cases}

    def section(self) -> ReportSection:
        first = self.cases[0]
        scenario = first.scenario
        title = f"Calculation sheet of {first.check}{scenario.where}"
        title += f" in {scenario.condition}" if scenario.condition else ""
        return ReportSection(
            title, list(self._blocks("-".join(filter(None, (scenario.condition, first.check)))))
        )

    def _blocks(self, name: str) -> Iterator[Block]:
        made, inputs = self.cases, self.cases[0].bound.study.inputs
        columns = ("quantity", *(each.case.name for each in made))
        rows: list[Sequence[Cell]] = [
            (path, *(Quantity(each.inputs[path], inputs[path].unit) for each in made))
            for path in made[0].inputs
        ]
        yield Table(f"sheet-{name}-inputs", "The inputs, at each load case's worst.", columns, rows)
        if self._weighed:
            yield replace(weight_table(self._weighed), name=f"sheet-{name}-weights")
        rows = [
            (key.replace("_", " "), *(Quantity(*each.details[key]) for each in made))
            for key in made[0].details
        ]
        rows += [
            ("utilisation", *(each.utilisation for each in made)),
            ("code", *(each.verdict for each in made)),
        ]
        yield Table(f"sheet-{name}-steps", "The steps.", columns, rows)
        for each, own in zip(made, self.sectors, strict=True):
            if len(own) > 1:
                yield _sector_table(f"sheet-{name}-sectors", each.case.name, own)


def sheet_of(cases: Sequence[CodeCheck]) -> Sheet:
    return Sheet(cases, list(map(_by_sector, cases)))


def _by_sector(made: CodeCheck) -> BySector:
    values = candidates(made.bound, made.case)
    count, worst = candidate_count(values) or 1, dict[tuple[float | None, float | None], float]()
    centres = (
        np.broadcast_to(values.get(path, np.nan), count).tolist() for path in (WAVE_SECTOR, CURRENT_SECTOR)
    )
    for waves, current, utilisation in zip(*centres, utilisations(made.bound, values, count), strict=True):
        pair = (None if np.isnan(waves) else waves, None if np.isnan(current) else current)
        worst[pair] = max(worst.get(pair, 0.0), float(utilisation))
    return worst


def _sector_table(name: str, case: str, utilisation: BySector) -> Table:
    waves, currents = (list(dict.fromkeys(pair[side] for pair in utilisation)) for side in (0, 1))

    def label(centre: float | None) -> str:
        return "all" if centre is None else f"{centre:g}°"

    rows: list[Sequence[Cell]] = [
        (label(row), *(round(utilisation[row, column], 3) for column in currents)) for row in waves
    ]
    caption = f"Utilisation with {case}, by where the waves come from and the current flows toward."
    return Table(name, caption, ("waves from", *(f"to {label(each)}" for each in currents)), rows)
