"""The value that each section of a route needs on its own."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....reliability.curves.crossings import Crossing
from ...checks.shared.restraints import SPACING
from ...loading.scenarios import changed
from ..limit_states import NEEDS_PROTECTION, limit_states
from .governing import limited_by
from .grid import Grid
from .requirements import Assessors, Requirements, Shares, assessors
from .search import Search, SectionDesign
from .series import Series
from .spacing import has_units


def design_sections(
    grid: Grid, indices: Iterable[int], shares: Shares | None = None
) -> dict[int, SectionDesign]:
    """Each starts from the answer of the section that is loaded most like it."""
    variation, runner = grid.variation, grid.runner
    varied = [each for row in grid.series for each in row if each.readers]
    low, high = (
        max(limit_states(each.at(end), runner).max_utilisation for each in varied)
        for end in (variation.low, variation.high)
    )

    def less_safe_end(search: Search | None) -> float:
        """For a section that meets the targets throughout. The medians tell, unless they are equal."""
        if variation.path.endswith((".std", ".cov")):
            return variation.high
        if search and np.isclose(low, high, rtol=1e-9, atol=0):
            return max((variation.low, variation.high), key=lambda end: search.overall[end].best)
        return variation.low if low > high else variation.high

    def chain(members: list[int]) -> Iterator[SectionDesign]:
        shared = assessors((route.study for route in grid.routes), runner)
        # The first section has the whole scan, unless that would be repeated in several conditions.
        near: list[Crossing] | None = [] if len(grid.routes) > 1 else None
        for index in members:
            needs = Requirements(grid.series[index], shared, shares)
            if needs.left_out:
                end = less_safe_end(None)
                results = [] if needs.left_out == NEEDS_PROTECTION else needs.results(end)
                yield SectionDesign([], False, end, {}, results, needs.left_out)
            else:
                search = Search(needs, near=near, pruned=True)
                if search.meets_throughout:
                    design = search.design(less_safe_end(search))
                    design = replace(design, governing=limited_by("range", design.governing))
                else:
                    design = search.design(with_results=bool(search.crossings))
                at_widest = variation.path == SPACING and design.governing["criterion"] in (
                    "range",
                    "max_spacing",
                )
                yield replace(design, holds_bare=at_widest and _holds_bare(grid, index, shared, shares))
                near = search.start_for_the_next
            needs.forget()

    # Sections are ranked at a value for which a costly model's surrogate is fitted already.
    return grid.in_chains(dict.fromkeys(indices, variation.low), chain, "design")


def _holds_bare(grid: Grid, index: int, shared: Sequence[Assessors], shares: Shares | None) -> bool:
    bare = [
        Series(
            changed(each.section, {"restraints.mass": 0.0}), grid.variation, grid.runner, varied=each.varied
        )
        if has_units(each.section.study)
        else each
        for each in grid.series[index]
    ]
    return Requirements(bare, shared, shares).meets(grid.variation.high)
