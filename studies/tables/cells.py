"""What one cell's text holds: a number in any usual spelling, a date, or nothing."""

import re
import unicodedata
from collections.abc import Collection
from typing import Literal, NamedTuple

Mark = Literal[".", ","]

# Spellings of "no value", in lower case. MM is NDBC's.
BLANKS = frozenset(
    {
        "",
        "-",
        "--",
        "---",
        "–",
        "—",
        "?",
        ".",
        "mm",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "<na>",
        "nan",
        "-nan",
        "nat",
    }
    | {"null", "none", "missing"}
)

# A unit is one word, so that "100 year storm" is a label. Those such as "m s-1" and "deg C" are two.
_UNIT = r"(?:[^\W\d_]|[°%‰μ])[^\s,;|]{0,24}(?: (?:[a-z]{1,2}[*^]*-\d|[CFT]|LAT|MSL|CD))?|[\"'′”]{1,2}"
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?P<digits>\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?(?!\d)|[.,]?\d[\d.,]*)"
    rf"(?:[eE](?P<exponent>[-+]?\d{{1,4}}))?(?P<minus>-?) ?(?P<unit>{_UNIT})?",
    re.ASCII,
)
PLAIN_NUMBER = re.compile(r" *-?(?:\d{1,30}(?:\.\d{1,30})?|\.\d{1,30}) *", re.ASCII)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}

# Dates are matched by their shape: the text in lower case, with 9 for each digit.
_CLOCK = (
    r"(?P<hour>99?)(?:[-:.h_ ]?(?P<minute>99)(?:[:._ ]?(?P<second>99)(?:[.,]9+)?)?)? ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|[a-z]{2,3}t)?(?:(?P<sign>[-+])(?P<zone>99?)(?::?(?P<zone_minute>99))?)?"
)
_NAME = r"(?P<name>[^\W\d_]{3,9})"
_YEAR = r"(?P<year>9999|99)"
_DATES = (
    r"(?P<year>9999)[-/._ ](?P<month>99?)[-/._ ](?P<day>99?)",
    r"(?P<year>9999)(?P<month>99)(?P<day>99)",
    rf"(?P<year>9999)[-/. ]{_NAME}[-/. ](?P<day>99?)",
    rf"(?P<either>)(?P<day>99?)[-/.] ?(?P<month>99?)[-/.] ?{_YEAR}(?!9)",
    rf"(?:[a-z]{{3,9}},? )?(?P<day>99?)(?:st|nd|rd|th)?[-/. ]*{_NAME}[-/., ]*{_YEAR}(?!9)",
    rf"(?:[a-z]{{3,9}},? )?{_NAME}[-/. ]+(?P<day>99?)(?:st|nd|rd|th)?[-/., ]+{_YEAR}(?!9)",
)
_STAMPS = [re.compile(rf"{date}(?:[-t_:, ]*{_CLOCK})?z?") for date in _DATES]
_STAMPS.append(re.compile(rf"{_DATES[1]}\.(?=9{{6}}$){_CLOCK}"))  # SWAN's 20110131.180000
SHAPE = str.maketrans("012345678\n", "999999999 ")


class Number(NamedTuple):
    """A number's text in parts. `digits` still holds its decimal and thousands marks."""

    negative: bool
    digits: str
    exponent: str
    unit: str | None

    @property
    def decimal_mark(self) -> Mark | None:
        """The mark that this number shows to be the decimal one. 12 and 1,234 show none."""
        last = max(self.digits.rfind("."), self.digits.rfind(","))
        if last < 0:
            return None
        mark: Mark = "." if self.digits[last] == "." else ","
        if self.exponent or not _GROUPED[mark].fullmatch(self.digits):
            return mark
        return None if self.digits.count(mark) == 1 else other_mark(mark)

    def value(self, usual_mark: Mark) -> float | None:
        mark = self.decimal_mark or usual_mark
        whole, _, fraction = self.digits.replace(" ", "").replace("'", "").partition(mark)
        thousands = other_mark(mark)
        if thousands in whole and not _GROUPED[thousands].fullmatch(whole):
            return None
        if fraction and not fraction.isdigit():
            return None
        size = float(f"0{whole.replace(thousands, '')}.{fraction}e{self.exponent or 0}")
        return -size if self.negative else size


def other_mark(mark: Mark) -> Mark:
    return "," if mark == "." else "."


def tidy(text: str) -> str:
    """Full-width characters, no-break spaces and typographic minus signs as their plain forms."""
    if not text.isascii():
        text = re.sub("(⁻?[¹²³⁴])", r"^\1", text).replace("º", "°").replace("˚", "°").replace("″", '"')
        text = unicodedata.normalize("NFKC", text)
        text = text.replace("−", "-").replace("–", "-").replace("’", "'")
    return text.strip()


def is_blank(text: str) -> bool:
    return text.strip().lower() in BLANKS


def split_number(text: str) -> Number | None:
    text = tidy(text)
    bracketed = text.startswith("(") and text.endswith(")")
    match = _NUMBER.fullmatch(text[1:-1] if bracketed else text) if len(text) < 80 else None
    if not match or bracketed + bool(match["sign"]) + bool(match["minus"]) > 1:
        return None
    negative = bracketed or "-" in (match["sign"], match["minus"])
    return Number(negative, match["digits"], match["exponent"] or "", match["unit"])


def points_may_be_thousands(texts: Collection[str]) -> bool:
    """As in 3.000 beside 500, with no number such as 0.5 to show that a point is decimal."""
    pointed = [text.strip() for text in texts if "." in text]
    if not (pointed and all(map(_GROUPED["."].fullmatch, pointed))):
        return False
    return any(re.fullmatch(r" *(?!999)[1-9]\d\d *", text) for text in texts)


def is_value(text: str) -> bool:
    """Whether a cell is data (a number, a date or a time of day) and not a label."""
    if PLAIN_NUMBER.fullmatch(text):
        return True
    number = split_number(text)
    if number and number.value(".") is not None:
        return True
    shape = tidy(text[:60]).translate(SHAPE).lower()
    return shape in ("9:99", "99:99", "99:99:99") or bool(match_stamp(shape))


def match_stamp(shape: str) -> re.Match[str] | None:
    return (
        next(filter(None, (pattern.fullmatch(shape) for pattern in _STAMPS)), None) if "9" in shape else None
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def quote(text: str) -> str:
    """A user's text for a message: short, and with no control characters."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
