"""What drives each check: the margin's variance, and failure, which often rank the inputs differently."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...analysis.sensitivity.bars import bars
from ...display.blocks import ReportSection, Text

EXPLANATION = (
    "The inputs that spread a margin need not be those that bring it below zero. The bars on the left show "
    "each input's share of the margin's variance. Those on the right show how far from its median it lies, "
    "on average, when the check fails."
)


def sections(findings: Findings) -> Iterator[ReportSection]:
    plots = []
    for name, failure in findings.by_failure.items():
        spread = findings.by_variance[name].indices if name in findings.by_variance else {}
        if failure.indices["first"] or spread.get("total"):
            costly = bool(findings.route.study.checks[name].check.guide)
            plots.append(bars(name, spread, failure.indices, costly=costly))
    if plots:
        yield ReportSection(
            f"What drives each check{findings.section.when_and_where}", [Text(EXPLANATION), *plots]
        )
    for result in findings.rankings:
        yield from result.sections()
