"""The code check of every section in every condition."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...checks.f109 import PF_IS_OF_THE_RULE
from ...errors import InputError
from ...study.scenario import Conditions, Route, Scenario, at_kp
from ..code.code_check import check_sections, code_checks, code_names, code_warnings
from ..conditions import conditions_table, merged_warnings, within
from ..evidence.applied import evidence_warnings
from ..screening import screened
from .result import CodeCheckResult, Row, worst_row
from .sheet import Sheet, sheet_of


def check_conditions(conditions: Conditions, sheet: float | str | None = None) -> CodeCheckResult:
    if not any(code_names(route.study) for route in conditions.routes):
        raise InputError(
            f"{conditions.study.origin}: checks: the study has no code check. Add one, such as [checks.f109]."
        )
    rows: list[Row] = []
    warnings: dict[str | None, list[str]] = {}
    for route in conditions.routes:
        with within(route):
            route = screened(route)
            rows += [row for section in route.sections for row in _rows(section)]
            warnings[route.sections[0].condition] = list(_warnings(route))
    sheets = [] if sheet is None else _sheets(rows, sheet)
    missing = ["there is no calculation sheet, since the section is buried or the waves break on it."]
    return CodeCheckResult(
        conditions.study.title,
        rows,
        sheets,
        conditions_table(conditions) if conditions.names else None,
        warnings=(*merged_warnings(warnings), *missing * (sheet is not None and not sheets)),
    )


def _rows(section: Scenario) -> Iterator[Row]:
    made = code_checks(section)
    for name in code_names(section.study):
        yield Row(section, name, [each for each in made if each.check == name])


def _warnings(route: Route) -> Iterator[str]:
    made = check_sections(route.sections)
    if not code_names(route.study):
        yield "this condition has no code check, so the verdict leaves it out."
    yield from route.warnings
    yield from evidence_warnings(route.sections, None)
    yield from (text for section in route.sections for text in section.study.warnings)
    local: dict[str, list[Scenario]] = {}
    for (section, name), own in groupby(made, key=lambda each: (each.scenario, each.check)):
        cases = list(own)
        texts = [
            text for text in cases[0].bound.at_medians.case.explanation.warnings if text != PF_IS_OF_THE_RULE
        ]
        texts += [f"the load cases include {label}." for each in cases for label in each.outside]
        for text in dict.fromkeys(texts):
            local.setdefault(f"{name}: {text}", []).append(section)
    for text, sections in local.items():
        yield f"{text} ({at_kp(sections)})" if len(sections) < len(route.sections) else text
    yield from code_warnings(made, ranges=False)


def _sheets(rows: Sequence[Row], asked: float | str) -> list[Sheet]:
    if str(asked).strip().lower() == "worst" or rows[0].section.kp is None:
        worst = worst_row(rows)
        kp = (worst or rows[0]).section.kp
    else:
        kp = _nearest_kp(rows, asked)
    return [sheet_of(row.cases) for row in rows if row.section.kp == kp and row.cases]


def _nearest_kp(rows: Sequence[Row], asked: float | str) -> float:
    try:
        wanted = float(str(asked).lower().removeprefix("kp"))
    except ValueError:
        raise InputError(f"sheet: give a section's KP in km, or worst, not {asked!r:.60}.") from None
    nearest = min((row.section.kp or 0.0 for row in rows), key=lambda kp: abs(kp - wanted))
    if not abs(nearest - wanted) <= 5e-4:
        raise InputError(
            f"sheet: the route has no section at KP {wanted:g}. The nearest is at KP {nearest:g}."
        )
    return nearest
