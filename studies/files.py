"""Files on disk: their hashes, and writing them so that a full disk or a kill leaves earlier ones whole."""

import errno
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from ..reliability.running.atomic import write_atomically
from .errors import InputError

_hashes: dict[Path, tuple[tuple[int, int, int], str]] = {}


def write_files(folder: Path, contents: Mapping[str, bytes], remove: Iterable[str] = ()) -> None:
    """Write `contents` by name, and delete the files in `remove`: all of it, or none."""
    with writing_in(folder):
        folder.mkdir(parents=True, exist_ok=True)
        files = {folder / name: content for name, content in contents.items()}
        write_atomically(files, [folder / name for name in remove])


def ensure_writable(folder: Path, names: Iterable[str] = ()) -> None:
    """Refuse a folder before a long run, and not after it. `names` are the files in it to be replaced."""
    # On Windows, `tempfile` takes a refusal for a name in use, and tries other names without end.
    probe = folder / f".{uuid4().hex}.partial"
    with writing_in(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            probe.write_bytes(b"\0")
        except OSError as error:
            raise OSError(error.errno, error.strerror) from None
        finally:
            if probe.exists():
                probe.unlink()
        for name in names:
            (folder / name).open("r+b").close()


@contextmanager
def writing_in(folder: Path) -> Iterator[None]:
    """Turn the system's error into one that names the file or folder, and says what to do."""
    try:
        yield
    except OSError as error:
        place = Path(error.filename or folder)
        cause = "it is a file, not a folder" if isinstance(error, FileExistsError) else error.strerror
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            advice = "Free some space, or choose"
        elif place.parent == folder and isinstance(error, PermissionError):
            advice = "If it is open in another program, such as Excel, close it. Or choose"
        else:
            advice = "Choose"
        raise InputError(
            f"{place}: cannot write there: {cause}. Earlier results are whole. {advice} another folder."
        ) from None


def note_contents(path: Path, data: bytes) -> None:
    """Keep the SHA-256 of a file that has just been read, so that it need not be read again for that."""
    _hashes[path.absolute()] = file_stamp(path), hashlib.sha256(data).hexdigest()


def file_hash(path: Path) -> str:
    if _hashes.get(path.absolute(), (None,))[0] != file_stamp(path):
        note_contents(path, path.read_bytes())
    return _hashes[path.absolute()][1]


def file_stamp(path: Path) -> tuple[int, int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size
