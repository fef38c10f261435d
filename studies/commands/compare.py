"""`compare`: which of a study's options is best, and what is worth finding out first."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..analysis.confluence.omitted import without_events
from ..analysis.decisions.comparison import Comparison
from ..analysis.decisions.result import CompareResult
from ..loading.load import Source, with_analysis
from ..loading.options import read_options
from ..study.scenario import Conditions
from .command import command
from .execution import Execution, running


@command
def compare(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    cov: float | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> CompareResult:
    """Each option's pf, code check, cost, discounted risk and total, from common random numbers.

    It names the best, and gives the cost of failure at which that would change and the value of knowing each
    lasting input and of each survey. With no `[costs]` it compares pf alone.
    """
    loaded = with_analysis(study, overrides, cov=cov, seed=seed)
    options = read_options(loaded, condition)
    every = Conditions(loaded, [route for each in options.values() for route in each.routes])
    with running(every, execution, "compare") as runner:
        return without_events(Comparison(loaded, options, runner).result(), loaded)
