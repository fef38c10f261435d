"""`confluence`: the probability that extreme events coincide, and that the pipe fails in them."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..analysis.confluence.result import ConfluenceResult, confluence_of
from ..loading.events import read_events
from ..loading.load import Source, with_analysis
from ..loading.route import read_route
from .command import command
from .execution import Execution, running


@command
def confluence(
    study: Source,
    *,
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
    route = read_route(with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed))
    with running(route, execution, "confluence") as runner:
        return confluence_of(route, read_events(route.study), runner)
