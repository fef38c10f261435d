"""`evaluate --table` in each of a study's conditions."""

import os
from dataclasses import dataclass
from typing import cast

from ...display.spreadsheet import csv_text
from ...study.scenario import Conditions
from ..conditions import ByCondition, in_each
from .cases import CasesResult, evaluate_cases


@dataclass(frozen=True)
class CasesByCondition(ByCondition[CasesResult]):
    kind = CasesResult.kind

    def to_csv(self) -> str:
        """The user's rows once, with each condition's results beside them."""
        columns = self.conditions[self.governing].written_columns()
        for condition, cases in self.conditions.items():
            columns += [[f"{condition}.{name}", *values] for name, values in cases.result_columns().items()]
        return csv_text(zip(*columns, strict=True))

    def files(self) -> dict[str, str]:
        return {"evaluate-margins.json": self.to_json() + "\n", "evaluate-margins.csv": self.to_csv()}


def evaluate_table(conditions: Conditions, path: str | os.PathLike[str]) -> CasesResult:
    result = in_each(
        conditions,
        lambda route: evaluate_cases(route, path, conditions),
        lambda _, cases: max((values.max() for values in cases.utilisations.values()), default=0.0),
        sampling=False,
    )
    if not isinstance(result, ByCondition):
        return result
    return cast(CasesResult, CasesByCondition(result.conditions, result.governing, warnings=result.warnings))
