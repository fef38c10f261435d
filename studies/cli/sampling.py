"""The commands that sample a study. Each declares its own flags, and names the shared ones that it takes."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from . import options as o
from .output import call, finish

Vary = Annotated[
    str | None,
    Option(
        "--vary", metavar="PATH", help="An input such as site.depth, or a parameter: seabed.friction.mean."
    ),
]
Between = Annotated[
    tuple[str, str] | None,
    Option("--between", metavar="LOW HIGH", help='The range, in SI or with units: "40 mm" "250 mm".'),
]
Step = Annotated[
    str | None, Option("--step", metavar="SIZE", help="Round to a multiple of this, on the safe side.")
]
Zones = Annotated[
    int | None, Option("--zones", metavar="N", help="On a route, merge the sections into at most N zones.")
]
WholeRoute = Annotated[
    bool | None,
    Option(
        "--whole-route/--each-section",
        help="Hold the targets for the whole route, or for each section.",
        show_default=False,
    ),
]
LeastCost = Annotated[
    bool, Option("--least-cost", help="Minimise cost plus risk, within the targets and code checks.")
]
Points = Annotated[int | None, Option("--points", metavar="N", help="The number of values (21).")]
Ranking = Annotated[str, Option("--method", metavar="NAME", help="sobol, morris, pawn or failure.")]
SecondOrder = Annotated[bool, Option("--second-order", help="Add the Sobol' index of each pair of inputs.")]
SaveSamples = Annotated[
    Path | None,
    Option(metavar="FILE", help="Write samples, their margins and their weights to this CSV file."),
]
Since = Annotated[
    Path | None, Option(metavar="OLD", help="Add what changed since this study or saved review.")
]
Folder = Annotated[Path, Option(metavar="DIR", help="Write the report and its tables into this folder.")]


@o.with_flags(*o.ESTIMATION, *o.STUDY, *o.EXECUTION, *o.OUTPUT, "strict")
def run(study: o.StudyFile, save_samples: SaveSamples = None, **flags: Any) -> None:
    """Estimate each check's failure probability."""
    finish(call("run", flags, study, save_samples=save_samples), flags)


@o.with_flags("samples", *o.STUDY, *o.EXECUTION, *o.OUTPUT)
def sensitivity(
    study: o.StudyFile, method: Ranking = "sobol", second_order: SecondOrder = False, **flags: Any
) -> None:
    """Rank the inputs of each check."""
    finish(call("sensitivity", flags, study, method=method, second_order=second_order), flags)


@o.with_flags("cov", *o.STUDY, *o.EXECUTION, *o.OUTPUT, "strict")
def design(
    study: o.StudyFile,
    vary: Vary = None,
    between: Between = None,
    step: Step = None,
    zones: Zones = None,
    whole_route: WholeRoute = None,
    least_cost: LeastCost = False,
    **flags: Any,
) -> None:
    """Find the value of an input that meets the targets."""
    own = {"step": step, "zones": zones, "whole_route": whole_route, "least_cost": least_cost}
    finish(call("design", flags, study, vary, between, **own), flags)


@o.with_flags("cov", *o.STUDY, *o.EXECUTION, *o.OUTPUT, "strict")
def compare(study: o.StudyFile, **flags: Any) -> None:
    """Weigh the study's options by cost and risk, and value its surveys."""
    finish(call("compare", flags, study), flags)


@o.with_flags(*o.ESTIMATION, *o.STUDY, *o.EXECUTION, *o.OUTPUT)
def sweep(
    study: o.StudyFile, vary: Vary = None, between: Between = None, points: Points = None, **flags: Any
) -> None:
    """Give the failure probability against one input."""
    finish(call("sweep", flags, study, vary, between, points=points), flags)


@o.with_flags(*o.ESTIMATION, *o.STUDY, *(name for name in o.EXECUTION if name != "out"), *o.OUTPUT, "strict")
def review(study: o.StudyFile, out: Folder, since: Since = None, **flags: Any) -> None:
    """Write one HTML report of all that the study asks for."""
    from ..display.blocks import ReportSection, Text

    result = call("review", flags, study, out=out, since=since, units=flags["units"])
    blocks = [*result.contents[0].blocks, Text(f"The report is {result.report}")]
    finish(result, flags, sections=[ReportSection(result.headline, blocks)])


@o.with_flags(*o.ESTIMATION, *o.STUDY, *o.EXECUTION, *o.OUTPUT, "strict")
def confluence(study: o.StudyFile, **flags: Any) -> None:
    """Find the probability that extreme events coincide, and that the pipe fails in them."""
    finish(call("confluence", flags, study), flags)
