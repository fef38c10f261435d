"""A progress bar on a terminal's standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...reliability.running import Progress
from ..display.cells import printable

# A shorter run needs no bar, and is spared loading one.
SECONDS_BEFORE_SHOWING = 0.3
SECONDS_BETWEEN_REFRESHES = 0.2


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """One line for the stage in hand, which leaves no trace. None where standard error is no terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    bar = _Bar()
    try:
        yield bar.show
    finally:
        bar.close()


class _Bar:
    def __init__(self) -> None:
        self._shown_from = time.monotonic() + SECONDS_BEFORE_SHOWING
        self._display: Any = None
        self._stage: str | None = None

    def show(self, stage: str, share: float) -> None:
        if self._display is None:
            if time.monotonic() < self._shown_from:
                return
            self._open()
        (task,) = self._display.task_ids
        if stage != self._stage:
            self._display.reset(task, description=printable(stage))
        self._display.update(task, completed=share)
        # A stage that ends may come again under the same name.
        self._stage = stage if share < 1 else None
        if time.monotonic() >= self._shown_from:
            self._display.refresh()
            self._shown_from = time.monotonic() + SECONDS_BETWEEN_REFRESHES

    def close(self) -> None:
        if self._display is not None:
            self._display.stop()

    def _open(self) -> None:
        from rich import progress
        from rich.console import Console

        self._display = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            # A thread of the bar's own would keep the runner from forking.
            auto_refresh=False,
        )
        self._display.add_task("", total=1)
        self._display.start()
