"""One thread for each numerical library while a run lasts."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from threadpoolctl import ThreadpoolController


class _BlasLimit:
    """BLAS has one limit for the whole process, so of runs that overlap, only the last may lift it."""

    def __init__(self) -> None:
        self._lock, self._runs, self._limits = threading.Lock(), 0, ExitStack()

    @contextmanager
    def held(self, blas: ThreadpoolController) -> Iterator[None]:
        with self._lock:
            # A library may have been loaded since the first run began.
            if any(library["num_threads"] != 1 for library in blas.info()):
                self._limits.enter_context(blas.limit(limits=1))
            self._runs += 1
        try:
            yield
        finally:
            with self._lock:
                self._runs -= 1
                if not self._runs:
                    self._limits.close()


_BLAS = _BlasLimit()


@contextmanager
def one_thread() -> Iterator[None]:
    """The blocks fill the cores already, and the last digit of a matrix product can follow its threads."""
    libraries = ThreadpoolController()
    with _BLAS.held(libraries.select(user_api="blas")), libraries.select(user_api="openmp").limit(limits=1):
        yield
