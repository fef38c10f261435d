"""Finding the header among a table's first rows, and taking names and units from it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from statistics import median_high

from ..errors import InputError
from .cells import is_blank, is_value, tidy

# How many rows are looked at to learn the layout.
SAMPLE = 300

_COMMENT = re.compile(r"\s*\"?(?:#(?!\d|N/A|DIV/|[A-Z]+[!?]|GETTING_DATA)|%|//|```)")
_NAME_AND_UNIT = re.compile(r"(.*?)[\s_,]*(?:\[([^\[\]]*)\]|\(([^()]*)\))", re.DOTALL)
_UNIT = re.compile(
    r"[\[(].*[\])]|[-%°1]|utc|gmt|yr|mo|dy|hr|mn|(?:deg|degrees?|°)[ _]?(?:[tcfn]|true|north|east)?"
    r"|y+-m+-d+.*|(?:[kcm]?m|ft|feet|in|inch|met(?:er|re)s?|s|sec|seconds?|h|min|kg|t|lbf?|k?n|[hkm]?pa"
    r"|psig?|barg?|knots?|kts?|n?mi|rad|te|g|kips?|[pk]s[fi]|pcf|plf|ppg|psu|ppt|fps|mph|cfs|mils?|fathoms?)"
    r"(?:\^?[23])?(?:[/ ](?:s|c?m|ft|kg|hr?)[-^*]*\d?)?",
    re.IGNORECASE,
)
_NO_UNIT = {"", "-", "1", "none", "n/a"}
_MIKE_UNITS = {
    "0": "-",
    "1000": "m",
    "1002": "mm",
    "1003": "ft",
    "1007": "cm",
    "1400": "s",
    "2000": "m/s",
} | {
    "2400": "rad",
    "2401": "degree",
}


@dataclass(frozen=True)
class Header:
    """The header's cells, the units' row under it, the first row of data, and the text above them all."""

    cells: Sequence[str]
    units: Sequence[str]
    start: int
    remarks: tuple[str, ...] = ()

    @cached_property
    def _names(self) -> set[str]:
        return {split_header(cell)[0].lower() for cell in self.cells} - {""}

    @cached_property
    def mention(self) -> re.Pattern[str]:
        """Finds any of the names: a quick test of whether a line can be another header."""
        return re.compile("|".join(rf"\b{re.escape(name)}\b" for name in self._names) or "$^", re.IGNORECASE)

    def may_be_in(self, text: str) -> bool:
        """A still quicker test, for many lines at once."""
        lowered = text.lower()
        return sum(name in lowered for name in self._names) >= min(2, len(self._names))

    def is_contradicted_by(self, row: Sequence[str]) -> bool:
        """Whether a row is a second header, with the columns in another order or in other units."""
        cells = _uncomment(row)
        shared = self._names & {split_header(cell)[0].lower() for cell in cells}
        if len(shared) < min(2, len(self._names)) or not shared or any(map(is_value, cells)):
            return False
        return _spelling(cells) != _spelling(self.cells)


NO_HEADER = Header((), (), 0)


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text))


def split_header(text: str) -> tuple[str, str | None]:
    """The name and the unit.

    >>> split_header("pipe.layers.concrete.thickness [mm]")
    ('pipe.layers.concrete.thickness', 'mm')
    """
    text = tidy(text)
    match = _NAME_AND_UNIT.fullmatch(text) if len(text) < 300 else None
    if not match or not match[1]:
        return text, None
    return match[1], bare_unit(match[2] or match[3] or "")


def bare_unit(text: str) -> str | None:
    text = tidy(text)
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1].strip()
    return None if text.lower() in _NO_UNIT else text


def second_header(name: str, line: int) -> InputError:
    return InputError(
        f"{name}, line {line}: a second header with other columns or units begins here. "
        "Give each part as a file of its own; they are read as one record."
    )


def find_header(rows: Sequence[Sequence[str]]) -> Header:
    header = _with_coded_units(rows) or _locate(rows)
    above = rows[: max(header.start - bool(header.cells) - bool(header.units), 0)]
    return replace(header, remarks=tuple(" ".join(row).strip() for row in above))


def _with_coded_units(rows: Sequence[Sequence[str]]) -> Header | None:
    """MIKE puts "Unit" under the header, and then three numbers for each item: its type, unit and kind."""
    for index, (names, row) in enumerate(pairwise(rows[:5]), 1):
        codes = " ".join(row).split()
        if codes[:1] == ["Unit"] and codes[1:] and len(codes) % 3 == 1 and "".join(codes[1:]).isdecimal():
            units = [_MIKE_UNITS.get(code, f"MIKE unit {code}") for code in codes[2::3]]
            return Header(names, ["-", *units], index + 1)
    return None


def _locate(rows: Sequence[Sequence[str]]) -> Header:
    """The header is the last wide row of labels above the first clean row of data.

    Everything under it is data, so a mistyped first row is reported and is never taken for a title.
    """
    plain = [index for index, row in enumerate(rows) if not is_comment(row[0])]
    values = {index: {n for n, cell in enumerate(rows[index]) if is_value(cell)} for index in plain}
    data = [index for index in plain if values[index]]
    if not data:
        return Header(rows[plain[0]], (), plain[0] + 1) if plain else Header((), (), len(rows))
    tail = data[len(data) // 2 :]
    width = median_high(_filled(rows[index]) for index in tail)
    span = max(len(rows[index]) for index in tail)
    numeric = {n for n in range(span) if 2 * sum(n in values[index] for index in tail) > len(tail)}

    def wide(index: int) -> bool:
        return 2 * _filled(rows[index]) > width or (width == 2 and not rows[index][0].strip())

    def clean(index: int) -> bool:
        labels = (n for n, cell in enumerate(rows[index]) if n not in values[index] and not is_blank(cell))
        return wide(index) and numeric.isdisjoint(labels)

    first = next((index for index in data if clean(index)), tail[0])
    above = [i for i in plain if i < first and not values[i] and not all(map(is_blank, rows[i]))]
    labelled = [i for i in above if wide(i) or is_units(rows[i])]
    if not labelled:
        rows = [_uncomment(row) for row in rows[:first]]
        labelled = [i for i, row in enumerate(rows) if i not in values and _fits(row, width, span)]
    if not labelled:
        return Header((), (), next((i for i in data if i < first and wide(i)), first))
    last = labelled[-1]
    if last - 1 in labelled and is_units(rows[last]):
        return Header(rows[last - 1], rows[last], last + 1)
    # Dashes and mm also stand for missing values, but a row of nothing else under the header holds units.
    below = rows[last + 1] if last + 1 < len(rows) else ()
    if len(below) > 1 and all(cell.strip("- ") in ("", "mm") for cell in below):
        return Header(rows[last], [cell.strip("- ") or "-" for cell in below], last + 2)
    return Header(rows[last], (), last + 1)


def _spelling(row: Sequence[str]) -> list[str]:
    return ["".join(cell.lower().split()) for cell in row if cell.strip()]


def _filled(row: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _fits(row: Sequence[str], width: int, span: int) -> bool:
    return width - 1 <= _filled(row) <= span + 1 and _filled(row) > 0 and not any(map(is_value, row))


def is_units(row: Sequence[str]) -> bool:
    return 2 * sum(map(is_unit, row)) > _filled(row)


def is_unit(text: str) -> bool:
    """Whether a cell is one of the units that are usual in a row of units."""
    return bool(_UNIT.fullmatch(tidy(text)))


def _uncomment(row: Sequence[str]) -> list[str]:
    return [row[0].lstrip("#%/` \t"), *row[1:]]
