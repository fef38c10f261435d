"""Errors in what the user gave us."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the file, the key or line, what is wrong and how to correct it."""


class ResultNotSaved(InputError):
    """The work was done, and its files could not be written. `result` is what the command would return."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


def suggest(word: str, choices: Iterable[str], *, listed: bool = False) -> str:
    """A sentence that offers the nearest choice, or else lists them all unless they are `listed` already."""
    known = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word[:200].lower(), known, n=1)
    if nearest:
        return f"Did you mean {known[nearest[0]]}?"
    if listed or not known:
        return ""
    return f"Choose from {', '.join(list(known.values())[:30])}{', ...' if len(known) > 30 else ''}."
