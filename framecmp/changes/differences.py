"""What changed between two versions of one sentence."""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import TYPE_CHECKING, NamedTuple

from framecmp.analysis.errors.counterparts import find_counterparts
from framecmp.analysis.errors.item_text import item_text, reading_order
from framecmp.changes.records import ItemChange, SentenceChange, Where, verdict_on
from framecmp.changes.words import word_changes
from framecmp.graph.sentence import AnySentence
from framecmp.items import reducer
from framecmp.items.item import Item, Items
from framecmp.items.surface import Surface, TextSurface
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
    reduced = reducer(sentence.traits, notices)(Pair(0, sentence, None))
    return Meaning(reduced.surface, reduced.gold, reduced.graphs[0])


def change_of(
    pair: Pair,
    notices: Notices,
    draw: Draw | None = None,
    gold_items: Callable[[], Container[Item] | None] = lambda: None,
) -> SentenceChange | None:
    """Return what changed, or None if the meaning is the same.

    The pair holds the old version in its `gold` field, and the new one in its `system` field.
    """
    old, new = meaning(pair.gold, notices), meaning(pair.system, notices)
    words: list[tuple[str, str]] = []
    moved = {item: item for item in new.items}
    if pair.gold and pair.system:
        words, move = word_changes(pair.gold, pair.system)
        if words:
            moved = {item._replace(target=move(item.target), filler=move(item.filler)): item for item in new.items}
    changed = _changed_items(old.items, moved)
    if pair.gold and pair.system and not words and not changed:
        return None
    gold = gold_items()

    def described(items: ItemPair) -> ItemChange:
        before, after = items
        right = (None if item is None or gold is None else item in gold for item in items)
        return ItemChange(before and item_text(before, old.surface), after and item_text(after, new.surface), *right)

    ordered = sorted(((described(items), items) for items in changed), key=lambda each: reading_order(each[0].item))
    items = [change for change, _ in ordered]
    drawing = draw and draw(old, new, [items for _, items in ordered])
    verdict = None if gold is None else verdict_on(items)
    was, now = (Where.of(side) if side else None for side in (pair.gold, pair.system))
    return SentenceChange(pair.position, was, now, words, items, verdict, drawing)


def _changed_items(old: Items, moved: dict[Item, Item]) -> list[ItemPair]:
    """Return the removed, added and changed items.

    `moved` has the new items as its values. Each key is that item with the old sentence's word positions.
    """
    matches = match_items(old, dict.fromkeys(moved), Weights(None))
    removed = [match.item for match in matches if match.status == "missed"]
    added = [match.item for match in matches if match.status == "extra"]
    return [
        (None if before is None else removed[before], None if after is None else moved[added[after]])
        for before, after in find_counterparts(removed, added)
    ]
