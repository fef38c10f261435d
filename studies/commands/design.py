"""`design`: the value of an input at which every check meets its targets."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from ..analysis.confluence.omitted import without_events
from ..analysis.design.result import DesignResult
from ..analysis.design.route_result import RouteDesign
from ..analysis.design.solve import design_route
from ..analysis.design.variation import read_variation
from ..loading.load import Source, with_analysis
from ..loading.route import read_conditions
from .command import command
from .execution import Execution, running


@command
def design(
    study: Source,
    vary: str | None = None,
    between: Sequence[float | str] | None = None,
    *,
    step: float | str | None = None,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    cov: float | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> DesignResult | RouteDesign:
    """The value of the input `vary`, `between` two values, that meets the targets and code checks.

    It comes with its 95% interval. `step` rounds it on the safe side. The study's `[design]` table stands
    in for any of the three. On a route, each section gets its own value.
    """
    conditions = read_conditions(with_analysis(study, overrides, cov=cov, seed=seed), condition)
    route = conditions.routes[-1]
    variation = read_variation(route.study, "design", vary, between, step)
    with running(conditions, execution, "design", variation=variation) as runner:
        return without_events(design_route(route, runner, variation), route.study)
