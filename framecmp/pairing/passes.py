"""Go through corpora side by side, in the quickest way that gives the right pairs.

There are up to three passes, and the first that holds gives the result:

1. In batches, which workers can take. It holds for large XML files with the same sentences in the same order.
2. Streamed. It holds if the files have the same texts in the same order.
3. In any order, with the records in temporary files. It always holds.

Only this module starts again. The work is a function of a `Pass`, which must build its state afresh on each call.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import Any, NamedTuple, Protocol, TypeVar

from framecmp.corpus.batches import Batch, BatchCorpus, batches
from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, MismatchError
from framecmp.files.decoding import Undecodable
from framecmp.files.xml_parts import CannotCut
from framecmp.notices import Notices, OnProgress
from framecmp.pairing.repeats.in_order import OrderCheck
from framecmp.workers import mapped

T = TypeVar("T")
M = TypeVar("M", bound="Mergeable")


class Mergeable(Protocol):
    def merge(self, other: Any) -> None: ...


class Pass(NamedTuple):
    """The sentences of one pass, or of one of its batches."""

    sides: Sequence[Sequence[Corpus]]  # The gold's corpora first. A side has several only in a diff of folders.
    notices: Notices
    # One for each side after the first, to which pairing by text reports. None in the last pass.
    order_checks: Sequence[OrderCheck | None]
    on_progress: OnProgress = lambda share: None
    position: int = 0  # Of the first sentence.
    is_batch: bool = False


def in_passes(
    sides: Sequence[Sequence[Corpus]],
    work: Callable[[Pass], T],
    notices: Notices,
    on_progress: OnProgress = lambda share: None,
) -> T:
    """Return the result of `work` in the second pass, or else in the third."""
    before = copy.deepcopy(notices)
    order_checks = [OrderCheck() for _ in sides[1:]]
    try:
        result = work(Pass(sides, notices, order_checks, on_progress))
        if all(order_checks):
            return result
    except MismatchError:
        if all(order_checks):
            raise
    notices.restore(before)
    return work(Pass(sides, notices, [None] * len(order_checks), on_progress))


def in_batches_or_passes(
    sides: Sequence[Sequence[Corpus]],
    work: Callable[[Pass], M],
    empty: M,
    notices: Notices,
    on_progress: OnProgress,
    jobs: int,
    however_small: bool = False,
) -> M:
    """Return the results of `work` for all batches, merged into `empty`. Failing that, do what `in_passes` does.

    With more than one job, `work` and its results must be picklable. Bad input fails the batches too, so that an error
    never depends on where the files were cut.
    """
    before, found = copy.deepcopy(notices), Notices()
    order_checks = [OrderCheck() for _ in sides[1:]]
    with (
        suppress(CannotCut, InputError, OSError, NotImplementedError, Undecodable),
        closing(mapped(partial(_one_batch, work), batches(sides, however_small), jobs)) as outcomes,
    ):
        for result, checks_of_batch, notices_of_batch, share_done in outcomes:
            if not all(map(OrderCheck.go_on, order_checks, checks_of_batch)):
                break
            empty.merge(result)
            found.merge(notices_of_batch)
            on_progress(share_done)
        if all(order_checks):
            notices.restore(before)  # Recognising the files may have warned already.
            notices.merge(found)
            return empty
    notices.restore(before)
    return in_passes(sides, work, notices, on_progress)


def _one_batch(work: Callable[[Pass], T], batch: Batch) -> tuple[T, list[OrderCheck], Notices, float]:
    notices, order_checks = Notices(), [OrderCheck() for _ in batch.sides[1:]]
    corpora = [BatchCorpus(side, notices) for side in batch.sides]
    sides = [[corpus] for corpus in corpora]
    result = work(Pass(sides, notices, order_checks, position=batch.position, is_batch=True))
    if any(corpus.sentences_read != batch.size for corpus in corpora):
        raise CannotCut  # A cut was wrong, or pairing stopped early.
    return result, order_checks, notices, batch.share_done
