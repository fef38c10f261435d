"""The warning of the results that do not count a study's events."""

from dataclasses import replace
from typing import TypeVar

from ...display.result import Result
from ...study.study import Study

Returned = TypeVar("Returned", bound=Result)


def without_events(result: Returned, study: Study) -> Returned:
    """`result`, saying that it leaves out the study's events if there are any."""
    table = study.options["confluence"]
    if table is None:
        return result
    warning = (
        f"this result leaves out the study's events ({', '.join(table.events)}), so the pipe's pf may be far "
        "higher. `bedfast confluence` counts them."
    )
    return replace(result, warnings=(warning, *result.warnings))
