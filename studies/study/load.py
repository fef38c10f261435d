"""From a file or nested tables to a validated study."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...reliability.estimate import Settings
from ..checks import CHECKS, study_keys
from ..errors import InputError, suggest
from ..extremes.associated import through_heights, with_associated_periods
from .consistency import check_correlations, check_formulas, check_names
from .document import read_document, with_values, written_at
from .forms import read_input
from .formula import parse
from .inputs import Input, Reading
from .keys import Document, Key, Number, Option
from .schema import LAYER_KEYS, FormulaTable, check_model, study_model, validated_at
from .study import Request, Study
from .validation import at, validate

Source = Study | str | os.PathLike[str] | Document


def load(study: Source, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and validate a study: a TOML file, the same tables as a dict, or a study loaded before.

    `overrides` sets values by path, written as in the file: `{"site.depth": "120 ft"}`.
    """
    if isinstance(study, Study):
        if not overrides:
            return study
        document, origin, folder = study.document, study.origin, study.folder
    elif isinstance(study, Mapping):
        document, origin, folder = study, "study", Path.cwd()
    else:
        origin = os.fspath(study)
        if "\n" in origin:
            raise InputError("study: this is text, not a file's name. Give the path, or tomllib.loads(text).")
        document, folder = read_document(Path(origin)), Path(origin).absolute().parent
    with at(origin):
        return _build(with_values(document, overrides or {}), origin, folder)


def with_analysis(study: Source, overrides: Mapping[str, Any] | None = None, **analysis: Any) -> Study:
    """The study with a command's `method`, `cov`, `samples` or `seed`, where given, in place of its own."""
    given = {f"analysis.{name}": value for name, value in analysis.items() if value is not None}
    # Asking for a precision lifts the file's fixed number of samples.
    lifted = {"analysis.samples": None} if "analysis.cov" in given else {}
    return load(study, {**lifted, **(overrides or {}), **given})


def _build(document: Document, origin: str, folder: Path) -> Study:
    root: Any = validate(study_model(), document)
    layers = tuple(layer.name for layer in root.pipe_.layers) if root.pipe_ else ()
    check_names(layers, root.variables, root.checks)
    keys: list[Key] = [
        *(Number(name, None, "The user's own variable", low=-math.inf) for name in root.variables),
        *(key for key in study_keys().values() if key.path.startswith("pipe.")),
        *(key for name in layers for key in _below(f"pipe.layers.{name}.", LAYER_KEYS)),
        *(key for key in study_keys().values() if not key.path.startswith("pipe.")),
    ]
    options = _options(root, study_keys().values())
    checks = {}
    for name, table in root.checks.items():
        checks[name], own_keys, own_options = _request(name, table)
        keys += own_keys
        options |= own_options

    numbers = {key.path: key for key in keys if isinstance(key, Number)}
    inputs: dict[str, Input] = {}
    warnings: list[str] = []
    named = (
        options[key.path] for key in study_keys().values() if isinstance(key, Option) and key.names_a_file
    )
    # A file that is missing is reported by its reader.
    files = [folder / name for name in named if name and (folder / name).is_file()]
    for path, key in numbers.items():
        written = written_at(document, path)
        if written is None:
            written = key.default(document) if callable(key.default) else key.default
        if written is not None:
            inputs |= read_input(written, Reading(key, document, folder, warnings, files))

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
        checks=checks,
        system=Request("system", "system", root.system.target, root.system.lifetime_target),
        correlations={},
        settings=Settings(analysis.method, analysis.cov, analysis.samples, analysis.budget, analysis.seed),
        design_life=analysis.design_life,
        files=tuple(dict.fromkeys(files)),
    )
    for request in (*checks.values(), study.system):
        if request.lifetime_target and not study.design_life:
            place = "system" if request is study.system else f"checks.{request.name}"
            raise InputError(
                f"{place}.lifetime_target: needs a life. Add design_life, in years, to [analysis]."
            )
    entries, moved = through_heights(study, root.correlations)
    study = replace(study, correlations=check_correlations(entries, inputs))
    return with_associated_periods(replace(study, warnings=(*warnings, *moved, *check_formulas(study))))


def _below(prefix: str, keys: Iterable[Key]) -> list[Key]:
    return [replace(key, path=prefix + key.path) for key in keys]


def _options(table: Any, keys: Iterable[Key], prefix: str = "") -> dict[str, Any]:
    found = [(key, validated_at(table, key.path)) for key in keys if isinstance(key, Option)]
    return {prefix + key.path: key.default if value is None else value for key, value in found}


def _request(name: str, table: Document) -> tuple[Request, list[Key], dict[str, Any]]:
    path = f"checks.{name}"
    if "margin" in table:
        if "mode" in table:
            raise InputError(f"{path}: has both a mode and a margin of its own. Keep one.")
        own = validate(FormulaTable, table, path)
        with at(f"{path}.margin"):
            return Request(name, "formula", own.target, own.lifetime_target, parse(own.margin)), [], {}
    mode = str(table.get("mode", name))
    if mode not in CHECKS:
        raise InputError(
            f"{path}: {mode[:80]} is not a failure mode. {suggest(mode, CHECKS)} "
            'For a check of your own, give margin = "R - S".'
        )
    checked: Any = validate(check_model(mode), table, path)
    keys = CHECKS[mode].keys
    request = Request(name, mode, checked.target, checked.lifetime_target)
    return request, _below(f"{path}.", keys), _options(checked, keys, f"{path}.")
