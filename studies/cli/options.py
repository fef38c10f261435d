"""The arguments and flags that several commands share, each declared once."""

import inspect
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..errors import InputError


class UnitSystem(StrEnum):
    SI = "si"
    US = "us"


def _count(text: str) -> int:
    """A whole number, which may be written as 1e7."""
    if not float(text).is_integer():
        raise ValueError(text)
    return int(text) if text.isdigit() else int(float(text))


StudyFile = Annotated[Path, Argument(metavar="STUDY", help="The study file (TOML).", show_default=False)]
Set = Annotated[
    list[str] | None,
    Option("--set", metavar="PATH=VALUE", help='Change a value, as in site.depth="120 ft". Repeatable.'),
]
Condition = Annotated[
    str | None, Option("--condition", metavar="NAME", help="Only this one of the study's conditions.")
]
Method = Annotated[
    str | None, Option("--method", metavar="NAME", help="auto, mc, lhs, qmc, form, sorm, is or subset.")
]
Cov = Annotated[float | None, Option("--cov", help="Stop at this coefficient of variation of pf (0.05).")]
Samples = Annotated[
    int | None, Option("--samples", metavar="N", parser=_count, help="Draw exactly N samples.")
]
Seed = Annotated[
    int | None, Option("--seed", help="One seed gives the same digits on any number of workers.")
]
Jobs = Annotated[int | None, Option("--jobs", min=1, help="The number of workers (all cores).")]
Out = Annotated[Path | None, Option("--out", metavar="DIR", help="Write the results into this folder.")]
Resume = Annotated[bool, Option("--resume", help="Go on from the progress saved in the --out folder.")]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object, in SI.")]
Strict = Annotated[bool, Option("--strict", help="Exit with status 1 unless every verdict is meets.")]
ShownUnits = Annotated[
    UnitSystem, Option("--units", case_sensitive=False, help="The units to show. JSON stays SI.")
]

# By the name of the Python argument that each stands for, with its default.
FLAGS: dict[str, tuple[Any, Any]] = {
    "method": (Method, None),
    "cov": (Cov, None),
    "samples": (Samples, None),
    "condition": (Condition, None),
    "overrides": (Set, None),
    "seed": (Seed, None),
    "jobs": (Jobs, None),
    "out": (Out, None),
    "resume": (Resume, False),
    "scheduler": (Scheduler, None),
    "units": (ShownUnits, UnitSystem.SI),
    "json": (Json, False),
    "strict": (Strict, False),
}
ESTIMATION, EXECUTION = ("method", "cov", "samples"), ("seed", "jobs", "out", "resume", "scheduler")
STUDY = ("condition", "overrides")
OUTPUT = ("units", "json")
Command = Callable[..., None]


def with_flags(*names: str) -> Callable[[Command], Command]:
    """Give a command these shared flags, which reach it in its `**flags`."""

    def declare(command: Any) -> Any:
        signature, kind = inspect.signature(command), inspect.Parameter.KEYWORD_ONLY
        own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
        shared = [
            inspect.Parameter(name, kind, annotation=FLAGS[name][0], default=FLAGS[name][1]) for name in names
        ]
        command.__signature__ = signature.replace(parameters=[*own, *shared])
        return command

    return declare


def overrides(settings: list[str] | None) -> dict[str, Any]:
    from ..study.document import parse_value

    values = {}
    for setting in settings or ():
        path, equals, value = setting.partition("=")
        if not (equals and path.strip() and value.strip()):
            raise InputError(f"--set {setting}: write PATH=VALUE, as in --set site.depth=30.")
        values[path.strip()] = parse_value(value)
    return values
