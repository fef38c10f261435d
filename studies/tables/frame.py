"""A pandas Series or DataFrame as a table."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...models.base import Array
from .grid import Grid, build_table
from .header import Header, split_header
from .table import Cells, Column, Table

NAME = "the table"


def frame_table(data: Any) -> Table:
    """An index of times is kept as times, in UTC. Any other index is a column if it has a name."""
    frame = data.to_frame(data.name or "value") if data.ndim == 1 else data
    if frame.index.dtype.kind == "M" and frame.size:
        return _series_table(frame)
    if any(frame.index.names):
        frame = frame.reset_index()
    cells = np.empty(frame.shape, dtype=object, order="F")
    for place, (_, column) in enumerate(frame.items()):
        cells[:, place] = _texts(column)
    header = Header([str(name) for name in frame.columns], (), 0)
    return build_table(Grid(header, cells, np.arange(1, len(frame) + 1)), NAME)


def _series_table(frame: Any) -> Table:
    lines, index, columns = np.arange(1, len(frame) + 1), frame.index, []
    for header, column in frame.items():
        numeric = column.dtype.kind in "fiu"
        floats = "f4" if str(column.dtype).lower() == "float32" else "f8"
        cells = as_floats(column.to_numpy(floats, na_value=np.nan)) if numeric else _texts(column)
        columns.append(Column(NAME, str(header).strip(), *split_header(str(header)), cells, lines))
    times = (index.tz_convert(None) if index.tz else index).to_numpy().astype("datetime64[s]")
    return Table(NAME, tuple(columns), lines, has_header=True, times=times)


def as_floats(numbers: NDArray[Any]) -> Array:
    """In double precision. The 9.99 of single precision stays 9.99, and does not become 9.98999977."""
    doubles = numbers.astype(float)
    if numbers.dtype != np.float32:
        return doubles
    sizes = np.abs(doubles)
    scales = 10 ** (6 - np.floor(np.log10(np.where((sizes > 1e-15) & (sizes < 1e7), sizes, 1e-15))))
    rounded = np.rint(doubles * scales) / scales
    return np.where(rounded.astype(np.float32) == numbers, rounded, doubles)


def _texts(column: Any) -> Cells:
    codes, values = column.factorize()
    values = values.to_numpy() if values.dtype == np.float32 else values
    texts = np.array([*map(str, values), ""], dtype=object)  # a missing value's code is −1
    return np.asarray(texts[codes])
