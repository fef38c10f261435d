"""Results to standard output, and everything else to standard error."""

import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any

import typer

from ..errors import ResultNotSaved
from .options import OUTPUT, overrides
from .streams import StreamError

if TYPE_CHECKING:
    from ..display.blocks import ReportSection
    from ..display.result import Result

Flags = Mapping[str, Any]


def tell(message: str) -> None:
    from ..display.cells import printable

    print(printable(message), file=sys.stderr)


def call(command: str, flags: Flags, *arguments: Any, **own: Any) -> Any:
    """The Python function of that name, with those of the shared `flags` that are not about printing."""
    shared = {name: value for name, value in flags.items() if name not in (*OUTPUT, "strict")}
    if "overrides" in shared:
        shared["overrides"] = overrides(shared["overrides"])
    function = getattr(import_module(f"..commands.{command}", __package__), command)
    return function(*arguments, **shared, **own)


def finish(
    result: "Result", flags: Flags, *, text: str | None = None, sections: "list[ReportSection] | None" = None
) -> None:
    """Print the result: as JSON, as the command's own `text` or `sections`, or else in full."""
    if flags["json"]:
        print(result.to_json())
    elif text is not None:
        print(text, end="")
    else:
        from ..display.terminal import show
        from ..display.units import Units

        show(sections or result.sections(), Units(flags.get("units", "si")))
    for warning in result.warnings:
        tell(f"warning: {warning}")
    if flags.get("strict"):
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
                finish(error.result, {**flags, "strict": False}, text=text)
            raise

    return called
