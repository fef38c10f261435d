"""`sensitivity`: which inputs drive each check."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..analysis.conditions import in_each
from ..analysis.confluence.omitted import without_events
from ..analysis.limit_states import limit_states, most_loaded
from ..analysis.sensitivity.rankings import rank_route
from ..analysis.sensitivity.result import LAYOUTS, SensitivityResult
from ..errors import InputError, suggest
from ..loading.load import Source, with_analysis
from ..loading.route import read_conditions
from .command import command
from .execution import Execution, running


@command
def sensitivity(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    method: str = "sobol",
    samples: int | None = None,
    second_order: bool = False,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> SensitivityResult:
    """Rank each check's random inputs: by its margin (`sobol`, `morris`, `pawn`) or by its `failure`.

    Sampling goes on until the intervals are narrow, unless `samples` fixes it.
    """
    if method not in LAYOUTS:
        raise InputError(f"method: {method} is not a sensitivity method. {suggest(str(method), LAYOUTS)}")
    if second_order and method != "sobol":
        raise InputError(f"method: {method} has no second-order indices. Use sobol.")
    loaded = with_analysis(study, overrides, samples=samples, seed=seed)
    conditions = read_conditions(loaded, condition)
    # The file's own number of samples is for its pf.
    samples = samples and loaded.settings.samples
    with running(conditions, execution, "sensitivity", method=method, second_order=second_order) as runner:
        result = in_each(
            conditions,
            lambda route: rank_route(route, runner, method, samples, second_order=second_order),
            lambda route, _: limit_states(most_loaded(route.sections)).max_utilisation,
        )
        return without_events(result, loaded)
