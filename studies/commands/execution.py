"""Where and how a command's work is run."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from ...reliability.running import Checkpoint, CheckpointError, Runner
from ...reliability.running.threads import one_thread
from ..errors import InputError, suggest
from ..loading.named_files import input_files
from ..study.scenario import Conditions
from ..version import __version__
from .identity import identity
from .out_folder import reserve_out
from .progress import progress_bar

if TYPE_CHECKING:
    from ...reliability.running.cluster import Cluster

MOST_JOBS = 1024


class Execution(TypedDict, total=False):
    """The keyword arguments that every sampling command takes."""

    jobs: int | None
    out: str | os.PathLike[str] | None
    resume: bool
    scheduler: str | None


@contextmanager
def running(
    work: Conditions | str, execution: Execution, command: str = "run", **options: object
) -> Iterator[Runner]:
    """A runner for one `command`, which with `out` saves its progress in `COMMAND.checkpoint`.

    `work` is the study in its conditions, or else a text that changes with all that the result depends on.
    `options` are the command's own, such as the input that it varies. Other samples than a checkpoint's are
    refused.
    """
    _check(execution)
    out, scheduler = execution.get("out"), execution.get("scheduler")
    if out is not None:
        reserve_out(input_files(work.joined) if isinstance(work, Conditions) else ())
    with ExitStack() as stack:
        checkpoint = cluster = None
        if scheduler is not None:
            cluster = stack.enter_context(_connect(scheduler))
        if out is not None:
            path = Path(out) / f"{command}.checkpoint"
            fingerprint, effort, former = identity(work, command, options)
            try:
                resume = bool(execution.get("resume"))
                opened = Checkpoint(path, fingerprint, effort, __version__, resume=resume, former=former)
            except CheckpointError as error:
                raise InputError(str(error)) from None
            checkpoint = stack.enter_context(opened)
        stack.enter_context(one_thread())
        progress = stack.enter_context(progress_bar())
        routes = work.routes if isinstance(work, Conditions) else ()
        may_fork = all(spec.check.safe_to_fork for route in routes for spec in route.study.checks.values())
        yield Runner(execution.get("jobs"), progress, checkpoint, cluster, may_fork=may_fork)


def _check(execution: Execution) -> None:
    for name in execution:
        if name not in Execution.__annotations__:
            hint = suggest(name, Execution.__annotations__, listed=True)
            raise TypeError(f"unexpected keyword argument {name!r}. {hint}".strip())
    jobs: object = execution.get("jobs")
    if jobs is not None and not (isinstance(jobs, Integral) and 1 <= int(jobs) <= MOST_JOBS):
        raise InputError(f"jobs: {jobs!r} is not from 1 to {MOST_JOBS}. Leave it out to use every core.")
    if execution.get("resume") and execution.get("out") is None:
        raise InputError("--resume needs the --out folder of the run that it is to continue.")


def _connect(address: str) -> AbstractContextManager["Cluster"]:
    try:
        from ...reliability.running.cluster import connect
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In bedfast\'s folder, run: pip install ".[cluster]"'
        ) from None
    return connect(address)
