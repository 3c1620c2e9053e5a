"""Span formats pair by their text."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from framecmp.errors import MismatchError
from framecmp.formats.corpus import Corpus
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices, quote
from framecmp.pairing.crossings import Crossings, OutOfOrder
from framecmp.pairing.fitting import fitted, on_text_of
from framecmp.pairing.in_order import pair_in_order
from framecmp.pairing.likeness import ItemsOf
from framecmp.pairing.mismatches import WAYS_ON, Mismatches
from framecmp.pairing.pair import Consume, Pair, Skipped, Stretch, T


class ByText(NamedTuple):
    mismatches: Mismatches
    items_of: ItemsOf

    def corpora(self, gold: Corpus, system: Corpus, consume: Consume[T]) -> T:
        def settled(pairs: Iterator[Pair]) -> T:
            return consume(self.mismatches.settle(pairs, _is_mismatch, gold, system))

        return with_pairs(gold, system, self.mismatches.notices, settled, self.items_of)

    def stretch(self, stretch: Stretch) -> Iterable[Pair | Skipped]:
        position, gold, system, _, crossings = stretch
        return pair_in_order(gold, system, True, self.items_of, crossings, position)

    def two(self, position: int, gold: AnySentence, system: AnySentence) -> list[Pair | Skipped]:
        if carried := on_text_of(gold, system, self.mismatches.notices):
            return [fitted(position, gold, carried)]
        problem = f"the text {quote(system.text)} is not that of the gold sentence, {quote(gold.text)}. {WAYS_ON}"
        error = MismatchError(system.file, system.line, problem)
        return self.mismatches.differing(Pair(position, gold, system), error)


def _is_mismatch(lone: Pair) -> bool:
    return lone.sentence.has_frames and not lone.harmless


def with_pairs(
    gold: Iterable[AnySentence],
    system: Iterable[AnySentence],
    notices: Notices,
    consume: Callable[[Iterator[Pair]], T],
    items_of: ItemsOf,
    strictly: bool = False,
) -> T:
    """Both sides must bear a second reading, and `consume` a fresh call. Strictly, no word may differ."""

    def streamed() -> Iterator[Pair]:
        crossings = Crossings()
        yield from pair_in_order(gold, system, not strictly, items_of, crossings)
        crossings.check()

    before = copy.deepcopy(notices)
    try:
        return consume(streamed())
    except OutOfOrder:
        notices.go_back_to(before)
    # Imported late, to save start-up time where files are in order.
    from framecmp.pairing.any_order import pair_in_any_order

    return consume(pair_in_any_order(gold, system, None if strictly else notices, items_of))
