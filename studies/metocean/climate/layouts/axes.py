"""A sector, a season, a return period or a stretch of KPs, from the ways in which tables write them."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....errors import InputError
from ....tables import Column
from ....tables.cells import quote, tidy
from ....tables.chainage import read_kilometres
from ...seasons import MONTHS, WHOLE_YEAR, Season, month_number

POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw".split()  # noqa: SIM905
NUMBER = r"\d+(?:[.,]\d+)?"
THROUGH = r" ?(?:-+|—|to|thru|through|until|\.\.+) ?"
MONTH = "(?:" + "|".join(f"{name[:3]}(?:{name[3:]})?" for name in MONTHS) + r"|sept)(?![a-z])\.?"
MONTH_LIST = rf"{MONTH}(?:(?:{THROUGH}| ?(?:[,/&+]|and)? ?){MONTH})*"
NAMED_SEASON = (
    r"summer|winter|spring|autumn|fall|(?:non.?)?(?:monsoon|cyclon\w+|typhoon|hurricane)|(?:wet|dry) season"
)
ALL_YEAR = r"(?:all|whole|full|entire)[ -]?(?:year|months|seasons)(?:[ -]round)?|year[ -]round|annual|yearly"
OMNI = r"omni(?:[ -]?dir(?:ection(?:al)?)?)?|all[ -]?(?:dir(?:ection)?s?|sectors)|non[ -]?directional"
ALL = r"all|total|any|overall"
DEGREES = r"(?:°|deg(?:rees?|s)?\.?)(?: ?(?:true|north|[nt])(?![a-z]))?"
_INITIALS = "jfmamjjasond" * 2
INITIALS = "|".join(_INITIALS[first : first + size] for size in range(12, 2, -1) for first in range(12))
_YEARS = {"y": 1.0, "a": 1.0, "m": 1 / 12, "w": 7 / 365.25, "d": 1 / 365.25}


class Sector(NamedTuple):
    """In degrees. The `width` is known only where the table gives a range."""

    centre: float
    width: float | None = None


ALL_DIRECTIONS = Sector(0.0, 360.0)
# From one KP to another in km, or one KP twice.
Stretch = tuple[float, float]


def spelled(text: str) -> str:
    """In lower case, with single spaces and without a footnote's mark."""
    text = re.sub(r"[*†‡]+|(?<=[^\W\d])[¹²³⁴]\)?$", "", text)
    return " ".join(tidy(text).replace("_", " ").lower().split())


def apart(one: float, other: float) -> float:
    """The angle between two bearings."""
    return abs((one - other + 180) % 360 - 180)


def read_sector(text: str) -> Sector:
    """A name may stand beside the degrees.

    >>> read_sector("NE"), read_sector("N (345°-15°)")
    (Sector(centre=45.0, width=None), Sector(centre=0.0, width=30.0))
    """
    plain = re.sub(DEGREES, "", spelled(text))
    pieces = re.split(r"[()\[\]:=/]|(?<=[nesw]) (?=-?\d)|(?<=\d) (?=[nesw])", plain.replace("+/-", "±"))
    sectors = [_sector(piece.strip()) for piece in pieces if piece.strip()]
    known = [sector for sector in sectors if sector]
    if not known or len(known) < len(sectors) or any(apart(s.centre, known[0].centre) > 1 for s in known):
        raise InputError(
            f"{quote(text)} is not a direction sector. Write its centre from 0 to 360, a range such "
            "as 345-15, "
            "a compass point, or omni."
        )
    return max(known, key=lambda sector: sector.width or 0)


def _sector(text: str) -> Sector | None:
    if re.fullmatch(f"{OMNI}|{ALL}", text):
        return ALL_DIRECTIONS
    letters = re.sub(r"(n)orth|(s)outh|(e)ast|(w)est|erly|[ -]", lambda m: "".join(m.groups("")), text)
    if letters in POINTS:
        return Sector(22.5 * POINTS.index(letters))
    match = re.fullmatch(rf"(-?{NUMBER})(?:({THROUGH}| ?± ?)<?(-?{NUMBER}))?", text)
    if not match:
        return None
    first, last = (float(number.replace(",", ".")) for number in (match[1], match[3] or match[1]))
    if not (-180 <= first <= 360 and -180 <= last <= 405) or (first == -99 and not match[2]):
        return None
    if not match[2]:
        return Sector(first % 360)
    if "±" in match[2]:
        return Sector(first % 360, 2 * last)
    if last - first in (359, 360):
        return ALL_DIRECTIONS
    width = (last - first) % 360
    return Sector((first + width / 2) % 360, width)


def read_season(text: str) -> Season:
    """A name counts only by the months beside it.

    >>> [read_season(text).label for text in ("DJF", "Summer (4-9)", "November to February", "Annual")]
    ['Dec-Feb', 'Apr-Sep', 'Nov-Feb', 'all']
    """
    plain = re.sub(rf"(?:\b[ns][ew] )?(?:{NAMED_SEASON})|\bseason\b|[()\[\]:=]", " ", spelled(text))
    plain = " ".join(plain.split()).strip(" ,-")
    if re.fullmatch(f"{ALL_YEAR}|{ALL}|year", plain):
        return WHOLE_YEAR
    plain = re.sub(rf"^(?:{ALL_YEAR}|all) ", "", plain)
    if re.fullmatch(INITIALS, plain):
        first = _INITIALS.index(plain)
        return _run(first + 1, (first + len(plain) - 1) % 12 + 1)
    if quarter := re.fullmatch("q([1-4])", plain):
        return Season(3 * int(quarter[1]) - 2, 3 * int(quarter[1]))
    numbered = re.sub(
        r"(?<![\d.])0?(1[0-2]|[1-9])(?:[.,]0+)?(?![\d.])", lambda m: MONTHS[int(m[1]) - 1], plain
    )
    if re.fullmatch(MONTH_LIST, numbered):
        months = [month_number(name) for name in re.findall(MONTH, numbered)]
        is_range = re.fullmatch(f"{MONTH}{THROUGH}{MONTH}", numbered)
        if is_range or all(after == before % 12 + 1 for before, after in pairwise(months)):
            return _run(months[0], months[-1])
    if not plain:
        raise unnamed_months(text)
    raise InputError(
        f"{quote(text)} is not a season. Write a month, a run of months such as Apr-Sep or DJF, or all."
    )


def unnamed_months(text: str) -> InputError:
    return InputError(
        f"the months of {quote(text)} differ from place to place. Write them beside it, as in Summer "
        "(Apr-Sep)."
    )


def _run(first: int, last: int) -> Season:
    return WHOLE_YEAR if Season(first, last).is_whole_year else Season(first, last)


def read_years(text: str, unit: str | None = None) -> float:
    """A return period, in `unit` unless it has its own.

    >>> [read_years(text) for text in ("100-yr", "1 in 10,000", "6 months")]
    [100.0, 10000.0, 0.5]
    """
    plain = re.sub(r"(?<=[1-9])(0*)[, ']000(?!\d)", r"\g<1>000", spelled(text))
    match = re.fullmatch(
        rf"(?:rp ?|1 ?(?:in|:|/) ?)?({NUMBER}(?:e\+?\d\d?)?)[ -]?(y(?:ea)?r?s?|a|months?|weeks?|days?)?\.?"
        r"(?: (?:rp|ari|return(?: period)?))?",
        plain,
    )
    years = float(match[1].replace(",", ".")) * _YEARS.get((match[2] or unit or "y")[0], 0) if match else 0
    # The years of a calendar, and the codes for a missing value, are no return periods.
    if not 0 < years <= 1e6 or (1900 < years < 2100 and years != 2000) or years in (999, 9999):
        raise InputError(f"{quote(text)} is not a return period. Write it in years, such as 100.")
    return years


def read_chances(column: Column) -> list[float]:
    """Return periods from annual probabilities of exceedance, of which 0.63 stands for one storm a year."""
    chances = replace(column, unit="%" if "%" in column.header else None).numbers("")
    if (wrong := np.flatnonzero((chances <= 0) | (chances > 1))).size:
        raise InputError(f"{column.where(wrong[0])}: a probability lies above 0 and up to 1. Correct it.")
    return [1.0 if round(chance, 2) == 0.63 else round(1 / chance, 6) for chance in chances.tolist()]


def read_stretches(column: Column) -> list[Stretch]:
    """Each cell's KP, or its range of them."""
    ends = []
    for cell in column.cells:
        text = re.sub(r"^from ", "", spelled(cell))
        pair = re.fullmatch(rf"(.*?\d)( ?(?:k?m|ft))?{THROUGH}(.*?\d)( ?(?:k?m|ft))?", text)
        ends.append(
            (pair[1] + (pair[2] or pair[4] or ""), pair[3] + (pair[4] or "")) if pair else (cell, cell)
        )
    both = replace(column, cells=np.array(ends, dtype=object).ravel(), lines=np.repeat(column.lines, 2))
    return [(min(pair), max(pair)) for pair in read_kilometres(both).round(9).reshape(-1, 2).tolist()]
