"""`evaluate`: a calculation sheet with every input at its median, and the code check beside it."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, overload

from ..analysis.sheets.along import evaluate_route
from ..analysis.sheets.medians import EvaluateResult
from ..display.result import Result
from ..loading.load import Source, load
from ..loading.named_files import input_files
from ..loading.route import read_route
from .command import command
from .out_folder import reserve_out

if TYPE_CHECKING:
    from ..analysis.sheets.cases import CasesResult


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
    route = read_route(load(study, overrides))
    reserve_out(input_files(route), "evaluate" if table is None else "evaluate-margins")
    if table is None:
        return evaluate_route(route)
    from ..analysis.sheets.cases import evaluate_cases

    return evaluate_cases(route, table)
