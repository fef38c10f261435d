"""The result of `code-check`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...display.blocks import Block, Cell, Quantity, ReportSection, Table, Text
from ...display.result import Result
from ...display.spreadsheet import csv_text
from ...study.scenario import BURIED, Scenario
from ..code.code_check import CodeCheck, worst_of
from ..code.tables import basis
from ..conditions import worst_verdict
from ..limit_states import status
from .sheet import Sheet

if TYPE_CHECKING:
    import pandas as pd

_DETAILS = (
    "lateral_utilisation",
    "vertical_utilisation",
    "flotation_utilisation",
    "submerged_weight",
    "specific_gravity",
)
_INPUTS = {
    "significant_height": "waves.significant_height",
    "peak_period": "waves.peak_period",
    "current_speed": "current.speed",
}
_CASE = ("load_case", "wave_years", "current_years")
_BEARINGS = ("wave_bearing", "current_bearing", "wave_sector", "current_sector")


@dataclass(frozen=True)
class Row:
    """One check of one section in one condition. It has no `cases` where the check is left out."""

    section: Scenario
    check: str
    cases: Sequence[CodeCheck]

    @property
    def worst(self) -> CodeCheck | None:
        return worst_of(self.cases) if self.cases else None

    @property
    def status(self) -> str | None:
        return status(self.section, self.check)

    @property
    def verdict(self) -> str | None:
        return self.worst.verdict if self.worst else None if self.status == BURIED else "fails"

    def to_dict(self) -> dict[str, Any]:
        section, worst = self.section, self.worst
        depth = section.depth if section.kp is not None else worst and worst.inputs.get("site.depth")
        place = {"kp": section.kp, "name": section.name, "depth": depth, **section.position}
        fields = {**place, "condition": section.condition, "check": self.check}
        fields |= {"utilisation": worst and worst.utilisation, "verdict": self.verdict, "status": self.status}
        fields |= dict.fromkeys((*_CASE, *_BEARINGS, *_INPUTS, *_DETAILS))
        if worst:
            case = worst.case
            fields |= dict(zip(_CASE, (case.name, case.wave_years, case.current_years), strict=True))
            fields |= worst.bearings | {name: worst.inputs.get(path) for name, path in _INPUTS.items()}
            fields |= {name: worst.details[name][0] for name in _DETAILS if name in worst.details}
            # Each criterion has its own worst sectors, which need not be those of the governing one.
            for name in worst.peaks:
                fields[name] = max(each.peaks[name] for each in self.cases)
        return fields


def worst_row(rows: Iterable[Row]) -> Row | None:
    """Of those that have a number."""
    worst = {id(row.worst): row for row in rows if row.worst}
    return worst[id(worst_of(row.worst for row in worst.values() if row.worst))] if worst else None


@dataclass(frozen=True)
class CodeCheckResult(Result):
    """`rows` are dicts with the JSON's fields, and `utilisation` is the highest of theirs."""

    kind = "code-check"
    title: str
    checked: Sequence[Row] = field(repr=False)
    sheets: Sequence[Sheet] = field(default=(), repr=False)
    conditions_table: Table | None = field(default=None, repr=False)

    @property
    def rows(self) -> list[dict[str, Any]]:
        return [row.to_dict() for row in self.checked]

    @property
    def utilisation(self) -> float | None:
        return max((each.utilisation for row in self.checked for each in row.cases), default=None)

    @property
    def verdict(self) -> str | None:
        return worst_verdict(self.verdicts())

    def verdicts(self) -> Iterable[str | None]:
        return [row.verdict for row in self.checked]

    def fields(self) -> dict[str, Any]:
        worst = worst_row(self.checked)
        sheets = {"sheets": [sheet.to_dict() for sheet in self.sheets]} if self.sheets else {}
        summary = {"utilisation": self.utilisation, "verdict": self.verdict}
        return {**summary, "governing": worst and worst.to_dict(), "rows": self.rows, **sheets}

    def to_frame(self) -> "pd.DataFrame":
        """The rows."""
        import pandas as pd

        return pd.DataFrame(self.rows)

    def files(self) -> dict[str, str]:
        rows = self.rows
        names = list(dict.fromkeys(name for row in rows for name in row))
        whole = csv_text([names, *([row.get(name) for name in names] for row in rows)])
        return {**super().files(), "code-check.csv": whole}

    def sections(self) -> list[ReportSection]:
        made = [each for row in self.checked for each in row.cases]
        blocks: list[Block] = [Text(self.summary), *self._tables(), *([basis(made)] if made else [])]
        blocks += [self.conditions_table] if self.conditions_table else []
        return [
            ReportSection(f"The code check: {self.title}", blocks),
            *(each.section() for each in self.sheets),
        ]

    @property
    def summary(self) -> str:
        failing, worst = [row for row in self.checked if row.verdict == "fails"], worst_row(self.checked)
        if self.verdict is None:
            return "The code check applies nowhere, since the whole pipe is buried."
        text = "The pipe meets the code."
        if failing:
            count = f" in {len(failing)} of its {len(self.checked)} checks" * (len(self.checked) > 1)
            text = f"The pipe fails the code{count}."
        if worst and (made := worst.worst):
            condition = f" in {worst.section.condition}" if worst.section.condition else ""
            text += (
                f" The highest utilisation is {made.severity:.3f}, for {made.criterion}{condition}"
                f"{worst.section.where}, with {made.case.name}."
            )
        return text

    def _tables(self) -> Iterator[Table]:
        groups: dict[tuple[str | None, str], list[Row]] = {}
        for row in self.checked:
            groups.setdefault((row.section.condition, row.check), []).append(row)
        for (condition, check), rows in groups.items():
            cells = [_cells(row.to_dict()) for row in rows]
            columns = [name for name in cells[0] if any(each[name] is not None for each in cells)]
            caption = (
                f"{check}{f' in {condition}' if condition else ''}, at its worst load case and directions."
            )
            name = "-".join(filter(None, (condition, check)))
            yield Table(name, caption, columns, [[each[name] for name in columns] for each in cells])


def _cells(row: dict[str, Any]) -> dict[str, Cell]:
    def quantity(name: str, unit: str) -> Cell:
        return None if row[name] is None else Quantity(row[name], unit)

    def rounded(name: str, digits: int) -> Cell:
        return None if row[name] is None else round(row[name], digits)

    years = [f"{row[name]:g}" if row[name] else "-" for name in ("wave_years", "current_years")]
    return {
        "KP": quantity("kp", "km"),
        "depth": quantity("depth", "m"),
        "years (waves, current)": ", ".join(years) if row["load_case"] else None,
        "waves from": quantity("wave_bearing", "degree"),
        "current toward": quantity("current_bearing", "degree"),
        "submerged weight": quantity("submerged_weight", "N/m"),
        "specific gravity": rounded("specific_gravity", 3),
        "lateral": rounded("lateral_utilisation", 3),
        "vertical": rounded("vertical_utilisation", 3),
        "utilisation": rounded("utilisation", 3),
        "code": row["status"] or row["verdict"],
    }
