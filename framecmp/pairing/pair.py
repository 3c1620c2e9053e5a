"""What pairing yields."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeVar, cast

from framecmp.formats.corpus import Corpus
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.crossings import Crossings

T = TypeVar("T")


class Pair(NamedTuple):
    """A gold sentence and the system's. A missing side counts as empty."""

    position: int | None  # Of the gold's record, from 0.
    gold: AnySentence | None
    system: AnySentence | None
    harmless: bool = False  # It is alone, but both sides hold its text, so it is no mismatch.
    later_rows: tuple[int, ...] = ()  # The positions of the gold's other records that were joined into it.

    @property
    def sentence(self) -> AnySentence:
        sentence = self.gold or self.system
        assert sentence is not None
        return sentence

    @property
    def gold_records(self) -> int:
        return (self.position is not None) + len(self.later_rows)

    # A run's plan settles which of these two its pairs are.
    @property
    def spans(self) -> tuple[SpanSentence | None, SpanSentence | None]:
        return cast("tuple[SpanSentence, SpanSentence]", self[1:3])

    @property
    def graphs(self) -> tuple[SemanticSentence | None, SemanticSentence | None]:
        return cast("tuple[SemanticSentence, SemanticSentence]", self[1:3])


class Skipped(NamedTuple):
    reason: str
    gold_records: int = 1


class Stretch(NamedTuple):
    """A batch of two corpora, with as many sentences on each side."""

    position: int  # Of its first sentence.
    gold: Corpus
    system: Corpus
    notices: Notices
    crossings: Crossings


Consume = Callable[[Iterable[Pair | Skipped]], T]


class Pairing(Protocol):
    def corpora(self, gold: Corpus, system: Corpus, consume: Consume[T]) -> T:
        """Hand all pairs to `consume`, which may be broken off and called afresh."""

    def stretch(self, stretch: Stretch) -> Iterable[Pair | Skipped]:
        """The pairs that `corpora` would give there. Raises where that depends on the rest."""

    def two(self, position: int, gold: AnySentence, system: AnySentence) -> Iterable[Pair | Skipped]:
        """For two sentences that are meant to be the same."""
