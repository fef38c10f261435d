"""Failure probabilities as tables."""

from collections.abc import Iterator, Mapping

from ....reliability.estimate import Estimate
from ...display.blocks import Cell, Interval, Probability, Quantity, Table
from .results import CheckResult, Judged
from .sectors import sector_tables

MOST_DESIGN_POINTS_SHOWN = 4


def probability_tables(name: str, caption: str, results: Mapping[str, CheckResult]) -> Iterator[Table]:
    """The main table, which takes `name` and `caption`, and those that only some studies need."""
    yield Table(
        name,
        caption,
        ("check", "pf", "per", "95% interval", "target", "verdict", "method", "evaluations"),
        [
            (
                check,
                pf_cells(result)[0],
                result.span if result.annual else None,
                pf_cells(result)[1],
                result.target,
                result.status or result.verdict,
                None if result.status else result.estimate.method,
                0 if result.status else result.estimate.evaluations,
            )
            for check, result in results.items()
        ],
    )
    results = {check: result for check, result in results.items() if not result.status}
    yield from sector_tables({check: result.sectors for check, result in results.items()})
    if lives := {check: result.lifetime for check, result in results.items() if result.lifetime}:
        yield Table(
            "lifetime",
            "Over the design life. The upper bound takes the years as independent.",
            ("check", "years", "pf", "95% interval", "target", "verdict", "upper bound"),
            [
                (
                    check,
                    life.years,
                    Probability(life.pf),
                    interval_cell(life.estimate),
                    life.target,
                    life.verdict,
                    Probability(life.upper_bound),
                )
                for check, life in lives.items()
            ],
        )
    if rows := [
        (check, Probability(result.pf), Probability(fitted.pf), interval_cell(fitted))
        for check, result in results.items()
        if (fitted := result.without_fit_uncertainty)
    ]:
        caption = "With and without the uncertainty of the fitted inputs. The verdict includes it."
        yield Table("fit-uncertainty", caption, ("check", "pf", "pf without it", "its 95% interval"), rows)
    if records := {check: result.surrogate for check, result in results.items() if result.surrogate}:
        yield Table(
            "surrogate",
            "Sampled on a surrogate. Its error, a share measured on the test runs, is included in pf.",
            ("check", "runs", "test runs", "rms error", "largest error"),
            [
                (
                    check,
                    each["runs"],
                    each["test_runs"],
                    Probability(each["error"]),
                    Probability(each["largest_error"]),
                )
                for check, each in records.items()
            ],
        )


def design_point_tables(results: Mapping[str, CheckResult], units: Mapping[str, str]) -> Iterator[Table]:
    for check, result in results.items():
        designs = result.estimate.details.get("design_points", ())
        for number, design in enumerate(designs[:MOST_DESIGN_POINTS_SHOWN], 1):
            importance = design["importance"]
            yield Table(
                f"{check}-design-point-{number}",
                f"{check}: design point {number} of {len(designs)}, at β = {design['beta']:.3f}",
                ("input", "value", "importance"),
                [
                    (path, Quantity(design["inputs"][path], units.get(path, "")), round(importance[path], 3))
                    for path in sorted(importance, key=importance.get, reverse=True)
                ],
            )


def pf_cells(result: Judged) -> list[Cell]:
    """pf and its interval, which a check that is left out does not have."""
    return [None, None] if result.status else [Probability(result.pf), interval_cell(result.estimate)]


def interval_cell(estimate: Estimate) -> Cell:
    return None if estimate.approximate else Interval(*estimate.interval)
