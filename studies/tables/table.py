"""A table as it was read: named columns of text, and the line that each row came from."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...models.base import Array
from ..errors import InputError
from ..units import convert, is_same_unit
from .cells import PLAIN_NUMBER, Mark, Number, is_blank, points_may_be_thousands, quote, split_number, tidy

# Text. A series from pandas or NetCDF keeps its floats, which would be slow to write out and read again.
Cells: TypeAlias = NDArray[Any]
Rows: TypeAlias = NDArray[np.bool_]
Lines: TypeAlias = NDArray[np.int64]
# The lines whose number format shows each unit. Those of bare numbers are under "".
Formats: TypeAlias = Mapping[str, Sequence[int]]

_SUFFIXES = (
    r"[kcm]?m|ft|feet|met(?:er|re)s|inch(?:es)?|fathoms?|s|sec|deg|degrees|kts?|knots?|fps|mph"
    r"|(?-i:k?N|kn)|lbf?|kgf|kips?"
)
_UNIT_SUFFIX = re.compile(
    rf"(.+?)[\s_/,.]+(?:in[\s_])?({_SUFFIXES})(?:(?:/|_per_|_)(s|m|ft))?", re.IGNORECASE
)
_SPELLINGS = {"sec": "s", "meters": "m", "metres": "m"}


def plain_name(name: str) -> str:
    """A name without its letter case, spaces or punctuation, for comparing."""
    return re.sub(r"[\W_]+", "", tidy(name).casefold())


def distinct(cells: Cells) -> tuple[NDArray[np.intp], list[str]]:
    """Each cell's index into the list of distinct texts. A long record has few, and each is parsed once."""
    import pandas as pd

    if cells.dtype.kind == "f":
        codes, numbers = pd.factorize(cells, use_na_sentinel=False)
        return codes, ["" if np.isnan(number) else f"{number:.12g}" for number in numbers.tolist()]
    codes, texts = pd.factorize(cells)
    return codes, list(texts)


@dataclass(frozen=True, eq=False)
class Column:
    source: str
    header: str
    name: str
    unit: str | None
    cells: Cells
    lines: Lines
    # What the rest of the table shows the decimal mark to be, for a cell such as 1,234.
    decimal_mark: Mark | None = None
    formats: Formats = field(default_factory=dict)
    # The year from which the workbook counts its serial dates.
    first_year: int = 1900
    # Whether the numbers are differences, which take no offset between scales of temperature.
    differences: bool = False
    # What the file says of the column besides its name, as NetCDF's standard and long names do.
    descriptions: tuple[str, ...] = ()
    # The meaning of each code, in a column of flags that declares them.
    flags: Mapping[str, str] = field(default_factory=dict)

    @property
    def holds_floats(self) -> bool:
        return self.cells.dtype.kind == "f"

    def where(self, row: int) -> str:
        place = f"{'row' if self.holds_floats else 'line'} {self.lines[row]}"
        return f"{self.source}, {place}, column {quote(self.header or self.name)}"

    def with_suffix_as_unit(self) -> "Column":
        """Reads the unit in a name such as `depth_ft`, `Hs in m` or `u_cm_s`."""
        match = None if self.unit or len(self.name) >= 100 else _UNIT_SUFFIX.fullmatch(self.name)
        if not match:
            return self
        parts = (part if part in ("N", "kN") else part.lower() for part in match.groups()[1:] if part)
        return replace(self, name=match[1], unit="/".join(_SPELLINGS.get(part, part) for part in parts))

    @property
    def format_unit(self) -> str | None:
        """The first unit that a number format shows."""
        return next(filter(None, self.formats), None)

    def shown(self) -> Cells:
        """The cells' text, each with the unit of its number format."""
        texts = self.cells.copy()
        for unit in filter(None, self.formats):
            texts[np.isin(self.lines, self.formats[unit])] += f" {unit}"
        return texts

    def blank(self) -> Rows:
        if self.holds_floats:
            return np.asarray(np.isnan(self.cells))
        codes, texts = distinct(self.cells)
        return np.array([is_blank(text) for text in texts], dtype=bool)[codes]

    def numbers(self, unit: str | None = None, *, blanks: bool = False) -> Array:
        """The column as finite numbers, converted to `unit` where the header or a cell states its own."""
        values = self.numbers_or_nan(unit)
        bad = np.isnan(values)
        if blanks and bad.any():
            bad &= ~self.blank()
        if bad.any():
            row = int(bad.argmax())
            text = self.cells[row].strip()
            problem = f"{quote(text)} is not a number" if text else "the cell is empty"
            others = f" ({bad.sum() - 1:,} more like it)" if bad.sum() > 1 else ""
            raise InputError(f"{self.where(row)}: {problem}{others}. Write a number there.")
        return values

    def numbers_or_nan(self, unit: str | None = None) -> Array:
        """As `numbers`, with NaN for every cell that holds none."""
        if unit is None or not self.formats:
            return self._written_numbers(unit)
        values, bare = self._written_numbers(unit), self._written_numbers(None)
        for shown, lines in self.formats.items():
            rows = np.isin(self.lines, lines) & (bool(shown) | (bare != 0))
            if rows.any():
                self._check_format(shown, int(rows.argmax()))
                if shown:
                    values[rows] = self._convert(bare[rows], shown, unit, int(rows.argmax()))
        return values

    def _check_format(self, shown: str, row: int) -> None:
        """A format outlives the numbers that it was made for, so it does not overrule a header."""
        if not shown and not self.unit and self.format_unit != "%":
            raise InputError(
                f"{self.where(row)}: this number shows no unit, where the format of others shows "
                f"{self.format_unit}. Give the whole column one format, or put the unit in its header."
            )
        if shown and self.unit and not is_same_unit(shown, self.unit):
            raise InputError(
                f"{self.where(row)}: the cell's number format shows {shown}, and the column is in "
                f"{self.unit}. Correct the one that is wrong."
            )

    def _written_numbers(self, unit: str | None) -> Array:
        if self.holds_floats:
            values = np.where(np.isinf(self.cells), np.nan, self.cells)
            return self._convert(values, self.unit, unit, 0) if self.unit and unit is not None else values
        codes, texts = distinct(self.cells)
        if self.decimal_mark is None and points_may_be_thousands(texts):
            raise self.unclear_mark(next(row for row, text in enumerate(self.cells) if "." in text))
        if self.decimal_mark != "," and all(map(PLAIN_NUMBER.fullmatch, texts)):
            values = np.array(texts, dtype=float)[codes]
            return self._convert(values, self.unit, unit, 0) if self.unit and unit is not None else values
        parts = [split_number(text) for text in texts]
        mark = self._decimal_mark(parts, codes)
        values = np.array([part.value(mark) if part else None for part in parts], dtype=float)
        values[np.isinf(values)] = np.nan
        units = np.array([(part.unit or self.unit or "") if part else "" for part in parts], dtype=object)
        for written in dict.fromkeys(units.tolist()):
            chosen = units == written
            if written and unit is not None and written != unit:
                values[chosen] = self._convert(values[chosen], written, unit, int(chosen[codes].argmax()))
            elif written and unit is None and written != self.unit:
                values[chosen] = np.nan
        return values[codes]

    def unclear_mark(self, row: int) -> InputError:
        return InputError(
            f"{self.where(row)}: the mark in {quote(self.cells[row])} may be for decimals or for "
            "thousands. Save the table with one decimal mark throughout and no thousands marks."
        )

    def _convert(self, values: Array, written: str, unit: str, row: int) -> Array:
        try:
            return convert(values, written, unit, difference=self.differences)
        except InputError as error:
            place = f"{self.source}, column {quote(self.header)}" if written == self.unit else self.where(row)
            raise InputError(f"{place}: {error}") from None

    def _decimal_mark(self, parts: list[Number | None], codes: NDArray[np.intp]) -> Mark:
        shown = {part.decimal_mark for part in parts if part} - {None}
        if shown == {","}:
            return ","
        for index, part in enumerate(parts):
            if part is None or part.decimal_mark or shown == {"."}:
                continue
            if "," in part.digits:
                settled = not shown and self.decimal_mark is not None
            else:
                settled = "." not in part.digits or (not shown and self.decimal_mark != ",")
            if not settled:
                raise self.unclear_mark(int((codes == index).argmax()))
        return "." if shown else self.decimal_mark or "."


@dataclass(frozen=True, eq=False)
class Table:
    source: str
    columns: tuple[Column, ...]
    lines: Lines
    has_header: bool
    notes: tuple[str, ...] = ()
    # The titles and comments above the header.
    remarks: tuple[str, ...] = ()
    # Each row's time, where the source holds it as a time and not as text.
    times: NDArray[np.datetime64] | None = None
    time_name: str = "the index"
    # Whether the file stops within its last row, as one does whose download was broken off.
    cut_short: bool = False

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Rows) -> "Table":
        if rows.all():
            return self
        lines, times = self.lines[rows], None if self.times is None else self.times[rows]
        columns = tuple(replace(each, cells=each.cells[rows], lines=lines) for each in self.columns)
        return replace(self, columns=columns, lines=lines, times=times, cut_short=self.cut_short and rows[-1])

    def rows(self) -> Iterator[tuple[int, tuple[str, ...]]]:
        return zip(self.lines.tolist(), zip(*(c.cells for c in self.columns), strict=True), strict=True)

    def with_suffixes_as_units(self, is_whole: Callable[[str], bool]) -> "Table":
        """Splits a unit from the end of each name, unless `is_whole` says that it belongs to the name."""
        columns = (each if is_whole(each.name) else each.with_suffix_as_unit() for each in self.columns)
        return replace(self, columns=tuple(columns))

    def find(self, *names: str) -> Column | None:
        """The column with the first of these names that the table has. Two of that name are an error."""
        for name in names:
            key = plain_name(name)
            named = [c for c in self.columns if name in (c.name, c.header)] or [
                c for c in self.columns if key and key in (plain_name(c.name), plain_name(c.header))
            ]
            if len(named) > 1:
                raise InputError(
                    f"{self.source}: {len(named)} columns are named {quote(name)}. Keep one of them."
                )
            if named:
                return named[0]
        return None
