"""Pairing by position, as the Perl scorer does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from framecmp.formats.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices
from framecmp.pairing.mismatches import DIFFERENT, NOT_IN_SYSTEM
from framecmp.pairing.pair import Consume, Pair, Skipped, T


def skip(sentence: AnySentence, reason: str, notices: Notices) -> str:
    notices.count(f"sentences that the legacy rules skip ({reason})", sentence.place)
    return reason


class AsPerl(NamedTuple):
    wording: Callable[[AnySentence], object]  # What must be equal.
    notices: Notices

    def corpora(self, gold: Corpus, system: Corpus, consume: Consume[T]) -> T:
        return consume(self._pairs(gold, iter(system)))

    def _pairs(self, gold: Corpus, systems: Iterator[AnySentence]) -> Iterator[Pair | Skipped]:
        for position, own in enumerate(gold):
            other = next(systems, None)
            yield from self.two(position, own, other) if other else [Skipped(skip(own, NOT_IN_SYSTEM, self.notices))]
        for other in systems:
            self.notices.count("system sentences past the gold's end, which the legacy rules ignore", other.place)

    def two(self, position: int, gold: AnySentence, system: AnySentence) -> list[Pair | Skipped]:
        same = self.wording(gold) == self.wording(system)
        return [Pair(position, gold, system) if same else Skipped(skip(system, DIFFERENT, self.notices))]
