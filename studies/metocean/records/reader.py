"""Many files as one record."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...tables import Table, read_table
from ...tables.limits import check_shape
from .layout import Layout, Role
from .part import read_part
from .record import Dropped, Record
from .scatter import Scatter, read_scatter

MOST_FILES = 5000


def read_record(
    sources: Sequence[str | PathLike[str] | Table], layout: Layout | None = None, *, role: Role | None = None
) -> Record | Scatter:
    """Each source is a file, a folder of files, a pattern such as `46035h*.txt.gz`, or a table."""
    layout = layout or Layout.model_validate({})
    files = [file for each in sources for file in ([each] if isinstance(each, Table) else expand(Path(each)))]
    if not 0 < len(files) <= MOST_FILES:
        raise InputError(f"A record needs from 1 to {MOST_FILES:,} files, and {len(files):,} were given.")
    parts: list[Record] = []
    for file in files:
        table = file if isinstance(file, Table) else read_table(file)
        if scatter := read_scatter(table, layout.unit):
            if len(files) > 1:
                raise InputError(f"{table.source}: a scatter diagram cannot be joined to other files.")
            return scatter
        parts.append(read_part(_as_one_column(table), layout, role))
        check_shape(sum(len(part.values) for part in parts), 1, table.source)
    record = replace(_in_order(_join(parts)), stated_years=layout.years)
    _check(record)
    return replace(record, maxima=True) if not record.maxima and _one_a_year(record) else record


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
        reasons = "".join(f" {item.rows:,} rows have {item.reason}." for item in record.dropped[:2])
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


def _one_a_year(record: Record) -> bool:
    """Annual maxima with their dates, in years that may begin in any month."""
    if record.series.step < 200 * 86400:
        return False
    months = record.times.astype("datetime64[M]").astype(np.int64)
    return any(np.diff((months - first) // 12).all() for first in range(12))
