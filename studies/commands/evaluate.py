"""`evaluate`: a calculation sheet with every input at its median, and the code check beside it."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, overload

from ..analysis.conditions import in_each
from ..analysis.limit_states import limit_states, most_loaded
from ..analysis.sheets.along import evaluate_route
from ..analysis.sheets.medians import EvaluateResult
from ..display.result import Result
from ..loading.load import Source, load
from ..loading.named_files import input_files
from ..loading.route import read_conditions
from ..study.scenario import Route
from .command import command
from .out_folder import reserve_out

if TYPE_CHECKING:
    from ..analysis.sheets.cases import CasesResult


@overload
def evaluate(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    table: None = None,
    out: str | os.PathLike[str] | None = None,
) -> EvaluateResult: ...
@overload
def evaluate(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    table: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
) -> "CasesResult": ...
@command
def evaluate(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    table: str | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
) -> Result:
    """Each check's margin and intermediate values, with every input at its median.

    A code check is also made at its load cases.
    With `table`, a CSV or xlsx file whose columns are input paths, each check's margin for each row.
    """
    conditions = read_conditions(load(study, overrides), condition)
    reserve_out(input_files(conditions.joined), "evaluate" if table is None else "evaluate-margins")
    if table is None:
        return in_each(conditions, evaluate_route, _utilisation, sampling=False)
    from ..analysis.sheets.case_conditions import evaluate_table

    return evaluate_table(conditions, table)


def _utilisation(route: Route, sheet: EvaluateResult) -> tuple[float, float]:
    code = max((each.severity for each in sheet.code), default=0.0)
    return code, limit_states(most_loaded(route.sections)).max_utilisation
