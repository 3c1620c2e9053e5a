"""Pair span records by their text, for files that have no IDs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.by_id import ById
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches, resolve_misfits
from framecmp.pairing.pair import Pair, Skipped
from framecmp.pairing.repeats.features import ItemsOf
from framecmp.pairing.repeats.in_order import OrderCheck, pair_in_order
from framecmp.pairing.texts.full_targets import make_pair
from framecmp.pairing.texts.quoted_targets import with_targets_placed
from framecmp.pairing.texts.same_sentence import aligned_to

_SURPLUS = (
    "frames that the system has more often than the gold has their sentence, counted as extra frames\n"
    "Does the file hold several runs, or a run that was resumed? If so, score each run by itself"
)


class ByText(NamedTuple):
    mismatches: Mismatches
    items_of: ItemsOf

    def pairs(self, gold: Corpus, system: Corpus) -> Iterator[Pair | Skipped]:
        pairs = self._with_warnings(
            pair_by_text(gold, system, self.mismatches.notices, self.items_of, first_copies_count=True)
        )
        return resolve_misfits(self.mismatches.resolve(pairs, _is_mismatch, gold, system), self.mismatches)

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
            if pair.text_is_shared and pair.system:
                for _ in range(pair.system.frame_count):
                    notices.count(_SURPLUS, pair.system.place)
            yield pair.with_rows_marked()


def _is_mismatch(lone: Pair) -> bool:
    return lone.sentence.has_frames and not lone.text_is_shared


def pair_by_text(
    gold: Iterable[AnySentence],
    system: Iterable[AnySentence],
    notices: Notices,
    items_of: ItemsOf,
    exact_text: bool = False,
    first_copies_count: bool = False,
) -> Iterator[Pair]:
    """Pair the sentences in order if they have the same texts in the same order, and otherwise in any order.

    If `exact_text`, texts that differ in letter case or quote marks do not pair.
    If `first_copies_count`, and the system has more copies of a text than the gold, its later copies stay alone.
    """
    gold, system, order_check = list(gold), list(system), OrderCheck()
    pairs = list(pair_in_order(gold, system, not exact_text, items_of, order_check))
    if order_check:
        return iter(pairs)
    from framecmp.pairing.repeats.any_order import pair_in_any_order

    return pair_in_any_order(gold, system, None if exact_text else notices, items_of, first_copies_count)
