"""`sensitivity`: which inputs drive each check."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..analysis.confluence.omitted import without_events
from ..analysis.sensitivity.rankings import rank_route
from ..analysis.sensitivity.result import LAYOUTS, SensitivityResult
from ..errors import InputError, suggest
from ..loading.load import Source, with_analysis
from ..loading.route import read_route
from .command import command
from .execution import Execution, running


@command
def sensitivity(
    study: Source,
    *,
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
    route = read_route(with_analysis(study, overrides, samples=samples, seed=seed))
    # The file's own number of samples is for its pf.
    samples = samples and route.study.settings.samples
    with running(route, execution, "sensitivity", method=method, second_order=second_order) as runner:
        return without_events(
            rank_route(route, runner, method, samples, second_order=second_order), route.study
        )
