"""`review`: all that a study asks for, as one report."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from ..analysis.review import review_conditions
from ..analysis.revisions.compare import compare_revisions
from ..display.units import Units
from ..errors import InputError
from ..loading.load import Source, with_analysis
from ..loading.revision import read_revision
from ..loading.route import read_conditions
from ..report.result import ReviewResult, report
from ..version import __version__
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
    since: Source | None = None,
    units: str = "si",
    **execution: Unpack[Execution],
) -> ReviewResult:
    """Run everything that applies to the study. With `out`, write the page and its tables there.

    `since` is an earlier study or saved review, from which the report lists the changes.
    """
    conditions = read_conditions(
        with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed), condition
    )
    shown, out = Units(units), execution.get("out")
    if since is not None and condition is not None:
        raise InputError("since: two revisions are compared in all their conditions. Leave out condition.")
    earlier = None if since is None else read_revision(since)
    with running(conditions, execution, "review") as runner:
        findings = review_conditions(conditions, runner)
        if earlier:
            run = findings.probabilities.to_dict() if findings.probabilities else {}
            now = replace(read_revision(conditions.study), run=run, version=__version__)
            findings.changes = compare_revisions(earlier, now, runner)
    return report(findings, shown, None if out is None else Path(out))
