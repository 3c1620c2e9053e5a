"""How reports and JSON name an item and its words."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.items.reduced import Surface
from framecmp.layout import elided, printable
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Extent, Item, Range

T = TypeVar("T")
Spell = Callable[[Extent], str]  # Writes out the words of a target or a filler.

SECTION = {FRAME: 0, FE: 0, SUPPORT: 1, ENTITY: 2}  # The order in which reports list the kinds.
NO_WORD = "(no word)"
_WORD_CHARACTER = re.compile(r"\w")


def parts_of(item: Item, written: Callable[[Extent], T]) -> tuple[str | None, str, T, T | None]:
    """Return an item's frame, name, target and filler, as JSON and tables have them. `written` gives the last two."""
    kind = item.kind
    return (
        item.frame if kind in (FRAME, FE) else None,
        item.name if kind == FE else item.frame,
        written(item.target),
        written(item.filler) if kind in (FE, SUPPORT) else None,
    )


def described(item: Item, written: Callable[[Extent], object]) -> dict[str, Any]:
    frame, name, target, filler = parts_of(item, written)
    return {"frame": frame, "name": name, "target": target, "filler": filler}


def excerpt(extent: Extent, surface: Surface) -> dict[str, Any]:
    """Return a target or a filler as the JSON of `diff` and `show` has it."""
    return {"words": surface.words(extent), "ranges": [list(part) for part in surface.ranges(extent)]}


def reading_order(item: Item, surface: Surface) -> tuple[Any, ...]:
    """Sort by target, with each frame before its FEs. Quoted words that are not in the sentence come last."""

    def order(extent: Extent) -> tuple[Any, ...]:
        ranges = surface.ranges(extent)
        # In a reworded sentence, an old and a new item may have the same ranges.
        return (0, ranges, [surface.text[a:b] for a, b in ranges]) if ranges else (1, surface.words(extent))

    return SECTION[item.kind], order(item.target), item.frame, item.name, order(item.filler)


def sentence_label(position: int | None) -> str:
    """Name a sentence by its position in the gold, counted from 1."""
    return "Sentence only in the system" if position is None else f"Sentence {position + 1}"


def item_name(item: Item) -> str:
    if item.kind == SUPPORT:
        return "Support"
    if item.kind == ENTITY:
        return ENTITY_PREFIX + item.frame
    return item.name if item.kind == FE else item.frame


def named(item: Item, words: Spell) -> str:
    """Return an item's name and words, such as `Theme "maps"` or `Support "made" for "promise"`."""
    own = words(item.filler if item.kind in (FE, SUPPORT) else item.target)
    if item.kind != SUPPORT:
        return f'{item_name(item)} "{own}"'
    supporter = ", ".join(filter(None, [words(item.target) if item.target else "", printable(item.frame)]))
    return f'Support "{supporter}" for "{own}"'


def in_full(item: Item, words: Spell) -> str:
    """Like `named`, but put an FE's frame first, as in `Giving "handed": Theme "maps"`."""
    return f'{item.frame} "{words(item.target)}": {named(item, words)}' if item.kind == FE else named(item, words)


def fitted(extent: Extent, surface: Surface, width: int) -> str:
    words = placed_words(surface.ranges(extent), surface.text) or printable(surface.words(extent))
    return elided(words or NO_WORD, width)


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
