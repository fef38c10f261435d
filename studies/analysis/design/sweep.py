"""Failure probabilities at evenly spaced values of an input."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from numbers import Integral

import numpy as np

from ....reliability.curves.shared import on_shared_samples
from ....reliability.estimate import Settings
from ....reliability.running import Runner
from ...checks.binding import share_warnings
from ...errors import InputError
from ...loading.conditions import probability_warnings
from ...study.scenario import Conditions, Route, Scenario
from ...study.validation import at
from ..code.code_check import check_sections, code_warnings, governing
from ..conditions import merged_warnings, within
from ..limit_states import SYSTEM, median_warnings, specs
from ..probability.along import Results, in_chains, thinned, whole_route
from ..probability.assessor import Assessor, consistent
from ..probability.by_condition import above_target
from ..probability.results import CheckResult, first_warnings, marked_whole
from ..probability.run_result import RunResult
from ..probability.sharing import length_warnings
from .curve import Curve
from .grid import Grid, grid_of
from .requirements import KEPT_FAILURES
from .result import SweepResult
from .variation import Variation, random_sources

POINTS, ROUTE_POINTS, MOST_POINTS = 21, 7, 201


def sweep_conditions(
    conditions: Conditions,
    runner: Runner,
    variation: Variation,
    points: int | None = None,
    brief: Settings | None = None,
) -> SweepResult:
    """A random input that is varied is held at each value, so pf is conditional on it.

    One with `brief` settings has only the checks that read the input, with no system and no life.
    """
    values = _values(conditions.routes[0], variation, points)
    grid, own = grid_of(conditions, variation, runner, designing=False), {}
    for phase, route in enumerate(grid.routes):
        with within(route):
            own[route.sections[0].condition or ""] = _in_condition(grid, phase, values, brief)
    warnings = (*grid.warnings(), *merged_warnings({name: each.warnings for name, each in own.items()}))
    if not grid.names:
        return replace(own[""], warnings=warnings)
    sizes = {
        name: max((above_target(route, point) for point in each.points.values() if point.rows), default=())
        for route, (name, each) in zip(grid.routes, own.items(), strict=True)
    }
    chief, curves = max(sizes, key=sizes.__getitem__), {name: each.curve for name, each in own.items()}
    return SweepResult(curves[chief], curves=curves, conditions=own, governing=chief, warnings=warnings)


def sweep_route(
    route: Route,
    runner: Runner,
    variation: Variation,
    points: int | None = None,
    brief: Settings | None = None,
) -> SweepResult:
    return sweep_conditions(Conditions(route.study, [route]), runner, variation, points, brief)


def _in_condition(grid: Grid, phase: int, values: Sequence[float], brief: Settings | None) -> SweepResult:
    route, variation, runner, lengths = grid.routes[phase], grid.variation, grid.runner, grid.lengths[phase]
    study, series = route.study, [row[phase] for row in grid.series]
    sources = list(random_sources(route.sections[0].study, variation.path)) if series[0].varied else []
    # Given the year's wave, pf is no longer for a year, and neither the targets nor the life apply.
    fragility = any(source.yearly for source in sources)
    names = [name for name in specs(study) if not brief or any(name in each.readers for each in series)]
    routes = {value: grid.route_at(phase, [value] * len(series)) for value in values}
    ranked = dict(zip(routes[values[0]].sections, series, strict=True))

    def chain(members: list[Scenario]) -> Iterator[list[Results]]:
        assessor = Assessor(brief or study.settings, runner, kept=KEPT_FAILURES)
        for member in members:
            scenarios = [ranked[member].at(value) for value in values]
            lines = {
                name: [assessor.result(each, name, with_life=not (fragility or brief)) for each in scenarios]
                for name in names
            }
            # A whole route's pf has samples of its own, so it would gain nothing from smoother sections.
            for name in (
                name for name in names if len(series) == 1 and name in (*ranked[member].readers, SYSTEM)
            ):
                lines[name] = _smoothed(assessor, scenarios, name, lines[name])
            assessor.forget()
            yield [
                thinned(consistent(dict(zip(lines, row, strict=True))))
                for row in zip(*lines.values(), strict=True)
            ]

    by_value = zip(*in_chains([*ranked], chain, runner, "sweep"), strict=True)
    results = {}
    for value, own in zip(values, by_value, strict=True):
        whole = marked_whole(route, thinned(whole_route(routes[value], own, lengths, runner), 0))
        made = [each for line in series if not (brief or sources) for each in line.code_checks(value)]
        results[value] = RunResult.of(
            study, _given_the_year(whole) if fragility else whole, code_checks=governing(made)
        )
    curve = Curve(variation, results, variation.current(study), conditional=bool(sources))
    middle = routes[values[len(values) // 2]]
    warnings = [
        *median_warnings(middle, runner),
        *length_warnings(route, lengths),
        *probability_warnings(study),
    ]
    warnings += [*_point_warnings(curve), *_code_failures(curve)]
    if sources and not brief:
        # The load cases choose the random inputs, so with one held, only the study as it is has a verdict.
        warnings += code_warnings(check_sections(route.sections))
    if len(series) > 1 and route.has_own_targets:
        warnings.append(
            "the verdicts leave out the sections' own targets. run and design hold them to those."
        )
    return SweepResult(curve, warnings=tuple(dict.fromkeys(warnings)))


def _values(route: Route, variation: Variation, points: int | None) -> list[float]:
    study = route.study
    count: object = study.options["sweep.points"] if points is None else points
    if count is None:
        count = POINTS if len(route.sections) == 1 else ROUTE_POINTS
    if not (isinstance(count, Integral) and 2 <= int(count) <= MOST_POINTS):
        raise InputError(f"{study.origin}: sweep.points: must be from 2 to {MOST_POINTS}, not {count!r}.")
    return [float(f"{value:.14g}") for value in np.linspace(variation.low, variation.high, int(count))]


def _smoothed(
    assessor: Assessor, scenarios: Sequence[Scenario], name: str, results: Sequence[CheckResult]
) -> list[CheckResult]:
    """On samples that all the values share."""
    problems = [assessor.problem(each, name) for each in scenarios]
    with at(scenarios[0].study.origin):
        years = on_shared_samples(
            problems, [each.estimate for each in results], assessor.settings, assessor.runner
        )
    return [
        replace(
            result,
            estimate=year,
            lifetime=life and replace(life, estimate=life.estimate.within(year.pf, 1.0)),
        )
        for result, year, life in zip(results, years, (each.lifetime for each in results), strict=True)
    ]


def _code_failures(curve: Curve) -> Iterator[str]:
    failing = [
        value for value, point in curve.points.items() if not all(each.passes for each in point.code_checks)
    ]
    if failing:
        span = " to ".join(map(curve.variation.text, dict.fromkeys((failing[0], failing[-1]))))
        yield f"whatever its pf, the pipe fails the code check at {len(failing)} of the values, {span}."


def _given_the_year(results: Results) -> Results:
    return {name: replace(each, target=None, annual=False, lifetime=None) for name, each in results.items()}


def _point_warnings(curve: Curve) -> Iterator[str]:
    for name in curve.names:
        results = {curve.variation.text(value): point.rows[name] for value, point in curve.points.items()}
        yield from first_warnings(name, results)
        for label in dict.fromkeys(label for result in results.values() for label in result.shares):
            share, place = max((each.shares.get(label, 0.0), place) for place, each in results.items())
            yield from share_warnings(f"{name}, at {place}", {label: share})
