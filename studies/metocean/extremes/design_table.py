"""The return levels as the table that `[metocean] waves` or `current` reads."""

import numpy as np

from ....reliability.arrays import Array
from ....reliability.extremes.tail import Tail
from ...display.spreadsheet import csv_text
from ..seasons import WHOLE_YEAR
from .analysis import Analysis
from .breakdown import Breakdown
from .levels import Waves
from .stated import Stated

_WAVES = "extremes-waves.csv", ("Direction from [deg]", "Return period [years]", "Hs [m]", "Tp [s]")
_CURRENT = "extremes-current.csv", ("Direction toward [deg]", "Return period [years]", "Speed [m/s]")
# The code check's load cases need these.
_ALWAYS = (1.0, 10.0, 100.0)
_RARER = (1e3, 1e4, 1e5)


def design_table(
    fitted: Analysis | Stated, parts: Breakdown | None, asked: Array, waves: Waves | None
) -> dict[str, str]:
    """By file name. In it the R-year value is exceeded 1/R times a year, whichever method was fitted."""
    if not waves and not (isinstance(fitted, Analysis) and fitted.record.is_current):
        return {}
    classes = [*parts.all_year, *filter(None, [parts.season]), *parts.sectors, *parts.months] if parts else []
    years = np.union1d(asked, _ALWAYS)
    # A study extends the table along its last two rows, so both must lie above the threshold.
    for rarer in _RARER:
        if any(each.tail.shortest_period >= years[-2] for each in classes):
            years = np.union1d(years, [rarer])
    season = fitted.season if isinstance(fitted, Analysis) else WHOLE_YEAR
    columns = [(season, "omni", _exceeded_once(fitted.tail, years), waves)]
    for each in classes:
        assert parts is not None
        direction = "omni" if each.bearing is None else f"{each.bearing:.10g}"
        own = waves and waves.of(each, parts.analysis.record)
        columns.append((each.season, direction, each.levels(years), own))
    rows = [
        (when.label, direction, f"{period:.10g}", round(height, 3))
        + ((round(float(own.periods.period(height, 0.0)), 2),) if own and own.periods else ())
        for when, direction, heights, own in columns
        for period, height in zip(years, heights.tolist(), strict=True)
    ]
    name, header = _WAVES if waves else _CURRENT
    return {name: csv_text([("Season", *header)[: len(rows[0])], *rows])}


def _exceeded_once(tail: Tail, years: Array) -> Array:
    """Where storms are rarer than the return period, the threshold is an upper bound."""
    exceedance = -np.expm1(-1 / years) if tail.rate is None else 1 / (tail.rate * years)
    return np.maximum(tail.quantile(np.minimum(exceedance, 1 - 1e-12)), 0.01)
