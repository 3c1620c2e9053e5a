"""Parse large XML inputs in worker processes, with the same sentences, warnings and errors in the same order."""

from __future__ import annotations

import os
import pickle
import signal
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from select import select
from typing import TYPE_CHECKING

from framecmp.errors import FileAccessError
from framecmp.formats.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_WORTH_A_WORKER_BYTES = 2_000_000
_BATCH = 20  # Several fit into the pipe, so that neither end waits.
_BACKLOG_BYTES = 4_000_000  # Lets a worker read on while the main process loads its libraries.

# What reading gave next (None at the end), and the warnings on the way to it.
Step = tuple[AnySentence | Exception | None, Notices | None]


@contextmanager
def reading_ahead(*corpora: Corpus) -> Iterator[None]:
    """For the commands only: a library must not fork its caller. Each corpus can then be read once."""
    with ExitStack() as workers:
        if sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1:
            for corpus in filter(_is_worth_it, corpora):
                # If no process can be had, the corpus is read here.
                with suppress(OSError):
                    _start(corpus, workers)
        yield


def _is_worth_it(corpus: Corpus) -> bool:
    paths = [source.path for source in corpus.sources]
    if corpus.options.texts or "-" in paths or not all(map(os.path.isfile, paths)):
        return False
    return sum(map(os.path.getsize, paths)) >= _WORTH_A_WORKER_BYTES and corpus.traits.read_by_perl


def _start(corpus: Corpus, workers: ExitStack) -> None:
    import multiprocessing

    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    worker = context.Process(target=_work, args=(corpus, theirs, ours), daemon=True)
    # The worker inherits the blocked signal, so Ctrl-C reaches only this process, which then ends it.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        worker.start()
        workers.callback(worker.join)
        workers.callback(worker.kill)
    finally:
        theirs.close()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    corpus.read_elsewhere = _received(corpus, workers.enter_context(ours))


def _work(corpus: Corpus, connection: Connection, other_end: Connection) -> None:
    other_end.close()
    steps = _steps(corpus)
    backlog: deque[bytes] = deque()
    with suppress(OSError):  # The main process has gone.
        while batch := list(islice(steps, _BATCH)):
            backlog.append(pickle.dumps((batch, corpus.share_read)))
            while backlog and (sum(map(len, backlog)) > _BACKLOG_BYTES or select([], [connection], [], 0)[1]):
                connection.send_bytes(backlog.popleft())
        for message in backlog:
            connection.send_bytes(message)


def _steps(corpus: Corpus) -> Iterator[Step]:
    notices = corpus.divert_notices()
    try:
        for sentence in corpus:
            yield sentence, notices.take()
        yield None, notices.take()
    except Exception as error:
        yield error, notices.take()


def _received(corpus: Corpus, connection: Connection) -> Iterator[AnySentence]:
    notices = corpus.sources[0].notices
    while True:
        try:
            batch, corpus.share_read = pickle.loads(connection.recv_bytes())
        except (EOFError, OSError):
            raise FileAccessError(f"{corpus.name}: the process that read it was killed; is memory short?") from None
        for outcome, warnings in batch:
            if warnings:
                notices.merge(warnings)
            if outcome is None:
                return
            if isinstance(outcome, Exception):
                raise outcome
            yield outcome
