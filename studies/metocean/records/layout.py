"""What a user can say about how a record is read. The command's flags and a study's keys are both these."""

import datetime
import re
from contextlib import suppress
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, field_validator, model_validator

from ...study import inputs
from ...tables import DateOrder

PeriodKind: TypeAlias = Literal["peak", "zero-crossing", "mean", "energy"]
# What a study takes the values for: significant heights, single waves' heights, or a current's speeds.
Role: TypeAlias = Literal["height", "wave", "current"]
Sense: TypeAlias = Literal["from", "toward"]
Wanted: TypeAlias = str | int | float

_BY = "by name or by number from 1"
_PERIOD_SYMBOLS = {
    "tp": "peak",
    "tz": "zero-crossing",
    "tm02": "zero-crossing",
    "tm01": "mean",
    "te": "energy",
}


class Layout(inputs.Table):
    column: str | int | None = Field(None, description=f"The column of values, {_BY}; the wave height's")
    time_column: str | int | None = Field(None, description=f"The column of times, {_BY}")
    period_column: str | int | None = Field(None, description=f"The column of wave periods, {_BY}")
    direction_column: str | int | None = Field(None, description=f"The column of directions, {_BY}")
    unit: str | None = Field(None, description="The values' unit, where the header gives none or a wrong one")
    date_order: DateOrder | None = Field(None, description="How to read a date such as 01/02/2020")
    period_kind: PeriodKind | None = Field(None, description="Which period the record holds; its header's")
    direction_sense: Sense | None = Field(
        None,
        description="How directions are written; the header's, or from for waves and toward for currents",
    )
    where: dict[str, Wanted | list[Wanted]] | str | list[str] | None = Field(
        None, description='The rows to keep, as { flag = [0, 1] } or "flag=0,1"'
    )
    from_date: str | int | None = Field(None, description="The first year, month, day or time to keep")
    to_date: str | int | None = Field(None, description="The last year, month, day or time to keep")
    years: float | None = Field(
        None, gt=0, le=1e6, description="The years observed, where rows were filtered out beforehand"
    )
    at: list[float] | None = Field(None, description="[latitude, longitude] of the point in a NetCDF grid")

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    @field_validator("period_kind", mode="before")
    @classmethod
    def _spelled_out(cls, written: Any) -> Any:
        if not isinstance(written, str):
            return written
        name = written.strip().lower().replace("_", "-").replace(" ", "-")
        return _PERIOD_SYMBOLS.get(name, name)

    @field_validator("from_date", "to_date", mode="before")
    @classmethod
    def _as_text(cls, written: Any) -> Any:
        if isinstance(written, datetime.datetime) and written.tzinfo:
            written = written.astimezone(datetime.UTC).replace(tzinfo=None)
        if isinstance(written, datetime.date):
            written = written.isoformat()
        if written is not None:
            _moment(written)
        return written

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        start, end = self.dates
        if start is not None and end is not None and start >= end:
            raise ValueError(f"from_date, {self.from_date}, is after to_date, {self.to_date}.")
        return self

    @field_validator("where", mode="before")
    @classmethod
    def _holds_conditions(cls, written: Any) -> Any:
        if isinstance(written, dict):
            written = {k: list(v) if isinstance(v, tuple | set | range) else v for k, v in written.items()}
        if not all(name and values for name, values in _conditions(written)):
            raise ValueError('give each column with the values to keep, as in "flag=0,1".')
        return written or None

    @field_validator("at")
    @classmethod
    def _is_a_position(cls, at: list[float] | None) -> list[float] | None:
        if at is not None and not (len(at) == 2 and abs(at[0]) <= 90 and -180 <= at[1] <= 360):
            raise ValueError(
                "give the latitude (-90 to 90) and then the longitude (-180 to 360), in degrees."
            )
        return at

    @property
    def by_peaks(self) -> bool:
        """Whether the fit is to storms, so that a sparse list of dates is not one of annual maxima."""
        return False

    @property
    def dates(self) -> tuple[np.datetime64 | None, np.datetime64 | None]:
        """The first moment to keep, and the first after the last: to 2010 is to the end of that year."""
        start, end = (None if each is None else _moment(each) for each in (self.from_date, self.to_date))
        return start, None if end is None else end + 1

    @property
    def conditions(self) -> list[tuple[str, list[str]]]:
        """Each column of `where`, with the values that it may hold."""
        return _conditions(self.where)


def _moment(written: object) -> np.datetime64:
    """In the unit of its last field."""
    text = str(written).strip().removesuffix("Z").replace("/", "-")
    with suppress(ValueError):
        if re.fullmatch(r"\d{4}(-\d\d(-\d\d([T ]\d\d(:\d\d){0,2})?)?)?", text):
            return np.datetime64(text)
    raise ValueError(f"{text[:40]!r} is not a date. Write 2001, 2001-12, 2001-12-31 or 2001-12-31 18:00.")


def _conditions(where: Any) -> list[tuple[str, list[str]]]:
    if isinstance(where, dict):
        lists = {str(name): each if isinstance(each, list) else [each] for name, each in where.items()}
        return [(name, [str(value).strip() for value in values]) for name, values in lists.items()]
    texts = where if isinstance(where, list) else [] if where is None else [where]
    parts = (str(text).partition("=") for text in texts)
    return [
        (name.strip(), [v.strip() for v in values.split(",")] if sign else []) for name, sign, values in parts
    ]
