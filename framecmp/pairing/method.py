"""What every way of pairing offers to a run."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, Protocol, TypeVar

from framecmp.corpus.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats.order_check import OrderCheck

T = TypeVar("T")


class CorpusBatch(NamedTuple):
    """A batch of two corpora, with as many sentences on each side."""

    position: int  # Of its first sentence.
    gold: Corpus
    system: Corpus
    notices: Notices
    order_check: OrderCheck


Consume = Callable[[Iterable[Pair | Skipped]], T]


class Pairing(Protocol):
    def pair_corpora(self, gold: Corpus, system: Corpus, consume: Consume[T]) -> T:
        """Pass all pairs to `consume` and return its result. If pairing must start again, it is called again."""

    def pair_batch(self, batch: CorpusBatch) -> Iterable[Pair | Skipped]:
        """Return the pairs of one batch. Raise `OutOfOrder` or `CannotBatch` if they depend on other batches."""

    def pair_sentences(self, position: int, gold: AnySentence, system: AnySentence) -> Iterable[Pair | Skipped]:
        """Pair two sentences that the caller says are the same, as `Scorer.update` does."""
