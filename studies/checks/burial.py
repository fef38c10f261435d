"""Which checks do not apply to a section: it is buried, or the waves break on it."""

from ..study.keys import Option
from ..study.scenario import BURIED, Scenario
from ..study.study import Study

IS_BURIED = "pipe.buried"
KEYS = (Option(IS_BURIED, bool, "The pipe is buried, so the checks of an exposed pipe are left out", False),)


def buried_checks(study: Study) -> dict[str, str]:
    if not study.options[IS_BURIED]:
        return {}
    return {name: BURIED for name, spec in study.checks.items() if spec.check.exposed}


def left_out(scenario: Scenario) -> dict[str, str]:
    """The reason, by check. Burial follows the study as it stands, since an event may uncover the pipe."""
    marked = {name: reason for name, reason in scenario.left_out.items() if reason != BURIED}
    return marked | buried_checks(scenario.study)
