"""Worker processes that never outlive their work."""

from __future__ import annotations

import gc
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from framecmp.errors import FramecmpError

if TYPE_CHECKING:
    from concurrent.futures import Future

T = TypeVar("T")
R = TypeVar("R")

RARE_COLLECTIONS = 200_000  # A threshold for gc. Reference counts free the sentences, so it would find little.
_MOST_BY_DEFAULT = 4  # Each worker takes some 55 MB.
_QUEUED_PER_WORKER = 3
_work: Callable[[Any], Any]  # Set when a worker starts, so that it is not pickled again for each task.


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_BY_DEFAULT)


def mapped(work: Callable[[T], R], tasks: Iterable[T], jobs: int) -> Generator[R, None, None]:
    """Like `map`, in `jobs` processes. One job starts no process. Close the generator to end the workers."""
    if jobs <= 1:
        yield from map(work, tasks)
        return
    # Imported late: most runs are too short for workers.
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pool = ProcessPoolExecutor(jobs, initializer=_begin, initargs=(work,))
    try:
        waiting: deque[Future[R]] = deque()
        for task in tasks:
            with _interrupts_held():
                waiting.append(pool.submit(_do, task))
            if len(waiting) > _QUEUED_PER_WORKER * jobs:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    except BrokenExecutor:
        raise FramecmpError("a worker process was killed; if memory is short, pass --jobs 1") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Block Ctrl-C. A worker that starts meanwhile inherits the block, so only its parent is interrupted."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _begin(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    gc.set_threshold(RARE_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """End this worker if its parent is killed. It would otherwise wait on the pool's queue for ever."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _do(task: Any) -> Any:
    return _work(task)
