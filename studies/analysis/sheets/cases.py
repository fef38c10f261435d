"""`evaluate --table`: each check's margin and utilisation for each row of the user's table."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ....models.base import Array, ModelError
from ...checks.binding import BoundCheck, Outcome, input_warnings
from ...display.blocks import ReportSection, Table
from ...display.result import Result
from ...display.spreadsheet import csv_text
from ...errors import InputError, suggest
from ...loading.columns import column_paths, is_numeric, path_of, read_cells, with_units_apart
from ...loading.conditions import is_set
from ...loading.route import own_settings
from ...loading.scenarios import changed
from ...study.scenario import Conditions, Route, Scenario
from ...study.study import Study
from ...study.validation import at
from ...tables import Column, plain_name, read_table
from ...tables.table import Lines
from ..code.code_check import CodeCheck, broken_checks, check_sections, code_names, worst_by_check
from ..evidence.applied import evidence_warnings
from ..limit_states import limit_states, most_loaded, status
from ..screening import screened, screened_section

LABELS = ("", "case", "id", "name", "label", "no", "row", "note", "notes", "comment")
# Each row's load cases take a search of their own, which a long table could not wait for.
MOST_CODE_CHECKS = 200
_RESULTS = ("margin", "utilisation", "load_cases", "code")


@dataclass(frozen=True)
class CasesResult(Result):
    """`inputs` are in SI by path, and `margins` and `utilisations` by the check's name.

    `options` are the columns that hold no number, by path, and `labels` those that are only copied.
    `code` has each code check's governing load case for each row, and `code_verdicts` its verdict, which
    counts the sections where the waves break too.
    """

    kind = "cases"
    inputs: Mapping[str, Array]
    margins: Mapping[str, Array]
    columns: Sequence[Column] = field(repr=False)
    utilisations: Mapping[str, Array] = field(default_factory=dict)
    options: Mapping[str, list[Any]] = field(default_factory=dict)
    labels: Mapping[str, list[str]] = field(default_factory=dict)
    code: Mapping[str, list[CodeCheck | None]] = field(default_factory=dict, repr=False)
    code_verdicts: Mapping[str, list[str | None]] = field(default_factory=dict, repr=False)

    def fields(self) -> dict[str, Any]:
        checks: dict[str, dict[str, Any]] = {
            name: {"margin": values, "utilisation": self.utilisations.get(name)}
            for name, values in self.margins.items()
        }
        for name, made in self.code.items():
            parts = ("utilisation", "flotation")
            load_cases = {part: [each and getattr(each, part) for each in made] for part in parts}
            verdicts = {"verdict": self.code_verdicts[name]}
            checks[name] |= {"utilisation_at": "medians", "load_cases": {**load_cases, **verdicts}}
        return {"inputs": self.inputs, "options": self.options, "labels": self.labels, "checks": checks}

    def result_columns(self) -> dict[str, list[Any]]:
        results = {
            f"{name}.{quantity}": values.tolist()
            for quantity, by_check in (("margin", self.margins), ("utilisation", self.utilisations))
            for name, values in by_check.items()
        }
        for name, made in self.code.items():
            results[f"{name}.load_cases"] = [each.utilisation if each else None for each in made]
            results[f"{name}.code"] = self.code_verdicts[name]
        return results

    def sections(self) -> list[ReportSection]:
        inputs = {path: values.tolist() for path, values in self.inputs.items()}
        columns = {**self.labels, **self.options, **inputs, **self.result_columns()}
        rows = list(zip(*columns.values(), strict=True))
        return [ReportSection("Cases", [Table("margins", "", tuple(columns), rows)])]

    def to_csv(self) -> str:
        """The rows as the user wrote them, with the results added."""
        results = [[name, *values] for name, values in self.result_columns().items()]
        return csv_text(zip(*self.written_columns(), *results, strict=True))

    def written_columns(self) -> list[list[Any]]:
        return [[_heading(column), *column.shown()] for column in self.columns]

    def files(self) -> dict[str, str]:
        return {"evaluate-margins.json": self.to_json() + "\n", "evaluate-margins.csv": self.to_csv()}


def _heading(column: Column) -> str:
    """With the unit, which may have had a row of its own."""
    apart = column.unit and column.header == column.name
    return f"{column.header} [{column.unit}]" if apart else column.header


class _Batch(NamedTuple):
    """Rows that differ only in fixed numbers, and so share one study."""

    source: str
    lines: Lines
    inputs: Mapping[str, Array]


class _Cases:
    """The route as each row changes it."""

    def __init__(self, route: Route, cells: Mapping[str, list[Any]]) -> None:
        self.study, self.sections = route.study, route.sections
        self.cells = {path: values for path, values in cells.items() if not _is_brought(path, self.study)}
        # An input that a column fixes can have no correlation.
        pairs = self.study.document.get("correlations", ())
        kept = [pair for pair in pairs if cells.keys().isdisjoint(pair["between"])]
        self.common = {"correlations": kept} if len(kept) < len(pairs) else {}

    def of_row(self, row: int) -> Sequence[Scenario]:
        """Each is made from the row before, which it is most like."""
        values = {**self.common, **{path: column[row] for path, column in self.cells.items()}}
        self.sections = [screened_section(changed(section, values)) for section in self.sections]
        return self.sections


def evaluate_cases(route: Route, path: str | os.PathLike[str], conditions: Conditions) -> CasesResult:
    """Where there are several `conditions`, each keeps what it sets, as it does against a route's column."""
    study = route.study
    table = with_units_apart(read_table(path), study)
    if not table.has_header:
        raise InputError(f"{table.source}: the first row must name the inputs by path, such as site.depth.")
    # The results of an earlier run are replaced.
    earlier = {
        f"{name}.{part}" for each in conditions.routes for name in each.study.checks for part in _RESULTS
    }
    earlier |= {f"{condition}.{name}" for condition in conditions.names for name in earlier}
    columns = [column for column in table.columns if column.name not in earlier]
    warnings = [f"{table.source}: {note}" for note in table.notes]
    cells, labels = _read_columns(columns, study, warnings)
    if not cells:
        raise InputError(f"{table.source}: no column is an input. Name them by path, such as site.depth.")
    settings = own_settings(study, conditions.study) if len(conditions.routes) > 1 else {}
    for own in [own for own in cells if is_set(own, settings)]:
        del cells[own]
        warnings.append(
            f"{own}: the condition sets this, so the table's column is not used. With --condition it is."
        )
    inputs = {path: np.array(values) for path, values in cells.items() if _is_number(path, study)}
    fixed = {path: values for path, values in inputs.items() if path in study.keys or path in study.inputs}
    cases = _Cases(route, cells)
    warnings += [*route.warnings, *evidence_warnings(route.sections, None)]
    margins = {name: np.empty(len(table)) for name in study.checks}
    utilisations: dict[str, Array] = {}
    flagged: dict[tuple[str, str], list[int]] = {}
    for rows in _alike(cells, {} if len(route.sections) > 1 else fixed, len(table)):
        batch = _Batch(table.source, table.lines[rows], {path: each[rows] for path, each in fixed.items()})
        with at(f"{table.source}, line {batch.lines[0]}"):
            section = most_loaded(cases.of_row(rows[0]))
            checks = limit_states(section).checks
            warnings += screened(replace(route, sections=cases.sections)).warnings
            if label := section.label:
                warnings.append(f"a row's results are for its most loaded section at the medians: {label}.")
            warnings += input_warnings(list(checks.values()))
        for name, check in checks.items():
            if check.left_out:
                margins[name][rows] = np.nan
                warnings.append(f"{name}: rows with no margin are left out: {status(section, name)}.")
                continue
            outcome = _outcome(check, batch)
            margins[name][rows] = outcome.margin
            if outcome.utilisation is not None:
                utilisations.setdefault(name, np.full(len(table), np.nan))[rows] = outcome.utilisation
            for label, where in outcome.case.explanation.flags.items():
                flagged.setdefault((name, label), []).extend(batch.lines[np.broadcast_to(where, len(rows))])
            warnings += [f"{name}: {text}" for text in outcome.case.explanation.warnings]
    warnings += [
        f"{name}: {len(lines)} of {len(table)} rows, from line {min(lines)}, are cases of {label}."
        for (name, label), lines in flagged.items()
        if lines
    ]
    options = {path: values for path, values in cells.items() if path not in inputs}
    code, verdicts = _code_checks(cases, _Batch(table.source, table.lines, fixed), warnings)
    return CasesResult(
        inputs,
        margins,
        columns,
        utilisations,
        options,
        labels,
        code,
        verdicts,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _code_checks(
    cases: _Cases, batch: _Batch, warnings: list[str]
) -> tuple[dict[str, list[CodeCheck | None]], dict[str, list[str | None]]]:
    names = code_names(cases.study)
    few = len(batch.lines) <= MOST_CODE_CHECKS
    for name in names:
        result = f"That is {name}.load_cases" if few else f"For that, give at most {MOST_CODE_CHECKS} rows"
        warnings.append(
            f"{name}: margin and utilisation have other inputs at their medians, and are not the code's "
            f"result. {result}."
        )
    code: dict[str, list[CodeCheck | None]] = {}
    verdicts: dict[str, list[str | None]] = {}
    for row, line in enumerate(batch.lines if names and few else ()):
        with at(f"{batch.source}, line {line}"):
            worst = worst_by_check(check_sections(cases.of_row(row)))
        broken = broken_checks(cases.sections)
        for name in names:
            code.setdefault(name, []).append(made := worst.get(name))
            verdicts.setdefault(name, []).append(
                "fails" if name in broken else made.verdict if made else None
            )
    return code, verdicts


def _is_number(path: str, study: Study) -> bool:
    return path in study.inputs or is_numeric(path, study)


def _read_columns(
    columns: Sequence[Column], study: Study, warnings: list[str]
) -> tuple[dict[str, list[Any]], dict[str, list[str]]]:
    """The values by path, and the labels by their header."""
    cells: dict[str, list[Any]] = {}
    labels, unusual = {}, []
    for column in columns:
        path = column.name if column.name in study.inputs else path_of(column, study)
        if path is None:
            labels[column.header] = [text.strip() for text in column.shown()]
            if plain_name(column.name) not in LABELS:
                unusual.append(column.header + _check_label(column, study))
        elif path in cells:
            raise InputError(f"{column.source}: two columns give {path}. Keep one.")
        elif _is_brought(path, study):
            cells[path] = column.numbers(study.inputs[path].unit).tolist()
        else:
            cells[path] = read_cells(column, path, study, blanks=False)
    if unusual:
        warnings.append(
            f"{columns[0].source}: these columns are not inputs, and are only copied: {', '.join(unusual)}."
        )
    return cells, labels


def _is_brought(path: str, study: Study) -> bool:
    """Whether an input is a part of another, such as a fit's own uncertainty, and no key of the file."""
    return path in study.inputs and path not in study.keys


def _check_label(column: Column, study: Study) -> str:
    """A near miss must not pass for a label. Gives a hint if the name is the end of an option's."""
    name = column.name.casefold()
    ending = [path for path in study.keys if path.casefold().endswith(f".{name}")]
    if "." in name or ending or not np.isnan(column.numbers_or_nan()).all():
        hint = f"Did you mean {ending[0]}?" if ending else suggest(name, column_paths(study), listed=True)
        remedy = hint or "Name it by an input's path, such as site.depth, or call it case to have it copied."
        raise InputError(f'{column.source}: the column "{column.header}" is not an input. {remedy}')
    return next((f" (did you mean {path}?)" for path in study.options if path.endswith(f".{name}")), "")


def _alike(cells: Mapping[str, list[Any]], fixed: Mapping[str, Array], count: int) -> list[list[int]]:
    """The rows that differ only in `fixed`. That is none on a route, where any may move the worst section."""
    apart = [values for path, values in cells.items() if path not in fixed]
    batches: dict[str, list[int]] = {}
    for row in range(count):
        batches.setdefault(repr([values[row] for values in apart]), []).append(row)
    return list(batches.values())


def _outcome(check: BoundCheck, batch: _Batch) -> Outcome:
    try:
        outcome = check.explain(batch.inputs, nominal=True)
    except (InputError, ModelError) as error:
        raise InputError(
            f"{batch.source}, line {batch.lines[_first_refused(check, batch)]}: {error}"
        ) from None
    undefined = np.isnan(np.broadcast_to(outcome.margin, len(batch.lines)))
    if undefined.any():
        raise InputError(
            f"{batch.source}, line {batch.lines[undefined.argmax()]}: the margin of {check.spec.name} is "
            "not a number (NaN). Correct that row."
        )
    return outcome


def _first_refused(check: BoundCheck, batch: _Batch) -> int:
    start, stop = 0, len(batch.lines)
    while stop - start > 1:
        middle = (start + stop) // 2
        try:
            check.explain({path: values[start:middle] for path, values in batch.inputs.items()}, nominal=True)
            start = middle
        except (InputError, ModelError):
            stop = middle
    return start
