"""What every command does around its work: holding the `--out` folder, saving the result, and warning."""

import os
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from ...reliability.errors import BedfastWarning
from ...reliability.running.threads import one_thread
from ..display.result import Result
from ..errors import InputError, ResultNotSaved
from .out_folder import OutFolder

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned", bound=Result)


def command(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Issue the result's warnings, and write it to the folder `out`."""

    name = function.__name__.replace("_", "-")

    @wraps(function)
    def called(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        with ExitStack() as stack:
            stack.enter_context(one_thread())
            folder = None
            if (out := kwargs.get("out")) is not None:
                given = _paths_among([*args, *kwargs.values()])
                folder = stack.enter_context(OutFolder(Path(cast(str, out)), name, given))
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
