"""Failure probabilities at evenly spaced values of an input."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from numbers import Integral

import numpy as np

from ...reliability.curves.shared import on_shared_samples
from ...reliability.running import Runner
from ..checks.binding import share_warnings
from ..commands.run import RunResult
from ..errors import InputError
from ..probability.results import CheckResult
from ..routes.place import has_route
from ..seabed.code_check import code_names, governing, places, route_warnings
from ..study.load import load
from ..study.study import Study
from ..study.validation import at
from .code import CodePoints
from .curve import Curve
from .result import SweepResult
from .series import Estimates, Series
from .variation import Variation, random_sources

POINTS, ROUTE_POINTS, MOST_POINTS = 21, 7, 201


def sweep_study(
    study: Study, runner: Runner, variation: Variation, points: int | None = None, *, brief: bool = False
) -> SweepResult:
    """A random input that is varied is held at each value, so pf is conditional on it.

    A `brief` one has only the checks that read the input, with no system and no life.
    """
    count: object = study.options["sweep.points"] if points is None else points
    if count is None:
        count = ROUTE_POINTS if has_route(study) else POINTS
    if not (isinstance(count, Integral) and 2 <= int(count) <= MOST_POINTS):
        raise InputError(f"{study.origin}: sweep.points: must be from 2 to {MOST_POINTS}, not {count!r}.")
    values = [float(f"{value:.14g}") for value in np.linspace(variation.low, variation.high, int(count))]
    sources = list(random_sources(study, variation.path))
    # Given the year's wave, pf is no longer for a year, and neither the targets nor the life apply.
    fragility = any(source.yearly for source in sources)
    if has_route(study):
        found, warnings = _along_route(study, runner, variation, values)
    else:
        series = Series(study, variation, runner)
        names = series.readers if brief else list(series.requests)
        with_life = bool(study.design_life) and not (fragility or brief)
        found = _at_one_place(series, names, values, with_life=with_life)
        warnings = series.warnings(values[len(values) // 2])
    if fragility:
        found = {value: _given_the_year(point) for value, point in found.items()}
    curve = Curve(variation, found, variation.current(study), conditional=bool(sources))
    code, failures = _code_checks(study, curve) if code_names(study) and not brief else ({}, [])
    warnings = [*warnings, *_point_warnings(curve), *failures]
    return SweepResult(curve, code_points=code, warnings=tuple(dict.fromkeys(warnings)))


def _code_checks(study: Study, curve: Curve) -> tuple[CodePoints, list[str]]:
    """The load cases choose the random inputs, so with one held, only the study as it is has a verdict."""
    if curve.conditional:
        return {}, route_warnings(places(study))
    path = curve.variation.path
    made = {value: governing(places(load(study, {path: value}))).made for value in curve.points}
    failing = [curve.variation.text(value) for value, own in made.items() if not all(c.passes for c in own)]
    if not failing:
        return made, []
    span = " to ".join(dict.fromkeys((failing[0], failing[-1])))
    return made, [f"whatever its pf, the pipe fails the code check at {len(failing)} of the values, {span}."]


def _at_one_place(
    series: Series, names: list[str], values: list[float], *, with_life: bool
) -> dict[float, RunResult]:
    settings = series.study.settings
    estimates = Estimates(series, settings)
    found: dict[float, dict[str, CheckResult]] = {value: {} for value in values}
    for name in names:
        own = [estimates.result(value, name, with_life=with_life) for value in values]
        problems = [series.at(value).problems[name] for value in values]
        years = [estimates.year(value, name) for value in values]
        if series.stands_for(values[-1], name) == values[-1]:
            with at(series.study.origin):
                years = on_shared_samples(problems, years, settings, series.runner)
        for value, result, year in zip(values, own, years, strict=True):
            if name == series.system:
                pfs = [check.pf for check in found[value].values()]
                year = year.within(max(pfs), sum(pfs))
            life = result.lifetime
            life = life and replace(life, estimate=life.estimate.within(year.pf, 1.0))
            found[value][name] = replace(result, estimate=year.thinned(0), lifetime=life)
    return {value: series.point(results) for value, results in found.items()}


def _along_route(
    study: Study, runner: Runner, variation: Variation, values: list[float]
) -> tuple[dict[float, RunResult], list[str]]:
    from ..routes.design import check_varied
    from ..routes.run import run_route

    check_varied(study, variation.path)
    runs = {
        value: run_route(load(study, {variation.path: value}), runner, find_limits=False) for value in values
    }
    common = [text for text in runs[values[0]].warnings if all(text in run.warnings for run in runs.values())]
    found = {
        value: RunResult(run.title, run.seed, run.checks, system=run.system) for value, run in runs.items()
    }
    return found, [*variation.warnings, *common]


def _given_the_year(point: RunResult) -> RunResult:
    def bare(result: CheckResult) -> CheckResult:
        return replace(result, target=None, annual=False, lifetime=None)

    checks = {name: bare(result) for name, result in point.checks.items()}
    return replace(point, checks=checks, system=point.system and bare(point.system))


def _point_warnings(curve: Curve) -> Iterator[str]:
    """For each check, one of each kind, where every value could have its own."""
    for name in curve.names:
        results = {value: point.rows[name] for value, point in curve.points.items()}
        for unseen in (False, True):
            texts = {
                value: result.warnings()[0]
                for value, result in results.items()
                if result.warnings() and (result.pf == 0) == unseen
            }
            if texts:
                yield f"{name}, {_where(curve, texts)}: {next(iter(texts.values()))}"
        for label in dict.fromkeys(label for result in results.values() for label in result.shares):
            value = max(results, key=lambda value: results[value].shares.get(label, 0.0))
            place = f"{name}, at {curve.variation.text(value)}"
            yield from share_warnings(place, {label: results[value].shares.get(label, 0.0)})


def _where(curve: Curve, values: Mapping[float, str]) -> str:
    more = f" and {len(values) - 1} more" if len(values) > 1 else ""
    return f"at {curve.variation.text(next(iter(values)))}{more}"
