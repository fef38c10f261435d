"""From a file or nested tables to a validated study."""

import math
import os
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...reliability.estimate import Settings
from ..checks.binding import FORMULA
from ..checks.check import Check
from ..checks.registry import find_check, modes
from ..errors import InputError, suggest
from ..metocean.associated import through_heights, with_associated_periods
from ..metocean.climate.climate import read_climate
from ..metocean.climate.inputs import implied_document, with_climate
from ..metocean.seasons import WHOLE_YEAR, Season
from ..study.condition import Condition
from ..study.document import read_document, with_values, written_at
from ..study.formula import Formula, parse
from ..study.inputs import Fixed, Input, Reading
from ..study.keys import Document, Key, Number, Option
from ..study.study import CheckSpec, Study
from ..study.validation import at, validate
from .conditions import (
    ConditionTable,
    condition_settings,
    differences,
    overlap,
    read_condition,
    with_exposure,
)
from .consistency import check_correlations, check_formulas, check_names, refuse_dotted_names
from .decisions import decision_inputs
from .evidence import with_history
from .forms import read_input
from .keys import study_keys
from .named_files import option_files
from .schema import LAYER_KEYS, FormulaTable, check_model, study_model, validated_at

Source = Study | str | os.PathLike[str] | Document


def load(study: Source, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and validate a study: a TOML file, the same tables as a dict, or a study loaded before.

    `overrides` sets values by path, written as in the file: `{"site.depth": "120 ft"}`.
    """
    if isinstance(study, Study) and not overrides:
        return study
    loaded = _rebuilt(study, overrides or {}) if isinstance(study, Study) else _read(study, overrides or {})
    loaded = with_history(loaded)
    in_conditions(loaded)
    earlier = study.overridden if isinstance(study, Study) else ()
    return replace(loaded, overridden=(*earlier, *(overrides or ())))


def _read(study: str | os.PathLike[str] | Document, overrides: Mapping[str, Any]) -> Study:
    if isinstance(study, Mapping):
        document, origin, folder = study, "study", Path.cwd()
    else:
        origin = os.fspath(study)
        if "\n" in origin:
            raise InputError("study: this is text, not a file's name. Give the path, or tomllib.loads(text).")
        document, folder = read_document(Path(origin)), Path(origin).absolute().parent
    with at(origin):
        units = _written_units(document, folder, overrides)
        return _build(with_values(document, overrides), origin, folder, {}, units)


def _written_units(document: Document, folder: Path, paths: Collection[str]) -> dict[str, str]:
    """Of the variables that `paths` change. One that is wrong as written has none."""
    units, variables = {}, document.get("variables")
    for name, written in variables.items() if isinstance(variables, Mapping) else ():
        if any(overlap(str(name), path) for path in paths):
            with suppress(InputError):
                units[name] = read_input(written, Reading(_variable(name), document, folder, [], []))[
                    name
                ].unit
    return units


def _variable(name: str) -> Number:
    return Number(name, None, "The user's own variable", low=-math.inf)


def _units_of(study: Study) -> dict[str, str]:
    return {name: study.inputs[name].unit for name in study.document.get("variables", ())}


def in_conditions(study: Study) -> dict[str, Study]:
    """The study in each of its conditions, in their order."""
    studies: dict[str, Study] = {}
    tables: Mapping[str, ConditionTable] = study.options["conditions"] or {}
    with at(study.origin):
        refuse_dotted_names("conditions", tables)
        for name, table in tables.items():
            with at(f"conditions.{name}"):
                settings, condition = condition_settings(study.document, table), read_condition(name, table)
                document = with_values(study.document, {"conditions": None, **settings})
                own = _build(
                    document, study.origin, study.folder, _checks_of(study), _units_of(study), condition
                )
            earlier = tuple(differences(each, own) for each in studies.values())
            studies[name] = replace(own, condition=replace(condition, earlier=earlier), history=study.history)
    return studies


def with_changes(study: Study, values: Mapping[str, Any]) -> Study:
    """As `load` with `values` for overrides. New numbers for fixed inputs need no new validation."""
    values = {path: value for path, value in values.items() if written_at(study.document, path) != value}
    if not all(_is_new_number(study, path, value) for path, value in values.items()):
        return replace(_rebuilt(study, values), history=study.history)
    inputs = {path: Fixed(value, unit=study.inputs[path].unit) for path, value in values.items()}
    return replace(study, document=with_values(study.document, values), inputs={**study.inputs, **inputs})


def _is_new_number(study: Study, path: str, value: Any) -> bool:
    """One that could take a formula out of its physical range must be tried as `load` tries it."""
    if not (path in study.given and isinstance(study.inputs[path], Fixed) and isinstance(value, float)):
        return False
    bounded = [
        name
        for name, key in study.keys.items()
        if isinstance(getattr(study.inputs.get(name), "function", None), Formula)
        and key.bounds != (-math.inf, math.inf)
    ]
    return (
        math.isfinite(value) and not study.keys[path].excludes(value) and path not in study.upstream(bounded)
    )


def _rebuilt(study: Study, values: Mapping[str, Any]) -> Study:
    with at(study.origin):
        document = with_values(study.document, values)
        return _build(
            document, study.origin, study.folder, _checks_of(study), _units_of(study), study.condition
        )


def _checks_of(study: Study) -> dict[str, Check]:
    return {spec.mode: spec.check for spec in study.checks.values() if not spec.formula}


def with_analysis(study: Source, overrides: Mapping[str, Any] | None = None, **analysis: Any) -> Study:
    """The study with a command's `method`, `cov`, `samples` or `seed`, where given, in place of its own."""
    given = {f"analysis.{name}": value for name, value in analysis.items() if value is not None}
    # Asking for a precision lifts the file's fixed number of samples, and its rougher one for storms.
    lifted = {"analysis.samples": None, "analysis.costly_cov": None} if "analysis.cov" in given else {}
    return load(study, {**lifted, **(overrides or {}), **given})


def _build(
    document: Document,
    origin: str,
    folder: Path,
    known: Mapping[str, Check],
    units: Mapping[str, str],
    condition: Condition | None = None,
) -> Study:
    """`units` are those that the variables had before a change, which a bare number keeps."""
    root: Any = validate(study_model(), document)
    layers = tuple(layer.name for layer in root.pipe_.layers) if root.pipe_ else ()
    check_names(layers, root.variables, root.checks, document)
    keys: list[Key] = [
        *map(_variable, root.variables),
        *(key for key in study_keys().values() if key.path.startswith("pipe.")),
        *(key for name in layers for key in _below(f"pipe.layers.{name}.", LAYER_KEYS)),
        *(key for key in study_keys().values() if not key.path.startswith("pipe.")),
    ]
    options = _options(root, study_keys().values())
    checks = {}
    for name, table in root.checks.items():
        checks[name], own_keys, own_options = _check_spec(name, table, known)
        keys += own_keys
        options |= own_options

    numbers = {key.path: key for key in keys if isinstance(key, Number)}
    inputs: dict[str, Input] = {}
    warnings: list[str] = []
    # A file that is missing is reported by its reader.
    files = [folder / name for name in option_files(options) if (folder / name).is_file()]
    season = Season(*condition.season) if condition else WHOLE_YEAR
    climate = read_climate(document, options, folder, None if options["conditions"] else season)
    implied = implied_document(document, climate)
    for path, key in numbers.items():
        written = written_at(document, path)
        if written is None:
            written = key.default(implied) if callable(key.default) else key.default
        if written is not None:
            inputs |= read_input(written, Reading(key, document, folder, warnings, files))
            if units.get(path) and not inputs[path].unit:
                inputs[path] = replace(inputs[path], unit=units[path])

    analysis = root.analysis
    study = Study(
        title=root.title or Path(origin).stem,
        origin=origin,
        folder=folder,
        document=document,
        inputs=inputs,
        options=options,
        keys=numbers,
        given=tuple(path for path in numbers if written_at(document, path) is not None),
        layers=layers,
        decision_inputs=decision_inputs(options),
        checks=checks,
        system=CheckSpec("system", "system", root.system.target, root.system.lifetime_target),
        correlations={},
        settings=Settings(
            analysis.method,
            analysis.cov,
            analysis.samples,
            analysis.budget,
            analysis.seed,
            costly_cov=analysis.costly_cov,
        ),
        design_life=analysis.design_life,
        files=tuple(dict.fromkeys(files)),
        warnings=tuple(warnings),
        condition=condition,
    )
    study = with_climate(study, climate) if climate else study
    for spec in (*checks.values(), study.system):
        if spec.lifetime_target and not (study.design_life or (condition and condition.exposure)):
            place = "system" if spec is study.system else f"checks.{spec.name}"
            raise InputError(
                f"{place}.lifetime_target: needs a life. Add design_life, in years, to [analysis]."
            )
    entries, moved = through_heights(study, root.correlations)
    study = replace(study, correlations=check_correlations(entries, study))
    study = replace(study, warnings=(*study.warnings, *moved, *check_formulas(study)))
    return with_exposure(with_associated_periods(study))


def _below(prefix: str, keys: Iterable[Key]) -> list[Key]:
    return [replace(key, path=prefix + key.path) for key in keys]


def _options(table: Any, keys: Iterable[Key], prefix: str = "") -> dict[str, Any]:
    validated = [(key, validated_at(table, key.path)) for key in keys if isinstance(key, Option)]
    return {prefix + key.path: key.default if value is None else value for key, value in validated}


def _check_spec(
    name: str, table: Document, known: Mapping[str, Check]
) -> tuple[CheckSpec, list[Key], dict[str, Any]]:
    path = f"checks.{name}"
    if "margin" in table:
        if "mode" in table:
            raise InputError(f"{path}: has both a mode and a margin of its own. Keep one.")
        own = validate(FormulaTable, table, path)
        with at(f"{path}.margin"):
            return (
                CheckSpec(name, "formula", own.target, own.lifetime_target, parse(own.margin), FORMULA),
                [],
                {},
            )
    mode = str(table.get("mode", name))
    with at(path):
        check = known.get(mode) or find_check(mode)
    if check is None:
        raise InputError(
            f"{path}: {mode[:80]} is not a failure mode. {suggest(mode, modes())} "
            'For a check of your own, give margin = "R - S".'
        )
    checked: Any = validate(check_model(mode, check), table, path)
    spec = CheckSpec(name, mode, checked.target, checked.lifetime_target, check=check)
    return spec, _below(f"{path}.", check.keys), _options(checked, check.keys, f"{path}.")
