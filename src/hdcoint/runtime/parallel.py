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
# The running tasks may take this share of the machine's memory together. A judgement.
MEMORY_SHARE = 0.25
# They may take this many bytes where the system does not tell its memory. A judgement.
DEFAULT_MEMORY = 2e9
# A task of fewer bytes is small, and each worker may run SMALL_TASKS_AHEAD such tasks ahead of a slow one. A judgement.
SMALL_TASK = 1e7
SMALL_TASKS_AHEAD = 8

# On a worker's thread, ``abandoned`` is an event that is set once nobody waits for its results.
_worker = threading.local()
# The lock guards the process's limit on BLAS, and the count of the blocks that rely on it.
_blas_lock = threading.Lock()
_blas_users = 0
_blas_limit: Any = None


def cores() -> int:
    """The least of the process's affinity, its container's quota, and OMP_NUM_THREADS, which Snakemake sets."""
    asked = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    if asked == "1":
        return 1
    import joblib  # slow to load, and a job of the workflow does without it

    available = joblib.cpu_count()
    if asked.isdecimal() and int(asked) > 0:
        return min(available, int(asked))
    return available


def _memory() -> float:
    """The bytes that the running tasks may take together."""
    with suppress(AttributeError, OSError, ValueError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * MEMORY_SHARE
    return DEFAULT_MEMORY


def _limited_per_thread(library: dict[str, Any]) -> bool:
    """Whether each thread sets its own limit for a library, as with MKL and OpenMP. Others have one for the process."""
    kinds = ("mkl", "openmp")
    return library["internal_api"] in kinds or library.get("threading_layer") in kinds


@cache
def _libraries(per_thread: bool) -> Any:
    """A controller of the loaded libraries that are limited for each thread, or else of those that are not."""
    import_module("scipy.linalg")  # its BLAS must be loaded before it can be limited
    loaded = import_module("threadpoolctl").ThreadpoolController()
    paths = [library["filepath"] for library in loaded.info() if _limited_per_thread(library) == per_thread]
    return loaded.select(filepath=paths)


def _release_control() -> None:
    """Let other threads change the process's limit.

    threadpoolctl ignores all threads but the one that set it, until that thread leaves a block like this one.
    """
    with _libraries(per_thread=False).limit():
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
            _blas_limit = _libraries(per_thread=False).limit(limits=1)
            _release_control()
        _blas_users += 1
    try:
        with _libraries(per_thread=True).limit(limits=1):
            yield
    finally:
        with _blas_lock:
            _blas_users -= 1
            if not _blas_users:
                _blas_limit.restore_original_limits()
                _release_control()


def _start_worker(abandoned: threading.Event) -> None:
    _worker.abandoned = abandoned
    _libraries(per_thread=True).limit(limits=1)  # this limit ends with the thread


def map_ordered(
    tasks: Iterable[Callable[[], T]], take: Callable[[T], object], size: float, *, threads: bool = True
) -> None:
    """Run the tasks, and hand each result to ``take``, in order. ``size`` is a task's memory, in bytes.

    An exception, such as Ctrl-C's, returns at once. The running tasks end by themselves.
    """
    workers = _workers(size)
    with one_blas_thread():
        if threads and workers > 1:
            _map_on_threads(tasks, take, size, workers)
        else:
            for task in tasks:
                take(task())


def _workers(size: float) -> int:
    """The number of tasks of this size that can run at once. A worker starts no workers of its own."""
    if _on_worker():
        return 1
    return min(cores(), int(_memory() / max(size, 1)))


def _map_on_threads(
    tasks: Iterable[Callable[[], T]], take: Callable[[T], object], size: float, workers: int
) -> None:
    abandoned = threading.Event()
    pool = ThreadPoolExecutor(
        workers, thread_name_prefix=__name__, initializer=_start_worker, initargs=(abandoned,)
    )
    most_waiting = workers * SMALL_TASKS_AHEAD if size < SMALL_TASK else workers
    waiting: deque[Future[T]] = deque()
    try:
        for task in tasks:
            waiting.append(pool.submit(task))
            if len(waiting) > most_waiting:
                take(waiting.popleft().result())
        while waiting:
            take(waiting.popleft().result())
        pool.shutdown()
    finally:
        abandoned.set()
        pool.shutdown(wait=False, cancel_futures=True)


def _on_worker() -> bool:
    return hasattr(_worker, "abandoned")


def carry_on() -> None:
    """A long task calls this between its steps, and so ends once nobody waits for it."""
    if _on_worker() and _worker.abandoned.is_set():
        raise CancelledError
