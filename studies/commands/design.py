"""`design`: the value of an input at which every check meets its targets."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from ..analysis.confluence.omitted import without_events
from ..analysis.decisions.least_cost import design_least_cost
from ..analysis.decisions.least_cost_result import LeastCostDesign
from ..analysis.design.grid import varied_study
from ..analysis.design.result import DesignResult
from ..analysis.design.route_result import RouteDesign
from ..analysis.design.solve import design_conditions
from ..analysis.design.variation import for_route, read_variation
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
    zones: int | None = None,
    whole_route: bool | None = None,
    least_cost: bool = False,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    cov: float | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> DesignResult | RouteDesign | LeastCostDesign:
    """The value of the input `vary`, `between` two values, that meets the targets and code checks.

    It holds in every condition, and comes with its 95% interval. `step` rounds it on the safe side. On a
    route each section gets its own value, and these are merged into at most so many `zones`. With
    `whole_route` the targets are held for the route, not for each section. The study's `[design]` table
    stands in for any of the five.

    With `least_cost` it is the value, of those that meet them, with the least total of cost and risk.
    """
    conditions = read_conditions(with_analysis(study, overrides, cov=cov, seed=seed), condition)
    varied = varied_study(conditions, "design", vary)
    variation = for_route(read_variation(varied, "design", vary, between, step), varied, zones, whole_route)
    asked = {name: value for name in ("zones", "whole_route") if (value := getattr(variation, name))}
    with running(conditions, execution, "design", variation=variation, **asked) as runner:
        if least_cost:
            return without_events(design_least_cost(conditions, runner, variation), conditions.study)
        return without_events(design_conditions(conditions, runner, variation), conditions.study)
