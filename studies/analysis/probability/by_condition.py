"""The failure probabilities of a study's conditions, side by side."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ....reliability.running import Runner
from ...display.blocks import Block, Cell, Probability, Table
from ...study.scenario import Conditions, Route
from ..code.code_check import CodeCheck, broken_checks, verdict_of, worst_by_check
from ..conditions import conditions_table, in_each, span_of, within
from ..screening import screened
from .results import Judged
from .run import run_route
from .run_result import RunResult
from .tables import interval_cell


def run_conditions(conditions: Conditions, runner: Runner, *, brief: bool = False) -> RunResult:
    routes = []
    for route in conditions.routes:
        with within(route):
            routes.append(screened(route))
    conditions = replace(conditions, routes=routes)
    return in_each(conditions, lambda route: run_route(route, runner, brief=brief), above_target, _overview)


def above_target(_: Route, result: RunResult) -> tuple[float, float, float]:
    """With no target, the code check decides, and then pf itself."""
    rows = result.rows.values()
    code = max((each.severity for each in result.code_checks), default=0.0)
    return max(each.over_target for each in rows), code, max(each.pf for each in rows)


def code_verdicts(conditions: Conditions, runs: Iterable[RunResult]) -> Iterator[tuple[CodeCheck, str]]:
    """Each code check at its worst in each condition, and its verdict, which breaking waves also fail."""
    for route, run in zip(conditions.routes, runs, strict=True):
        for worst in worst_by_check(run.code_checks).values():
            yield worst, verdict_of(worst, broken_checks(route.sections))


def _overview(conditions: Conditions, results: Mapping[str, RunResult]) -> list[Block]:
    rows: list[Sequence[Cell]] = []
    for route, (condition, result) in zip(conditions.routes, results.items(), strict=True):
        for name, check in result.rows.items():
            spans: dict[str, Judged] = {span_of(route.study): check}
            if (life := check.lifetime) and (life.target or life.years > 1):
                spans[f"life of {life.years} year{'s' * (life.years > 1)}"] = life
            rows += [
                (
                    condition,
                    name,
                    span,
                    Probability(each.pf),
                    interval_cell(each.estimate),
                    each.target,
                    each.verdict,
                )
                for span, each in spans.items()
            ]
    whole = " of the whole route" * conditions.routes[0].has_kp
    columns = ("condition", "check", "per", "pf", "95% interval", "target", "verdict")
    blocks: list[Block] = [Table("run-conditions", f"Each condition's pf{whole}.", columns, rows)]
    code = [
        (
            worst.scenario.condition,
            worst.check,
            worst.scenario.kp,
            worst.case.name,
            round(worst.utilisation, 3),
            verdict,
        )
        for worst, verdict in code_verdicts(conditions, results.values())
    ]
    if code:
        columns_of_code = ("condition", "check", "KP", "load case", "utilisation", "code")
        blocks.append(
            Table("code-conditions", "The code check, at its worst in each.", columns_of_code, code)
        )
    return [*blocks, conditions_table(conditions)]
