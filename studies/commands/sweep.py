"""`sweep`: each check's failure probability against one input."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from ..analysis.confluence.omitted import without_events
from ..analysis.design.grid import varied_study
from ..analysis.design.result import SweepResult
from ..analysis.design.sweep import sweep_conditions
from ..analysis.design.variation import read_variation
from ..loading.load import Source, with_analysis
from ..loading.route import read_conditions
from .command import command
from .execution import Execution, running


@command
def sweep(
    study: Source,
    vary: str | None = None,
    between: Sequence[float | str] | None = None,
    *,
    points: int | None = None,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    method: str | None = None,
    cov: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> SweepResult:
    """pf at `points` values of the input `vary`, evenly spaced `between` two values.

    A random input is held at each value, so its wave height gives a study's fragility curve. The study's
    `[sweep]` table stands in for any of the three. With conditions, `conditions` has each one's sweep.
    """
    loaded = with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed)
    conditions = read_conditions(loaded, condition)
    variation = read_variation(varied_study(conditions, "sweep", vary), "sweep", vary, between)
    with running(conditions, execution, "sweep", variation=variation, points=points) as runner:
        return without_events(sweep_conditions(conditions, runner, variation, points), loaded)
