"""`design`: the value of an input at which every check meets its targets."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from ..design.result import DesignResult
from ..design.solve import design_study
from ..design.variation import read_variation
from ..execution import Execution, running
from ..routes.place import has_route
from ..study.load import Source, with_analysis
from .events import without_events
from .result import command

if TYPE_CHECKING:
    from ..routes.design import RouteDesign


@command
def design(
    study: Source,
    vary: str | None = None,
    between: Sequence[float | str] | None = None,
    *,
    step: float | str | None = None,
    overrides: Mapping[str, Any] | None = None,
    cov: float | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> "DesignResult | RouteDesign":
    """The value of the input `vary`, `between` two values, that meets the targets and code checks.

    It comes with its 95% interval. `step` rounds it on the safe side. The study's `[design]` table stands
    in for any of the three. On a route, each section gets its own value.
    """
    loaded = with_analysis(study, overrides, cov=cov, seed=seed)
    variation = read_variation(loaded, "design", vary, between, step)
    with running(loaded, execution, "design", variation=variation) as runner:
        if not has_route(loaded):
            return without_events(design_study(loaded, runner, variation), loaded)
        from ..routes.design import design_sections

        return without_events(design_sections(loaded, runner, variation), loaded)
