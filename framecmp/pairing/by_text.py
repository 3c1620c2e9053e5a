"""Pair span records by their text, for files that have no IDs."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.by_id import ById
from framecmp.pairing.method import Consume, CorpusBatch, T
from framecmp.pairing.misfits import resolve_misfits
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats.features import ItemsOf
from framecmp.pairing.repeats.in_order import pair_in_order
from framecmp.pairing.repeats.order_check import OrderCheck, OutOfOrder
from framecmp.pairing.texts.full_targets import make_pair
from framecmp.pairing.texts.quoted_targets import with_targets_placed
from framecmp.pairing.texts.same_sentence import aligned_to

_GUESSED = (
    "repeated texts whose records were paired so that most items agree, where another choice would give another score\n"
    "To be sure, give the records IDs and pass --pair-by id"
)
_SURPLUS = (
    "frames that the system has more often than the gold has their sentence, counted as extra frames\n"
    "Does the file hold several runs, or a run that was resumed? If so, score each run by itself"
)


class ByText(NamedTuple):
    mismatches: Mismatches
    items_of: ItemsOf

    def pair_corpora(self, gold: Corpus, system: Corpus, consume: Consume[T]) -> T:
        def resolved(pairs: Iterator[Pair]) -> T:
            found = self.mismatches.resolve(self._with_warnings(pairs), _is_mismatch, gold, system)
            return consume(resolve_misfits(found, self.mismatches))

        return with_pairs(gold, system, self.mismatches.notices, resolved, self.items_of, first_copies_count=True)

    def pair_batch(self, batch: CorpusBatch) -> Iterable[Pair | Skipped]:
        position, gold, system, _, order_check = batch
        return self._with_warnings(pair_in_order(gold, system, True, self.items_of, order_check, position))

    def pair_sentences(self, position: int, gold: AnySentence, system: AnySentence) -> list[Pair | Skipped]:
        if isinstance(system, SpanSentence) and system.read_on_text:
            return ById(self.mismatches).pair_sentences(position, gold, system)
        if aligned := aligned_to(gold, system, self.mismatches.notices):
            return list(self._with_warnings([make_pair(position, gold, with_targets_placed(aligned, gold))]))
        problem = f"the text {quote(system.text)} is not that of the gold sentence, {quote(gold.text)}"
        error = MismatchError(system.file, system.line, f"{problem}. {MISMATCH_ADVICE}")
        return self.mismatches.differing(Pair(position, gold, system), error)

    def _with_warnings(self, pairs: Iterable[Pair]) -> Iterator[Pair]:
        """Also mark the pairs whose gold may be rows."""
        notices = self.mismatches.notices
        for pair in pairs:
            if pair.is_guess:
                notices.count(_GUESSED, pair.sentence.place)
            if pair.text_is_shared and pair.system:
                for _ in range(pair.system.frame_count):
                    notices.count(_SURPLUS, pair.system.place)
            yield pair.with_rows_marked()


def _is_mismatch(lone: Pair) -> bool:
    return lone.sentence.has_frames and not lone.text_is_shared


def with_pairs(
    gold: Iterable[AnySentence],
    system: Iterable[AnySentence],
    notices: Notices,
    consume: Callable[[Iterator[Pair]], T],
    items_of: ItemsOf,
    exact_text: bool = False,
    first_copies_count: bool = False,
) -> T:
    """Pair two corpora by text, pass the pairs to `consume`, and return its result.

    The corpora are streamed. If their orders turn out to differ, both are read again and `consume` is called again.
    If `exact_text`, texts that differ in letter case or quote marks do not pair.
    If `first_copies_count`, and the system has more copies of a text than the gold, its later copies stay alone.
    """

    def streamed() -> Iterator[Pair]:
        order_check = OrderCheck()
        yield from pair_in_order(gold, system, not exact_text, items_of, order_check)
        order_check.check()

    before = copy.deepcopy(notices)
    try:
        return consume(streamed())
    except OutOfOrder:
        notices.restore(before)
    # Imported late, to save start-up time where files are in order.
    from framecmp.pairing.repeats.any_order import pair_in_any_order

    return consume(pair_in_any_order(gold, system, None if exact_text else notices, items_of, first_copies_count))
