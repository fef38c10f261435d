"""The route as it would be built: each section at its own value, or at its zone's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from ...checks.shared.restraints import SPACING
from ...study.scenario import BREAKING, Route
from ..conditions import within
from ..limit_states import NEEDS_PROTECTION
from ..probability.along import Results, whole_route
from .grid import Grid
from .material import is_safer_above, layer_areas, material
from .requirements import Requirements, assessors, reported
from .search import SectionDesign
from .series import Series
from .spacing import has_units, unit_count
from .zones import Zone, cheapest_choices, section_edges

# With no step, a value that a section turns out not to meet is followed by one this part of the range safer.
_NUDGE = 0.005


@dataclass(frozen=True)
class Schedule:
    """`values` are the sections' as built. The rest have an entry for each condition.

    In `routes`, every check is left out of a section that needs burial or restraints.
    """

    values: Sequence[float]
    zones: Sequence[Zone]
    routes: Sequence[Route]
    own: Sequence[Sequence[Results]]
    whole: Sequence[Results]


def needs_protection(design: SectionDesign) -> bool:
    return design.left_out == NEEDS_PROTECTION or not (design.left_out or design.is_held)


class Scheduler:
    """Keeps each section's results at the values that it has been tried at, or None where it missed."""

    def __init__(self, grid: Grid) -> None:
        self._grid, self._variation = grid, grid.variation
        self._edges = section_edges([section.kp or 0.0 for section in grid.sections])
        self._lengths = 1000 * np.diff(self._edges)
        self._tried: list[dict[float, list[Results] | None]] = [{} for _ in grid.series]
        self._built: dict[tuple[float, ...], Schedule] = {}

    def schedule(self, designs: Sequence[SectionDesign]) -> Schedule:
        zones = self._zones(designs) if self._grid.sections[0].kp is not None else []
        zoned = {index: zone.value for zone in zones for index in zone.sections}
        values = tuple(zoned.get(index, each.checked_at) for index, each in enumerate(designs))
        if values not in self._built:
            self._built[values] = self._assessed(designs, values)
        return replace(self._built[values], zones=zones)

    def verified(self, values: Mapping[int, float]) -> dict[int, list[Results] | None]:
        """By section, each condition's results, or None unless every requirement is shown to be met."""
        grid = self._grid

        def chain(members: list[int]) -> Iterator[list[Results] | None]:
            shared = assessors((route.study for route in grid.routes), grid.runner)
            for index in members:
                needs = Requirements(grid.series[index], shared)
                yield needs.results(values[index]) if needs.meets(values[index]) else None
                needs.forget()

        if fresh := {index: value for index, value in values.items() if value not in self._tried[index]}:
            for index, results in grid.in_chains(fresh, chain, "zones").items():
                self._tried[index][fresh[index]] = results
        return {index: self._tried[index][value] for index, value in values.items()}

    def _assessed(self, designs: Sequence[SectionDesign], values: Sequence[float]) -> Schedule:
        grid, routes, own, whole = self._grid, [], [], []
        aside = [needs_protection(each) for each in designs]
        by_section = [
            each.results if value == each.checked_at else self._tried[index][value] or []
            for index, (each, value) in enumerate(zip(designs, values, strict=True))
        ]
        for phase, lengths in enumerate(grid.lengths):
            route = grid.route_at(phase, values)
            left_out = dict.fromkeys(route.study.checks, BREAKING)
            pairs = zip(route.sections, aside, strict=True)
            sections = [replace(each, left_out=left_out) if is_aside else each for each, is_aside in pairs]
            routes.append(replace(route, sections=sections))
            rough = assessors([route.study], grid.runner)[0].rough
            with within(route):
                own.append(
                    [
                        {
                            name: rough.result(each, name, with_life=life)
                            for name, life in reported(each.study).items()
                        }
                        if is_aside
                        else results[phase]
                        for each, is_aside, results in zip(sections, aside, by_section, strict=True)
                    ]
                )
                whole.append(whole_route(routes[-1], own[-1], lengths, grid.runner))
        return Schedule(values, (), routes, own, whole)

    def _zones(self, designs: Sequence[SectionDesign]) -> list[Zone]:
        """A value counts for a section only once it is estimated there, so a missed turn cannot pass."""
        variation, spaced = self._variation, self._variation.path == SPACING
        members = [
            index
            for index, each in enumerate(designs)
            if each.is_held and (not spaced or self._has_units(index))
        ]
        most = variation.zones or (len(members) if spaced else 0)
        if not (most and members):
            return []
        above = is_safer_above(variation, [designs[index] for index in members])
        values = {designs[index].checked_at for index in members}
        values |= {each.value for index in members for each in designs[index].crossings}
        nudge = (variation.step or _NUDGE * (variation.high - variation.low)) * (1 if above else -1)
        while chosen := self._cheapest(designs, members, sorted(values, reverse=not above), most, above):
            others = {index: value for index, value in chosen.items() if value != designs[index].checked_at}
            missed = {others[index] for index, results in self.verified(others).items() if results is None}
            if not missed:
                return [self.zone(run, chosen[run[0]]) for run in _runs(chosen, designs, most)]
            safer = (float(f"{value + nudge:.12g}") for value in missed)
            values |= {value for value in safer if variation.low <= value <= variation.high}
        return []

    def _cheapest(
        self,
        designs: Sequence[SectionDesign],
        members: list[int],
        values: list[float],
        most: int,
        above: bool,
    ) -> dict[int, float]:
        """A zone stops at a section that needs protection, unless there are too few zones for that."""
        costs, choices = np.empty((len(members), len(values))), np.array(values)
        for row, index in enumerate(members):
            own = designs[index]
            missed = [value for value, results in self._tried[index].items() if results is None]
            holds = own.holds_at(choices) & ~np.isin(choices, missed)
            holds = np.where(choices == own.checked_at, not own.falls_short, holds)
            each = material(self._varied(index), choices, safer_above=above)
            costs[row] = np.where(holds, self._lengths[index] * each, np.inf)
        gaps = enumerate(pairwise(members), 1)
        breaks = [row for row, (left, right) in gaps if any(map(needs_protection, designs[left + 1 : right]))]
        columns = cheapest_choices(costs, most, breaks) or cheapest_choices(costs, most) or []
        return {index: values[column] for index, column in zip(members, columns, strict=False)}

    def zone(self, run: Sequence[int], value: float) -> Zone:
        zone = Zone(self._edges[run[0]], self._edges[run[-1] + 1], value, tuple(run))
        lengths = self._lengths[list(run)]
        if not lengths.any():
            return zone
        if self._variation.path == SPACING:
            return replace(zone, count=unit_count(lengths, value))
        areas = [layer_areas(self._varied(index), np.array([value])) for index in run]
        known = [each.item() for each in areas if each is not None]
        return replace(zone, volume=float(lengths @ known)) if len(known) == len(run) else zone

    def _varied(self, index: int) -> Series:
        return next(each for each in self._grid.series[index] if each.varied)

    def _has_units(self, index: int) -> bool:
        return any(each.varied and has_units(each.section.study) for each in self._grid.series[index])


def _runs(chosen: Mapping[int, float], designs: Sequence[SectionDesign], most: int) -> list[list[int]]:
    """Sections of one value, parted where others lie between them as long as there are zones to spare."""
    members = list(chosen)
    starts = [right for left, right in pairwise(members) if chosen[left] != chosen[right]]
    gaps = [(left, right) for left, right in pairwise(members) if right > left + 1 and right not in starts]
    gaps.sort(key=lambda gap: not any(map(needs_protection, designs[gap[0] + 1 : gap[1]])))
    starts += [right for _, right in gaps[: most - 1 - len(starts)]]
    starts.sort()
    return [
        list(run) for _, run in groupby(members, key=lambda index: np.searchsorted(starts, index, "right"))
    ]
