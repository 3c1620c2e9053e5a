"""An item with its words written out, so that it can be shown without its sentence."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from framecmp.items.reduced import Surface
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Extent, Item, Range

T = TypeVar("T")

SECTION = {FRAME: 0, FE: 0, SUPPORT: 1, ENTITY: 2}  # The order in which reports list the kinds.


class Excerpt(NamedTuple):
    words: str
    ranges: list[Range]  # Of the sentence's text.
    place: str

    def to_dict(self) -> dict[str, Any]:
        return {"words": self.words, "ranges": [list(part) for part in self.ranges]}


class ItemText(NamedTuple):
    """An `Item` whose target and filler are excerpts of the text."""

    kind: str
    frame: str
    target: Excerpt
    name: str
    filler: Excerpt

    @property
    def own_name(self) -> str:
        return self.name if self.kind == FE else self.frame

    def to_dict(self) -> dict[str, Any]:
        return described(self, Excerpt.to_dict)


def parts_of(item: Item | ItemText, written: Callable[[Any], T]) -> tuple[str | None, str, T, T | None]:
    """Return an item's frame, name, target and filler, as JSON and tables have them. `written` gives the last two."""
    kind = item.kind
    return (
        item.frame if kind in (FRAME, FE) else None,
        item.name if kind == FE else item.frame,
        written(item.target),
        written(item.filler) if kind in (FE, SUPPORT) else None,
    )


def described(item: Item | ItemText, written: Callable[[Any], object]) -> dict[str, Any]:
    frame, name, target, filler = parts_of(item, written)
    return {"frame": frame, "name": name, "target": target, "filler": filler}


@lru_cache(maxsize=32)  # A frame and each of its FEs have the same target.
def excerpt_of(extent: Extent, surface: Surface) -> Excerpt:
    if extent == 0:
        return Excerpt("", [], "")
    return Excerpt(surface.words(extent), surface.ranges(extent), surface.place(extent))


def item_text(item: Item, surface: Surface) -> ItemText:
    target, filler = excerpt_of(item.target, surface), excerpt_of(item.filler, surface)
    return ItemText(item.kind, item.frame, target, item.name, filler)


def reading_order(item: ItemText) -> tuple[Any, ...]:
    """Sort by target, with each frame before its FEs. Quoted words that are not in the sentence come last."""

    def order(excerpt: Excerpt) -> tuple[Any, ...]:
        return not excerpt.ranges, excerpt.ranges, excerpt.words

    return SECTION[item.kind], order(item.target), item.frame, item.name, order(item.filler)
