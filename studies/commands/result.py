"""What every command's result can do."""

import json
import math
import os
import re
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, ParamSpec, Self, TypeVar, cast

import numpy as np

from ...reliability.errors import BedfastWarning
from ...reliability.running.threads import one_thread
from ..display.blocks import Section, Table
from ..display.spreadsheet import flat_columns, table_csv
from ..errors import InputError, ResultNotSaved
from ..out_folder import OutFolder
from ..pickling import Picklable

if TYPE_CHECKING:
    import pandas as pd

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned", bound="Result")

FORMAT_VERSION = 1
_INSIDE_COMMAND: ContextVar[bool] = ContextVar("inside_command", default=False)


@dataclass(frozen=True, kw_only=True)
class Result(Picklable, ABC):
    """Only `warnings`, `to_dict` and `to_frame` are public, with any field that the manual names."""

    kind: ClassVar[str]
    warnings: tuple[str, ...] = ()

    def __init_subclass__(cls) -> None:
        # Otherwise `dataclass` would compare field by field, which arrays and plots do not allow.
        cls.__eq__ = Result.__eq__  # type: ignore[method-assign]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    @abstractmethod
    def fields(self) -> dict[str, Any]:
        """The JSON's own fields, in SI."""

    @abstractmethod
    def sections(self) -> list[Section]:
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


def command(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Issue the result's warnings, and write it to the folder `out`, unless another command is the caller."""

    @wraps(function)
    def called(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        if _INSIDE_COMMAND.get():
            return function(*args, **kwargs)
        with ExitStack() as stack:
            stack.callback(_INSIDE_COMMAND.reset, _INSIDE_COMMAND.set(True))
            stack.enter_context(one_thread())
            folder = None
            if (out := kwargs.get("out")) is not None:
                given = _paths_among([*args, *kwargs.values()])
                folder = stack.enter_context(OutFolder(Path(cast(str, out)), function.__name__, given))
            result = function(*args, **kwargs)
            try:
                if folder:
                    folder.write(result.files())
            except InputError as error:
                raise ResultNotSaved(str(error), result.unsaved()) from None
        for message in result.warnings:
            warnings.warn(message, BedfastWarning, stacklevel=2)
        return result

    return called


def _paths_among(arguments: list[Any]) -> list[Path]:
    given = (item for value in arguments for item in (value if isinstance(value, list | tuple) else [value]))
    return [Path(item) for item in given if isinstance(item, str | os.PathLike)]
