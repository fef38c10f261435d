"""Variables that come apart, in rows or in files of their own, as columns of one table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....reliability.extremes.series import Times
from ...tables import Column, Table


def with_columns_of(table: Table, times: Times, others: Sequence[Table]) -> Table:
    """Adds the columns that it lacks, from tables that have `times`. A time that they lack is left blank."""
    added: dict[str, Column] = {}
    for other in others:
        assert other.times is not None
        order = np.argsort(other.times, kind="stable")
        rows = order[np.minimum(np.searchsorted(other.times[order], times), len(order) - 1)]
        shared = other.times[rows] == times
        for column in other.columns:
            if shared.any() and all(column.header != own.header for own in table.columns):
                blank = np.full(len(table), np.nan if column.holds_floats else "", column.cells.dtype)
                own = added.setdefault(column.header, replace(column, cells=blank, lines=table.lines))
                own.cells[shared] = column.cells[rows[shared]]
    return replace(table, columns=(*table.columns, *added.values()))
