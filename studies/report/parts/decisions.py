"""Which option to choose, what is worth finding out first, and the design of the least cost."""

from collections.abc import Iterator
from dataclasses import replace

from ...analysis.findings import Findings
from ...display.blocks import ReportSection, Text

EXPLANATION = (
    "The report's verdicts are for the study as it is written. Here each option is assessed with what it "
    "sets, and all meet the same storms and the same soil."
)


def sections(findings: Findings) -> Iterator[ReportSection]:
    if findings.comparison:
        options, *learning = findings.comparison.sections()
        yield replace(options, blocks=[Text(EXPLANATION), *options.blocks])
        yield from learning
    if findings.least_cost:
        yield from findings.least_cost.sections()
