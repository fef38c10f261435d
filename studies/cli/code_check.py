"""`bedfast code-check`."""

from typing import Annotated, Any

from typer import Option

from . import options as o
from .output import call, finish


@o.with_flags(*o.STUDY, "out", *o.OUTPUT, "strict")
def command(
    study: o.StudyFile,
    sheet: Annotated[
        str | None, Option(metavar="KP", help="Add the calculation sheets at this KP, or at the worst.")
    ] = None,
    jobs: Annotated[int | None, Option(hidden=True)] = None,
    seed: Annotated[int | None, Option(hidden=True)] = None,
    **flags: Any,
) -> None:
    """Make the code check for every section, condition, load case and sector."""
    # Nothing is sampled, but a script may pass --jobs and --seed to every command alike.
    finish(call("code_check", flags, study, sheet=sheet), flags)
