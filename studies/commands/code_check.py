"""`code-check`: the code's verdict for each section in each condition."""

import os
from collections.abc import Mapping
from typing import Any

from ..analysis.confluence.omitted import without_events
from ..analysis.utilisation.along import check_conditions
from ..analysis.utilisation.result import CodeCheckResult
from ..loading.load import Source, load
from ..loading.named_files import input_files
from ..loading.route import read_conditions
from .command import command
from .out_folder import reserve_out


@command
def code_check(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    sheet: float | str | None = None,
    out: str | os.PathLike[str] | None = None,
) -> CodeCheckResult:
    """Each code check's utilisation at its worst load case and sectors, by section and condition.

    `sheet` adds the full calculation sheets of one section: that at a KP, or the "worst".
    """
    conditions = read_conditions(load(study, overrides), condition)
    reserve_out(input_files(conditions.joined))
    return without_events(check_conditions(conditions, sheet), conditions.study)
