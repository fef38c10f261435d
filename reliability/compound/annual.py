"""The probability of failure in a year that has one event of each of several classes."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from ..arrays import Array, Draws
from ..estimate import Estimate, Settings
from ..estimators import COUNTING, single_draw
from ..estimators.auto import CHEAP_COUNT
from ..problem import Problem
from ..running import Runner
from ..search.regions import Region
from .following import COMMON, PILOT_SIZE, Pilot, followed
from .whole_years import counted_years
from .years import gains

# Over cov squared, enough years to count a common failure in.
_COMMON_COUNT = 2 / COMMON


def over_classes(
    problem: Problem, settings: Settings, runner: Runner, near: Sequence[Region], like: Estimate | None
) -> Estimate:
    """The methods that assume nothing simulate whole years. `auto` and `is` compound one event's estimate."""
    if settings.method in (*COUNTING, "subset") or (
        settings.method == "auto" and (settings.samples or settings.budget < CHEAP_COUNT)
    ):
        return counted_years(problem, settings, runner)
    if settings.method in ("form", "sorm"):
        return _approximated(problem, settings, runner)
    single = single_draw(problem, settings, runner, near, like and like.single)
    return compounded(problem, single, settings, runner)


def compounded(
    problem: Problem, single: Estimate, settings: Settings, runner: Runner, *, search: bool = True
) -> Estimate:
    """The year's estimate, from that of a `single` event of a class drawn at random."""
    count, kept = problem.inputs.events_per_year, single.thinned(PILOT_SIZE)
    if count == 1:
        return replace(single, class_shares=problem.inputs.class_shares(single.points, single.weights))
    if not single.pf:
        return replace(_unseen(single, count), single=kept)
    pilot = Pilot.of(problem, single, 1, settings.seed)
    if pilot.common:
        years = math.ceil(_COMMON_COUNT / settings.cov**2)
        year = counted_years(problem, replace(settings, method="mc", samples=years), runner)
        year = replace(year, method=single.method, own_regions=single.own_regions)
    else:
        year = followed(problem, single, 1, pilot, replace(settings, samples=None), runner, search=search)
        # Where one class governs, the sum over the classes is no bound but a second, rougher estimate.
        year = replace(year, warnings=single.warnings or year.warnings).within(single.pf, 1.0)
    spent = single.evaluations
    return replace(
        year,
        evaluations=spent + year.evaluations,
        history=tuple((spent + row[0], *row[1:]) for row in year.history),
        details=single.details,
        single=kept,
    )


def _unseen(single: Estimate, count: int) -> Estimate:
    """No event was seen to fail, so the year's bound is the sum of its events'."""
    bound = min(count * single.interval[1], 1.0)
    warning = (
        f"no failure found, so only an upper bound is known: pf is below {bound:.2g}. "
        "This assumes no narrow failure region of which the margin around it gives no sign."
    )
    others = (text for text in single.warnings if not text.startswith("no failure"))
    return replace(single, interval=(0.0, bound), history=(), warnings=(warning, *others))


def _approximated(problem: Problem, settings: Settings, runner: Runner) -> Estimate:
    """A design point lies in one class, and says nothing of the others. So each class has its own."""
    classes, row = problem.inputs.classes, problem.inputs.selector_row
    assert classes
    parts, designs, points, weights = [], [], [], []
    for index in range(classes.count):

        def margin(draws: Draws, index: int = index) -> Array | float:
            fraction = np.minimum(draws[classes.selector] / classes.count, 1 - 1e-9)
            return problem.margin({**draws, classes.selector: index + fraction})

        part = single_draw(replace(problem, margin=margin), settings, runner)
        own = part.points.copy()
        own[row] = classes.scores_in(index, special.ndtr(own[row]))
        parts.append(part)
        points.append(own)
        weights.append(part.weights * part.pf / (part.weights.sum() or 1.0))
        designs += [
            {**design, "inputs": problem.values_at(point)}
            for design, point in zip(part.details["design_points"], own.T, strict=True)
        ]
    every, shares = np.hstack(points), np.concatenate(weights)
    # Each design point is shared with the other classes that fail there, in as many years as the pilot has.
    years = np.repeat(every, PILOT_SIZE, axis=1)
    years[0] += 1e-6 * np.tile(np.arange(PILOT_SIZE), shares.size) / PILOT_SIZE
    each, evaluations = gains(problem, years, 1)
    shares = shares * each.reshape(-1, PILOT_SIZE).mean(axis=1) / classes.count
    worst = max(parts, key=lambda part: part.pf)
    return replace(
        worst,
        pf=min(max(float(shares.sum()), worst.pf), 1.0),
        evaluations=evaluations + sum(part.evaluations for part in parts),
        points=every,
        weights=shares,
        details={**worst.details, "design_points": sorted(designs, key=lambda design: design["beta"])},
        class_shares=problem.inputs.class_shares(every, shares),
    )
