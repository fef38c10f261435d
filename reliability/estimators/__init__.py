"""The table of estimators."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..errors import ReliabilityError
from ..estimate import Estimate, Settings
from ..problem import Problem
from ..running import Runner
from ..search.regions import Region
from . import auto, counting, form, subset

ESTIMATORS: dict[str, Callable[[Problem, Settings, Runner], Estimate]] = {
    "auto": auto.auto,
    "mc": counting.monte_carlo,
    "lhs": counting.latin_hypercube,
    "qmc": counting.sobol_points,
    "form": form.form,
    "sorm": form.sorm,
    "is": form.importance_sampling,
    "subset": subset.subset_simulation,
}
COUNTING = ("mc", "lhs", "qmc")


def estimate(
    problem: Problem,
    settings: Settings,
    runner: Runner,
    *,
    near: Sequence[Region] = (),
    like: Estimate | None = None,
) -> Estimate:
    """`auto` adds the regions `near` to its own, and reuses the samples of `like` if they serve."""
    if problem.modes:
        # Like the year below, this is built on the estimators.
        from ..guided.estimator import guided, refuse_searches

        refuse_searches(problem, settings)
        if settings.method == "auto" and not settings.samples and problem.dimension:
            return guided(problem, settings, runner, like=like)
    if problem.inputs.events_per_year > 1:
        # The year is built on the estimators, so it cannot be imported before them.
        from ..compound.annual import over_classes

        return over_classes(problem, settings, runner, near, like)
    result = single_draw(problem, settings, runner, near, like)
    return replace(result, class_shares=problem.inputs.class_shares(result.points, result.weights))


def single_draw(
    problem: Problem,
    settings: Settings,
    runner: Runner,
    near: Sequence[Region] = (),
    like: Estimate | None = None,
) -> Estimate:
    """For one draw of the inputs. With classes of events that is one event, and not the year."""
    if settings.method not in ESTIMATORS:
        raise ReliabilityError(f"{settings.method} is not a method. Choose from {', '.join(ESTIMATORS)}.")
    if not problem.dimension:
        return _certain(problem)
    if settings.method == "auto":
        near = [region for region in near if len(region.centre) == problem.dimension]
        return auto.auto(problem, settings, runner, near, like)
    return ESTIMATORS[settings.method](problem, settings, runner)


def _certain(problem: Problem) -> Estimate:
    """With no random input, one evaluation settles it."""
    failures = int(problem.margins(np.empty((0, 1)))[0] < 0)
    pf = float(failures)
    warnings = ("no input is random, so pf is exactly 0 or 1.",)
    return Estimate(
        pf, (pf, pf), 0.0, "exact", 1, True, np.empty((0, failures)), np.ones(failures), (), warnings
    )
