"""The ways to make one scenario from another. None reads a file again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..metocean.climate.inputs import SPEED
from ..metocean.climate.square_on import square_on
from ..study.inputs import Derived, Fixed, Input
from ..study.scenario import Scenario
from .load import with_changes


def changed(scenario: Scenario, values: Mapping[str, Any], **labels: Any) -> Scenario:
    """With `values` by path, in every form that `--set` takes. `labels` are fields of a scenario."""
    labelled = replace(scenario, changes={**scenario.changes, **values}, **labels)
    with labelled.located():
        return replace(labelled, study=with_changes(scenario.study, values))


def held(scenario: Scenario, path: str, value: float, **labels: Any) -> Scenario:
    """Given one value of an uncertain input. Those that came with it stay, as a record's period does."""
    study = scenario.study
    labelled = replace(scenario, changes={**scenario.changes, path: value}, **labels)
    if any(path in pair and correlation for pair, correlation in study.correlations.items()):
        return replace(labelled, held={**scenario.held, path: value})
    if study.keys[path].excludes(value):
        with labelled.located():
            raise InputError(f"{study.origin}: {path}: must be {study.keys[path].range_text}, not {value:g}.")
    inputs = {**study.inputs, path: Fixed(value, unit=study.inputs[path].unit)}
    # A wave of a given height still comes from the climate's sectors.
    inputs |= square_on(study, {path} & {SPEED})
    return replace(labelled, study=replace(study, inputs=inputs))


def recomposed(
    scenario: Scenario,
    renamed: Mapping[str, str],
    inputs: Mapping[str, Input | None],
    changes: Mapping[str, Any],
    **labels: Any,
) -> Scenario:
    """With some inputs `renamed`, correlations and all, and `inputs` built on them. None drops one."""
    study = scenario.study
    every = {renamed.get(path, path): item for path, item in study.inputs.items()} | dict(inputs)
    correlations = {
        (renamed.get(one, one), renamed.get(other, other)): value
        for (one, other), value in study.correlations.items()
    }
    kept = {path: item for path, item in every.items() if item is not None}
    study = replace(study, inputs=kept, correlations=correlations)
    return replace(scenario, study=study, changes={**scenario.changes, **changes}, **labels)


def with_median(scenario: Scenario, path: str, median: float, **labels: Any) -> Scenario:
    """An uncertain input keeps its relative scatter about the new median."""
    item = scenario.study.inputs[path]
    if isinstance(item, Fixed):
        return changed(scenario, {path: median}, **labels)
    own, ratio = f"{path}.as_given", median / float(scenario.study.value_of(path, {}) or 1.0)
    scaled = Derived((own,), lambda values: ratio * values[own], unit=item.unit)
    return recomposed(scenario, {path: own}, {path: scaled}, {path: median}, **labels)
