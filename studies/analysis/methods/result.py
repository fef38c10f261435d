"""The code check and the methods side by side, as JSON and as sections of the report."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ....reliability.estimate import Estimate
from ...display.blocks import Cell, Plot, Probability, Quantity, ReportSection, Table, Text
from ...display.cells import cell_text
from ...display.result import Result
from ...display.units import Units
from ..code.code_check import CodeCheck
from ..code.load_cases import LoadCase
from ..code.tables import basis, steps
from ..design.variation import rounded

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Sizing:
    """What a method asks for. Where none in its range is enough, the value and weight are None."""

    method: str
    value: float | None
    weight: float | None
    pf: Mapping[str, Estimate]

    @property
    def thickness(self) -> float | None:
        """The value, under its name for a coating."""
        return self.value


@dataclass(frozen=True)
class SeabedResult(Result):
    """`sizings` begin with the pipe as it is. `where` names the section of a route that they are for.

    `path` is a coating's thickness, or a bare cable's mass or density. With restraints none is `compared`.
    """

    kind = "seabed"
    cases: Sequence[LoadCase]
    code_checks: Sequence[CodeCheck]
    path: str
    sizings: Sequence[Sizing]
    targets: Mapping[str, float | None]
    annual: bool
    where: str
    unit: str = field(default="m", kw_only=True)
    compared: bool = field(default=True, kw_only=True)

    def fields(self) -> dict[str, Any]:
        return {
            "code_checks": [made.to_dict() for made in self.code_checks],
            "vary": self.path,
            "methods": [
                {
                    "method": row.method,
                    "value": row.value,
                    "thickness": row.thickness if self.unit == "m" else None,
                    "submerged_weight": row.weight,
                    "checks": {name: {"pf": e.pf, "interval": e.interval} for name, e in row.pf.items()},
                }
                for row in self.sizings
            ],
        }

    def verdicts(self) -> Iterable[str | None]:
        return [made.verdict for made in self.code_checks]

    def sections(self) -> list[ReportSection]:
        code = [self._code_section()] if self.code_checks else []
        return [*code, self._methods_section()] if self.compared else code

    def remedy(self, check: str, units: Units) -> str:
        """What the check's own method asks for, as a phrase."""
        row = next((row for row in self.sizings if row.method.startswith(f"{check}: ")), None)
        if row is None:
            return ""
        if row.value is not None:
            return f"{_label(self.path)} of at least {cell_text(shown(row.value, self.unit), units)}"
        if self.unit == "m":
            return f"no {_label(self.path)} is enough"
        return "it needs restraints or burial, since even solid steel would move"

    @property
    def _pf_columns(self) -> list[str]:
        return [f"{'annual ' if self.annual else ''}pf, {name}" for name in self.targets]

    def _pf_cells(self, row: Sizing) -> list[Cell]:
        return [_pf_cell(row.pf.get(name)) for name in self.targets]

    def _code_section(self) -> ReportSection:
        rows = [
            (
                made.check,
                made.case.name,
                round(made.utilisation, 3),
                made.verdict,
                *self._pf_cells(self.sizings[0]),
            )
            for made in self.code_checks
        ]
        beside = ", beside the same pipe's failure probability" if self.targets else ""
        caption = f"The code check{self.where}{beside}."
        columns = ("check", "load case", "utilisation", "code", *self._pf_columns)
        table = Table("code-check", caption, columns, rows)
        return ReportSection("The code check", [table, basis(self.code_checks), *steps(self.code_checks)])

    def _methods_section(self) -> ReportSection:
        rows = [
            (
                row.method,
                "none is enough" if row.value is None else shown(row.value, self.unit),
                None if row.weight is None else Quantity(round(row.weight), "N/m"),
                *self._pf_cells(row),
            )
            for row in self.sizings
        ]
        caption = (
            f"The least {self.path} that meets each method{self.where}, and each check's pf with it. "
            f"Each design rule is met with {', and with '.join(case.name for case in self.cases)}; "
            "directions and the water level are at their worst, and other inputs at their medians."
        )
        sized = "coating" if self.unit == "m" else self.path.rpartition(".")[2]
        table = Table("methods", caption, ("method", sized, "submerged weight", *self._pf_columns), rows)
        if not self.targets:
            hint = Text("No check gives the pipe's probability of moving. Add [checks.spectral] for one.")
            return ReportSection("The methods side by side", [table, hint])
        plot = Plot(
            "The weight that each method asks for, and the pf at that weight.",
            self._draw,
            0.9 + 0.4 * len(rows),
        )
        return ReportSection("The methods side by side", [table, plot])

    def _draw(self, figure: "Figure", units: Units) -> None:
        left, right = figure.subplots(1, 2, sharey=True, width_ratios=(2, 3))
        places = np.arange(len(self.sizings))
        weights = np.array([row.weight for row in self.sizings], dtype=float)
        left.barh(places, units.scale(weights, "N/m"), height=0.55, color="0.55")
        left.set_yticks(places, [row.method[:40] for row in self.sizings])
        left.set(xlabel=units.axis("submerged weight", "N/m"), ylim=(len(places) - 0.5, -0.5))
        for index, name in enumerate(self.targets):
            # Where no failure was seen, the bound stands for pf.
            pf = [
                (row.pf[name].pf or row.pf[name].interval[1] or np.nan) if row.pf else np.nan
                for row in self.sizings
            ]
            right.plot(pf, places, "os^"[index % 3], color=f"C{index % 3}", label=name[:30])
        for index, target in enumerate(sorted({target for target in self.targets.values() if target})):
            right.axvline(target, color="C3", linestyle="--", label=None if index else "target")
        right.set(xscale="log", xlabel="failure probability")
        right.legend(
            ncols=4, loc="lower right", bbox_to_anchor=(1, 0.98), columnspacing=0.8, handletextpad=0.2
        )


def shown(value: float, unit: str) -> Quantity:
    """Rounded up to a tenth, of a millimetre for a coating, so that what is shown is enough."""
    return Quantity(rounded(1000 * value, 0.1), "mm") if unit == "m" else Quantity(rounded(value, 0.1), unit)


def _label(path: str) -> str:
    return path.removeprefix("pipe.layers.").replace(".", " ") if path.startswith("pipe.layers.") else path


def _pf_cell(estimate: Estimate | None) -> Cell:
    if estimate is None:
        return None
    return (
        f"below {estimate.interval[1]:.0e}"
        if estimate.pf == 0 < estimate.interval[1]
        else Probability(estimate.pf)
    )
