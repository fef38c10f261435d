"""Tasks on threads, processes or a cluster, with their results and errors in the order of a single worker."""

import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from itertools import takewhile
from typing import Any, Generic, TypeVar

import numpy as np

from ..errors import ReliabilityError

Item = TypeVar("Item")
Part = TypeVar("Part")

DEAD_WORKER = (
    "a worker process died, perhaps for lack of memory. Run again with fewer --jobs, "
    "and with --resume if --out was given."
)

_thread = threading.local()


class WorkerLost(ReliabilityError):
    """A worker or the scheduler failed, through no fault of the problem."""


def inside_task() -> bool:
    return getattr(_thread, "busy", False)


@cache
def _keep_freed_memory() -> None:
    """Stop glibc from returning each block's arrays to the system, which would double the time of a sample.

    It keeps up to twice the largest allocation that it has seen freed, so free a large one.
    """
    np.empty(2**24, np.uint8)


@contextmanager
def as_task() -> Iterator[None]:
    _keep_freed_memory()
    outer, _thread.busy = inside_task(), True
    try:
        yield
    finally:
        _thread.busy = outer


@dataclass
class Job(Generic[Item, Part]):
    """One step for each item, handed out as tasks of several items each."""

    step: Callable[[Item], Part]
    seconds_per_step: float = 0.0
    # Threads see this at once. Other workers hold a copy, and finish their task. It is set from the start,
    # since another thread may be pickling the job when it changes.
    abandoned: bool = field(default_factory=bool, init=False)

    def run(self, task: Sequence[Item]) -> tuple[list[Part], Exception | None, float]:
        """An error is returned, not raised: it counts only if a single worker would have come that far."""
        parts: list[Part] = []
        start = time.perf_counter()
        try:
            with as_task():
                parts.extend(self.step(item) for item in takewhile(lambda _: not self.abandoned, task))
        except Exception as error:
            return parts, error, 0.0
        return parts, None, (time.perf_counter() - start) / len(task)


def alone(step: Callable[[Item], Part], items: Sequence[Item]) -> Generator[Part, None, None]:
    for item in items:
        with as_task():
            part = step(item)
        yield part


def shared(
    job: Job[Item, Part], tasks: Iterator[Sequence[Item]], **options: Any
) -> Generator[Part, None, None]:
    """Each step's result, in order. `options` are those of `joblib.Parallel`."""
    from joblib import Parallel, delayed

    wanted = takewhile(lambda _: not job.abandoned, tasks)
    parallel = Parallel(return_as="generator", batch_size=1, **options)
    results = None
    try:
        results = parallel(delayed(job.run)(task) for task in wanted)
        for parts, error, job.seconds_per_step in results:
            yield from parts
            if error:
                raise error
    except BrokenExecutor:
        raise WorkerLost(DEAD_WORKER) from None
    finally:
        job.abandoned = True
        if results is not None:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", r"\d+ tasks ", UserWarning)
                results.close()
