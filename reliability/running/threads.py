"""One thread for each numerical library while a run lasts."""

import threading
from collections.abc import Callable, Iterator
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
                _in_passing_thread(lambda: self._limits.enter_context(blas.limit(limits=1)))
            self._runs += 1
        try:
            yield
        finally:
            with self._lock:
                self._runs -= 1
                if not self._runs:
                    _in_passing_thread(self._limits.close)


def _in_passing_thread(change: Callable[[], object]) -> None:
    """While the thread that set OpenBLAS's limit lives, threadpoolctl lets no other thread lift it."""
    thread = threading.Thread(target=change)
    thread.start()
    thread.join()


_BLAS = _BlasLimit()


@contextmanager
def one_thread() -> Iterator[None]:
    """The blocks fill the cores already, and the last digit of a matrix product can follow its threads."""
    libraries = ThreadpoolController()
    # The second limit is for OpenMP and its like, which keep one for each thread.
    with _BLAS.held(libraries.select(user_api="blas")), libraries.limit(limits=1):
        yield
