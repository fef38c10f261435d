"""The `--out` folder: held by one command at a time, which replaces nothing but its own earlier results."""

import logging
import re
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from itertools import count
from pathlib import Path

from ...reliability.running.atomic import remove_drafts
from ..errors import InputError
from ..files import ensure_writable, write_files, writing_in
from .own_files import list_name, listing, own_files

LOCK = ".bedfast.lock"
# What a command always writes beside STEM.json, where that is not STEM.csv. Its other tables are
# STEM-NAME.csv, and which of them there are is known only after the work.
_ALWAYS_WRITTEN = {
    "review": ("report.html", "review-study.toml"),
    "extremes": ("extremes.html",),
    "diff": ("diff.html",),
    "sensitivity": (),
}

_current: ContextVar["OutFolder | None"] = ContextVar("out_folder", default=None)


def reserve_out(inputs: Iterable[Path] = (), stem: str | None = None) -> None:
    """Call it before the work, with the files that the command reads beyond those in its arguments.

    `stem` begins the results' names, where the command's name does not. With no `out`, it does nothing.
    """
    if folder := _current.get():
        folder.reserve(inputs, stem)


class OutFolder:
    """Use it in a `with` block around a command, which calls `reserve_out` once it knows its inputs."""

    def __init__(self, path: Path, stem: str, inputs: Iterable[Path]) -> None:
        self._path, self._stem, self._inputs = path, stem, list(inputs)
        self._reserved = False
        self._held = ExitStack()

    def __enter__(self) -> "OutFolder":
        self._held.callback(_current.reset, _current.set(self))
        return self

    def __exit__(self, *_: object) -> None:
        self._held.close()

    def reserve(self, inputs: Iterable[Path] = (), stem: str | None = None) -> None:
        """Refuse whatever would keep the result from being written, and then keep other runs out."""
        if self._reserved:
            return
        self._stem = stem or self._stem
        self._inputs += inputs
        own: set[str] = set()
        with writing_in(self._path):
            if self._path.is_dir():
                self._refuse_inputs()
                own = own_files(self._path, self._stem)
                self._refuse_other_files(own)
        ensure_writable(self._path, sorted(own))
        self._lock()
        self._reserved = True

    def write(self, files: Mapping[str, str]) -> None:
        """Put `files` in place of the command's earlier results."""
        self.reserve()
        with writing_in(self._path):
            own = own_files(self._path, self._stem)
            self._refuse_other_files(own)
            taken = {path.name.lower() for path in self._others(own)}
        contents, notices = {}, []
        for name, text in files.items():
            free = _free_name(name, {*taken, *files}) if name.lower() in taken else name
            if free != name:
                notices.append(f"{self._path / name} is yours and was kept, so that table is in {free}.")
            taken.add(free)
            contents[free] = text.encode(errors="replace")
        stale = sorted(own - contents.keys())
        contents[list_name(self._stem)] = listing(contents)
        write_files(self._path, contents, stale)
        for name in (*contents, *stale):
            remove_drafts(self._path / name)
        for notice in notices:
            logging.getLogger("bedfast").warning("warning: %s", notice)

    @property
    def _certain_names(self) -> tuple[str, ...]:
        return (f"{self._stem}.json", *_ALWAYS_WRITTEN.get(self._stem, [f"{self._stem}.csv"]))

    def _refuse_inputs(self) -> None:
        for path in self._path.iterdir():
            # Some file systems ignore case, and the folder may be copied to one.
            name = path.name.lower()
            if name in self._certain_names or re.fullmatch(rf"{self._stem}(-.+\.csv|\.checkpoint)", name):
                for given in filter(lambda given: _same_file(given, path), self._inputs):
                    alias = "" if given.name == path.name else f", which is also {path}"
                    raise InputError(
                        f"{given}: a result could overwrite this input{alias}. "
                        "Write to another folder, or give the file another name."
                    )

    def _refuse_other_files(self, own: set[str]) -> None:
        for path in self._others(own):
            if path.name.lower() in self._certain_names:
                raise InputError(
                    f"{path}: a result would overwrite this, which bedfast did not write or which has been "
                    "changed since. Move or delete it, or write to another folder."
                )

    def _others(self, own: set[str]) -> list[Path]:
        # An empty file holds nothing to lose, and the shell makes one for `--json > run.json`.
        paths = (path for path in self._path.iterdir() if path.name not in own)
        return [path for path in paths if path.is_symlink() or not _is_empty(path)]

    def _lock(self) -> None:
        """The system lifts this lock when the process ends, however it ends."""
        from filelock import FileLock, Timeout

        try:
            self._held.enter_context(FileLock(self._path / LOCK, timeout=0, mode=0o666))
        except Timeout:
            raise InputError(
                f"{self._path}: another run is writing to this folder. Wait for it, or choose another folder."
            ) from None
        except (OSError, NotImplementedError):
            # Older versions of filelock raise the second where a file system has no locks.
            logging.getLogger("bedfast").warning(
                "warning: %s cannot be locked. Start no other run into it until this one ends.", self._path
            )


def _same_file(one: Path, other: Path) -> bool:
    with suppress(OSError, ValueError):
        return one.samefile(other)
    return False


def _is_empty(path: Path) -> bool:
    with suppress(FileNotFoundError):
        return path.is_file() and not path.stat().st_size
    return True


def _free_name(name: str, taken: set[str]) -> str:
    stem, _, ending = name.rpartition(".")
    return next(free for number in count(2) if (free := f"{stem}-{number}.{ending}") not in taken)
