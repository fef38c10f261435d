"""`bedfast calibrate`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from . import options as o
from .output import call, finish


@o.with_flags("out", *o.OUTPUT)
def command(
    file: Annotated[
        Path, Argument(metavar="FILE", help="The record (CSV or xlsx): time, velocity, force and any lift.")
    ],
    diameter: Annotated[str, Option(metavar="LENGTH", help='The outer diameter, as 0.3 or "12 in".')],
    water_density: Annotated[str, Option(metavar="DENSITY", help="1000 for a fresh-water tank.")] = "1025",
    length: Annotated[
        str | None,
        Option("--length", metavar="LENGTH", help="The length that the forces act on, if not per metre."),
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="The fit to paste: fourier, least-squares or maximum-force.")
    ] = "least-squares",
    time_column: Annotated[str | None, Option(metavar="NAME", help="The column of time.")] = None,
    velocity_column: Annotated[
        str | None, Option(metavar="NAME", help="The column of undisturbed velocity across the pipe.")
    ] = None,
    force_column: Annotated[str | None, Option(metavar="NAME", help="The column of in-line force.")] = None,
    lift_column: Annotated[str | None, Option(metavar="NAME", help="The column of upward force.")] = None,
    **flags: Any,
) -> None:
    """Fit drag, inertia and lift coefficients to a measured force record."""
    own = {name: value for name, value in locals().items() if name not in ("file", "flags")}
    finish(call("calibrate", flags, file, **own), flags)
