"""A dataset's variables as times and as columns, by the CF conventions."""

import re
from typing import Any

import numpy as np

from .....reliability.extremes.series import Times
from ....errors import InputError
from ....tables import Column, times_from_parts
from ....tables.cells import quote
from ....tables.frame import as_floats
from ....tables.header import bare_unit
from ....tables.table import Cells

_DAYS_IN_YEAR = {"360_day": 360, "all_leap": 366, "366_day": 366}
_NOT_OF_THE_ROWS = re.compile(r"bounds|bnds|reference|creat", re.IGNORECASE)


def is_time(variable: Any) -> bool:
    if variable.dtype.kind == "O" and variable.size:
        return hasattr(variable[(0,) * variable.ndim].values.item(), "calendar")
    return bool(variable.dtype.kind == "M" or " since " in str(variable.attrs.get("units", "")).lower())


def time_names(dataset: Any) -> list[str]:
    """The likeliest first: a forecast's `valid_time` before the `time` at which it began."""
    names = [name for name, variable in dataset.variables.items() if is_time(variable)]
    return sorted(
        names, key=lambda n: (n != "valid_time", bool(_NOT_OF_THE_ROWS.search(n)), n not in dataset.coords)
    )


def read_times(variable: Any, name: str, source: str) -> Times:
    import xarray as xr

    values = variable.values.ravel()
    known = np.isfinite(values) & (np.abs(values) < 1e30) if values.dtype.kind == "f" else slice(None)
    times = np.full(len(values), np.datetime64("NaT", "s"))
    if values.dtype.kind in "fiu":
        attributes = {key: variable.attrs[key] for key in ("units", "calendar") if key in variable.attrs}
        try:
            values = xr.decode_cf(xr.Dataset({"t": ("row", values[known], attributes)}))["t"].values
        except (ValueError, OverflowError):
            values = values[:0]
        if values.dtype.kind not in "MO":
            raise InputError(
                f"{source}: the times in {quote(name)} cannot be read from {quote(str(attributes))}. Their "
                'units must be such as "hours since 1970-01-01".'
            )
    if values.dtype.kind == "O":
        times[known] = _from_model_calendar(values)
    else:  # Fractions of a day fall just short of the second.
        times[known] = (values + np.timedelta64(500, "ms")).astype("datetime64[s]")
    return times


def _from_model_calendar(dates: Any) -> Times:
    """A year with dates that the real one lacks, such as 30 February, is stretched evenly over it."""
    fields = [(d.year, d.month, d.day, d.dayofyr, 3600 * d.hour + 60 * d.minute + d.second) for d in dates]
    year, month, day, day_of_year, seconds = np.array(fields, dtype=float).T
    if (days := _DAYS_IN_YEAR.get(dates[0].calendar)) is None:
        return times_from_parts(year, month, day, seconds)
    start, end = ((year - 1970 + n).astype("datetime64[Y]").astype("datetime64[s]") for n in (0, 1))
    share = (day_of_year - 1 + seconds / 86400) / days
    return np.asarray(start + np.rint(share * (end - start).astype(float)).astype(np.int64))


def empty_column(variable: Any, name: str, source: str) -> Column:
    """All that is known of a variable before it is loaded."""
    attributes = variable.attrs
    codes = np.atleast_1d(attributes.get("flag_values", [])).tolist()
    if len(codes) == 1 and isinstance(codes[0], str):
        codes = re.findall(r"-?\d+", codes[0])
    meanings = str(attributes.get("flag_meanings", "")).split()
    flags = (
        dict(zip((f"{float(code):g}" for code in codes), meanings, strict=True))
        if len(codes) == len(meanings)
        else {}
    )
    unit = "s" if variable.dtype.kind == "m" else bare_unit(str(attributes.get("units", "")))
    said = [str(attributes[key]) for key in ("standard_name", "long_name") if key in attributes]
    if attributes.get("cf_role") == "timeseries_id":
        said.insert(0, "station")
    nothing = np.empty(0, dtype=np.int64)
    return Column(
        source, name, name, unit, nothing.astype(float), nothing, descriptions=tuple(said), flags=flags
    )


def as_cells(values: Any, variable: Any) -> Cells:
    if values.dtype.kind == "m":
        return np.asarray(values / np.timedelta64(1, "s"))
    if values.dtype.kind in "fiub":
        numbers = as_floats(values)
        # Unpacking leaves 2600 × 0.001 a little over 2.6.
        return as_floats(numbers.astype(np.float32)) if "scale_factor" in variable.encoding else numbers
    texts = (
        each.decode(errors="replace") if isinstance(each, bytes) else str(each) for each in values.ravel()
    )
    return np.array([text.strip() for text in texts], dtype=object).reshape(values.shape)


def valid_range(variable: Any) -> tuple[float, float]:
    """In the values' own unit. The limits of packed values are packed too, unless they are floats."""
    attributes, packing = variable.attrs, variable.encoding
    stated = np.atleast_1d(attributes.get("valid_range", []))
    written = stated if len(stated) == 2 else [attributes.get("valid_min"), attributes.get("valid_max")]
    limits = []
    for limit, otherwise in zip(map(np.asarray, written), (-np.inf, np.inf), strict=True):
        if limit.dtype.kind in "iu" and limit.size == 1:
            limits.append(limit.item() * packing.get("scale_factor", 1) + packing.get("add_offset", 0))
        else:
            limits.append(limit.item() if limit.dtype.kind == "f" and limit.size == 1 else otherwise)
    low, high = sorted(map(float, limits))
    return low - 1e-6 * abs(low), high + 1e-6 * abs(high)
