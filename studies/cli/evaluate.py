"""`bedfast evaluate`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from . import options as o
from .output import call, finish


@o.with_flags(*o.STUDY, "out", *o.OUTPUT)
def command(
    study: o.StudyFile,
    table: Annotated[
        Path | None, Option(metavar="CASES.csv", help="Evaluate each row. The columns are input paths.")
    ] = None,
    jobs: Annotated[int | None, Option(hidden=True)] = None,
    seed: Annotated[int | None, Option(hidden=True)] = None,
    **flags: Any,
) -> None:
    """Print a calculation sheet with every input at its median."""
    # Nothing is sampled, but a script may pass --jobs and --seed to every command alike.
    result = call("evaluate", flags, study, table=table)
    finish(result, flags, text=None if table is None else result.to_csv())
