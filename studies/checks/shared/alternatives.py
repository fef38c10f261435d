"""Inputs that can be given in more than one way, or left out."""

from typing import TypeVar

from ....models.base import Values
from ...errors import InputError
from ..case import Case

Otherwise = TypeVar("Otherwise")


def given_or(case: Case, path: str, otherwise: Otherwise) -> Values | Otherwise:
    if path in case:
        return case[path]
    return otherwise


def one_of(case: Case, *keys: str) -> str:
    """Which one of these keys the check's own table has."""
    given = [key for key in keys if case.own(key) in case]
    if len(given) > 1:
        raise InputError(f"{case.own(given[0])}: the check also has {given[1]}. Keep one of them.")
    if not given:
        raise InputError(f"{case.own(keys[0])}: the check needs {' or '.join(keys)}. Add one of them.")
    return given[0]
