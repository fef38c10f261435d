"""What every command's result can do."""

import json
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self, cast

import numpy as np

from ..pickling import Picklable
from .blocks import ReportSection, Table
from .spreadsheet import flat_columns, table_csv

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Result(Picklable, ABC):
    """Only `warnings`, `to_dict` and `to_frame` are public, with any field that the manual names."""

    kind: ClassVar[str]
    warnings: tuple[str, ...] = ()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # Otherwise `dataclass` would compare field by field, which arrays and plots do not allow.
        cls.__eq__ = Result.__eq__  # type: ignore[method-assign]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    @abstractmethod
    def fields(self) -> dict[str, Any]:
        """The JSON's own fields, in SI."""

    @abstractmethod
    def sections(self) -> list[ReportSection]:
        """The presentation, with the main table first."""

    def verdicts(self) -> Iterable[str | None]:
        """What `--strict` requires to be "meets". None stands for a check with no target."""
        return ()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: plain types in SI, with None for what is undefined or infinite."""
        head = {"format": f"bedfast.{self.kind}", "version": FORMAT_VERSION}
        return cast(dict[str, Any], plain({**head, **self.fields(), "warnings": self.warnings}))

    def to_frame(self) -> "pd.DataFrame":
        """The main table, in SI."""
        import pandas as pd

        return pd.DataFrame(
            {name: values for table in self.tables()[:1] for name, values in flat_columns(table)}
        )

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False)

    def tables(self) -> list[Table]:
        return [block for section in self.sections() for block in section.blocks if isinstance(block, Table)]

    def files(self) -> dict[str, str]:
        """What `--out` writes, by file name."""
        written = {f"{self.kind}.json": self.to_json() + "\n"}
        for table in self.tables():
            # A name may hold the user's own text, and some file systems ignore case.
            # The command's name in front keeps a table clear of the user's own route.csv.
            name = table.name if table.name.startswith(self.kind) else f"{self.kind}-{table.name}"
            stem = re.sub(r"[^a-z0-9_]+", "-", name.lower()).strip("-")[:80]
            names = (
                f"{stem}-{count}.csv" if count > 1 else f"{stem}.csv" for count in range(1, len(written) + 2)
            )
            written[next(name for name in names if name not in written)] = table_csv(table)
        return written

    def unsaved(self) -> Self:
        """The result as it stands when its files could not be written."""
        return self


def plain(value: Any) -> Any:
    """`value` in the types of strict JSON."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
