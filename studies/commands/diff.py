"""`diff`: what changed between two studies or saved reviews."""

from dataclasses import replace
from typing import Unpack

from ..analysis.revisions.compare import compare_revisions
from ..analysis.revisions.result import DiffResult
from ..display.blocks import ReportSection, Text
from ..display.units import Units
from ..loading.load import Source, with_analysis
from ..loading.named_files import input_files
from ..loading.revision import Revision, read_revision
from ..loading.route import read_conditions
from ..study.scenario import Conditions
from .command import command
from .execution import Execution, running
from .out_folder import reserve_out


@command
def diff(
    old: Source,
    new: Source,
    *,
    cov: float | None = None,
    seed: int | None = None,
    units: str = "si",
    **execution: Unpack[Execution],
) -> DiffResult:
    """Each change of input, data file and verdict, with the factor by which it moved pf.

    Each side is a study, or a saved review: its folder or its review.json.
    """
    sides = [_with_analysis(read_revision(each), cov, seed) for each in (old, new)]
    before, after = (read_conditions(each.study) for each in sides)
    reserve_out(file for each in (before, after) for file in input_files(each.joined))
    both = Conditions(after.study, [*before.routes, *after.routes])
    with running(both, execution, "diff", old=before.study.fingerprint) as runner:
        result = compare_revisions(sides[0], sides[1], runner)
    return replace(result, html=_page(result, Units(units))) if execution.get("out") is not None else result


def _with_analysis(revision: Revision, cov: float | None, seed: int | None) -> Revision:
    return replace(revision, study=with_analysis(revision.study, cov=cov, seed=seed))


def _page(result: DiffResult, units: Units) -> str:
    from ..report.page import render

    warnings = ReportSection("Warnings", [Text(warning, "warning") for warning in result.warnings])
    return render("What changed", ("none", result.summary), [warnings, *result.sections()], units)
