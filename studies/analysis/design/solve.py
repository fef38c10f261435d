"""`design`: the value that each section needs in all its conditions, and the route as designed."""

from collections.abc import Sequence
from dataclasses import replace

from ....reliability.running import Runner
from ...checks.f109 import PF_IS_OF_THE_RULE
from ...loading.conditions import probability_warnings
from ...study.scenario import Conditions, Route
from ..code.code_check import CodeCheck, code_warnings, governing
from ..conditions import merged_warnings, within
from ..limit_states import shown
from ..probability.along import Results
from ..probability.route_result import RouteResult
from ..probability.run import gathered
from ..probability.run_result import RunResult
from . import outcome
from .curve import Curve
from .grid import Grid, grid_of
from .requirements import Requirement, Requirements, Shares, assessors
from .result import DesignResult
from .route_result import RouteDesign
from .schedule import Scheduler, needs_protection
from .search import Search, SectionDesign
from .sections import design_sections
from .variation import Variation
from .whole_route import held_for_the_route


def design_conditions(
    conditions: Conditions, runner: Runner, variation: Variation
) -> DesignResult | RouteDesign:
    """One value for all the conditions. The method is always `auto`, since no other gives a verdict."""
    grid = grid_of(conditions, variation, runner, designing=True)
    design = _along_route(grid) if grid.routes[0].has_kp else _at_one_place(grid)
    warnings = [*grid.warnings(), *design.warnings]
    if any(route.study.settings.method != "auto" or route.study.settings.samples for route in grid.routes):
        warnings.append(
            "design uses the method auto, whatever method or number of samples the study asks for."
        )
    return replace(design, warnings=tuple(warnings))


def _at_one_place(grid: Grid) -> DesignResult:
    variation, (row,) = grid.variation, grid.series
    needs = Requirements(row, assessors((route.study for route in grid.routes), grid.runner))
    if not needs.every:
        raise outcome.nothing_applies(grid)
    search = Search(needs)
    design, runs, curves = search.design(), {}, {}
    for phase, series in enumerate(row):
        study, name, results = series.section.study, series.section.condition or "", design.results[phase]
        built = grid.route_at(phase, [design.checked_at])
        runs[name] = _run(grid, phase, built, [results], results, series.code_checks(design.checked_at))
        points = {
            value: RunResult.of(
                study, needs.rough_results(phase, value), code_checks=series.code_checks(value)
            )
            for value in search.scanned
        }
        curves[name] = Curve(variation, points, variation.current(study), targets_only=True)
    by_check: dict[str, list[Requirement]] = {}
    by_condition: dict[str, list[Requirement]] = {}
    for own in needs.every:
        section = row[own.phase].section
        by_check.setdefault(shown(own.check, section.study.checks), []).append(own)
        by_condition.setdefault(section.condition or "", []).append(own)
    chief = design.governing.get("condition") or ""
    return DesignResult(
        curves[chief],
        design.crossings,
        design.checked_at,
        runs[chief],
        {name: search.alone(some) for name, some in by_check.items()},
        design.governing,
        conditions=runs if grid.names else {},
        curves=curves if grid.names else {},
        in_condition={name: search.alone(some) for name, some in by_condition.items() if name},
        warnings=(
            *outcome.at_one_place(search),
            *merged_warnings({name: run.warnings for name, run in runs.items()}),
            *outcome.missed(grid, [design]),
        ),
    )


def _along_route(grid: Grid) -> RouteDesign:
    scheduler = Scheduler(grid)
    shares: Shares = {}
    designs: Sequence[SectionDesign] = list(design_sections(grid, range(len(grid.series))).values())
    if grid.variation.whole_route:
        designs, schedule, shares = held_for_the_route(grid, designs, scheduler)
    else:
        schedule = scheduler.schedule(designs)
    code = [
        [[] if design.left_out else series.code_checks(value) for series in row]
        for row, design, value in zip(grid.series, designs, schedule.values, strict=True)
    ]
    held = [own for own, design in zip(code, designs, strict=True) if not needs_protection(design)]
    runs = {}
    for phase, route in enumerate(schedule.routes):
        made = [each for own in held for each in own[phase]]
        run = _run(grid, phase, route, schedule.own[phase], schedule.whole[phase], made)
        assert isinstance(run, RouteResult)
        runs[route.sections[0].condition or ""] = run
    every = [[each for made in own for each in made] for own in code]
    design = RouteDesign(
        grid.variation,
        designs,
        runs,
        schedule.values,
        every if any(every) else (),
        schedule.zones,
        _named(grid, shares),
    )
    warnings = (
        *merged_warnings({name: run.warnings for name, run in runs.items()}),
        *outcome.missed(grid, designs),
        *outcome.along_route(grid, design),
    )
    return replace(design, warnings=warnings)


def _run(
    grid: Grid, phase: int, built: Route, own: Sequence[Results], whole: Results, made: Sequence[CodeCheck]
) -> RunResult:
    """What `run` would give for one condition as it is built."""
    with within(built):
        run = gathered(built, own, whole, grid.lengths[phase], grid.runner)
        unshown = tuple(f"{name}: {PF_IS_OF_THE_RULE}" for name in built.study.checks if name not in whole)
        warnings = [text for text in run.warnings if not text.startswith(unshown)]
        warnings += [*(probability_warnings(built.study) if whole else ()), *code_warnings(made)]
    return replace(run, code_checks=governing(made), warnings=tuple(warnings))


def _named(grid: Grid, shares: Shares) -> dict[tuple[str | None, str], float]:
    sections = [each.section for each in grid.series[0]]
    return {
        (sections[own.phase].condition, shown(own.check, sections[own.phase].study.checks)): share
        for own, share in shares.items()
    }
