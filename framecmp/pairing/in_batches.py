"""Work on two corpora batch by batch, with the outcome of working on them whole."""

from __future__ import annotations

import copy
from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial

from framecmp.errors import FileAccessError, InputError
from framecmp.files.decoding import Undecodable
from framecmp.files.xml_parts import Unusual
from framecmp.formats.batches import Batch, batches, place_in_file
from framecmp.formats.corpus import Corpus
from framecmp.notices import Notices, OnProgress
from framecmp.pairing.crossings import Crossings, OutOfOrder
from framecmp.pairing.pair import Stretch, T
from framecmp.workers import mapped


def in_batches(
    gold: Corpus, system: Corpus, work: Callable[[Stretch], T], jobs: int, notices: Notices, on_progress: OnProgress
) -> Generator[T, None, None]:
    """What `work` makes of each batch, in order. It must survive `pickle`.

    Bad input and any difference in order raise `Unusual`, so that it is always the run in one piece that names them.
    """
    crossings, found = Crossings(), Notices()
    try:
        before = copy.deepcopy(notices)
        try:
            cut = batches(gold, system)
        finally:
            notices.go_back_to(before)
        with closing(mapped(partial(_one, work), cut, jobs)) as outcomes:
            for outcome, more_crossings, more_notices, share_done in outcomes:
                crossings.merge(more_crossings)
                found.merge(more_notices)
                on_progress(share_done)
                yield outcome
        crossings.check()
    except (InputError, FileAccessError, OSError, NotImplementedError, Undecodable, OutOfOrder):
        raise Unusual from None
    notices.merge(found)


def _one(work: Callable[[Stretch], T], batch: Batch) -> tuple[T, Crossings, Notices, float]:
    notices = Notices()
    stretch = Stretch(batch.position, batch.gold.corpus(notices), batch.system.corpus(notices), notices, Crossings())
    outcome = work(stretch)
    if stretch.gold.sentences_read != batch.size or stretch.system.sentences_read != batch.size:
        raise Unusual
    notices.rename_places(place_in_file)
    return outcome, stretch.crossings, notices, batch.share_done
