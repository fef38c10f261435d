"""`extremes`: return levels from a record, and bounds on the largest value in a long time."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from ..analysis.return_levels import ExtremesResult, Options, extreme_values
from ..display.blocks import ReportSection, Text
from ..display.units import Units
from ..errors import InputError
from ..metocean.records import Record, Scatter, read_record
from ..metocean.records.reader import expand
from ..study.validation import validate
from ..tables.frame import frame_table
from ..tables.reader import parse_table
from .command import command
from .execution import Execution, running
from .out_folder import reserve_out

# A checkpoint of release 0.1.0 is known by these options, whether or not they were given.
_FIRST_OPTIONS = (
    "column time_column period_column direction_column unit date_order method distribution fit threshold "
    "separation start_month min_coverage sea_state return_periods interval confidences samples seed location "
    "scale shape rate"
)


@command
def extremes(
    record: Any = (),
    *,
    jobs: int | None = None,
    out: str | os.PathLike[str] | None = None,
    resume: bool = False,
    scheduler: str | None = None,
    **options: Any,
) -> ExtremesResult:
    """Return levels with 95% intervals, from files, a list of annual maxima, or a pandas or xarray object.

    The options are the command's flags, with `_` for `-`: `column`, `method`, `distribution`, `threshold`,
    `separation` and so on. `return_periods` and `confidences` are lists.
    """
    asked = validate(Options, {name: _plain(value) for name, value in options.items() if value is not None})
    sources = _sources(record)
    reserve_out(
        file for each in sources if isinstance(each, str | os.PathLike) for file in expand(Path(each))
    )
    read = read_record(sources, asked) if sources else None
    execution = Execution(jobs=jobs, out=out, resume=resume, scheduler=scheduler)
    with running(_fingerprint(read), execution, "extremes", **_identifying(asked)) as runner:
        result = extreme_values(read, asked, runner)
    return result if out is None else replace(result, page=_page(result))


def _identifying(asked: Options) -> dict[str, Any]:
    return asked.model_dump(include={*_FIRST_OPTIONS.split(), *asked.model_fields_set})


def _page(result: ExtremesResult) -> str:
    from ..report.page import render

    warnings = ReportSection("Warnings", [Text(warning, "warning") for warning in result.warnings])
    return render(
        "Extreme values", ("none", f"From {result.source}."), [warnings, *result.page_sections()], Units()
    )


def _fingerprint(record: Record | Scatter | None) -> str:
    if record is None:
        return ""
    arrays = (
        (record.times, record.values) if isinstance(record, Record) else (record.upper_edges, record.totals)
    )
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()


def _plain(value: Any) -> Any:
    return np.asarray(value).tolist() if isinstance(value, np.ndarray | np.generic | tuple | range) else value


def _sources(record: Any) -> list[Any]:
    if isinstance(record, str | os.PathLike):
        return [record]
    if hasattr(record, "isel"):  # xarray's Dataset or DataArray
        return [record]
    if hasattr(record, "to_csv"):
        return [frame_table(record)]
    if isinstance(record, Sequence) and all(isinstance(each, str | os.PathLike) for each in record):
        return list(record)
    if isinstance(record, Sequence | np.ndarray) and all(isinstance(each, Real) for each in record):
        return [parse_table("\n".join(["value", *map(str, record)]).encode(), "the list")]
    raise InputError("record: give files, a list of annual maxima, or a pandas or xarray object.")
