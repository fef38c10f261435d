"""The files that a study names."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..checks import study_keys
from ..errors import InputError
from .document import with_values, written_at
from .keys import Document, Option
from .study import Study


def with_file_names(document: Document, rename: Callable[[str], str]) -> dict[str, Any]:
    """A copy in which each name of a file, folder or pattern has passed through `rename`."""
    paths = (key.path for key in study_keys().values() if isinstance(key, Option) and key.names_a_file)
    renamed = {path: rename(name) for path in paths if (name := written_at(document, path))}
    changed = with_values(document, renamed)
    for name, table in changed.items():
        # A variable may be called record, and a check too.
        for node in table.values() if name in ("variables", "checks") else [table]:
            _rename_records(node, rename)
    return changed


def _rename_records(node: Any, rename: Callable[[str], str]) -> None:
    if isinstance(node, dict):
        record = node.get("record")
        if isinstance(record, str):
            node["record"] = rename(record)
        elif isinstance(record, list):
            node["record"] = [rename(name) if isinstance(name, str) else name for name in record]
        node = list(node.values())
    for child in node if isinstance(node, list) else ():
        _rename_records(child, rename)


def data_files(study: Study) -> tuple[Path, ...]:
    """The study's own `files`, and the records of its events, which are read only for a confluence."""
    files = list(study.files)

    def note(name: str) -> str:
        from ..records.reader import expand

        # A file that is missing is reported by its reader.
        with suppress(InputError):
            files.extend(file for file in expand(study.folder / name) if file.is_file())
        return name

    with_file_names({"confluence": study.document.get("confluence")}, note)
    return tuple(dict.fromkeys(files))


def input_files(study: Study) -> tuple[Path, ...]:
    """The study's own file and its data files."""
    return (study.folder / Path(study.origin).name, *data_files(study))
