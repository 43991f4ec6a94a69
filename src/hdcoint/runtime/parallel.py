"""Spread a simulation's tasks over the cores.

The tasks are cut, and their random numbers taken, in one order on the calling thread. Each then runs
with one thread of BLAS, and the results come back in that order. So no number depends on the cores.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

T = TypeVar("T")
# A bootstrap of more dates than this runs on one core, so that it takes the memory of one draw on any machine.
MOST_DATES = 100_000

_worker = threading.local()
_blas_lock, _blas_users = threading.Lock(), 0
_blas_limit: Any = None


def cores() -> int:
    """The least of the process's affinity, its container's quota, and OMP_NUM_THREADS, which Snakemake sets."""
    asked = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    if asked == "1":
        return 1
    import joblib  # slow to load, and a job of the workflow does without it

    available = joblib.cpu_count()
    return min(available, int(asked)) if asked.isdecimal() and int(asked) else available


def _memory() -> float:
    """The bytes that the running tasks may take together: a quarter of the machine's."""
    with suppress(AttributeError, OSError, ValueError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 4
    return 2e9


@cache
def _libraries(own: bool) -> Any:
    """Those whose limit is each thread's own, as with MKL and OpenMP; or those with one limit for the process."""
    import_module("scipy.linalg")  # its BLAS must be loaded before it can be limited
    loaded = import_module("threadpoolctl").ThreadpoolController()
    paths = [
        each["filepath"]
        for each in loaded.info()
        if own == bool({"mkl", "openmp"} & {each["internal_api"], each.get("threading_layer")})
    ]
    return loaded.select(filepath=paths)


def _release_control() -> None:
    """threadpoolctl ignores all threads but the one that set the process's limit, until that one leaves such a block."""
    with _libraries(own=False).limit():
        pass


@contextmanager
def one_blas_thread(wanted: bool = True) -> Iterator[None]:
    """The process's limit lasts until the last of its users leaves, on whichever thread."""
    global _blas_limit, _blas_users
    if not wanted:
        yield
        return
    with _blas_lock:
        if not _blas_users:
            _blas_limit = _libraries(own=False).limit(limits=1)
            _release_control()
        _blas_users += 1
    try:
        with _libraries(own=True).limit(limits=1):
            yield
    finally:
        with _blas_lock:
            _blas_users -= 1
            if not _blas_users:
                _blas_limit.restore_original_limits()
                _release_control()


def _start_worker(abandoned: threading.Event) -> None:
    _worker.abandoned = abandoned
    _libraries(own=True).limit(limits=1)  # it ends with the thread


def map_ordered(
    tasks: Iterable[Callable[[], T]], take: Callable[[T], object], size: float, *, threads: bool = True
) -> None:
    """Run the tasks, and hand each result to ``take``, in order. ``size`` is a task's memory, in bytes.

    An exception, such as Ctrl-C's, returns at once. The running tasks end by themselves.
    """
    workers = 1 if hasattr(_worker, "abandoned") else min(cores(), int(_memory() / max(size, 1)))
    with one_blas_thread():
        if workers <= 1 or not threads:
            for task in tasks:
                take(task())
            return
        abandoned, waiting = threading.Event(), deque[Future[T]]()
        pool = ThreadPoolExecutor(workers, __name__, _start_worker, (abandoned,))
        # Small tasks may run far ahead of a slow one.
        ahead = workers * (8 if size < 1e7 else 1)
        try:
            for task in tasks:
                waiting.append(pool.submit(task))
                if len(waiting) > ahead:
                    take(waiting.popleft().result())
            while waiting:
                take(waiting.popleft().result())
            pool.shutdown()
        finally:
            abandoned.set()
            pool.shutdown(wait=False, cancel_futures=True)


def carry_on() -> None:
    """A long task calls this between its steps, and so ends once nobody waits for it."""
    if hasattr(_worker, "abandoned") and _worker.abandoned.is_set():
        raise CancelledError
