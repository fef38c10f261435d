"""Dates and times in text, taken apart into their fields.

Cells that differ only in their digits share a shape. Each shape is matched once, and its fields are then
cut from all its cells together.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...models.base import Array
from .cells import SHAPE, match_stamp, tidy
from .table import Cells, distinct

_MONTH_NAMES = (
    "jan|feb fev fév|mar mär mrz|apr avr abr|may mai|jun juin|jul juil|aug aoû ago|sep|oct okt|nov"
    "|dec dez déc dic"
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES.split("|"), 1) for name in names.split()}

_MOST_SHAPES = 2000
_DIGITS_AS_NINES = bytes.maketrans(b"012345678", b"999999999")


@dataclass(frozen=True)
class Stamps:
    """NaN marks a cell that is no date. Where `either` is set, `day` and `month` may be swapped."""

    year: Array
    month: Array
    day: Array
    seconds: Array
    either: Array


def month_number(name: str) -> float:
    return MONTHS.get(name[:4], MONTHS.get(name[:3], np.nan))


def split_stamps(cells: Cells) -> Stamps:
    written = cells.tolist()
    if (alike := _of_one_shape(written)) is not None:
        return Stamps(*alike)
    tidied = list(map(str.strip if "".join(written).isascii() else tidy, written))
    texts = np.array(tidied, dtype=object)
    # One long text is translated many times faster than its parts.
    joined = "\0".join(tidied)
    if joined.count("\0") >= len(cells):
        joined = "\0".join(text.replace("\0", " ") for text in tidied)
    codes, shapes = distinct(np.array(joined.translate(SHAPE).split("\0"), dtype=object))
    fields = np.full((5, len(cells)), np.nan)
    counts = np.bincount(codes)
    groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(counts)[:-1])
    for index in np.argsort(-counts, kind="stable")[:_MOST_SHAPES]:
        shape = shapes[index].lower()
        match = match_stamp(shape) if len(shape) <= 60 else None
        if match and len(shape) == len(shapes[index]):
            data = "".join(texts[groups[index]]).encode("ascii", "replace")
            fields[:, groups[index]] = _cut_fields(data, counts[index], match)
    return Stamps(*fields)


def _of_one_shape(texts: list[str]) -> Array | None:
    """The fields, if every cell has the shape of the first, as those that a program wrote do."""
    shape = texts[0].translate(SHAPE) if texts and len(texts[0]) <= 60 else ""
    if not (shape.isascii() and (match := match_stamp(shape.lower()))):
        return None
    data = "\0".join([*texts, ""]).encode("ascii", "replace")
    alike = data.translate(_DIGITS_AS_NINES) == f"{shape}\0".encode() * len(texts)
    return _cut_fields(data, len(texts), match) if alike else None


def _cut_fields(data: bytes, count: int, match: re.Match[str]) -> Array:
    characters = np.frombuffer(data, np.uint8).reshape(count, -1)
    groups = match.groupdict()

    def field(name: str) -> NDArray[np.int32]:
        value = np.zeros(count, np.int32)
        for place in range(*match.span(name)):
            value = 10 * value + (characters[:, place] - ord("0"))
        return value

    month = np.full(count, month_number(groups["name"])) if "name" in groups else field("month")
    hour, minute, second = field("hour"), field("minute"), field("second")
    if groups["half"]:
        hour = hour % 12 + 12 * (groups["half"] == "pm")
    zone = (3600 * field("zone") + 60 * field("zone_minute")) * (-1 if groups["sign"] == "-" else 1)
    seconds = (3600 * hour + 60 * minute + second - zone).astype(float)
    seconds[(hour > 24) | (minute > 59) | (second > 60) | (np.abs(zone) > 14 * 3600)] = np.nan
    return np.array([field("year"), month, field("day"), seconds, np.full(count, "either" in groups)])
