"""Writing files so that a kill, a full disk or a file in use leaves the earlier ones whole."""

import errno
import glob
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path


def write_atomically(files: Mapping[Path, bytes], remove: Iterable[Path] = ()) -> None:
    """Write `files` and delete those in `remove`: all of it, or none. An OSError has the file at fault."""
    drafts = {path: _passing_name(path, "new") for path in files}
    stale = list(remove)
    # One file needs no way back.
    touched = [*files, *stale] if len(files) + len(stale) > 1 else []
    copies = {path: _passing_name(path, "old") for path in touched if path.is_file()}
    changed = []
    try:
        for path, draft in drafts.items():
            with _naming(path):
                _write(draft, files[path], path)
        for path, copy in copies.items():
            with _naming(path):
                shutil.copyfile(path, copy)
                os.utime(copy, ns=(path.stat().st_atime_ns, path.stat().st_mtime_ns))
        for path in (*files, *stale):
            with _naming(path):
                if path in drafts:
                    drafts[path].replace(path)
                else:
                    path.unlink(missing_ok=True)
            changed.append(path)
    except BaseException:
        for path in changed:
            with suppress(OSError):
                if path in copies:
                    copies.pop(path).replace(path)
                else:
                    path.unlink()
        raise
    finally:
        for passing in (*drafts.values(), *copies.values()):
            with suppress(OSError):
                passing.unlink()


def remove_drafts(path: Path) -> None:
    """Remove what a run that was killed while writing `path` left behind."""
    for draft in path.parent.glob(f".{glob.escape(path.name)}.*.partial"):
        with suppress(OSError):
            draft.unlink()


def _passing_name(path: Path, age: str) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.{age}.partial")


def _write(draft: Path, content: bytes, path: Path) -> None:
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder")
    with draft.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
