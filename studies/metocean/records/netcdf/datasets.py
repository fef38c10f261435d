"""Opening datasets, and loading from each only the variables of a record, at one point."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....errors import InputError
from ....tables import Column, Table
from ....tables.cells import counted, quote
from ....tables.limits import check_shape
from ..columns import chosen, holding, with_descriptions
from ..companions import direction_columns, period_columns
from ..flags import flags_of
from ..joining import with_columns_of
from ..layout import Layout, Role
from ..meanings import meaning
from ..quantity import candidates, no_column
from ..selection import NothingSelected
from .layers import filled_layer, select_layers
from .point import nearest_sea_point, positions
from .variables import as_cells, empty_column, read_times, time_names, valid_range

_COLUMN_KEYS = ("column", "period_column", "direction_column")
# How many candidates for one role are loaded, in case the first is empty.
_SPARES = 3


class Extract(NamedTuple):
    """`layout` is what is left to apply to the table."""

    table: Table
    layout: Layout
    notes: tuple[str, ...]


def read_datasets(sources: Sequence[Any], layout: Layout, role: Role | None) -> list[Extract]:
    """Files may divide a record by time, by variable, or both."""
    extracts, errors = [], []
    for source in sources:
        name = str(source) if isinstance(source, Path) else "the dataset"
        try:
            with _opened(source, name) as dataset:
                extracts.append(_extract(dataset, name, layout, role))
        except NothingSelected as error:
            errors.append(InputError(str(error)))
    if not extracts:
        raise errors[0]
    leading = [each for each in extracts if _leads(each.table, each.layout, role)] or extracts[:1]
    others = [each.table for each in extracts if all(each is not own for own in leading)]
    places = list(dict.fromkeys(note for each in extracts for note in each.notes))
    moved = (
        (f"The files are not all of one point. {' '.join(places[:2])}",) if layout.at and places[1:] else ()
    )
    joined: list[Extract] = []
    for each in leading:
        assert each.table.times is not None
        table = with_columns_of(each.table, each.table.times, others)
        joined.append(each._replace(table=replace(table, notes=table.notes + moved * (not joined))))
    return joined


def _leads(table: Table, layout: Layout, role: Role | None) -> bool:
    """Whether it holds the values, and not only what goes with them."""
    if layout.column is not None:
        return table.find(str(layout.column)) is not None
    return any(meaning(column).quantity != "north" for column in candidates(table, role))


@contextmanager
def _opened(source: Any, name: str) -> Iterator[Any]:
    """xarray warns of much that is harmless here, such as two fill values or a depth with no numbers."""
    with warnings.catch_warnings(action="ignore"):
        if not isinstance(source, Path):
            yield source if hasattr(source, "data_vars") else source.to_dataset(name=source.name or "value")
            return
        try:
            import netCDF4  # noqa: F401
            import xarray as xr
        except ImportError:
            raise InputError(
                f'{name}: NetCDF needs xarray and netCDF4. In bedfast\'s folder, run: pip install ".[netcdf]"'
            ) from None
        try:
            with xr.open_dataset(
                source, engine="netcdf4", decode_times=False, decode_timedelta=False
            ) as dataset:
                _check_length(source, dataset)
                yield dataset
        except InputError:
            raise
        except (OSError, RuntimeError, ValueError) as error:
            raise InputError(
                f"{name}: the NetCDF file cannot be read ({quote(str(error))}). Download or copy it again."
            ) from None


def _check_length(path: Path, dataset: Any) -> None:
    """The classic formats are not compressed, and what is missing from their end is read as zeros."""
    with path.open("rb") as file:
        is_classic = file.read(3) == b"CDF"
    stored = (v.size * np.dtype(v.encoding.get("dtype", "i1")).itemsize for v in dataset.variables.values())
    if is_classic and path.stat().st_size < sum(stored):
        raise InputError(f"{path}: the NetCDF file is cut short. Download or copy it again.")


def _extract(dataset: Any, source: str, layout: Layout, role: Role | None) -> Extract:
    clocks = time_names(dataset)
    if layout.time_column is not None:
        clocks = [chosen(_outline(dataset, clocks, source), layout.time_column).name]
    if not clocks:
        raise InputError(f'{source}: no variable holds times, with units such as "hours since 1970-01-01".')
    timed = [
        name
        for name, variable in dataset.variables.items()
        if name not in clocks and _clock_of(dataset, variable, clocks)
    ]
    outline = _outline(dataset, timed, source)
    layout = _with_names(layout, outline)
    lead = _lead(outline, layout, role, dataset)
    clock = _clock_of(dataset, dataset.variables[lead.name], clocks)
    dataset = dataset.expand_dims(clock) if not dataset.variables[clock].ndim else dataset
    along = set(dataset.variables[clock].dims)
    layers = [each for each in dataset.variables[lead.name].dims if each not in along]
    dataset, conditions = select_layers(dataset, layers, along, layout.conditions, source)
    grid = positions(dataset, lead.name, along)
    point = nearest_sea_point(dataset.variables[lead.name], grid, layout.at, source)
    dataset = dataset.isel(point.index)
    own = set(dataset.variables[lead.name].dims)
    outline = _outline(
        dataset, [n for n, v in dataset.variables.items() if set(v.dims) <= own and n != clock], source
    )
    layout = layout.model_copy(update={"where": dict(conditions) or None, "time_column": None})
    columns = _needed(outline, chosen(outline, lead.name), layout, role, set(timed))
    dataset = _loaded(dataset, [column.name for column in columns], lead.name, along, source)
    table = _table(dataset, columns, clock, source)
    return Extract(replace(table, notes=(*point.warnings, *table.notes)), layout, point.notes)


def _clock_of(dataset: Any, variable: Any, clocks: list[str]) -> str:
    """The times along which a variable runs. A file of one moment has them in a variable of no dimension."""
    fitting = [name for name in clocks if set(dataset.variables[name].dims) <= set(variable.dims)]
    running = [name for name in fitting if dataset.variables[name].ndim]
    return next(iter(running or fitting * all(not dataset.variables[name].ndim for name in clocks)), "")


def _outline(dataset: Any, names: list[Any], source: str) -> Table:
    """The variables as a table of no rows, in which columns are recognised as they are in text."""
    columns = tuple(empty_column(dataset.variables[name], str(name), source) for name in names)
    return with_descriptions(Table(source, columns, np.empty(0, dtype=np.int64), has_header=True))


def _with_names(layout: Layout, outline: Table) -> Layout:
    """A variable's number is its place in the file, where the table will hold only some."""
    numbered = {key: given for key in _COLUMN_KEYS if str(given := getattr(layout, key)).isdecimal()}
    return layout.model_copy(update={key: chosen(outline, given).name for key, given in numbered.items()})


def _lead(outline: Table, layout: Layout, role: Role | None, dataset: Any) -> Column:
    """What decides the times and the point: the values, or else what may go with another file's."""
    named = [outline.find(str(given)) for key in _COLUMN_KEYS if (given := getattr(layout, key))]
    fitting = [*named[:1] * (layout.column is not None), *candidates(outline, role), *named]
    fitting += holding(outline, "period", "direction") if role != "current" else holding(outline, "direction")
    data = [column for column in outline.columns if column.name in dataset.data_vars]
    lead = next(filter(None, [*fitting, *data * (len(data) == 1)]), None)
    if lead is None:
        if layout.column is not None:
            chosen(outline, layout.column)
        raise NothingSelected(str(no_column(outline, role)))
    return lead


def _needed(outline: Table, lead: Column, layout: Layout, role: Role | None, timed: set[str]) -> list[Column]:
    named = [getattr(layout, key) for key in _COLUMN_KEYS] + [name for name, _ in layout.conditions]
    fitting = candidates(outline, role) if layout.column is None else []
    of_current = role == "current" or meaning(lead).quantity in ("speed", "east", "north")
    needed = [lead, *fitting, *filter(None, (outline.find(str(name)) for name in named if name))]
    needed += period_columns(outline, lead)[: None if layout.period_kind else _SPARES] * (not of_current)
    needed += direction_columns(outline, lead, of_current=of_current)[:_SPARES]
    needed += [flag for column in needed for flag in flags_of(outline, column)]
    # A table from ERDDAP names its station or depth in each row.
    needed += [column for column in holding(outline, "station", "level") if column.name in timed]
    # With none of the values, the rest show the user what the file does hold.
    needed += holding(outline, "height", "largest wave")[:_SPARES] * (not fitting and layout.column is None)
    return [column for column in outline.columns if column in needed]


def _loaded(dataset: Any, names: list[str], lead: str, along: set[str], source: str) -> Any:
    """With only the dimensions of time left to the variables of these names."""
    for dimension in [each for each in dataset.variables[lead].dims if each not in along]:
        place = filled_layer(dataset, lead, dimension, along, source)
        layered = {n: v for n in names if dimension in (v := dataset.variables[n]).dims}
        taken = {
            name: variable.to_base_variable().load().isel({dimension: place})
            for name, variable in layered.items()
        }
        dataset = dataset.drop_vars(list(taken)).assign(taken)
    return dataset


def _table(dataset: Any, columns: list[Column], clock: str, source: str) -> Table:
    times = dataset.variables[clock]
    check_shape(times.size, len(columns), source)
    if not times.size:
        raise NothingSelected(f"{source}: the file holds no times.")
    lines, filled, notes = np.arange(1, times.size + 1), [], []
    for column in columns:
        variable = dataset.variables[column.name]
        values = variable.to_base_variable().set_dims(dict(times.sizes)).transpose(*times.dims).values
        cells = as_cells(values.ravel(), variable)
        if cells.dtype.kind == "f" and meaning(column).quantity not in ("flag", "station", "level"):
            low, high = valid_range(variable)
            if (above := (cells > high) & (cells < 99)).any():
                notes.append(
                    f"{counted(int(above.sum()), 'value')} of {quote(column.name)}, up to "
                    f"{cells[above].max():.4g}, lay above the file's valid maximum of {high:.4g} and counted "
                    "as missing."
                )
            cells = np.where((cells < low) | (cells > high), np.nan, cells)
        filled.append(replace(column, cells=cells, lines=lines))
    moments = read_times(times, clock, source)
    return Table(source, tuple(filled), lines, True, tuple(notes), times=moments, time_name=clock)
