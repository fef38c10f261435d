"""Standard output and error, which may be a full disk or a closed pipe."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any, TextIO, cast


class StreamError(Exception):
    """Not an OSError, which Rich and Typer would turn into a silent status 1, that of a missed target."""


@contextmanager
def guarded_streams() -> Iterator[None]:
    out, err = _Guarded(sys.stdout, stops=True), _Guarded(sys.stderr or io.StringIO(), stops=False)
    try:
        with redirect_stdout(cast(TextIO, out)), redirect_stderr(cast(TextIO, err)):
            yield
    except SystemExit:
        # A log on a full disk must not stop a long run. But its warnings are lost, and the status says so.
        if err.fault:
            raise SystemExit(2) from None
        raise


class _Guarded:
    def __init__(self, stream: TextIO | None, *, stops: bool) -> None:
        # A Windows pipe has no Greek letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
        self._stream, self._stops = stream, stops
        self.fault = "it is closed" if stream is None else ""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def flush(self) -> None:
        """`write` leaves nothing behind."""

    def write(self, text: str) -> int:
        if self._stream is not None:
            try:
                written = self._stream.write(text)
                self._stream.flush()
                return written
            except OSError as error:
                # Python would try what is left in the buffer again as it ends, and print a second error.
                with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
                    os.dup2(nowhere.fileno(), self._stream.fileno())
                self._stream, self.fault = None, str(error.strerror)
        if self._stops:
            raise StreamError(f"cannot write to standard output: {self.fault}.")
        return len(text)
