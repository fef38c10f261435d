"""The command line. Each command imports its work only when it is called."""

import warnings
from typing import Annotated

import typer

from ...reliability.errors import BedfastWarning, ReliabilityError
from ..errors import InputError
from ..version import __version__
from . import calibrate, code_check, diff, evaluate, extremes, listing, sampling
from .output import printing_unsaved, tell
from .streams import StreamError, guarded_streams

COMMANDS = {
    "example": listing.example,
    "evaluate": evaluate.command,
    "code-check": code_check.command,
    "run": sampling.run,
    "sensitivity": sampling.sensitivity,
    "design": sampling.design,
    "sweep": sampling.sweep,
    "compare": sampling.compare,
    "review": sampling.review,
    "diff": diff.command,
    "extremes": extremes.command,
    "confluence": sampling.confluence,
    "presets": listing.presets,
    "calibrate": calibrate.command,
    "schema": listing.schema,
}

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
for _name, _command in COMMANDS.items():
    app.command(_name)(printing_unsaved(_command))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"bedfast {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """How likely a pipe on the seabed is to fail, what drives that, and what design meets the target."""


def main(arguments: list[str] | None = None) -> None:
    """Always ends in SystemExit: 0 when the run finished, 1 for a missed target, 2 for bad input."""
    with guarded_streams(), warnings.catch_warnings():
        # Commands print the result's warnings themselves.
        warnings.simplefilter("ignore", BedfastWarning)
        try:
            app(arguments, prog_name="bedfast")
        except (ValueError, StreamError) as error:
            from ...models.base import ModelError

            if not isinstance(error, InputError | ModelError | ReliabilityError | StreamError):
                raise
            tell(f"error: {error}")
            raise SystemExit(2) from None
