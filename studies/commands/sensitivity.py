"""`sensitivity`: which inputs drive each check."""

from collections.abc import Mapping
from typing import Any, Unpack

from ...reliability.sensitivity import rank
from ..checks.binding import bind
from ..errors import InputError, suggest
from ..execution import Execution, running
from ..probability.solve import check_problem
from ..routes.place import representative
from ..sensitivity.rankings import by_failure, gathered
from ..sensitivity.result import LAYOUTS, SensitivityResult
from ..study.load import Source, with_analysis
from ..study.validation import at
from .events import without_events
from .result import command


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
    loaded = with_analysis(study, overrides, samples=samples, seed=seed)
    # The file's own number of samples is for its pf.
    samples, seed = samples and loaded.settings.samples, loaded.settings.seed
    place = representative(loaded)
    rankings = {}
    with running(loaded, execution, "sensitivity", method=method, second_order=second_order) as runner:
        checks = bind(place.study, runner)
        for name, check in checks.items():
            with at(loaded.origin):
                if method == "failure":
                    rankings[name] = by_failure(check, runner, samples=samples)
                else:
                    problem = check_problem(check)
                    rankings[name] = rank(
                        problem, runner, method=method, samples=samples, second_order=second_order, seed=seed
                    )
    return without_events(gathered(method, checks, rankings, place.where), loaded)
