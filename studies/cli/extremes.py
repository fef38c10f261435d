"""`bedfast extremes`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from . import options as o
from .output import call, finish


def _flag(metavar: str, text: str, *name: str) -> Any:
    return Option(*name, metavar=metavar, help=text, show_default=False)


@o.with_flags("samples", *o.EXECUTION, *o.OUTPUT)
def command(
    files: Annotated[
        list[Path] | None,
        Argument(
            metavar="FILE...", help="A record in one file or many, annual maxima, or a scatter diagram."
        ),
    ] = None,
    method: Annotated[str | None, _flag("NAME", "annual (the default), peaks or simulate.")] = None,
    distribution: Annotated[
        str | None, _flag("NAME", "gumbel, gev or weibull for annual; gpd, exponential or weibull for peaks.")
    ] = None,
    return_periods: Annotated[
        list[float] | None,
        _flag("YEARS", "Repeatable (10, 50 and 100; for peaks, 1 too).", "--return-period"),
    ] = None,
    threshold: Annotated[str | None, _flag("VALUE", "For peaks (what is exceeded 1% of the time).")] = None,
    separation: Annotated[str | None, _flag("TIME", "The lull between storms; 0 keeps all (48h).")] = None,
    start_month: Annotated[int | None, _flag("N", "The month in which a year begins (1).")] = None,
    min_coverage: Annotated[
        float | None, _flag("SHARE", "How much of a year must be observed (0.5).")
    ] = None,
    season: Annotated[
        tuple[str, str] | None, _flag("FIRST LAST", "Levels for these months only, as in Apr Sep.")
    ] = None,
    sectors: Annotated[int | None, _flag("N", "Also give levels for N sectors of direction.")] = None,
    by_month: Annotated[bool | None, Option("--by-month", help="Also give levels for each month.")] = None,
    compare: Annotated[
        bool | None, Option("--compare", help="Show every method and distribution side by side.")
    ] = None,
    contour: Annotated[
        bool | None, Option("--contour", help="Also give the Hs-Tp environmental contours (IFORM).")
    ] = None,
    fit: Annotated[str | None, _flag("NAME", "likelihood (the default) or l-moments.")] = None,
    interval: Annotated[str | None, _flag("NAME", "profile (the default) or bootstrap.")] = None,
    column: Annotated[
        str | None, _flag("NAME", "The values' column, by name or number (wave height).")
    ] = None,
    time_column: Annotated[str | None, _flag("NAME", "The times' column.")] = None,
    period_column: Annotated[str | None, _flag("NAME", "The wave periods' column.")] = None,
    direction_column: Annotated[str | None, _flag("NAME", "The directions' column.")] = None,
    unit: Annotated[
        str | None, _flag("UNIT", "The values' unit in the file (the header's).", "--unit")
    ] = None,
    date_order: Annotated[str | None, _flag("ORDER", "dmy, mdy, ymd, or sequence where they swap.")] = None,
    period_kind: Annotated[
        str | None, _flag("KIND", "peak, zero-crossing, mean or energy (the header's).")
    ] = None,
    direction_sense: Annotated[
        str | None, _flag("SENSE", "from or toward (the header's; from for waves, toward for currents).")
    ] = None,
    where: Annotated[
        list[str] | None, _flag("COLUMN=VALUE[,VALUE]", "Keep only these rows. Repeatable.")
    ] = None,
    from_date: Annotated[str | None, _flag("DATE", "The first year, month or day to keep.")] = None,
    to_date: Annotated[str | None, _flag("DATE", "The last year, month or day to keep.")] = None,
    years: Annotated[
        float | None, _flag("N", "The years observed, where rows were filtered out beforehand.", "--years")
    ] = None,
    at: Annotated[
        tuple[float, float] | None, _flag("LAT LON", "Take the nearest sea point of a NetCDF grid.")
    ] = None,
    sea_state: Annotated[str | None, _flag("TIME", "How long a sea state lasts (3h).")] = None,
    confidences: Annotated[
        list[float] | None, _flag("P", "Of a simulated bound. Repeatable (0.9, 0.95, 0.99).", "--confidence")
    ] = None,
    location: Annotated[str | None, _flag("VALUE", "Of a stated parent to simulate from (0).")] = None,
    scale: Annotated[str | None, _flag("VALUE", "Of a stated parent.")] = None,
    shape: Annotated[float | None, _flag("VALUE", "Of a stated parent.")] = None,
    rate: Annotated[float | None, _flag("N", "A stated parent's events in a year (1).")] = None,
    **flags: Any,
) -> None:
    """Return levels from a record, or the simulated largest value of a century."""
    own = {name: value for name, value in locals().items() if name not in ("files", "flags")}
    finish(call("extremes", flags, files or [], **own), flags)
