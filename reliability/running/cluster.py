"""A Dask cluster as joblib's backend. Only `--scheduler` loads it: it needs the extra `cluster`."""

import logging
import platform
import re
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from importlib import metadata
from typing import Any

from distributed import Client, KilledWorker
from joblib._dask import DaskDistributedBackend
from joblib.parallel import SequentialBackend

from ..errors import ReliabilityError
from .workers import WorkerLost

SECONDS_TO_CONNECT = 10.0
SECONDS_WITHOUT_WORKERS = 60.0
SECONDS_BETWEEN_LOOKS = 1.0
# Another version of any of these may give other digits.
PACKAGES = ("bedfast", "numpy", "scipy")
ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:]+\]):(?P<port>\d{1,5})")
ADVICE = "Run again, with --resume if --out was given."


class Cluster:
    """The workers of one scheduler."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address

    @property
    def threads(self) -> int:
        try:
            return sum(self._client.sync(self._client.scheduler.ncores, callback_timeout=30).values())
        except (OSError, AttributeError):
            raise WorkerLost(f"the scheduler at {self._address} no longer answers. {ADVICE}") from None

    def wait_for_workers(self, stop: threading.Event) -> int:
        """The number of threads, as soon as there is one."""
        deadline = time.monotonic() + SECONDS_WITHOUT_WORKERS
        while not (threads := self.threads) and not stop.wait(SECONDS_BETWEEN_LOOKS):
            if time.monotonic() > deadline:
                raise WorkerLost(
                    f"the scheduler at {self._address} has had no worker for {SECONDS_WITHOUT_WORKERS:g} s. "
                    f"Start one with `dask worker {self._address}`. {ADVICE}"
                )
        return threads

    @contextmanager
    def backend(self) -> Iterator[tuple[Any, int]]:
        """A joblib backend for one stage, and its number of threads."""
        stop = threading.Event()
        threads = self.wait_for_workers(stop)
        backend = _Backend(self._client, threads)

        def watch() -> None:
            try:
                while not stop.wait(SECONDS_BETWEEN_LOOKS):
                    self.wait_for_workers(stop)
            except WorkerLost as error:
                backend.fail(error)

        threading.Thread(target=watch, daemon=True).start()
        try:
            yield backend, threads
        except KilledWorker:
            raise WorkerLost(
                f"one task ended several workers, perhaps for lack of memory. {ADVICE}"
            ) from None
        except CancelledError:
            raise WorkerLost(f"the scheduler at {self._address} dropped the run. {ADVICE}") from None
        finally:
            stop.set()

    def check_versions(self) -> None:
        """The standard library's functions travel by name. One of ours would crash another Python."""
        ours = platform.python_version()
        pythons = {
            f"the scheduler at {self._address}": self._client.run_on_scheduler(platform.python_version)
        }
        for place, theirs in (pythons | self._ask_workers(platform.python_version)).items():
            if theirs.split(".")[:2] != ours.split(".")[:2]:
                raise _mismatch(place, "Python", theirs, ours)
        for name in PACKAGES:
            ours = "none"
            with suppress(metadata.PackageNotFoundError):
                ours = metadata.version(name)
            for place, theirs in self._ask_workers(metadata.version, name).items():
                if theirs != ours:
                    raise _mismatch(place, name, theirs, ours)

    def _ask_workers(self, version: Callable[..., str], *arguments: str) -> dict[str, str]:
        answers = self._client.run(version, *arguments, on_error="return")
        return {
            f"the worker at {worker}": answer if isinstance(answer, str) else "none"
            for worker, answer in answers.items()
            # A worker that has just gone will be given no task.
            if not isinstance(answer, OSError)
        }


def _mismatch(place: str, name: str, theirs: str, ours: str) -> ReliabilityError:
    return ReliabilityError(
        f"{place} has version {theirs} of {name}, and this machine has {ours}. "
        "Install the same on every machine."
    )


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    # Given anything but an address, Dask starts a cluster of its own.
    match = ADDRESS.fullmatch(address)
    if not match or not 0 < int(match["port"]) < 2**16:
        raise ReliabilityError(f"{address!r} is not a scheduler's address. Write it as tcp://HOST:8786.")
    # Dask logs tracebacks for the faults that are raised here in a sentence.
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        try:
            client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, TypeError, RuntimeError) as error:
            raise ReliabilityError(
                f"no Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`."
            ) from None
        try:
            cluster = Cluster(client, address)
            cluster.wait_for_workers(threading.Event())
            cluster.check_versions()
            yield cluster
        finally:
            with suppress(OSError):
                client.close()
    finally:
        log.setLevel(level)


class _Backend(DaskDistributedBackend):  # type: ignore[misc]
    """joblib's own backend waits for ever on a task that Dask has given up, or that has no worker."""

    def __init__(self, client: Any, threads: int) -> None:
        super().__init__(client=client)
        self._threads = threads
        self._waiting: dict[Future[Any], Callable[[Any], None]] = {}

    def effective_n_jobs(self, n_jobs: int) -> int:
        # Told of one thread, joblib would do the work here.
        return max(self._threads, 2)

    def get_nested_backend(self) -> tuple[Any, int]:
        return SequentialBackend(), 1

    def submit(self, func: Any, callback: Callable[[Any], None]) -> Future[Any]:
        def settle(future: Future[Any]) -> None:
            del self._waiting[future]
            if error := future.exception():
                callback(error)

        future: Future[Any] = super().submit(func, callback)
        self._waiting[future] = callback
        future.add_done_callback(settle)
        return future

    def fail(self, error: Exception) -> None:
        for callback in list(self._waiting.values()):
            callback(error)
