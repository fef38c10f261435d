"""Every section in every condition, at one value of an input after another."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ....reliability.running import Runner
from ...errors import InputError
from ...loading.conditions import condition_settings, overlap
from ...study.document import written_at
from ...study.levels import CHART_DEPTH, DEPTH
from ...study.scenario import Conditions, Route, Scenario
from ...study.study import Study
from ..conditions import within
from ..limit_states import limit_states
from ..probability.along import in_chains
from ..probability.sharing import correlation_lengths
from ..screening import assessable, has_numbers, screened
from .series import Series
from .variation import Variation

Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Grid:
    """`series` has a row for each section, and in it an entry for each of `routes`, one to a condition.

    `lengths` are each route's correlation lengths.
    """

    variation: Variation
    routes: Sequence[Route]
    series: Sequence[Sequence[Series]]
    lengths: Sequence[Mapping[str, float]]
    runner: Runner

    @property
    def names(self) -> list[str]:
        return [route.study.condition.name for route in self.routes if route.study.condition]

    @property
    def sections(self) -> Sequence[Scenario]:
        return self.routes[-1].sections

    def route_at(self, phase: int, values: Sequence[float]) -> Route:
        """One condition's route, with each section at its own value."""
        sections = [row[phase].at(value) for row, value in zip(self.series, values, strict=True)]
        return replace(self.routes[phase], sections=sections)

    def in_chains(
        self, values: Mapping[int, float], work: Callable[[list[int]], Iterable[Outcome]], stage: str
    ) -> dict[int, Outcome]:
        """`work` on runs of sections, by their indices. They are ranked by their loads at these values."""
        indices = {self._ranked(index, value): index for index, value in values.items()}
        outcomes = in_chains(
            [*indices], lambda own: work([indices[each] for each in own]), self.runner, stage
        )
        return dict(zip(values, outcomes, strict=True))

    def warnings(self) -> Iterator[str]:
        yield from self.variation.warnings
        row, path = self.series[0], self.variation.input_path(self.routes[0].study)
        if own := [each.section for each in row if not each.varied and path in each.section.study.given]:
            names = " and ".join(section.condition or "" for section in own)
            yield f"{self.variation.path} is not varied in {names}, for which [conditions] sets it."

    def _ranked(self, index: int, value: float) -> Scenario:
        """Sections are twins only if they are so in every condition."""
        every = [each.at(value) for each in self.series[index]]
        limit_states(every[-1], self.runner)
        ranked = replace(every[-1], changes={each.condition or "": each.changes for each in every})
        ranked.memo.update(every[-1].memo)
        return ranked


def grid_of(conditions: Conditions, variation: Variation, runner: Runner, *, designing: bool) -> Grid:
    """An input is refused if no check reads it, or if it must stay the route's."""
    routes, lengths = [], []
    rows: list[list[Series]] = [[] for _ in conditions.routes[0].sections]
    for route in conditions.routes:
        with within(route):
            routes.append(screened(route))
    if not any(map(has_numbers, routes)):
        assessable(routes[-1])
    for route, varied in zip(routes, varied_in(conditions, variation.path), strict=True):
        _refuse_the_routes_own(route, variation.path, designing=designing)
        with within(route):
            for row, section in zip(rows, route.sections, strict=True):
                row.append(Series(section, variation, runner, varied=varied, earlier=tuple(row)))
            lengths.append(correlation_lengths(Route(route.study, _at_low(rows)), runner))
    if not any(each.readers for row in rows for each in row):
        study = routes[-1].study
        raise InputError(
            f"{study.origin}: {variation.input_path(study)}: no check reads this input. "
            "Vary one that a check uses."
        )
    return Grid(variation, routes, rows, lengths, runner)


def varied_in(conditions: Conditions, path: str) -> list[bool]:
    """A condition that sets the input keeps its own value, as with `--set`, unless only such ones have it."""
    study = conditions.study
    if not study.options["conditions"]:
        return [True]
    tables = (study.options["conditions"][name] for name in conditions.names)
    own = [any(overlap(path, each) for each in condition_settings(study.document, t)) for t in tables]
    path = path.removeprefix("variables.")
    only_theirs = any(own) and written_at(study.document, path) is None and path not in study.inputs
    return own if all(own) or only_theirs else [not each for each in own]


def varied_study(conditions: Conditions, command: str, vary: str | None) -> Study:
    """The study in the last condition in which the input is varied, which says what its path means."""
    varied = varied_in(conditions, str(vary or conditions.study.options[f"{command}.vary"]))
    return [route.study for route, chosen in zip(conditions.routes, varied, strict=True) if chosen][-1]


def _at_low(rows: Sequence[Sequence[Series]]) -> list[Scenario]:
    """The study may lack the input, unless it is random."""
    newest = [row[-1] for row in rows]
    return [
        each.section if each.variation.path in each.section.study.inputs else each.at(each.variation.low)
        for each in newest
    ]


def _refuse_the_routes_own(route: Route, vary: str, *, designing: bool) -> None:
    """A design replaces a section's own value. A sweep would hide that the sections differ."""
    own = {DEPTH, CHART_DEPTH}
    own |= {"pipe.heading"} if designing else {path for section in route.sections for path in section.changes}
    if route.has_kp and any(overlap(path, vary) for path in own):
        raise InputError(
            f"{route.study.origin}: {vary}: the route gives this for its sections. Vary another input; "
            "run gives pf at each section's depth, and the limiting depth."
        )
