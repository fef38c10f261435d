"""The keys of `[rubble]`."""

from math import inf
from typing import Annotated

from pydantic import Field

from ....models.rubble.section import Rock
from ...study.keys import Document, Number, Option

SURROGATE_ERROR = "rubble.surrogate_error"


def _error_score(document: Document) -> Document | None:
    return {"distribution": "normal", "mean": 0, "std": 1} if "rubble" in document else None


KEYS = (
    Number(
        "rubble.cover", "m", "The rock over the pipe's crown; minus its radius leaves half exposed", low=-inf
    ),
    Number("rubble.crest_width", "m", "The width of the mound's crest", positive=True),
    Number("rubble.bedding", "m", "The rock between the pipe and the seabed", 0),
    Number("rubble.side_slope", "", "The run of the mound's sides for a unit rise", 2),
    Number("rubble.stone_size", "m", "The stones' median diameter", positive=True),
    Number("rubble.porosity", "", "The voids' share of the mound's volume", 0.4, high=1, positive=True),
    Number("rubble.density", "kg/m^3", "The density of the solid rock", 2650, positive=True),
    Number("rubble.friction", "", "The coefficient of friction between the pipe and what it rests on"),
    Number("rubble.added_mass", "", "The stones' added mass coefficient C_a", Rock.added_mass),
    Number("rubble.laminar_drag", "", "Forchheimer's laminar coefficient α", Rock.laminar_drag),
    Number("rubble.turbulent_drag", "", "Forchheimer's turbulent coefficient β", Rock.turbulent_drag),
    Number(
        SURROGATE_ERROR,
        "",
        "The standard normal score that draws the surrogate's measured error; 0 leaves that error out",
        _error_score,
        low=-inf,
    ),
    Option(
        "rubble.refinement",
        Annotated[float, Field(ge=0.4, le=4)],
        "The wave tank's resolution; 2 halves every element and the time step",
        1.0,
    ),
    Option(
        "rubble.runs",
        Annotated[int, Field(ge=1, le=5000)],
        "The most runs of the wave tank that its surrogate may ask for",
        300,
    ),
)
