"""`confluence`: the probability that extreme events coincide, and that the pipe fails in them."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..analysis.confluence.result import ConfluenceResult, confluence_in_each
from ..loading.load import Source, with_analysis
from ..loading.route import read_conditions
from .command import command
from .execution import Execution, running


@command
def confluence(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    method: str | None = None,
    cov: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> ConfluenceResult:
    """The probability that each set of the study's events coincides within its horizon.

    Where events change the inputs of the study's checks, also pf in each combination and over the horizon.
    `method`, `cov` and `samples` are for those.
    """
    loaded = with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed)
    conditions = read_conditions(loaded, condition)
    with running(conditions, execution, "confluence") as runner:
        return confluence_in_each(conditions, runner)
