"""The dimensions of a variable besides time: stations, depths, ensemble members, ERA5's `expver`."""

from dataclasses import replace
from typing import Any

import numpy as np

from ....errors import InputError
from ....tables import Column, plain_name
from ....tables.cells import quote
from ..columns import where_flag
from ..meanings import meaning
from ..selection import NothingSelected, holds_any, labels, listed
from .variables import as_cells, empty_column


def layer_labels(dataset: Any, dimension: str, time_dimensions: set[str], source: str) -> list[Column]:
    """The variables that name the places along a dimension, the likeliest first, or its index from 0."""
    columns = []
    for name, variable in dataset.variables.items():
        column = empty_column(variable, str(name), source)
        varying = [each for each in variable.dims if each != dimension]
        # A mooring gives its instruments' depths at each time.
        is_depth = meaning(column).quantity == "level" and set(varying) <= time_dimensions
        if dimension in variable.dims and (not varying or is_depth):
            values = (variable.median(varying).round(2) if varying else variable).values
            columns.append(replace(column, cells=as_cells(values, variable)))
    columns.sort(
        key=lambda c: (meaning(c).quantity not in ("station", "level"), c.holds_floats, c.name != dimension)
    )
    if dimension not in dataset.variables:
        places = np.arange(dataset.sizes[dimension])
        index = Column(source, dimension, dimension, None, places.astype(float), places)
        columns.insert(sum(meaning(c).quantity in ("station", "level") for c in columns), index)
    return columns


def select_layers(
    dataset: Any,
    dimensions: list[str],
    time_dimensions: set[str],
    conditions: list[tuple[str, list[str]]],
    source: str,
) -> tuple[Any, list[tuple[str, list[str]]]]:
    """The dataset within the conditions that are on these dimensions, and the other conditions."""
    others = []
    for name, wanted in conditions:
        fitting = (
            (dimension, column)
            for dimension in dimensions
            for column in layer_labels(dataset, dimension, time_dimensions, source)
            if plain_name(column.name) == plain_name(name)
        )
        dimension, column = next(fitting, ("", None))
        if column is None:
            others.append((name, wanted))
            continue
        if not (kept := holds_any(column, wanted)).any():
            raise NothingSelected(
                f"{source}: {quote(column.name)} holds {listed(labels(column))}, and not {listed(wanted)}. "
                "Correct --where."
            )
        dataset = dataset.isel({dimension: np.flatnonzero(kept)})
    return dataset, others


def filled_layer(dataset: Any, name: str, dimension: str, time_dimensions: set[str], source: str) -> Any:
    """At each time, the one place along the dimension that has a value. Several are refused."""
    variable = dataset.variables[name]
    filled = variable.notnull() & (abs(variable) < 1e19)
    filled = filled.any([each for each in variable.dims if each not in (dimension, *time_dimensions)])
    # ERA5's final and preliminary values are one series, and the final ones come first.
    if dimension != "expver" and (filled.sum(dimension) > 1).any():
        column = layer_labels(dataset, dimension, time_dimensions, source)[0]
        used = filled.any([each for each in filled.dims if each != dimension]).values
        names = labels(replace(column, cells=column.cells[used])) or ["0"]
        raise InputError(
            f"{source}: {quote(name)} has values for several of {quote(column.name)}: {listed(names)}. "
            f"Choose one with {where_flag(column.name, names[0])}."
        )
    return filled.argmax(dimension)
