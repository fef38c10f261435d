"""The `[[evidence]]` tables: what has been measured, and what the pipe has survived."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ..errors import InputError, suggest
from ..study.inputs import Random, Table
from ..study.study import History, Study
from ..study.validation import at
from ..units import to_si

MOST_EVIDENCE, MOST_YEARS = 200, 200
KINDS = ("measured", "survived", "survived_years")

Years = Annotated[int, BeforeValidator(lambda x: int(x) if isinstance(x, float) and x.is_integer() else x)]


class EvidenceTable(Table):
    measured: str | None = Field(None, description="The path of a lasting input that was measured")
    value: float | str | None = Field(None, description="What the measurement gave")
    std: float | str | None = Field(None, description="The standard deviation of the measurement's error")
    survived: dict[str, Any] | None = Field(
        None, min_length=1, description="Yearly inputs, by path, as they were in a storm that it survived"
    )
    survived_years: Years | None = Field(None, ge=1, le=MOST_YEARS, description="Years with no failure")
    kp: float | None = Field(None, description="On a route, where it was measured or survived, in km")
    condition: str | None = Field(None, description="The condition that the pipe was in; none if left out")
    source: str = Field("", description="Where the evidence came from, for the report")

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in KINDS) != 1:
            raise ValueError("give one of measured, survived and survived_years in each [[evidence]].")
        if self.measured is not None and None in (self.value, self.std):
            raise ValueError("a measurement needs its value, and std, the standard deviation of its error.")
        if self.measured is None and (self.value, self.std) != (None, None):
            raise ValueError("value and std belong to a measurement. Remove them, or give measured.")
        return self

    @property
    def kind(self) -> str:
        return next(kind for kind in KINDS if getattr(self, kind) is not None)

    @property
    def description(self) -> str:
        """In the user's own units."""
        if self.measured is not None:
            text = f"{self.measured} measured as {_shown(self.value)} ± {_shown(self.std)}"
        elif self.survived:
            text = "survived " + ", ".join(
                f"{path} = {_shown(each)}" for path, each in flattened(self.survived)
            )
        else:
            text = f"survived {self.survived_years} year{'s' * (self.survived_years != 1)}"
        text += f" at KP {self.kp:g}" if self.kp is not None else ""
        return text[:300] + (f" in {self.condition}" if self.condition else "")


@dataclass(frozen=True)
class Measured:
    """In SI."""

    path: str
    value: float
    std: float


def with_history(study: Study) -> Study:
    """The evidence is of the study as it now stands, whatever is later made of it."""
    tables: list[EvidenceTable] = study.options["evidence"] or []
    conditions, on_route = study.options["conditions"] or {}, "route" in study.document
    for number, table in enumerate(tables, start=1):
        with at(f"{study.origin}: evidence.{number}"):
            if table.kp is not None and not on_route:
                raise InputError("kp: the study has no [route]. Remove it.")
            if table.condition is not None and table.condition not in conditions:
                hint = suggest(table.condition, conditions) if conditions else "It has no [conditions]."
                raise InputError(f"condition: the study has none named {table.condition[:80]}. {hint}")
            # A route or a condition may supply the input.
            if not on_route and table.condition is None:
                _ = read_measured(table, study) if table.measured is not None else read_storm(table, study)
    return (
        replace(study, history=History(replace(study, history=None)))
        if tables
        else replace(study, history=None)
    )


def read_measured(table: EvidenceTable, study: Study) -> Measured:
    with at("measured"):
        path = _input_path(table.measured or "", study)
        sources = _random_sources(study, path)
        if not sources:
            raise InputError(f"{path} is fixed, so there is nothing to learn. Give it a distribution.")
        if any(each.yearly for each in sources):
            raise InputError(
                f"{path} is drawn afresh each year, so one value tells nothing of the next. For a storm that "
                "the pipe came through, use survived."
            )
    with at("value"):
        value = _number(table.value, study, path)
    with at("std"):
        std = _number(table.std, study, path, difference=True)
        if not std > 1e-9 * abs(value):
            raise InputError(f"must be above 0. If {path} is known exactly, give it as a fixed value.")
    return Measured(path, value, std)


def read_storm(table: EvidenceTable, study: Study) -> dict[str, float]:
    """The stated inputs by path, in SI."""
    values = {}
    for given, written in flattened(table.survived or {}):
        with at(f"survived.{given[:80]}"):
            path = _input_path(given, study)
            if not any(each.yearly for each in _random_sources(study, path)):
                raise InputError(
                    f"{path} is not yearly, so it was the same in that storm as in any other. State only "
                    "inputs with yearly = true, or that follow from those."
                )
            values[path] = _number(written, study, path)
            if path in study.keys and study.keys[path].excludes(values[path]):
                raise InputError(f"must be {study.keys[path].range_text}, not {values[path]:g}.")
    return values


def flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML nests `seabed.friction = 500` unless the key is in quotes."""
    for key, value in table.items():
        if isinstance(value, Mapping) and value:
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _input_path(given: str, study: Study) -> str:
    if (path := given.removeprefix("variables.")) not in study.inputs:
        uncertain = [each for each in study.inputs if _random_sources(study, each)]
        raise InputError(f"{path[:80]} is not an input of this study. {suggest(path, uncertain)}")
    return path


def _random_sources(study: Study, path: str) -> list[Random]:
    return [item for item in map(study.inputs.get, study.upstream([path])) if isinstance(item, Random)]


def _number(written: Any, study: Study, path: str, *, difference: bool = False) -> float:
    if isinstance(written, bool) or not isinstance(written, int | float | str):
        raise InputError(f'must be a number, or a quantity such as "9 m", not {written!r:.60}.')
    return to_si(written, study.inputs[path].unit, difference=difference)


def _shown(written: Any) -> str:
    return f"{written:g}" if isinstance(written, float) else str(written)
