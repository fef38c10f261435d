"""Faults that lie between a study's keys: clashing names, unknown references, cycles and correlations."""

from collections.abc import Container, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np

from ...models.base import Values
from ...reliability.running import stream
from ..errors import InputError, suggest
from ..study.formula import FUNCTIONS, Formula
from ..study.inputs import REFUSE_ABOVE_CUT, Correlation, Derived, Fixed, Random
from ..study.study import Study
from ..study.validation import at
from .schema import study_model

TRIAL_SAMPLES = 4096
LONGEST_CHAIN = 100

# Studies may already have a variable named as any later table, which is a clash only if they have both.
_FIRST_TABLES = frozenset(
    [
        "analysis",
        "checks",
        "coefficients",
        "confluence",
        "correlations",
        "current",
        "design",
        "format",
        "pipe",
        "route",
        "rubble",
        "seabed",
        "site",
        "sweep",
        "system",
        "title",
        "variables",
        "waves",
    ]
)


def refuse_dotted_names(table: str, names: Iterable[str]) -> None:
    for name in names:
        if "." in name or not name:
            raise InputError(f'{table}: "{name}" cannot be a name, since a dot separates a path\'s parts.')


def check_names(
    layers: Sequence[str], variables: Iterable[str], checks: Iterable[str], written: Container[str]
) -> None:
    """`written` are the tables that the study has."""
    refuse_dotted_names("pipe.layers", layers)
    refuse_dotted_names("checks", checks)
    for name in layers:
        if layers.count(name) > 1:
            raise InputError(f"pipe.layers: two layers are named {name}. Give each its own name.")
    tables = {info.alias or name for name, info in study_model().model_fields.items()}
    tables = {name for name in tables if name in _FIRST_TABLES or name in written}
    for name in variables:
        if not name.isidentifier():
            raise InputError(f"variables.{name}: a name has letters, digits and _, and starts with a letter.")
        if name in {"pi", *FUNCTIONS, *tables}:
            raise InputError(
                f"variables.{name}: that name is taken by a function, a constant or a table. Rename it."
            )


def check_correlations(entries: Iterable[Correlation], study: Study) -> dict[tuple[str, str], float]:
    inputs = study.inputs
    random = [path for path, item in inputs.items() if isinstance(item, Random)]
    pairs: dict[tuple[str, str], float] = {}
    for entry in entries:
        # An input fitted to data is derived from its fit's uncertainty and the year's own draw.
        first, second = (f"{path}.fitted" if f"{path}.fitted" in inputs else path for path in entry.between)
        with at(f"correlations: between {' and '.join(entry.between)}"):
            for path in (first, second):
                if path not in inputs:
                    raise InputError(f"{path} is not an input. {suggest(path, random)}")
                if path not in random:
                    raise InputError(f"{path} is not a distribution. Correlate only inputs that are.")
                if study.classes and path in study.classes.own:
                    raise InputError(f"{path} is drawn for each sector's storm, and can have no correlation.")
            if first == second or {(first, second), (second, first)} & pairs.keys():
                raise InputError("give each pair of different inputs once.")
        pairs[first, second] = entry.value
    return pairs


def check_formulas(study: Study) -> list[str]:
    """Refuse unknown names and cycles, and return warnings for formulas that leave their physical range."""
    needs = {path: item.needs for path, item in study.inputs.items() if isinstance(item, Derived)}
    margins = {
        f"checks.{name}.margin": check.formula.names for name, check in study.checks.items() if check.formula
    }
    for place, names in (needs | margins).items():
        for name in names:
            # A route or an event may supply an input that the file leaves out.
            if name not in study.inputs and name not in study.keys:
                raise InputError(f"{place}: {name} is not an input. {suggest(name, (*study.given, *needs))}")
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = error.args[1]
        raise InputError(f"{cycle[0]}: these formulas refer to one another: {' → '.join(cycle)}.") from None
    chain: dict[str, int] = {}
    for path in order:
        chain[path] = 1 + max((chain[name] for name in needs.get(path, ())), default=-1)
        if chain[path] > LONGEST_CHAIN:
            raise InputError(f"{path}: formulas may build on one another at most {LONGEST_CHAIN} deep.")
    _check_angles(study)
    return _try_formulas(study, order)


def _check_angles(study: Study) -> None:
    formulas = {path: getattr(item, "function", None) for path, item in study.inputs.items()}
    formulas |= {f"checks.{name}.margin": check.formula for name, check in study.checks.items()}
    for place, formula in formulas.items():
        for name in sorted(formula.angles) if isinstance(formula, Formula) else ():
            if (study.inputs.get(name) or study.keys[name]).unit == "degree":
                raise InputError(
                    f"{place}: {name} is held in degrees, however it is written, and sin, cos and tan take "
                    f"radians. Write {name} * pi / 180."
                )


def _try_formulas(study: Study, order: list[str]) -> list[str]:
    with at("correlations"):
        inputs = study.random_inputs([*order, *(path for pair in study.correlations for path in pair)])
        with np.errstate(all="ignore"):
            draws = inputs.from_normal(stream(0, "trial").standard_normal((inputs.dimension, TRIAL_SAMPLES)))
    values: dict[str, Values] = dict(draws)
    warnings = []
    for path in order:
        item = study.inputs.get(path)
        if isinstance(item, Fixed):
            values[path] = item.value
        elif isinstance(item, Derived) and values.keys() >= set(item.needs):
            with at(path), np.errstate(all="ignore"):
                values[path] = item.function(values)
            if key := study.keys.get(path):
                share = float(np.mean(key.excludes(values[path])))
                message = f"{path}: {100 * share:.2g}% of its values lie outside {key.physical_range}"
                if share > REFUSE_ABOVE_CUT:
                    raise InputError(f"{message}. Correct the formula, or bound it with minimum or maximum.")
                if share:
                    warnings.append(f"{message}, and are held at its end.")
                values[path] = np.clip(values[path], *key.bounds)
    return warnings
