"""A storm, pf against the limit, and the coating for three limits, at the section that moves most."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ....reliability.curves.crossings import Excess, crossing
from ....reliability.estimate import Estimate
from ....reliability.guided.estimator import most_runs
from ....reliability.running import Runner
from ...checks import displacement as check
from ...checks.case import Case
from ...checks.coating import Ballast, ballast
from ...checks.shared.pipe import section as cross_section
from ...checks.shared.pipe import submerged_weight
from ...checks.shared.restraints import has_restraints
from ...loading.scenarios import changed, with_median
from ...study.scenario import Conditions, Scenario
from ..conditions import span_of
from ..limit_states import limit_states, status
from ..probability.assessor import Assessor, searching
from ..probability.results import CheckResult
from ..probability.route_result import RouteResult
from ..probability.run_result import RunResult
from .result import NO_MOVEMENT, Coating, DisplacementResult, ShownStorm

# What a review may spend on these figures, on any one estimate among them, and on the margin's histogram.
BUDGET, EACH_ESTIMATE, MARGIN_STORMS = 60_000, 3_000, 1024
_COV = 0.15
_LIMITS = (NO_MOVEMENT, 0.1, 0.5, 2.0, 10.0, 50.0)
_SIZED_FOR = (NO_MOVEMENT, 0.5, 10.0)
# The target of the coatings, in a study that has none.
_USUAL_TARGET = 1e-2


class _Spent(Exception):
    """The budget has no room for another estimate."""


def displacement_figures(
    conditions: Conditions, runs: Mapping[str | None, RunResult], runner: Runner
) -> DisplacementResult | None:
    """For the check, the section and the condition with the highest pf. None if there is no such check."""
    candidates = list(_assessed(conditions, runs))
    if not candidates:
        return None
    section, name, known = max(candidates, key=lambda each: (each[2].over_target, each[2].pf))
    study, storms = section.study, _Storms(section, name, runner)
    case = limit_states(section).checks[name].at_medians.case.apart()
    diameter = float(cross_section(case).diameter)
    own = float(check.allowed(case)) / diameter
    curve = {limit: storms.estimate(limit) for limit in _LIMITS if not np.isclose(limit, own)}
    curve = dict(sorted({**curve, own: known.estimate}.items()))
    targets = (spec.target for spec in (study.checks[name], study.system, *study.checks.values()))
    target = next(filter(None, targets), _USUAL_TARGET)
    # What a restrained pipe needs is a spacing, which the design gives.
    sized = None if has_restraints(case) else ballast(case)
    coatings = [storms.coating(limit, sized, target) for limit in reversed(_SIZED_FOR)][::-1] if sized else []
    return DisplacementResult(
        name,
        section.when_and_where,
        span_of(study) if known.annual else "",
        diameter,
        own,
        curve,
        storms.shown({limit: each for limit, each in curve.items() if limit <= own}),
        sized,
        float(case[sized.path]) if sized else None,
        target,
        coatings,
        storms.spent,
        BUDGET,
        most_runs(study.settings),
    )


def _assessed(
    conditions: Conditions, runs: Mapping[str | None, RunResult]
) -> Iterator[tuple[Scenario, str, CheckResult]]:
    for route in conditions.routes:
        run = runs[route.sections[0].condition]
        results = [each.results for each in run.route] if isinstance(run, RouteResult) else [run.checks]
        for section, own in zip(route.sections, results, strict=True):
            names = (
                name
                for name, spec in section.study.checks.items()
                if spec.check.assess is check.CHECKS[check.MODE].assess
            )
            yield from ((section, name, own[name]) for name in names if not status(section, name))


class _Storms:
    """Rough estimates at other limits and coatings, counting the storms that they take."""

    def __init__(self, section: Scenario, name: str, runner: Runner) -> None:
        self._section, self._name, self.spent = section, name, 0
        settings = replace(searching(section.study.settings), cov=_COV, costly_cov=None, budget=EACH_ESTIMATE)
        self._assessor = Assessor(settings, runner, kept=200)
        self._made: dict[tuple[float, float | None], Estimate] = {}

    def _at(self, limit: float) -> Scenario:
        own = f"checks.{self._name}"
        return changed(self._section, {f"{own}.limit": None, f"{own}.diameters": limit})

    def estimate(self, limit: float, path: str = "", value: float | None = None) -> Estimate:
        if (limit, value) not in self._made:
            # An estimate ends with its round, and so may pass its own budget.
            if value is not None and self.spent + 2 * EACH_ESTIMATE > BUDGET:
                raise _Spent
            scenario = self._at(limit) if value is None else with_median(self._at(limit), path, value)
            made = self._made[limit, value] = self._assessor.annual(scenario, self._name)
            self.spent += made.evaluations + (made.single.evaluations if made.single else 0)
        return self._made[limit, value]

    def coating(self, limit: float, sized: Ballast, target: float) -> Coating:
        try:
            value = self._least(limit, sized, target)
        except _Spent:
            return Coating(limit, None, None, "the budget of storms is spent")
        if value is None:
            return Coating(limit, None, None, "none is enough")
        bound = limit_states(self._section).checks[self._name]
        weight = submerged_weight(Case(bound.study, bound.spec, {sized.path: value}))
        return Coating(
            limit, value, float(weight), estimate=self._made.get((limit, value), self._made[limit, None])
        )

    def _least(self, limit: float, sized: Ballast, target: float) -> float | None:
        """From the pipe as it is, in growing steps until the verdict turns."""
        now = float(self._section.study.value_of(sized.path, {}))
        excess = partial(self._excess, limit, sized.path, now, target)
        if not excess(now).best:
            return now
        misses = excess(now).best > 0
        end, near, step = sized.high if misses else sized.low, now, (sized.high - sized.low) / 12
        while near != end:
            far = min(near + step, end) if misses else max(near - step, end)
            if not excess(far).best:
                return far
            if (excess(far).best > 0) != misses:
                return crossing(excess, {near: excess(near), far: excess(far)}).required
            near, step = far, 2 * step
        return None if misses else end

    def _excess(self, limit: float, path: str, now: float, target: float, value: float) -> Excess:
        """Zero once the target lies within the estimate's interval, where the search can stop."""
        estimate = self.estimate(limit, path, None if value == now else value)
        excess = Excess.of(estimate, target)
        return Excess.exact(excess.best if excess.decided or not estimate.cov < 0.5 else 0.0)

    def shown(self, estimates: Mapping[float, Estimate]) -> ShownStorm | None:
        """The most typical of the storms that passed the largest limit that any did."""
        from ....models.displacement.storms import history

        passed = [limit for limit, each in estimates.items() if each.weights.size]
        if not passed:
            return None
        estimate, states = estimates[max(passed)], limit_states(self._section)
        problem, bound = states.problems[self._name], states.checks[self._name]
        smooth = estimate.points[[name not in problem.seeds for name in problem.inputs.names]]
        centre = np.average(smooth, axis=1, weights=estimate.weights)
        nearest = np.square(smooth - centre[:, None]).sum(axis=0).argmin()
        values = {
            path: np.float64(value) for path, value in problem.values_at(estimate.points[:, nearest]).items()
        }
        case = Case(bound.study, bound.spec, values)
        pipe, storm = check.simulated(case)
        sea = [float(case[f"waves.{key}"]) for key in ("significant_height", "peak_period")]
        return ShownStorm(max(passed), sea[0], sea[1], float(storm.current), history(pipe, storm))
