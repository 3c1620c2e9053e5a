"""The items of a sentence, for `show`. They are sorted, so their order in the file makes no difference."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from framecmp.analysis.errors.item_text import ItemText, item_text, reading_order
from framecmp.changes.differences import meaning
from framecmp.changes.records import Where
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.item import FE, Item
from framecmp.notices import Notices

if TYPE_CHECKING:
    from framecmp.graph.head_paths import Step


class Listing(NamedTuple):
    number: int
    where: Where
    items: list[tuple[ItemText, list[Step]]]  # With --why, an FE has the path to its head words.
    forms: dict[str, str] | None  # The words by ID. None for a span format.

    def to_dict(self) -> dict[str, Any]:
        return {
            "number": self.number,
            "text": self.where.text,
            "items": [
                {"kind": item.kind, **item.to_dict(), **({"why": [step.to_dict() for step in path]} if path else {})}
                for item, path in self.items
            ],
        }


def listing(sentence: AnySentence, number: int, why: bool, notices: Notices) -> Listing:
    surface, items, graph = meaning(sentence, notices)

    def steps(item: Item) -> list[Step]:
        origin = items[item]
        if not (why and graph and origin and item.kind == FE):
            return []
        # Imported late: span formats never need networkx.
        from framecmp.graph.head_paths import path_to_heads

        return path_to_heads(graph, origin, item.name)

    listed = sorted(
        ((item_text(item, surface), steps(item)) for item in items), key=lambda each: reading_order(each[0])
    )
    forms = {word[0]: word[1] for word in sentence.words} if isinstance(sentence, SemanticSentence) else None
    return Listing(number, Where.of(sentence), listed, forms)
