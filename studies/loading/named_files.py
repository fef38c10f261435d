"""The files that a study names."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..study.document import with_values, written_at
from ..study.keys import Document, Option
from ..study.scenario import Route
from .keys import study_keys


def _file_keys() -> list[str]:
    return [key.path for key in study_keys().values() if isinstance(key, Option) and key.names_a_file]


def option_files(options: Mapping[str, Any]) -> Iterator[str]:
    for names in filter(None, map(options.get, _file_keys())):
        yield from [names] if isinstance(names, str) else names


def _parent(table: Document, path: str) -> tuple[Any, str]:
    parent, _, last = path.rpartition(".")
    return written_at(table, parent), last


def with_file_names(document: Document, rename: Callable[[str], str]) -> dict[str, Any]:
    """A copy in which each name of a file, folder or pattern has passed through `rename`."""
    changed = with_values(document, {})
    setting = (each for name in ("conditions", "options") for each in changed.get(name, {}).values())
    for table in (changed, *(each.get("set", {}) for each in setting)):
        for path in _file_keys():
            # A condition's path may be one key in quotes.
            parent, last = (table, path) if path in table else _parent(table, path)
            if isinstance(parent, dict) and (names := parent.get(last)):
                parent[last] = rename(names) if isinstance(names, str) else list(map(rename, names))
    for name, table in changed.items():
        # A variable may be called record, and a check too.
        for node in table.values() if name in ("variables", "checks") else [table]:
            _rename_records(node, rename)
    return changed


def _rename_records(node: Any, rename: Callable[[str], str]) -> None:
    if isinstance(node, dict):
        # A condition's path may be one key in quotes.
        for key in [key for key in node if key.rpartition(".")[2] in ("record", "current_record")]:
            if isinstance(record := node[key], str):
                node[key] = rename(record)
            elif isinstance(record, list):
                node[key] = [rename(name) if isinstance(name, str) else name for name in record]
        node = list(node.values())
    for child in node if isinstance(node, list) else ():
        _rename_records(child, rename)


def data_files(route: Route) -> tuple[Path, ...]:
    """Those of the study and its sections; and of its events and options, which loading does not read."""
    study = route.study
    files = [*study.files, *(file for section in route.sections for file in section.study.files)]
    unread = {name: study.document.get(name, {}) for name in ("confluence", "options")}
    return tuple(dict.fromkeys([*files, *named_files(unread, study.folder)]))


def named_files(document: Document, folder: Path) -> list[Path]:
    """Those that exist."""
    files: list[Path] = []

    def note(name: str) -> str:
        from ..metocean.records.reader import expand

        # A file that is missing is reported by its reader.
        with suppress(InputError):
            files.extend(file for file in expand(folder / name) if file.is_file())
        return name

    with_file_names(document, note)
    return files


def input_files(route: Route) -> Iterator[Path]:
    """The study's own file and its data files."""
    yield route.study.folder / Path(route.study.origin).name
    yield from data_files(route)
