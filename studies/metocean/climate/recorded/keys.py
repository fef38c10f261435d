"""The keys of `[metocean]` that name a record, and say how to read and fit it."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from pydantic import Field

from ....errors import InputError
from ....study.keys import Option
from ....study.validation import validate
from ...extremes.choices import Choices

MOST_SECTORS = 36


class RecordTable(Choices):
    record: str | list[str] = Field(description="Files, folders or patterns, from the study file's folder")
    source: str = Field("", description="Where the record came from, for the report")

    @property
    def names(self) -> list[str]:
        return [self.record] if isinstance(self.record, str) else self.record

    @property
    def choices(self) -> Choices:
        return Choices(**self.model_dump(include=set(Choices.model_fields)))


class StormRecord(RecordTable):
    record: str | list[str] = Field(description="A series of sea states: files, folders or patterns")
    sectors: int | None = Field(
        None, ge=2, le=MOST_SECTORS, description="How many equal sectors; with none, directions are not used"
    )
    current_record: str | list[str] | dict[str, Any] | None = Field(
        None, description="The current over the same time: its files, or a table with the keys of a record"
    )
    uncertainty: bool = Field(True, description="Carry the fit's own uncertainty, as inputs fixed for life")

    @property
    def current(self) -> RecordTable | None:
        if (written := self.current_record) is None:
            return None
        table = written if isinstance(written, dict) else {"record": written}
        return validate(RecordTable, table, "metocean.current_record")


_DOCS = {
    "method": "Storm peaks are fitted, whichever is given",
    "distribution": "Of the storm peaks; gpd",
    "sea_state": "How long a sea state lasts in the code check, and in a list of storms",
}
# These take more spellings than their fields' types show, such as a TOML date.
_DATE = str | int | date | datetime
_KINDS = {"from_date": _DATE, "to_date": _DATE, "period_kind": str, "where": dict[str, Any] | str | list[str]}

KEYS = tuple(
    Option(
        f"metocean.{name}",
        _KINDS.get(name, field.annotation),
        _DOCS.get(name, field.description or ""),
        None if field.is_required() or field.default == "" else field.default,
    )
    for name, field in sorted(
        StormRecord.model_fields.items(),
        key=lambda item: (item[0] != "record", item[0] in Choices.model_fields),
    )
)


def storm_record(table: Mapping[str, Any]) -> StormRecord | None:
    """From `[metocean]` as it is written."""
    own = {name: value for name, value in table.items() if name in StormRecord.model_fields}
    if own and "record" not in own:
        raise InputError(
            f"metocean.{next(iter(own))}: this belongs to metocean.record, which the study does not give."
        )
    if own and "waves" in table:
        raise InputError("metocean.record: metocean.waves gives the waves too. Keep one of them.")
    return validate(StormRecord, own, "metocean") if own else None
