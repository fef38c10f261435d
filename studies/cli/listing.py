"""The commands that print what comes with bedfast."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from . import options as o
from .output import call, finish


@o.with_flags("json")
def example(
    name: Annotated[str | None, Argument(help="The study to print.")] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the study and its data files here.")
    ] = None,
    **flags: Any,
) -> None:
    """List the bundled studies, or print one."""
    result = call("example", flags, name, out=out)
    finish(result, flags, text=result.text if out is None else f"Wrote {result.path}\n")


@o.with_flags("out", "json")
def presets(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Show only this preset.")] = None,
    **flags: Any,
) -> None:
    """List the coefficients from the literature, with their evidence."""
    finish(call("presets", flags, name), flags)


def schema(json: Annotated[bool, Option("--json", hidden=True)] = True) -> None:
    """Print the study file's JSON Schema, for editors."""
    finish(call("schema", {}), {"json": json})
