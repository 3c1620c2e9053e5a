"""What changed between two versions of one sentence."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator

from framecmp.analysis.errors.item_text import item_text, reading_order
from framecmp.changes.causes import Causes, ItemPair, Meaning
from framecmp.changes.records import HEAD, ItemChange, Reason, SentenceChange, Where, sentence_reason, verdict_on
from framecmp.changes.words import word_changes
from framecmp.graph.sentence import AnySentence
from framecmp.items import reducer
from framecmp.items.item import Item
from framecmp.items.surface import TextSurface
from framecmp.model import SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.scoring.matching import match_items
from framecmp.scoring.weights import Weights

# Takes the old and the new version and their changed items, and returns what the HTML page needs to draw them.
Draw = Callable[[Meaning, Meaning, list[ItemPair]], object]


def meaning(sentence: AnySentence | None, notices: Notices) -> Meaning:
    if sentence is None:
        return Meaning(TextSurface(""), {}, None)
    if isinstance(sentence, SpanSentence):
        sentence = sentence.without_frameless_targets()
    reduced = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    return Meaning(reduced.surface, reduced.gold, reduced.graphs[0], sentence)


class Difference:
    """The words and items in which two versions of a sentence differ. It is false if they mean the same."""

    def __init__(self, pair: Pair, notices: Notices) -> None:
        """The pair holds the old version in its `gold` field, and the new one in its `system` field."""
        self.pair = pair
        self.old, self.new = meaning(pair.gold, notices), meaning(pair.system, notices)
        self.words: list[tuple[str, str]] = []
        # The new items. Each key is that item with the old sentence's word positions.
        self._shifted = {item: item for item in self.new.items}
        if pair.gold and pair.system:
            self.words, shift = word_changes(pair.gold, pair.system)
            if self.words:
                self._shifted = {
                    item._replace(target=shift(item.target), filler=shift(item.filler)): item for item in self.new.items
                }
        are_equal = self.old.items.keys() == self._shifted.keys()
        matches = [] if are_equal else match_items(self.old.items, dict.fromkeys(self._shifted), Weights(None))
        # Each value says whether the gold has the item. It is None until `mark` is called.
        self.removed: dict[Item, bool | None] = {match.item: None for match in matches if not match.system}
        self.added: dict[Item, bool | None] = {match.item: None for match in matches if not match.gold}
        self._is_marked = False

    def __bool__(self) -> bool:
        return bool(self.words or self.removed or self.added or not (self.pair.gold and self.pair.system))

    def mark(self, old_gold: Container[Item], new_gold: Container[Item]) -> None:
        """Note which items are right. The two golds differ only if the gold's rows were grouped in two ways."""
        both = [] if old_gold is new_gold else [item for item in self.old.items if item in self.new.items]
        turned = [item for item in both if (item in old_gold) != (item in new_gold)]
        self.removed = {item: item in old_gold for item in [*self.removed, *turned]}
        self.added = {item: item in new_gold for item in [*self.added, *turned]}
        self._is_marked = True

    def described(self, draw: Draw | None) -> SentenceChange | None:
        """Return the change as plain data, or None if there is none."""
        if not self:
            return None
        ordered = sorted(self._item_changes(), key=lambda each: reading_order(each[0].item))
        items = [change for change, _ in ordered]
        drawing = draw and draw(self.old, self.new, [both for _, both in ordered])
        was, now = (Where.of(side) if side else None for side in (self.pair.gold, self.pair.system))
        verdict = verdict_on(items) if self._is_marked else None
        return SentenceChange(self.pair.position, was, now, self.words, items, verdict, drawing)

    def _item_changes(self) -> Iterator[tuple[ItemChange, ItemPair]]:
        causes = Causes(self.old, self.new, self.removed, self.added)
        own_reason = sentence_reason(self.pair.gold, self.pair.system, self.words)
        for old, shifted in causes.pairs:
            reason = own_reason or causes.of((old, shifted))
            change = self._item_change(old, shifted, reason)
            if fes := causes.moved_with.get(old):
                change = change._replace(moved_fes=tuple(self._item_change(*each, reason) for each in fes))
            if reason.cause == HEAD and causes.follows_target(old, shifted):
                change = change._replace(follows_target=True)
            yield change, (old, shifted and self._shifted[shifted])

    def _item_change(self, old: Item | None, shifted: Item | None, reason: Reason) -> ItemChange:
        return ItemChange(
            old and item_text(old, self.old.surface),
            shifted and item_text(self._shifted[shifted], self.new.surface),
            old and self.removed[old],
            shifted and self.added[shifted],
            reason,
            has_moved=bool(old and shifted and old.target != shifted.target),
        )
