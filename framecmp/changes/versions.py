"""Two versions of a corpus, sentence by sentence."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import zip_longest

from framecmp.changes.differences import Draw, change_of
from framecmp.changes.packed import Packed
from framecmp.changes.records import Changes
from framecmp.changes.words import in_word_order
from framecmp.formats.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.notices import Notices
from framecmp.pairing.by_text import with_pairs
from framecmp.pairing.pair import Pair
from framecmp.pairing.rows import against_no_frames


@dataclass
class Version:
    """One side of a comparison, which can be read any number of times."""

    corpora: Sequence[Corpus]

    def __iter__(self) -> Iterator[AnySentence]:
        return (in_word_order(sentence) for corpus in self.corpora for sentence in corpus)

    @contextmanager
    def rehearsal(self) -> Iterator[None]:
        """For a reading whose warnings a later one will give again."""
        with ExitStack() as stack:
            for corpus in self.corpora:
                for source in corpus.sources:
                    stack.enter_context(source.rehearsal())
            yield


def compare(old: Version, new: Version, notices: Notices, draw: Draw | None, on_pair: Callable[[], None]) -> Changes:
    def consume(pairs: Iterable[Pair]) -> Changes:
        changes = Changes()
        for pair in _join_neighbours(pairs):
            changes.add(change_of(pair, notices, draw))
            on_pair()
        return changes

    return with_pairs(old, new, notices, consume, plain_items, strictly=True)


def _join_neighbours(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """A sentence that went and one that came in its place are one sentence whose words changed."""
    gone: list[Packed[Pair]] = []
    come: list[Packed[Pair]] = []

    def flush() -> Iterator[Pair]:
        for old, new in zip_longest(map(Packed.unpacked, gone), map(Packed.unpacked, come)):
            yield old._replace(system=new.system) if old and new else old or new
        gone.clear()
        come.clear()

    for pair in map(against_no_frames, pairs):
        if pair.gold and pair.system:
            yield from flush()
            yield pair
        else:
            (gone if pair.gold else come).append(Packed(pair))
    yield from flush()
