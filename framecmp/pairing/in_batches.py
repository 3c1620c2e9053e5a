"""Work on two corpora batch by batch, with the outcome of working on them whole."""

from __future__ import annotations

import copy
from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial

from framecmp.corpus.batches import Batch, batches, place_in_file
from framecmp.corpus.corpus import Corpus
from framecmp.errors import FileAccessError, InputError
from framecmp.files.decoding import Undecodable
from framecmp.files.xml_parts import CannotBatch
from framecmp.notices import Notices, OnProgress
from framecmp.pairing.method import CorpusBatch, T
from framecmp.pairing.repeats.order_check import OrderCheck, OutOfOrder
from framecmp.workers import mapped


def in_batches(
    gold: Corpus, system: Corpus, work: Callable[[CorpusBatch], T], jobs: int, notices: Notices, on_progress: OnProgress
) -> Generator[T, None, None]:
    """Yield the result of `work` for each batch, in order. `work` must be picklable.

    Bad input, or sentences in a different order, raise `CannotBatch`. The caller then starts again without batches,
    so that errors and warnings never depend on where the files were cut.
    """
    order_check, found = OrderCheck(), Notices()
    try:
        before = copy.deepcopy(notices)
        try:
            cut = batches(gold, system)
        finally:
            notices.restore(before)
        with closing(mapped(partial(_one, work), cut, jobs)) as outcomes:
            for outcome, batch_order_check, more_notices, share_done in outcomes:
                order_check.merge(batch_order_check)
                found.merge(more_notices)
                on_progress(share_done)
                yield outcome
        order_check.check()
    except (InputError, FileAccessError, OSError, NotImplementedError, Undecodable, OutOfOrder):
        raise CannotBatch from None
    notices.merge(found)


def _one(work: Callable[[CorpusBatch], T], batch: Batch) -> tuple[T, OrderCheck, Notices, float]:
    notices = Notices()
    corpora = CorpusBatch(
        batch.position, batch.gold.corpus(notices), batch.system.corpus(notices), notices, OrderCheck()
    )
    outcome = work(corpora)
    if corpora.gold.sentences_read != batch.size or corpora.system.sentences_read != batch.size:
        raise CannotBatch
    notices.rename_places(place_in_file)
    return outcome, corpora.order_check, notices, batch.share_done
