"""Span formats pair by their text."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices, quote
from framecmp.pairing.method import Consume, CorpusBatch, T
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats.features import ItemsOf
from framecmp.pairing.repeats.in_order import pair_in_order
from framecmp.pairing.repeats.order_check import OrderCheck, OutOfOrder
from framecmp.pairing.texts.full_targets import paired
from framecmp.pairing.texts.same_sentence import aligned_to


class ByText(NamedTuple):
    mismatches: Mismatches
    items_of: ItemsOf

    def corpora(self, gold: Corpus, system: Corpus, consume: Consume[T]) -> T:
        def settled(pairs: Iterator[Pair]) -> T:
            return consume(self.mismatches.resolve(pairs, _is_mismatch, gold, system))

        return with_pairs(gold, system, self.mismatches.notices, settled, self.items_of)

    def batch(self, batch: CorpusBatch) -> Iterable[Pair | Skipped]:
        position, gold, system, _, order_check = batch
        return pair_in_order(gold, system, True, self.items_of, order_check, position)

    def two(self, position: int, gold: AnySentence, system: AnySentence) -> list[Pair | Skipped]:
        if carried := aligned_to(gold, system, self.mismatches.notices):
            return [paired(position, gold, carried)]
        problem = (
            f"the text {quote(system.text)} is not that of the gold sentence, {quote(gold.text)}. {MISMATCH_ADVICE}"
        )
        error = MismatchError(system.file, system.line, problem)
        return self.mismatches.differing(Pair(position, gold, system), error)


def _is_mismatch(lone: Pair) -> bool:
    return lone.sentence.has_frames and not lone.text_is_shared


def with_pairs(
    gold: Iterable[AnySentence],
    system: Iterable[AnySentence],
    notices: Notices,
    consume: Callable[[Iterator[Pair]], T],
    items_of: ItemsOf,
    strictly: bool = False,
) -> T:
    """Pair two corpora by text, pass the pairs to `consume`, and return its result.

    The corpora are streamed. If their orders turn out to differ, both are read again and `consume` is called again.
    If `strictly`, texts that differ in letter case or quote marks do not pair.
    """

    def streamed() -> Iterator[Pair]:
        order_check = OrderCheck()
        yield from pair_in_order(gold, system, not strictly, items_of, order_check)
        order_check.check()

    before = copy.deepcopy(notices)
    try:
        return consume(streamed())
    except OutOfOrder:
        notices.restore(before)
    # Imported late, to save start-up time where files are in order.
    from framecmp.pairing.repeats.any_order import pair_in_any_order

    return consume(pair_in_any_order(gold, system, None if strictly else notices, items_of))
