"""A section at one value of an input after another."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from ....reliability.running import Runner
from ...loading.conditions import differences
from ...loading.scenarios import changed, held
from ...study.inputs import Derived, Fixed, Input, Random
from ...study.scenario import Scenario
from ..code.code_check import CodeCheck, cases_of, code_checks, worst_by_check
from ..code.load_cases import shapes_load_cases
from ..limit_states import is_costly, limit_states
from .code import severities
from .variation import Variation

# The share of a distribution, at each end, that a surrogate need not cover.
_OUTSIDE_SURROGATE = 3e-7


class Series:
    """`readers` are the checks that read the input. An impossible end of the range is refused here.

    In a condition where the input is not `varied`, only what carries over from the `earlier` ones changes.
    """

    def __init__(
        self,
        section: Scenario,
        variation: Variation,
        runner: Runner,
        *,
        varied: bool = True,
        earlier: Sequence["Series"] = (),
    ) -> None:
        self.section, self.variation, self.varied = section, variation, varied
        self._scenarios: dict[float, Scenario] = {}
        self._severities: dict[tuple[str, float], float] = {}
        self._span = self._spanning() if varied and is_costly(section.study) else None
        path, condition = variation.input_path(section.study), section.study.condition
        # An earlier condition reads the present one's value, unless it has another.
        apart = any(path in each.inputs for each in condition.earlier) if condition else False
        self._earlier = earlier if apart or any(each.varied != varied for each in earlier) else ()
        ends = [limit_states(self.at(value), runner) for value in (variation.low, variation.high)]
        self.readers = [
            name for name in ends[0].checks if varied and any(path in end.checks[name].needs for end in ends)
        ]

    def at(self, value: float) -> Scenario:
        if value not in self._scenarios:
            scenario = self._with(value) if self.varied else self.section
            self._scenarios[value] = self._after_earlier(scenario, value) if self._earlier else scenario
        return self._scenarios[value]

    def code_checks(self, value: float) -> list[CodeCheck]:
        return code_checks(self.at(value), self.section if self._same_cases else None)

    def severity(self, name: str, value: float) -> float:
        """A code check's utilisation or flotation, whichever is higher, at its worst load case."""
        self.try_together(name, [value])
        if (name, value) not in self._severities:
            made = worst_by_check(self.code_checks(value)).get(name)
            self._severities[name, value] = made.severity if made else 0.0
        return self._severities[name, value]

    def try_together(self, name: str, values: Iterable[float]) -> None:
        """Work out `severity` at all of them in one evaluation, where they share their load cases."""
        fresh = [value for value in values if (name, value) not in self._severities]
        if fresh and self._takes_arrays:
            check = limit_states(self.at(self.variation.low)).checks[name]
            sizes = severities(check, cases_of(self.section), self.variation.path, fresh)
            self._severities |= {(name, value): size for value, size in sizes.items()}

    def forget(self) -> None:
        """The ends of the range stay, since they rank the sections."""
        ends = (self.variation.low, self.variation.high)
        self._scenarios = {end: self._scenarios[end] for end in ends}
        self._severities.clear()

    @cached_property
    def _same_cases(self) -> bool:
        study, path = self.at(self.variation.low).study, self.variation.path
        fixed = isinstance(self.section.study.inputs.get(path, study.inputs.get(path)), Fixed)
        return not self.varied or (fixed and not shapes_load_cases(study, path))

    @cached_property
    def _takes_arrays(self) -> bool:
        """A direction that is uncertain has a search of its own at each value."""
        if not (self.varied and self._same_cases) or self._earlier or self._span:
            return False
        with self.section.located():
            return not any(case.directions for case in cases_of(self.section))

    def _with(self, value: float) -> Scenario:
        section, path = self.section, self.variation.path
        place = ": ".join(filter(None, (section.place, f"with {path} at {self.variation.text(value)}")))
        if isinstance(section.study.inputs.get(path), Random | Derived):
            return held(section, path, value, place=place, span=self._span)
        return changed(section, {path: value}, place=place, span=self._span)

    def _after_earlier(self, scenario: Scenario, value: float) -> Scenario:
        study = scenario.study
        assert study.condition
        earlier = tuple(differences(each.at(value).study, study) for each in self._earlier)
        study = replace(study, condition=replace(study.condition, earlier=earlier))
        return replace(scenario, study=study, changes={**scenario.changes, "earlier conditions": value})

    def _spanning(self) -> Scenario:
        """The section with the input spread over all that it can be, to fit a surrogate once."""
        variation, path = self.variation, self.variation.input_path(self.section.study)
        ends = [variation.low, variation.high]
        if path != variation.path:
            items = [changed(self.section, {variation.path: end}).study.inputs[path] for end in ends]
            ends = [end for item in items for end in _extremes(item)]
        spread = {"distribution": "uniform", "low": min(ends), "high": max(ends)}
        return changed(self.section, {path: spread, "correlations": None})


def _extremes(item: Input) -> list[float]:
    if isinstance(item, Random):
        return [item.distribution.quantile(share) for share in (_OUTSIDE_SURROGATE, 1 - _OUTSIDE_SURROGATE)]
    return [item.value] if isinstance(item, Fixed) else []
