"""Two versions of a corpus, sentence by sentence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from framecmp.changes.differences import Difference, Draw
from framecmp.changes.records import Changes
from framecmp.changes.words import in_word_order
from framecmp.corpus.corpus import Corpus
from framecmp.files.spool import Packed
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.model import BY_ID, SIDE_BY_SIDE
from framecmp.notices import Notices
from framecmp.pairing.by_id import pair_by_id
from framecmp.pairing.by_text import pair_by_text
from framecmp.pairing.pair import Pair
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
        return any(corpus.paired_by == BY_ID for corpus in self.corpora)


def compare_versions(old: Version, new: Version, draw: Draw | None, notices: Notices) -> Changes:
    """Return the changes from the old version to the new."""
    changes = Changes()
    if new.corpora[0].paired_by == SIDE_BY_SIDE:
        pairs = pair_side_by_side(old, new, notices)
    elif old.pairs_by_id or new.pairs_by_id:
        pairs = pair_by_id(old, new, notices, keep_changed_text=True)
    else:
        pairs = _join_neighbours(pair_by_text(old, new, notices, plain_items, exact_text=True))
    for pair in pairs:
        changes.add(pair, Difference(pair, notices).described(draw))
    return changes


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
