"""Results to standard output, and everything else to standard error."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import TYPE_CHECKING, Any

import typer

from ..errors import ResultNotSaved
from .streams import StreamError

if TYPE_CHECKING:
    from ..commands.result import Result
    from ..display.blocks import Section


def tell(message: str) -> None:
    from ..display.cells import printable

    print(printable(message), file=sys.stderr)


def finish(
    result: "Result",
    *,
    json: bool,
    units: str = "si",
    strict: bool = False,
    text: str | None = None,
    sections: "list[Section] | None" = None,
) -> None:
    """Print the result: as JSON, as the command's own `text` or `sections`, or else in full."""
    if json:
        print(result.to_json())
    elif text is not None:
        print(text, end="")
    else:
        from ..display.terminal import show
        from ..display.units import Units

        show(sections or result.sections(), Units(units))
    for warning in result.warnings:
        tell(f"warning: {warning}")
    if strict:
        verdicts = {verdict for verdict in result.verdicts() if verdict is not None}
        if not verdicts:
            tell("warning: --strict found no target to hold the result against. Give a check a target.")
        if verdicts != {"meets"}:
            raise typer.Exit(1)


def printing_unsaved(command: Callable[..., None]) -> Callable[..., None]:
    """`command`, which prints in full a result that it could not save, and then reports why."""

    @wraps(command)
    def called(**flags: Any) -> None:
        try:
            command(**flags)
        except ResultNotSaved as error:
            text = error.result.to_csv() if flags.get("table") else None
            with suppress(StreamError):
                finish(error.result, json=flags["json"], units=flags.get("units", "si"), text=text)
            raise

    return called
