"""Judge the changes in the sentences of one text by the gold."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

from framecmp.changes.differences import Difference, Draw, meaning
from framecmp.changes.gold_sentences import OneText
from framecmp.changes.moves import drop_moves
from framecmp.changes.records import NEUTRAL, UNJUDGED, Compared, SentenceChange
from framecmp.changes.words import same_words
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts.same_sentence import aligned_to

_AGAINST_NOTHING = "changed sentences that are not in the gold, judged against nothing"
_GUESSED = (
    "repeated texts that changed, and whose records were paired with the gold's so that most items agree. "
    "To be sure, give the records IDs and pass --pair-by id"
)
_NOTHING = Pair(None, None, None)


@dataclass
class Judge:
    on_mismatch: str | None
    notices: Notices
    draw: Draw | None

    def changes(self, text: OneText) -> Iterator[Compared]:
        """Yield a pair of each sentence with its change, or with None if it stayed the same."""
        lined_up = [(old, new) for old, new in _lined_up(text) if old.system or new.system]
        differences = [self._difference(old, new, text) for old, new in lined_up]
        if text.by_agreement:
            drop_moves(differences)
        if any(differences) and (guess := next((pair for pair in (*text.old, *text.new) if pair.is_guess), None)):
            self.notices.count(_GUESSED, guess.sentence.place)
        pairs = (new if old is _NOTHING else old for old, new in lined_up)
        return zip(pairs, map(self._described, differences), strict=True)

    def not_in_gold(self, pair: Pair) -> Compared:
        """The pair holds the old and the new version of a sentence that the gold lacks."""
        return pair, self._described(self._without_gold(Difference(pair._replace(position=None), self.notices)))

    def _difference(self, old: Pair, new: Pair, text: OneText) -> Difference:
        before, after = old.system, new.system
        if not (_is_in_gold(old) or _is_in_gold(new)):
            return self._without_gold(Difference(Pair(None, before, after), self.notices))
        # If a version has the text at all, a copy that it lacks counts as one without items.
        if after and not before and any(pair.system for pair in text.old):
            before = _without_items(after)
        if before and not after and any(pair.system for pair in text.new):
            after = _without_items(before)
        position = new.position if old.position is None else old.position
        difference = Difference(Pair(position, before, after), self.notices)
        if difference or old.later_rows != new.later_rows or old.position != new.position:
            old_gold = meaning(old.gold, self.notices).items
            difference.mark(old_gold, old_gold if old.gold is new.gold else meaning(new.gold, Notices()).items)
        return difference

    def _without_gold(self, difference: Difference) -> Difference:
        if difference and self.on_mismatch == "zero":
            self.notices.count(_AGAINST_NOTHING, difference.pair.sentence.place)
            difference.mark((), ())
        return difference

    def _described(self, difference: Difference) -> SentenceChange | None:
        change = difference.described(self.draw)
        return change and change._replace(verdict=change.verdict or (UNJUDGED if change.items else NEUTRAL))


def _is_in_gold(pair: Pair) -> bool:
    """An extra row of a text that the gold has is not a mismatch. Its items are wrong."""
    return bool(pair.gold) or pair.text_is_shared


def _lined_up(text: OneText) -> Iterator[tuple[Pair, Pair]]:
    """Yield the old and the new pair of each gold sentence. The other pairs follow, two by two."""
    if len(text.old) == len(text.new) == 1 and text.old[0].gold is text.new[0].gold is not None:
        yield text.old[0], text.new[0]
        return
    olds, news = ({pair.position: pair for pair in pairs if pair.gold} for pairs in (text.old, text.new))
    shared = olds.keys() & news.keys()
    yield from ((pair, news[position]) for position, pair in olds.items() if position in shared)
    for in_gold in (True, False):
        rest = (
            [pair for pair in pairs if pair.position not in shared and _is_in_gold(pair) == in_gold]
            for pairs in (text.old, text.new)
        )
        for old, new in zip_longest(*rest, fillvalue=_NOTHING):
            yield from _on_one_text(old, new)


def _on_one_text(old: Pair, new: Pair) -> list[tuple[Pair, Pair]]:
    """Carry the new pair's offsets onto the old pair's text. Keep the two apart if their words differ."""
    if old is _NOTHING or new is _NOTHING:
        return [(old, new)]
    gold, system = (side and aligned_to(old.sentence, side, None) for side in (new.gold, new.system))
    carried = system if new.system else gold
    if carried and same_words(old.sentence, carried):
        return [(old, new._replace(gold=gold, system=system))]
    return [(old, _NOTHING), (_NOTHING, new)]


def _without_items(sentence: AnySentence) -> AnySentence:
    if isinstance(sentence, SpanSentence):
        return replace(sentence, annotations=[], entities=[])
    return replace(sentence, nodes=[])
