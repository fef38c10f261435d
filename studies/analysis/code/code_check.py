"""The code check at the usual load cases, at each section."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....models.base import Values
from ....reliability.problem import UndefinedMargin
from ...checks.binding import BoundCheck, bind
from ...checks.burial import left_out
from ...errors import InputError
from ...study.levels import DEPTH
from ...study.scenario import BREAKING, Scenario
from ...study.study import Study
from .load_cases import RARE, LoadCase, load_cases, missing_return_values
from .sectors import CURRENT_SECTOR, WAVE_SECTOR
from .worst import utilisations, worst_with_peaks


@dataclass(frozen=True)
class CodeCheck:
    """One code check at the worst of one load case. `outside` are the ranges that the case lies outside.

    `peaks` has the highest that each criterion's own utilisation reaches in any sector or at any depth.
    """

    scenario: Scenario = field(repr=False, compare=False)
    bound: BoundCheck = field(repr=False, compare=False)
    case: LoadCase
    values: Mapping[str, float] = field(repr=False)
    inputs: Mapping[str, float]
    utilisation: float
    details: Mapping[str, tuple[float, str]]
    outside: tuple[str, ...]
    peaks: Mapping[str, float] = field(default_factory=dict, repr=False)

    @property
    def check(self) -> str:
        return self.bound.spec.name

    @property
    def flotation(self) -> float:
        return self.details.get("flotation_utilisation", (0.0,))[0]

    @property
    def severity(self) -> float:
        return max(self.utilisation, self.flotation)

    @property
    def criterion(self) -> str:
        return "flotation" if self.flotation > self.utilisation else "stability"

    @property
    def passes(self) -> bool:
        return self.severity <= 1

    @property
    def verdict(self) -> str:
        return "meets" if self.passes else "fails"

    @property
    def at_worst(self) -> list[str]:
        searched = (*self.case.directions, *([DEPTH] if self.case.depths else []))
        return [path for path in searched if path in self.inputs]

    @property
    def at_medians(self) -> list[str]:
        return [path for path in self.case.held if path in self.inputs and path not in self.at_worst]

    @property
    def bearings(self) -> dict[str, float | None]:
        """Where the waves come from and the current flows toward, and the centres of their sectors."""
        known = {**self.inputs, **self.values}
        paths = {
            "wave_bearing": "waves.from_bearing",
            "current_bearing": "current.toward_bearing",
            "wave_sector": WAVE_SECTOR,
            "current_sector": CURRENT_SECTOR,
        }
        angles = {name: known.get(path, np.nan) for name, path in paths.items()}
        return {name: None if np.isnan(angle) else angle % 360 for name, angle in angles.items()}

    def to_dict(self) -> dict[str, Any]:
        return {
            "check": self.check,
            "wave_years": self.case.wave_years,
            "current_years": self.case.current_years,
            **self.bearings,
            "inputs": self.inputs,
            "at_worst": self.at_worst,
            "at_medians": self.at_medians,
            "utilisation": self.utilisation,
            "verdict": self.verdict,
            "details": {name: value for name, (value, _) in self.details.items()},
        }

    def warnings(self, *, ranges: bool = True) -> Iterator[str]:
        if not self.passes:
            yield (
                f"{self.check}: the pipe fails the code check{self.scenario.where} with {self.case.name} "
                f"(utilisation {self.utilisation:.3g}, flotation {self.flotation:.3g})."
            )
        for label in self.outside if ranges else ():
            yield f"{self.check}: with {self.case.name}, this is a case of {label}."

    def decisive_medians(self) -> Iterator[str]:
        """The inputs held at their medians that would fail the check alone, at a lower or upper 1% value."""
        for path, held in self.bound.study.random_inputs(self.at_medians).marginals.items():
            ends = np.array([held.quantile(RARE), held.quantile(1 - RARE)])
            values: dict[str, Values] = {**self.values, path: ends}
            details = self.bound.explain(values).case.explanation.details
            flotation = details.get("flotation_utilisation", (0.0,))[0]
            if not (np.maximum(utilisations(self.bound, values, 2), flotation) <= 1).all():
                yield path


def code_names(study: Study) -> list[str]:
    return [name for name, spec in study.checks.items() if spec.check.code_check]


def code_checks(scenario: Scenario, like: Scenario | None = None) -> list[CodeCheck]:
    """Each code check at each load case. Those are the cases of `like`, where that is known to share them."""
    if code_checks not in scenario.memo:
        study, made = scenario.study, []
        with scenario.located():
            for name in (name for name in code_names(study) if name not in left_out(scenario)):
                check = bind(study)[name]
                # This also refuses a missing or impossible input, as any other command would.
                if check.at_medians.utilisation is None:
                    raise InputError(f"{study.origin}: checks.{name}: a code check must return a Balance.")
                made += [_made(scenario, check, case) for case in cases_of(like or scenario)]
        scenario.memo[code_checks] = made
    return list(scenario.memo[code_checks])


def cases_of(scenario: Scenario) -> list[LoadCase]:
    if cases_of not in scenario.memo:
        scenario.memo[cases_of] = load_cases(scenario.study)
    return list(scenario.memo[cases_of])


def check_sections(sections: Iterable[Scenario]) -> list[CodeCheck]:
    return [made for section in sections for made in code_checks(section)]


def _made(scenario: Scenario, check: BoundCheck, case: LoadCase) -> CodeCheck:
    values, peaks = worst_with_peaks(check, case)
    outcome = check.explain(values)
    if np.isnan(outcome.margin):
        raise UndefinedMargin(
            f"{check.study.origin}: {check.spec.name}: the margin is not a number (NaN) with {case.name}. "
            "Correct the formulas of its inputs."
        )
    explanation = outcome.case.explanation
    return CodeCheck(
        scenario,
        check,
        case,
        values,
        {path: float(value) for path, value in outcome.case.read.items()},
        float(np.asarray(outcome.utilisation)),
        {name: (np.asarray(value).item(), unit) for name, (value, unit) in explanation.details.items()},
        tuple(label for label, where in explanation.flags.items() if where.any()),
        peaks,
    )


def worst_of(made: Iterable[CodeCheck]) -> CodeCheck:
    return max(made, key=lambda each: (each.severity, each.utilisation))


def worst_by_check(made: Sequence[CodeCheck]) -> dict[str, CodeCheck]:
    names = dict.fromkeys(each.check for each in made)
    return {name: worst_of(each for each in made if each.check == name) for name in names}


def broken_checks(sections: Iterable[Scenario]) -> frozenset[str]:
    """Those that have no number somewhere, since the waves break there."""
    return frozenset(name for each in sections for name, why in left_out(each).items() if why == BREAKING)


def verdict_of(worst: CodeCheck, broken: Container[str]) -> str:
    """That of a whole route, from its `worst` section that has a number."""
    return "fails" if worst.check in broken else worst.verdict


def governing(made: Sequence[CodeCheck]) -> list[CodeCheck]:
    """Those at a route's worst section for the code, which need not be its worst at the medians."""
    return code_checks(worst_of(made).scenario) if made else []


def code_warnings(made: Sequence[CodeCheck], *, ranges: bool = True) -> Iterator[str]:
    """Each failure at the governing section, what could make a pass mislead, and how far failures reach."""
    worst_section = governing(made)
    yield from (text for each in worst_section for text in each.warnings(ranges=ranges))
    for name, worst in worst_by_check(worst_section).items():
        decisive = (path for each in worst_section if each.check == name for path in each.decisive_medians())
        if worst.passes and (paths := ", ".join(dict.fromkeys(decisive))):
            yield (
                f"{name}: the code check{worst.scenario.where} passes with these at their medians, but fails "
                f"with any one at its worst 1% value: {paths}. Give the value that the design must bear, "
                "unless the safety factor covers its scatter."
            )
        yield from missing_return_values(worst.scenario.study, worst.inputs)
    if len(failing := list(dict.fromkeys(each.scenario for each in made if not each.passes))) > 1:
        count, deepest = len({each.scenario for each in made}), max(failing, key=lambda each: each.depth)
        yield f"{len(failing)} of the {count} sections fail the code check, the deepest{deepest.where}."
