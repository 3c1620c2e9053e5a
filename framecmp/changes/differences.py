"""What changed between two versions of one sentence."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from typing import TYPE_CHECKING, NamedTuple

from framecmp.analysis.errors.item_text import item_text, reading_order
from framecmp.analysis.errors.mistakes import find_counterparts
from framecmp.changes.records import ItemChange, SentenceChange, Where, verdict_on
from framecmp.changes.words import word_changes
from framecmp.graph.sentence import AnySentence
from framecmp.items import reducer
from framecmp.items.item import Item, Items
from framecmp.items.surface import Surface, TextSurface
from framecmp.model import SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.scoring.matching import match_items
from framecmp.scoring.weights import Weights

if TYPE_CHECKING:
    from framecmp.graph.heads import HeadWords


class Meaning(NamedTuple):
    """One version of a sentence as items, with the text and the graph that they refer to."""

    surface: Surface
    items: Items
    graph: HeadWords | None


ItemPair = tuple[Item | None, Item | None]
# Takes the old and the new version and their changed items, and returns what the HTML page needs to draw them.
Draw = Callable[[Meaning, Meaning, list[ItemPair]], object]


def meaning(sentence: AnySentence | None, notices: Notices) -> Meaning:
    if sentence is None:
        return Meaning(TextSurface(""), {}, None)
    if isinstance(sentence, SpanSentence):
        sentence = sentence.without_frameless_targets()
    reduced = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    return Meaning(reduced.surface, reduced.gold, reduced.graphs[0])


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
        matches = match_items(self.old.items, dict.fromkeys(self._shifted), Weights(None))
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
        removed, added = list(self.removed), list(self.added)
        for one, other in find_counterparts(removed, added):
            old, shifted = None if one is None else removed[one], None if other is None else added[other]
            new = shifted and self._shifted[shifted]
            texts = old and item_text(old, self.old.surface), new and item_text(new, self.new.surface)
            yield ItemChange(*texts, old and self.removed[old], shifted and self.added[shifted]), (old, new)
