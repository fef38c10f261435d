"""`review`: all that a study asks for, as one report."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Unpack

from ..analysis.review import review_conditions
from ..display.units import Units
from ..loading.load import Source, with_analysis
from ..loading.route import read_conditions
from ..report.result import ReviewResult, report
from .command import command
from .execution import Execution, running


@command
def review(
    study: Source,
    *,
    condition: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    method: str | None = None,
    cov: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    units: str = "si",
    **execution: Unpack[Execution],
) -> ReviewResult:
    """Run everything that applies to the study. With `out`, write the page and its tables there."""
    conditions = read_conditions(
        with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed), condition
    )
    shown, out = Units(units), execution.get("out")
    with running(conditions, execution, "review") as runner:
        findings = review_conditions(conditions, runner)
    return report(findings, shown, None if out is None else Path(out))
