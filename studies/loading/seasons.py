"""The season of an event or a condition."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from ..errors import InputError
from ..metocean.seasons import month_number

SeasonEnds = Annotated[list[float | str], Field(min_length=2, max_length=2)]


def year_fractions(ends: Sequence[float | str]) -> tuple[float, float]:
    first, last = ends
    if isinstance(first, str) and isinstance(last, str):
        start, end = month_number(first) - 1, month_number(last)
        return (0.0, 1.0) if start == end else (start / 12, end / 12)
    if isinstance(first, str) or isinstance(last, str) or not (0 <= first <= 1 and 0 <= last <= 1):
        raise InputError('give two fractions of a year from 0 to 1, or two months such as ["Nov", "Mar"].')
    return first, last
