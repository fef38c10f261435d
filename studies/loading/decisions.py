"""The tables `[options]`, `[costs]` and `[surveys]`."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ..errors import InputError
from ..study.formula import Formula, parse
from ..study.inputs import Table
from ..study.keys import Document
from .conditions import overlap, settings_by_path

MOST_OPTIONS = MOST_SURVEYS = 50
# The options are weighed with the same samples, and against the same surveys.
_ALL_OPTIONS = (
    "options",
    "surveys",
    "design",
    "evidence",
    "format",
    "costs.currency",
    "analysis.seed",
    "analysis.cov",
    "analysis.budget",
)
_HIGHEST_RATE = 0.5


def _checked_cost(written: Any) -> Any:
    if isinstance(written, Mapping) and set(written) == {"expression"}:
        written = written["expression"]
    if isinstance(written, str):
        parse(written)
    elif isinstance(written, bool) or not isinstance(written, int | float) or not abs(written) < 1e300:
        raise ValueError(f"must be a number, or a formula of the inputs in quotes, not {written!r:.60}.")
    return written


def _checked_rate(written: Any) -> Any:
    if isinstance(written, str) and written.strip().endswith("%"):
        with suppress(ValueError):
            written = float(written.strip().removesuffix("%")) / 100
    if isinstance(written, bool) or not isinstance(written, int | float) or not 0 <= written <= _HIGHEST_RATE:
        raise ValueError(
            f'must be from 0 to {_HIGHEST_RATE}, not {written!r:.60}. For 4% write 0.04 or "4 %".'
        )
    return written


Cost = Annotated[float | str, BeforeValidator(_checked_cost)]


class OptionTable(Table):
    set: dict[str, Any] = Field({}, description="Values, by path, that hold if this option is chosen")
    cost: Cost | None = Field(None, description="What it costs now: a number, or a formula of the inputs")
    cost_per_metre: Cost | None = Field(
        None, description="On a route, the same for each metre, with each section's own inputs; added to cost"
    )


class CostsTable(Table):
    failure: Cost = Field(description="The cost of the first failure: a number, or a formula of the inputs")
    discount_rate: Annotated[float | str, BeforeValidator(_checked_rate)] = Field(
        0.0, description='A year, as 0.04 or "4 %"'
    )
    currency: str = Field("", max_length=20, description="A label for every cost; nothing is converted")


class SurveyTable(Table):
    measures: str = Field(description="The path of an uncertain input that lasts for life")
    std: float | str = Field(description="The standard deviation of its normal error")
    cost: float = Field(0.0, ge=0, lt=math.inf, description="What it costs")


def cost_formula(cost: float | str) -> Formula:
    return parse(cost) if isinstance(cost, str) else Formula(repr(cost), (float(cost),))


def option_settings(document: Document, table: OptionTable) -> dict[str, Any]:
    settings = settings_by_path(document, table.set)
    for path in settings:
        if any(overlap(path, whole) for whole in _ALL_OPTIONS):
            raise InputError(f"set.{path[:200]}: this holds for all the options, and no one can set it.")
    return settings


def decision_inputs(options: Mapping[str, Any]) -> tuple[str, ...]:
    """The names in the formulas of costs, and in those that options set. `options` are a study's."""
    tables, costs = (options["options"] or {}).values(), options["costs"]
    texts = [options["design.cost"], options["design.cost_per_metre"], costs and costs.failure]
    texts += [text for table in tables for text in (table.cost, table.cost_per_metre, *_formulas(table.set))]
    names: list[str] = []
    for text in (text for text in texts if isinstance(text, str)):
        # What an option sets is validated by the commands that use it.
        with suppress(InputError):
            names += parse(text).names
    return tuple(dict.fromkeys(names))


def _formulas(table: Mapping[str, Any]) -> Iterator[Any]:
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from _formulas(value)
        elif key.rpartition(".")[2] in ("expression", "margin", "failure"):
            yield value
