"""`bedfast diff`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument

from . import options as o
from .output import call, finish

_SIDE = "study file, or saved review: its folder or its review.json."


@o.with_flags("cov", *o.EXECUTION, *o.OUTPUT, "strict")
def command(
    old: Annotated[Path, Argument(metavar="OLD", help=f"The earlier {_SIDE}", show_default=False)],
    new: Annotated[Path, Argument(metavar="NEW", help=f"The later {_SIDE}", show_default=False)],
    **flags: Any,
) -> None:
    """List what changed between two revisions, and what each change did to pf."""
    finish(call("diff", flags, old, new, units=flags["units"]), flags)
