"""`run`: each check's failure probability, for a year and for the life, and that of any check failing."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from ..analysis.confluence.omitted import without_events
from ..analysis.probability.by_condition import run_conditions
from ..analysis.probability.run_result import RunResult
from ..analysis.probability.samples import samples_csv
from ..errors import InputError, ResultNotSaved
from ..files import ensure_writable, write_files
from ..loading.load import Source, with_analysis
from ..loading.named_files import input_files
from ..loading.route import read_conditions
from ..study.scenario import Conditions
from .command import command
from .execution import Execution, running


@command
def run(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    method: str | None = None,
    cov: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    save_samples: str | os.PathLike[str] | None = None,
    **execution: Unpack[Execution],
) -> RunResult:
    """The failure probability of each of the study's checks, with its 95% interval and its verdict.

    With conditions, `conditions` has each one's result, and the other fields are the `governing` one's.
    `save_samples` is a CSV file for samples of the inputs, with their margins and weights.
    """
    loaded = with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed)
    conditions = read_conditions(loaded, condition)
    file = None if save_samples is None else _samples_file(save_samples, conditions, execution.get("out"))
    with running(conditions, execution, "run") as runner:
        result = without_events(run_conditions(conditions, runner), loaded)
        if file is None:
            return result
        text, notes = samples_csv(conditions, result, runner)
    result = replace(result, warnings=(*result.warnings, *notes))
    try:
        write_files(file.parent, {file.name: text.encode(errors="replace")})
    except InputError as error:
        raise ResultNotSaved(str(error), result) from None
    return result


def _samples_file(
    given: str | os.PathLike[str], conditions: Conditions, out: str | os.PathLike[str] | None
) -> Path:
    """Refused before the work, if it could not be written or would replace an input or a result."""
    file = Path(given)
    if file.suffix.lower() != ".csv":
        raise InputError(f"{file}: samples are saved as CSV. End the file's name in .csv.")
    if file.exists() and any(
        each.exists() and file.samefile(each) for each in input_files(conditions.joined)
    ):
        raise InputError(f"{file}: the samples would overwrite this input. Choose another name.")
    if out is not None and file.parent.resolve() == Path(out).resolve() and file.name.lower() == "run.csv":
        raise InputError(f"{file}: the results have this name. Choose another for the samples.")
    ensure_writable(file.parent, [file.name] * file.exists())
    return file
