"""Load corpora into memory, with several files at once. Nothing else in framecmp runs in parallel."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from framecmp.corpus.corpus import Corpus, LoadedFile, load_file
from framecmp.errors import FramecmpError
from framecmp.files.source import Source
from framecmp.formats.format import ReadOptions
from framecmp.notices import Notices

if TYPE_CHECKING:
    from concurrent.futures import Future
    from multiprocessing.connection import Connection

_WORTH_A_WORKER_BYTES = 1_000_000  # Less than this is read in the time that a worker takes to start.
_GZIP_RATIO = 10
_MOST_JOBS_BY_DEFAULT = 4
_PICKLED_AT_ONCE = 2000  # Sentences. `pickle` holds on to all that it makes until it is done.

_Sent = tuple[LoadedFile, list[bytes], Notices]  # A file without its sentences, those pickled, and the warnings.

# A worker holds this unless it is reading. If it ended halfway through a result, its parent would wait for the rest.
_may_be_sending = threading.Lock()


class _File(NamedTuple):
    source: Source
    named_format: str | None
    options: ReadOptions


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_JOBS_BY_DEFAULT)


@contextmanager
def without_collections() -> Iterator[None]:
    """Pause the garbage collector. A run keeps nearly all that it makes, so a search would only take time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def load(corpora: Sequence[Corpus], jobs: int = 1) -> None:
    """Read the sentences of each corpus, with up to `jobs` files at a time. A file of answers has none.

    Whatever `jobs` is, the warnings and the first error are those of reading the files one after another.
    """
    corpora = [corpus for corpus in corpora if not corpus.is_loaded and not corpus.holds_answers]
    files = [[_File(source, each.named_format, each.options) for source in each.sources] for each in corpora]
    for_workers = _for_workers([file for own in files for file in own], jobs)
    with without_collections(), _started(for_workers, jobs - 1) as started:
        for corpus, own in zip(corpora, files, strict=True):
            corpus.fill(
                _taken(started[each.source], each.source) if each.source in started else load_file(*each)
                for each in own
            )


def _taken(started: Future[_Sent], source: Source) -> LoadedFile:
    loaded, parts, notices = started.result()
    source.release()  # Recognising the format may have read it.
    while parts:
        loaded.sentences.extend(pickle.loads(parts.pop(0)))
    source.notices.merge(notices)
    return loaded


def _for_workers(files: list[_File], jobs: int) -> list[_File]:
    """This process reads every `jobs`-th file itself, since a worker's sentences have to be copied back."""
    sized = [(size, file) for at, file in enumerate(files) if at % jobs and (size := _size_on_disk(file))]
    return [file for _, file in sized] if sum(size for size, _ in sized) >= _WORTH_A_WORKER_BYTES else []


def _size_on_disk(file: _File) -> int:
    """Estimate the unpacked size. It is 0 for what only this process can read, such as a pipe or records in memory."""
    if file.options.texts or not file.source.is_file:
        return 0
    return os.path.getsize(file.source.path) * (_GZIP_RATIO if file.source.path.endswith(".gz") else 1)


@contextmanager
def _started(files: list[_File], workers: int) -> Iterator[dict[Source, Future[_Sent]]]:
    """Start to read these files in worker processes, which never outlive the block."""
    if not files:
        yield {}
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import Pipe

    listening, stop = Pipe(duplex=False)
    pool = ProcessPoolExecutor(min(workers, len(files)), initializer=_begin, initargs=(listening,))
    try:
        with _interrupts_held():
            started = {
                source: pool.submit(
                    _read, os.path.realpath(source.path), source.name, source.subfolders, format, options
                )
                for source, format, options in files
            }
        yield started
    except BaseException as error:
        stop.send(None)
        if isinstance(error, BrokenExecutor):
            raise FramecmpError("a worker process was killed; if memory is short, pass --jobs 1") from None
        raise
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


def _begin(stop: Connection) -> None:
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    _may_be_sending.acquire()
    threading.Thread(target=_end_with_parent, args=(stop,), daemon=True).start()


def _read(path: str, name: str, subfolders: list[str], format: str | None, options: ReadOptions) -> _Sent:
    _may_be_sending.release()
    try:
        source = Source(path, Notices())
        source.name, source.base_name, source.subfolders = name, os.path.basename(name), subfolders
        loaded = load_file(source, format, options)
        starts = range(0, len(loaded.sentences), _PICKLED_AT_ONCE)
        parts = [pickle.dumps(loaded.sentences[at : at + _PICKLED_AT_ONCE]) for at in starts]
        return loaded._replace(sentences=[]), parts, source.notices
    finally:
        _may_be_sending.acquire()


def _end_with_parent(stop: Connection) -> None:
    """End this worker if its parent is killed, or needs no more of it."""
    from multiprocessing import connection, parent_process

    parent = parent_process()
    assert parent is not None
    if stop in connection.wait([stop, parent.sentinel]):
        while parent.is_alive() and not _may_be_sending.acquire(timeout=1):
            pass
    os._exit(1)
