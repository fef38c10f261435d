"""Opening a table's file, and telling its kind from its first bytes."""

import gzip
import io
import re
import zlib
from os import PathLike
from pathlib import Path

from ..errors import InputError
from ..files import note_contents
from ..text import decode
from . import limits
from .cells import quote
from .delimited import read_delimited, whole_text
from .grid import build_table
from .table import Table

_ZIP = b"PK\x03\x04"
_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_JSON = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"[^"]*"\s*:')
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an xls workbook, or one with a password",
    b"GRIB": "a GRIB file",
    b"%PDF": "a PDF file",
    b"<!DO": "a web page",
    b"<htm": "a web page",
}


def read_table(path: str | PathLike[str]) -> Table:
    """Read delimited text, gzipped or not, or an xlsx workbook. The file's ending is not looked at."""
    return parse_table(_contents(path), str(path))


def read_sheets(path: str | PathLike[str]) -> dict[str, Table]:
    """Every row as it stands, titles and headers too, for a caller that knows its own layouts.

    There is a table for each visible sheet that holds numbers, by its title. Delimited text has no title.
    """
    name = str(path)
    data = _unpacked(_contents(path), name)
    if not data.startswith(_ZIP):
        return {"": build_table(whole_text(decode(data, name), name), name, totals=True)}
    from .workbook import whole_sheets

    grids = whole_sheets(data, name)
    return {
        title: build_table(grid, f"{name}, sheet {quote(title)}" if len(grids) > 1 else name, totals=True)
        for title, grid in grids.items()
    }


def _contents(path: str | PathLike[str]) -> bytes:
    name = str(path)
    try:
        limits.check_bytes(Path(path).stat().st_size, name)
        with Path(path).open("rb") as file:
            data = file.read(limits.MAX_BYTES + 1)
        note_contents(Path(path), data)
    except OSError as error:
        raise InputError(f"{name}: the file cannot be read ({error.strerror}). Check its path.") from None
    return data


def is_netcdf(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) in _NETCDF
    except OSError:  # `read_table` says why.
        return False


def parse_table(data: bytes, name: str) -> Table:
    data = _unpacked(data, name)
    if data.startswith(_ZIP):
        from .workbook import read_workbook

        return build_table(read_workbook(data, name), name)
    return build_table(read_delimited(decode(data, name), name), name)


def _unpacked(data: bytes, name: str) -> bytes:
    limits.check_bytes(len(data), name)
    if data.startswith(b"\x1f\x8b"):
        data = _unzip(data, name)
    if data.startswith(_NETCDF):
        raise InputError(f"{name}: this is a NetCDF file, which is read only as a record, and only unzipped.")
    if kind := "JSON, not a table" if _JSON.match(data) else _OTHER_FORMATS.get(data[:4]):
        raise InputError(f"{name}: this is {kind}. Save the table as CSV or xlsx.")
    return data


def _unzip(data: bytes, name: str) -> bytes:
    pieces, size = [], 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while piece := file.read(1 << 22):
                size += len(piece)
                limits.check_bytes(size, name, unzipped=True)
                pieces.append(piece)
    except EOFError:
        raise InputError(f"{name}: the gzip file is truncated. Download or copy it again.") from None
    except (OSError, zlib.error) as error:
        raise InputError(f"{name}: the gzip file is damaged ({error}). Download or copy it again.") from None
    return b"".join(pieces)
