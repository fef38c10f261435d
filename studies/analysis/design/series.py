"""A section at one value of an input after another."""

from collections.abc import Sequence

from ....reliability.running import Runner
from ...errors import InputError
from ...loading.scenarios import changed, held
from ...study.inputs import Derived, Fixed, Input, Random
from ...study.levels import CHART_DEPTH, DEPTH
from ...study.scenario import Route, Scenario
from ..code.code_check import CodeCheck, code_checks
from ..code.load_cases import shapes_load_cases
from ..limit_states import is_costly, limit_states
from .variation import Variation

# The share of a distribution, at each end, that a surrogate need not cover.
_OUTSIDE_SURROGATE = 3e-7


class Series:
    """`readers` are the checks that read the input. An impossible end of the range is refused here."""

    def __init__(self, section: Scenario, variation: Variation, runner: Runner) -> None:
        self.section, self.variation = section, variation
        self._scenarios: dict[float, Scenario] = {}
        self._span = self._spanning() if is_costly(section.study) else None
        ends = [limit_states(self.at(value), runner) for value in (variation.low, variation.high)]
        path = variation.input_path(section.study)
        self.readers = [
            name for name in ends[0].checks if any(path in end.checks[name].needs for end in ends)
        ]

    def at(self, value: float) -> Scenario:
        if value not in self._scenarios:
            section, path = self.section, self.variation.path
            place = ": ".join(filter(None, (section.place, f"with {path} at {self.variation.text(value)}")))
            if isinstance(section.study.inputs.get(path), Random | Derived):
                self._scenarios[value] = held(section, path, value, place=place, span=self._span)
            else:
                self._scenarios[value] = changed(section, {path: value}, place=place, span=self._span)
        return self._scenarios[value]

    def code_checks(self, value: float) -> list[CodeCheck]:
        study, path = self.section.study, self.variation.path
        same_cases = isinstance(study.inputs.get(path), Fixed) and not shapes_load_cases(study, path)
        return code_checks(self.at(value), self.section if same_cases else None)

    def forget(self) -> None:
        self._scenarios.clear()

    def _spanning(self) -> Scenario:
        """The section with the input spread over all that it can be, to fit a surrogate once."""
        variation, path = self.variation, self.variation.input_path(self.section.study)
        ends = [variation.low, variation.high]
        if path != variation.path:
            items = [changed(self.section, {variation.path: end}).study.inputs[path] for end in ends]
            ends = [end for item in items for end in _extremes(item)]
        spread = {"distribution": "uniform", "low": min(ends), "high": max(ends)}
        return changed(self.section, {path: spread, "correlations": None})


def along(route: Route, variation: Variation, runner: Runner, *, designing: bool) -> dict[Scenario, Series]:
    """Each section's series. An input is refused if no check reads it, or if it must stay the route's.

    A design replaces a section's own value. A sweep would hide that the sections differ.
    """
    study, vary, own = route.study, variation.path, {DEPTH, CHART_DEPTH}
    own |= {"pipe.heading"} if designing else {path for section in route.sections for path in section.changes}
    if route.has_kp and any(f"{path}.".startswith(f"{vary}.") or vary.startswith(f"{path}.") for path in own):
        raise InputError(
            f"{study.origin}: {vary}: the route gives this for its sections. Vary another input; "
            "run gives pf at each section's depth, and the limiting depth."
        )
    series = {section: Series(section, variation, runner) for section in route.sections}
    if not any(each.readers for each in series.values()):
        raise InputError(
            f"{study.origin}: {variation.input_path(study)}: no check reads this input. "
            "Vary one that a check uses."
        )
    return series


def at_values(route: Route, series: dict[Scenario, Series], values: Sequence[float]) -> Route:
    """The route with each section at its own value."""
    pairs = zip(route.sections, values, strict=True)
    return Route(route.study, [series[section].at(value) for section, value in pairs], route.warnings)


def _extremes(item: Input) -> list[float]:
    if isinstance(item, Random):
        return [item.distribution.quantile(share) for share in (_OUTSIDE_SURROGATE, 1 - _OUTSIDE_SURROGATE)]
    return [item.value] if isinstance(item, Fixed) else []
