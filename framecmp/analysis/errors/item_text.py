"""An item with its words written out, and how reports and JSON name it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.items.reduced import Surface
from framecmp.layout import elided, printable
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Extent, Item, Range

T = TypeVar("T")

SECTION = {FRAME: 0, FE: 0, SUPPORT: 1, ENTITY: 2}  # The order in which reports list the kinds.
NO_WORD = "(no word)"
_WORD_CHARACTER = re.compile(r"\w")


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


def sentence_label(position: int | None) -> str:
    """Name a sentence by its position in the gold, counted from 1."""
    return "Sentence only in the system" if position is None else f"Sentence {position + 1}"


def item_name(item: Item | ItemText) -> str:
    if item.kind == SUPPORT:
        return "Support"
    if item.kind == ENTITY:
        return ENTITY_PREFIX + item.frame
    return item.name if item.kind == FE else item.frame


def named(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    """Return an item's name and words, such as `Theme "maps"` or `Support "made" for "promise"`."""
    own = words(item.filler if item.kind in (FE, SUPPORT) else item.target)
    if item.kind != SUPPORT:
        return f'{item_name(item)} "{own}"'
    supporter = ", ".join(filter(None, [item.target.words and words(item.target), printable(item.frame)]))
    return f'Support "{supporter}" for "{own}"'


def in_full(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    """Like `named`, but put an FE's frame first, as in `Giving "handed": Theme "maps"`."""
    return f'{item.frame} "{words(item.target)}": {named(item, words)}' if item.kind == FE else named(item, words)


def fitted(excerpt: Excerpt, text: str, width: int) -> str:
    return elided(placed_words(excerpt.ranges, text) or printable(excerpt.words) or NO_WORD, width)


def placed_words(ranges: Sequence[Range], text: str) -> str:
    """Return the words in these ranges of the text, as in `set + the[2] off`."""
    parts = []
    for start, end in ranges:
        part = text[start:end]
        parts.append(" ".join(part.split()) + (occurrence(text, part, start) if text.count(part) > 1 else ""))
    return printable(" + ".join(parts))


def occurrence(text: str, part: str, start: int) -> str:
    """Return the `[2]` of `the[2]` for the part that starts here, or "" if the text has it only once.

    Unlike an offset or an ID, this is the same in every version of a file. Whole words are counted among whole words.
    """
    if not part or text.count(part) < 2:
        return ""
    starts = [text.find(part)]
    while (following := text.find(part, starts[-1] + 1)) >= 0:
        starts.append(following)
    inside = _WORD_CHARACTER.match
    whole = [at for at in starts if not (at and inside(text, at - 1)) and not inside(text, at + len(part))]
    starts = whole if start in whole else starts
    return f"[{starts.index(start) + 1}]" if len(starts) > 1 and start in starts else ""
