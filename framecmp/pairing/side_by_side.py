"""One file holds the gold and the prediction side by side, so each record pairs with itself."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator

from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.model import Quote, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.by_id import ById, pair_of_one_id
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.texts.alignment import text_digest


class SideBySide(ById):
    def pairs(self, gold: Corpus, system: Corpus) -> Iterator[Pair | Skipped]:
        yield from self.mismatches.part.cut(pair_side_by_side(gold, system, self.mismatches.notices))


def pair_side_by_side(gold: Iterable[AnySentence], system: Iterable[AnySentence], notices: Notices) -> Iterator[Pair]:
    """Yield a pair for each record of a file that was read twice. Warn if the file seems to hold several runs."""
    seen: Counter[Hashable] = Counter()
    repeated: set[Hashable] = set()
    for position, (own, other) in enumerate(zip(gold, system, strict=True)):
        for target, room in _targets(own):
            seen[target] += 1
            if seen[target] > room:
                repeated.add(target)
        yield pair_of_one_id(position, own, [other], notices)
    if seen and len(repeated) == len(seen):
        notices.add(
            "every target stands in this file more than once, so it may hold several runs or models. "
            "The score mixes them; give each its own file"
        )


def _targets(sentence: AnySentence) -> Iterator[tuple[Hashable, int]]:
    """Yield each target as it is written, and how many different targets of one run could be written so."""
    for annotation in sentence.annotations if isinstance(sentence, SpanSentence) else ():
        pieces = annotation.quoted.target if annotation.quoted else annotation.target
        written = tuple(piece.text if isinstance(piece, Quote) else piece for piece in pieces)
        room = max([1, *(len(piece.occurrences) for piece in pieces if isinstance(piece, Quote))])
        yield (text_digest(sentence.text), written or annotation.lu or annotation.frame), room
