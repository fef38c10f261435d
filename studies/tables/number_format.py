"""What a workbook's number format adds to a number: a unit, a scale, a sign, or a station's plus."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache
from itertools import dropwhile, takewhile
from typing import NamedTuple

from .header import is_unit

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[-+](?=[0#])|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "general")
# After a scaled number, as in 1.5k, these give back what the scale took.
_MULTIPLES = {("k", 1), ("K", 1), ("M", 2)}

_Test = tuple[Callable[[float, float], bool], float]


class _Style(NamedTuple):
    unit: str = ""
    power: int = 0  # of ten
    station_digits: int = 0
    minus: bool = False


def is_date(code: str) -> bool:
    """`0.0 m` is metres, though m is also a month."""
    bare = "".join(token for token in _TOKEN.findall(code) if len(token) == 1 or token.lower() == "[h]")
    return bool(re.search("[dmyhs]", bare, re.IGNORECASE)) and not re.search(
        "[0#?]|general", re.sub(r"s[.,]0+", "", bare) + "0" * ("general" in code.lower()), re.IGNORECASE
    )


def as_shown(value: float, code: str) -> tuple[str, str]:
    """The number as the sheet shows it, but with all its digits, and its unit.

    >>> as_shown(1500, '0.0," km"'), as_shown(0.15, "0%"), as_shown(500, "0+000")
    (('1.5', 'km'), ('15', '%'), ('0+500', ''))
    """
    sections = _sections(code)
    style = next((style for test, style in sections if test is None or test[0](value, test[1])), _Style())
    if style.minus and value > 0:
        value = -value
    if style.station_digits:
        whole, rest = divmod(round(abs(value) * 10.0**style.power, 6), 10**style.station_digits)
        offset = f"{rest:0{style.station_digits + 7}.6f}".rstrip("0").rstrip(".")
        return f"{'-' * (value < 0)}{whole:.0f}+{offset}", style.unit
    return f"{value * 10.0**style.power:.15g}" if style.power else str(value), style.unit


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[tuple[_Test | None, _Style]]:
    """Each part of the format, with the test that a number must pass to be shown by it."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        parts[-1:] = [parts[-1], []] if token == ";" else [[*parts[-1], token]]
    parts = [part for part in parts[:3] if "@" not in part]
    usual = [(operator.ge, 0.0), None] if len(parts) == 2 else [(operator.gt, 0.0), (operator.lt, 0.0), None]
    sections: list[tuple[_Test | None, _Style]] = []
    for part, test in zip(parts, usual if len(parts) > 1 else [None], strict=False):
        stated = _CONDITION.search("".join(part))
        sections.append(((_TESTS[stated[1]], float(stated[2])) if stated else test, _style(part)))
    return sections


def _style(tokens: list[str]) -> _Style:
    places = [index for index, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not places:
        return _Style()
    before, within, after = tokens[: places[0]], tokens[places[0] : places[-1] + 1], tokens[places[-1] + 1 :]
    if "/" in within or after[:1] == ["/"]:  # A fraction, whose denominator may be fixed.
        after = list(dropwhile(lambda token: token == "/" or token.isdigit(), after))
    marks = list(takewhile(lambda token: token in ",.", after))
    thousands = marks.count(",") + len(re.findall(r",(?=,*\.)", "".join(within)))
    prefix, unit = _literal(before), _literal(after[len(marks) :]).strip("()[]- ")
    if (unit, thousands) in _MULTIPLES:
        unit, thousands = "", 0
    if not unit and is_unit(prefix) and prefix.strip("()[]- "):
        unit = prefix
    station = re.fullmatch(r"[0#?,]+\+([0#?]{2,3})(?:\.[0#?]*)?", _literal(within))
    power = 2 * tokens.count("%") - 3 * thousands
    return _Style(unit, power, len(station[1]) if station else 0, prefix in ("-", "−"))


def _literal(tokens: list[str]) -> str:
    """The text that the tokens print. Colours, padding and currencies are none."""
    texts = (
        token[1:-1] if token[0] == '"' else token[1:] if token[0] == "\\" else token
        for token in tokens
        if token[0] not in "_*[$€£¥"
    )
    return "".join(texts).strip(" \xa0$€£¥")
