"""`run`: each check's failure probability, for a year and for the life, and that of any check failing."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..analysis.confluence.omitted import without_events
from ..analysis.probability.by_condition import run_conditions
from ..analysis.probability.run_result import RunResult
from ..loading.load import Source, with_analysis
from ..loading.route import read_conditions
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
    **execution: Unpack[Execution],
) -> RunResult:
    """The failure probability of each of the study's checks, with its 95% interval and its verdict.

    With conditions, `conditions` has each one's result, and the other fields are the `governing` one's.
    """
    loaded = with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed)
    conditions = read_conditions(loaded, condition)
    with running(conditions, execution, "run") as runner:
        return without_events(run_conditions(conditions, runner), loaded)
