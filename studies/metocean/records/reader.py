"""Many files as one record."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...tables import Table, read_table
from ...tables.limits import check_shape
from ...tables.reader import is_netcdf
from .layout import Layout, Role
from .maxima import as_dated_maxima
from .part import read_part
from .record import Dropped, Record
from .scatter import Scatter, read_scatter
from .selection import NothingSelected, Stay, station_warnings

MOST_FILES = 5000


def read_record(
    sources: Sequence[Any], layout: Layout | None = None, *, role: Role | None = None
) -> Record | Scatter:
    """Each source is a file, a folder, a pattern such as `46035h*.txt.gz`, a table or an xarray object.

    The values are checked as what `role` says they are, and with none as what their header says.
    """
    layout = layout or Layout.model_validate({})
    files = [
        f for each in sources for f in (expand(Path(each)) if isinstance(each, str | PathLike) else [each])
    ]
    if not 0 < len(files) <= MOST_FILES:
        raise InputError(f"A record needs from 1 to {MOST_FILES:,} files, and {len(files):,} were given.")
    parts: list[Record] = []
    stays: list[Stay] = []
    unselected: list[InputError] = []
    for table, own_layout, notes in _tables(files, layout, role):
        if scatter := read_scatter(table, own_layout):
            if len(files) > 1:
                raise InputError(f"{table.source}: a scatter diagram cannot be joined to other files.")
            return scatter
        try:
            part, own_stays = read_part(_as_one_column(table), own_layout, role)
        except NothingSelected as error:
            unselected.append(InputError(str(error)))
            continue
        parts.append(replace(part, notes=(*notes, *part.notes)))
        stays += own_stays
        check_shape(sum(len(part.values) for part in parts), 1, table.source)
    if not parts:
        raise unselected[0]
    record = _join(parts)
    warnings = (*record.warnings, *station_warnings(record.name, stays))
    record = _in_order(replace(record, warnings=warnings, stated_years=layout.years))
    _check(record)
    record = record if record.maxima else as_dated_maxima(record, by_peaks=layout.by_peaks)
    _check_years(record)
    return record


def _tables(
    files: Sequence[Any], layout: Layout, role: Role | None
) -> Iterator[tuple[Table, Layout, tuple[str, ...]]]:
    """Each with what is left of the layout to apply to it, and notes on where it was taken."""
    gridded = []
    for file in files:
        if not isinstance(file, Table) and (not isinstance(file, Path) or is_netcdf(file)):
            gridded.append(file)
            continue
        table = file if isinstance(file, Table) else read_table(file)
        if layout.at is not None:
            table = replace(
                table, notes=(*table.notes, "--at was not used, since this is not a NetCDF file.")
            )
        yield table, layout, ()
    if gridded:
        from .netcdf import read_datasets

        yield from read_datasets(gridded, layout, role)


def expand(path: Path) -> list[Path]:
    """Windows shells and study files leave patterns to us."""
    if path.is_dir():
        files = [file for file in path.iterdir() if file.is_file() and not file.name.startswith(".")]
    elif not path.exists() and set("*?") & set(path.name):
        files = list(path.parent.glob(path.name.replace("**", "*")))
    else:
        return [path]
    if not files:
        raise InputError(f"{path}: there are no files here. Check the path.")
    return sorted(files)


def _as_one_column(table: Table) -> Table:
    """A bare list may be typed along one line."""
    if table.has_header or len(table) > 1 or len(table.columns) < 3:
        return table
    cells = np.concatenate([column.cells for column in table.columns])
    lines = np.repeat(table.lines, len(cells))
    return replace(table, columns=(replace(table.columns[0], cells=cells, lines=lines),), lines=lines)


def _join(parts: list[Record]) -> Record:
    first = next((part for part in parts if part.unit), parts[0])
    for part in parts:
        undated = [np.isnat(each.times).any() for each in (first, part)]
        if (part.maxima, part.unit or first.unit, undated[1]) != (first.maxima, first.unit, undated[0]):
            raise InputError(
                f"{part.name}: its kind of times or its unit differs from that of {first.name}, so the two "
                "are not one record. Give them apart."
            )
    dropped: dict[str, Dropped] = {}
    for item in (item for part in parts for item in part.dropped):
        earlier = dropped.get(item.reason, replace(item, rows=0))
        dropped[item.reason] = replace(earlier, rows=earlier.rows + item.rows)
    roles = dict.fromkeys(role for part in parts for role in part.columns)
    return replace(
        first,
        files=tuple(part.files[0] for part in parts),
        columns={r: ", ".join(dict.fromkeys(p.columns[r] for p in parts if r in p.columns)) for r in roles},
        times=np.concatenate([part.times for part in parts]),
        values=np.concatenate([part.values for part in parts]),
        periods=np.concatenate([part.periods for part in parts]),
        directions=np.concatenate([part.directions for part in parts]),
        dropped=tuple(dropped.values()),
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
        warnings=tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
    )


def _in_order(record: Record) -> Record:
    """Of rows with one time, the highest is kept, so that the order of rows and files does not matter."""
    if np.isnat(record.times).any() or (record.times[1:] > record.times[:-1]).all():
        return record
    order = np.lexsort((-record.periods, -record.values, record.times))
    repeated = np.append(False, np.diff(record.times[order]) == np.timedelta64(0, "s"))
    dropped, notes, keep = record.dropped, record.notes, order[~repeated]
    if repeated.any():
        dropped += (Dropped("a repeated time", int(repeated.sum()), record.when(order[repeated.argmax()])),)
        kept = record.values[keep][np.cumsum(~repeated) - 1]
        if differing := int((record.values[order] != kept).sum()):
            if differing > len(order) / 4:
                raise InputError(
                    f"{record.name}: {differing:,} rows give another value for a time already given, first "
                    f"at {dropped[-1].first}. Keep the rows of one place, and give each its full date and "
                    "hour."
                )
            notes += (f"{differing:,} repeated times had another value; the higher was kept.",)
    arrays = {name: getattr(record, name)[keep] for name in ("times", "values", "periods", "directions")}
    return replace(record, dropped=dropped, notes=notes, **arrays)


def _check(record: Record) -> None:
    values, name = record.values, record.name
    if len(values) < 2:
        reasons = "".join(f" Dropped: {item.rows:,} ({item.reason})." for item in record.dropped[:2])
        raise InputError(f"{name}: too few values ({len(values)}) in {record.columns['value']!r}.{reasons}")
    if np.ptp(values) == 0:
        raise InputError(f"{name}: the values are constant (all {values[0]:g}). Check the column.")
    steps = np.diff(values)
    ranked = (steps >= 0).all() or (steps <= 0).all()
    if np.isnat(record.times).any() and len(values) > 50 and not ranked and steps.var() < 0.5 * values.var():
        raise InputError(
            f"{name}: the values have no times, yet each follows the last too closely for annual maxima. "
            "Add a column of times, or name it with --time-column."
        )


def _check_years(record: Record) -> None:
    if record.stated_years is None:
        return
    own = len(record.values) if record.maxima else record.series.observed_years
    if record.stated_years < 0.9 * own:
        raise InputError(
            f"{record.name}: --years is {record.stated_years:g}, and the rows themselves cover {own:.3g} "
            "years. Give the years that the record observed before it was filtered."
        )
