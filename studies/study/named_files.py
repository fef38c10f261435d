"""The files that a study names."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..checks import study_keys
from ..errors import InputError
from .document import parse_value, with_values, written_at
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


def records_in_route(study: Study) -> list[str]:
    """The names in the route's columns such as `waves.significant_height.record`."""
    if not (route := study.options["route.file"]):
        return []
    from ..tables import read_table

    try:
        columns = read_table(study.folder / route).columns
    except InputError:
        return []
    cells = (cell for column in columns if column.name.lower().endswith(".record") for cell in column.cells)
    values = (parse_value(cell) for cell in cells if cell.strip())
    return [str(name) for value in values for name in (value if isinstance(value, list) else [value])]


def data_files(study: Study) -> tuple[Path, ...]:
    """The study's own `files`, and the records of its events and its route, which loading does not read."""
    files = list(study.files)

    def note(name: str) -> str:
        from ..records.reader import expand

        # A file that is missing is reported by its reader.
        with suppress(InputError):
            files.extend(file for file in expand(study.folder / name) if file.is_file())
        return name

    with_file_names({"confluence": study.document.get("confluence")}, note)
    for name in dict.fromkeys(records_in_route(study)):
        note(name)
    return tuple(dict.fromkeys(files))


def input_files(study: Study) -> Iterator[Path]:
    """The study's own file and its data files."""
    yield study.folder / Path(study.origin).name
    yield from data_files(study)
