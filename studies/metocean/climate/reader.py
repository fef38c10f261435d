"""Reading a metocean table of return values."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from ...errors import InputError
from ...tables import read_table
from ...tables.chainage import read_kilometres
from ..seasons import WHOLE_YEAR, Season, month_number
from .table import MetoceanTable, ReturnValues

Kind = Literal["waves", "current"]


def read_metocean_table(paths: Sequence[Path], kind: Kind) -> MetoceanTable:
    """The return values in `paths`, which are parts of one table."""
    groups: dict[tuple[Season, bool], dict[tuple[float, float, float], tuple[float, float]]] = {}
    for path in paths:
        table = read_table(path)
        value, years = table.find("hs", "speed"), table.find("return period")
        if value is None or years is None:
            raise InputError(f"{path}: the table needs a return period, and Hs or a speed.")
        kp, season, period = table.find("kp"), table.find("season"), table.find("tp")
        sector = table.find("direction from" if kind == "waves" else "direction toward", "direction")
        kps = read_kilometres(kp) if kp else np.zeros(len(table))
        values, returns = value.numbers("m" if kind == "waves" else "m/s"), years.numbers()
        periods = period.numbers("s") if period else np.full(len(table), np.nan)
        for row in range(len(table)):
            months = season.cells[row].split("-") if season and season.cells[row] != "all" else []
            when = Season(month_number(months[0]), month_number(months[-1])) if months else WHOLE_YEAR
            bearing = float(sector.cells[row]) if sector and sector.cells[row] != "omni" else None
            cells = groups.setdefault((when, bearing is None), {})
            cells[kps[row], bearing or 0.0, returns[row]] = values[row], periods[row]
    parts = []
    for (when, omni), cells in groups.items():
        kps, bearings, returns = (np.unique(axis) for axis in zip(*cells, strict=True))
        grid = np.array([[[cells[k, b, r] for r in returns] for b in bearings] for k in kps])
        associated = None if np.isnan(grid[..., 1]).any() else grid[..., 1]
        parts.append(ReturnValues(when, kps, None if omni else bearings, returns, grid[..., 0], associated))
    return MetoceanTable(", ".join(map(str, paths)), tuple(parts))
