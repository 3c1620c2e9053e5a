"""Two versions of a corpus, sentence by sentence."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import tee, zip_longest

from framecmp.changes.differences import Difference, Draw, meaning
from framecmp.changes.packed import Packed
from framecmp.changes.records import Changes, SentenceChange, Where
from framecmp.changes.words import in_word_order
from framecmp.corpus.batches import in_file
from framecmp.corpus.corpus import Corpus
from framecmp.files.xml_parts import CannotBatch
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.model import BY_ID, SIDE_BY_SIDE
from framecmp.notices import Notices, OnProgress
from framecmp.pairing.by_id import pair_by_id
from framecmp.pairing.by_text import with_pairs
from framecmp.pairing.in_batches import in_batches
from framecmp.pairing.method import CorpusBatch
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.in_order import pair_in_order
from framecmp.pairing.repeats.rows import with_empty_partner
from framecmp.pairing.side_by_side import pair_side_by_side


@dataclass
class Version:
    """One side of a comparison, which can be read any number of times."""

    corpora: Sequence[Corpus]

    def __iter__(self) -> Iterator[AnySentence]:
        return (in_word_order(sentence) for corpus in self.corpora for sentence in corpus)

    @property
    def pairs_by_id(self) -> bool:
        return any(corpus.traits.paired_by == BY_ID for corpus in self.corpora)

    @property
    def share_read(self) -> float:
        return sum(corpus.share_read for corpus in self.corpora) / max(len(self.corpora), 1)


def compare(old: Version, new: Version, notices: Notices, draw: Draw | None, on_progress: OnProgress) -> Changes:
    def consume(pairs: Iterable[Pair]) -> Changes:
        changes = Changes()
        for pair in pairs:
            changes.add(pair, Difference(pair, notices).described(draw))
            on_progress(old.share_read)
        return changes

    if new.corpora[0].traits.paired_by == SIDE_BY_SIDE:
        return consume(pair_side_by_side(old, new, notices))
    if old.pairs_by_id or new.pairs_by_id:
        return consume(pair_by_id(old, new, notices, keep_changed_text=True))
    return with_pairs(old, new, notices, lambda pairs: consume(_join_neighbours(pairs)), plain_items, exact_text=True)


def compare_in_batches(
    old: Corpus, new: Corpus, jobs: int, notices: Notices, draw: Draw | None, on_progress: OnProgress
) -> Changes | None:
    """Do what `compare` does in worker processes. Return None if the files cannot be cut into batches."""
    changes = Changes()
    work = partial(_compare_batch, draw)
    with suppress(CannotBatch), closing(in_batches(old, new, work, jobs, notices, on_progress)) as parts:
        for part in parts:
            changes.merge(part)
        return changes
    return None


def _compare_batch(draw: Draw | None, batch: CorpusBatch) -> Changes:
    position, old, new, notices, order_check = batch
    changes = Changes()
    if old.format == new.format and [source.held for source in old.sources] == [source.held for source in new.sources]:
        # The bytes are the same. One side is still read, because bad input is an error even if it has not changed.
        one, same = tee(Version([old]))
        for pair in pair_in_order(one, same, False, plain_items, order_check, position):
            meaning(pair.gold, notices)
            changes.add(pair, None)
        new.sentences_read = old.sentences_read
        notices.merge(copy.deepcopy(notices))  # Count each warning twice, as if both sides had been read.
        return changes
    for pair in pair_in_order(Version([old]), Version([new]), False, plain_items, order_check, position):
        changes.add(pair, with_lines_of_file(Difference(with_empty_partner(pair), notices).described(draw)))
    return changes


def with_lines_of_file(change: SentenceChange | None) -> SentenceChange | None:
    """A batch counts its own lines. Give the change the lines of the whole files."""
    return change and change._replace(old=_in_file(change.old), new=_in_file(change.new))


def _in_file(where: Where | None) -> Where | None:
    return where and Where(where.id, *in_file(where.file, where.line), where.text)


def _join_neighbours(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """Pair a removed sentence with one that was added in its place, as one sentence whose words changed."""
    removed: list[Packed[Pair]] = []
    added: list[Packed[Pair]] = []

    def flush() -> Iterator[Pair]:
        for old, new in zip_longest(map(Packed.unpacked, removed), map(Packed.unpacked, added)):
            yield old._replace(system=new.system) if old and new else old or new
        removed.clear()
        added.clear()

    for pair in map(with_empty_partner, pairs):
        if pair.gold and pair.system:
            yield from flush()
            yield pair
        else:
            (removed if pair.gold else added).append(Packed(pair))
    yield from flush()
