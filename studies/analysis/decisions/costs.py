"""Costs as functions of the inputs, and the discount of each year of each condition."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ....models.base import Values
from ....reliability.confluence import YEAR
from ....reliability.decisions.alternatives import Term
from ...checks.case import Case
from ...checks.check import Check
from ...checks.shared.data_sheet import layer_volume
from ...errors import InputError, suggest
from ...loading.conditions import overlap
from ...loading.decisions import cost_formula
from ...study.formula import Formula
from ...study.scenario import Route, Scenario
from ...study.study import CheckSpec, Study
from ...study.validation import at
from ..design.zones import section_edges
from ..limit_states import limit_states

Lengths = Mapping[str, float]


@dataclass(frozen=True)
class Price:
    """The keys `cost` and `cost_per_metre` of the table at `place`."""

    place: str
    cost: float | str | None
    per_metre: float | str | None

    @property
    def is_given(self) -> bool:
        return self.cost is not None or self.per_metre is not None

    def reads(self, study: Study, path: str) -> bool:
        names = [name for each in (self.cost, self.per_metre) for name in cost_formula(each or 0.0).names]
        by_volume = path.startswith("pipe.") and any(name in _volumes(study) for name in names)
        return by_volume or path in study.upstream(names)

    def terms(self, route: Route, metres: Sequence[float], lengths: Lengths) -> list[Term]:
        """`metres` are the lengths of the sections."""
        terms = [] if self.cost is None else [single_cost(route, self.cost, f"{self.place}.cost", lengths)]
        if self.per_metre is None:
            return terms
        place = f"{self.place}.cost_per_metre"
        if not sum(metres):
            raise InputError(
                f"{route.study.origin}: {place}: needs a route of two sections or more. Give cost, with the "
                "length in its formula."
            )
        pairs = zip(route.sections, metres, strict=True)
        return terms + [_cost(section, self.per_metre, place, lengths, size) for section, size in pairs]


def section_metres(route: Route) -> list[float]:
    edges = section_edges([section.kp or 0.0 for section in route.sections])
    return [1000 * float(length) for length in np.diff(edges)]


def term(section: Scenario, name: str, function: Callable[[Case], Values], lengths: Lengths) -> Term:
    """Any function of a section's inputs. It is made as a check's margin is, and so draws them alike."""
    checks = {name: CheckSpec(name, "formula", check=Check(function, "", name))}
    alone = replace(section, study=replace(section.study, checks=checks), left_out={})
    return Term(limit_states(alone).problems[name], position(section), lengths)


def position(section: Scenario) -> float:
    return 1000 * (section.kp or 0.0)


def single_cost(route: Route, written: float | str, place: str, lengths: Lengths) -> Term:
    """One for the whole route, so it may read nothing in which the sections differ."""
    first = route.sections[0]
    cost = _cost(first, written, place, lengths)
    case = Case(first.study, first.study.system, {})
    _priced(cost_formula(written), 1.0, case)
    for path in dict.fromkeys(path for section in route.sections for path in section.changes):
        differs = any(each.changes.get(path) != first.changes.get(path) for each in route.sections)
        if differs and any(overlap(path, own) for own in case.read):
            hint = "" if place == "costs.failure" else " Give it as cost_per_metre."
            raise InputError(
                f"{route.study.origin}: {place}: this is one cost for the whole route, but {path} differs "
                f"between its sections.{hint}"
            )
    return cost


def _cost(section: Scenario, written: float | str, place: str, lengths: Lengths, size: float = 1.0) -> Term:
    study, formula = section.study, cost_formula(written)
    with at(study.origin), at(place):
        for name in formula.names:
            if name not in study.inputs and name not in _volumes(study):
                known = (*study.given, *_volumes(study))
                raise InputError(f"{name[:80]} is not an input{section.where}. {suggest(name, known)}")
        if yearly := sorted(study.random_inputs(study.upstream(formula.names)).yearly):
            raise InputError(f"{yearly[0]} is drawn afresh each year, so a cost cannot follow it.")
        with np.errstate(all="ignore"):
            usual = _priced(formula, 1.0, Case(study, study.system, {}))
        if not np.isfinite(usual) or (place == "costs.failure" and usual <= 0):
            raise InputError(f"comes to {usual:g}{section.where}, which cannot be. Correct it.")
    return term(section, place, partial(_priced, formula, size), lengths)


def _volumes(study: Study) -> dict[str, str]:
    return {f"pipe.layers.{name}.volume": name for name in study.layers}


def _priced(formula: Formula, size: float, case: Case) -> Values:
    layers = _volumes(case.study)
    values = {
        name: layer_volume(case, layers[name]) if name in layers else case[name] for name in formula.names
    }
    return size * formula(values)


def is_temporary(study: Study) -> bool:
    return bool(study.condition and study.condition.exposure)


def discounts(routes: Sequence[Route]) -> Iterator[list[float]]:
    """By condition, for the end of each of its years or seasons. Only a temporary one delays the next."""
    start = 0.0
    for route in routes:
        study, costs = route.study, route.study.options["costs"]
        if study.condition and study.condition.exposure:
            count, span = route.sections[0].exposure, study.condition.exposure / YEAR
            ends = [start + span * season / count for season in range(1, count + 1)]
            start += span
        else:
            ends = [start + year for year in range(1, (study.design_life or 1) + 1)]
        yield [float((1 + (costs.discount_rate if costs else 0.0)) ** -end) for end in ends]
