"""The keys that belong to no check: `[design]`, `[sweep]`, `[route]`, `[conditions]` and the like."""

from typing import Annotated, Any

from pydantic import Field

from ..checks import registry
from ..metocean.climate import climate
from ..study.inputs import Table
from ..study.keys import Key, Number, Option
from ..study.levels import CHART_DEPTH
from .conditions import MOST_CONDITIONS, ConditionTable
from .decisions import MOST_OPTIONS, MOST_SURVEYS, Cost, CostsTable, OptionTable, SurveyTable
from .evidence import MOST_EVIDENCE, EvidenceTable
from .seasons import SeasonEnds


class EventTable(Table):
    duration: float | str = Field(description='How long it lasts: seconds, or text such as "72 hour"')
    season: SeasonEnds | None = Field(
        None,
        description="When it can start: two fractions of a year, or the first and last months by name",
    )
    comes_with: str | None = Field(None, description="The event that drives this one")
    share: float | None = Field(None, ge=0, le=1, description="The chance that it comes with that event (1)")
    set: dict[str, Any] = Field({}, description="Inputs, by path, that take these values while it lasts")
    add: dict[str, Any] = Field({}, description="Inputs, by path, to which it adds these values")


class ConfluenceTable(Table):
    horizon: float | str = Field(description='The time in which each event happens once, such as "100 year"')
    events: dict[str, EventTable] = Field(min_length=1, description="The events, by name")
    target: float | None = Field(None, gt=0, lt=1, description="The largest acceptable pf over the horizon")


KEYS = (
    Option("design.vary", str, "The path of the input to design: a fixed one, or a mean or mode"),
    Option("design.between", list[Any], "The lowest and highest value to consider"),
    Option("design.step", Any, "Round the value to a multiple of this, on the safe side"),
    Option("design.zones", Annotated[int, Field(ge=1)], "On a route, the most zones of one value each"),
    Option("design.whole_route", bool, "Hold the targets for the whole route, not for each section", False),
    Option("design.cost", Cost | None, "For --least-cost, the design's cost, as a formula of the inputs"),
    Option("design.cost_per_metre", Cost | None, "On a route, the same for each metre; added to cost"),
    Option("sweep.vary", str, "The path of the input to plot pf against"),
    Option("sweep.between", list[Any], "The lowest and highest value"),
    Option("sweep.points", int, "The number of evenly spaced values; 21, or 7 on a route"),
    Number(
        CHART_DEPTH,
        "m",
        "On a route, each section's depth from the file, for a formula that adds tide or surge in site.depth",
        positive=True,
    ),
    Option(
        "route.file",
        str,
        "A CSV or xlsx file of sections: KP, depth, heading, and any input by its path",
        names_a_file=True,
    ),
    Option(
        "route.correlation_lengths",
        dict[str, Any],
        "By path, each input that varies along the route, with its length; all others are fully correlated",
    ),
    Option(
        "conditions",
        Annotated[dict[str, ConditionTable], Field(max_length=MOST_CONDITIONS)] | None,
        "The phases of the pipe's life by name, in the order in which they come",
    ),
    Option(
        "options",
        Annotated[dict[str, OptionTable], Field(max_length=MOST_OPTIONS)] | None,
        "The alternatives that compare weighs, by name",
    ),
    Option("costs", CostsTable | None, "What a failure costs, for compare and design --least-cost"),
    Option(
        "surveys",
        Annotated[dict[str, SurveyTable], Field(max_length=MOST_SURVEYS)] | None,
        "Investigations that could be made before an option is chosen, by name",
    ),
    Option("confluence", ConfluenceTable | None, "Extreme events that may coincide"),
    Option(
        "evidence",
        Annotated[list[EvidenceTable], Field(max_length=MOST_EVIDENCE)] | None,
        "Measurements, and storms or years that the pipe survived, which update the lasting inputs",
    ),
)


def study_keys() -> dict[str, Key]:
    """Every key outside `[checks]`, by path."""
    return {key.path: key for key in (*registry.KEYS, *climate.KEYS, *KEYS)}
