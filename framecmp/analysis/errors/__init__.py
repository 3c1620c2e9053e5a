"""Error analysis. This module has what all its views share with `diff`: how an item is named, sorted and paired."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from operator import attrgetter
from typing import Any, TypeVar

from framecmp.assignment import by_key
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.items.reduced import Surface
from framecmp.layout import elided, printable
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Extent, Item

T = TypeVar("T")
Spell = Callable[[Extent], str]  # Writes out the words of a target or a filler.

SECTION = {FRAME: 0, FE: 0, SUPPORT: 1, ENTITY: 2}  # The order in which reports list the kinds.
NO_WORD = "(no word)"
ITEM_KEYS = (
    attrgetter("kind", "frame", "target", "name", "filler"),
    attrgetter("kind", "frame", "target", "name"),
    attrgetter("kind", "frame", "target", "filler"),
    attrgetter("kind", "target", "name", "filler"),
)
_WORD_CHARACTER = re.compile(r"\w")


def find_counterparts(
    ones: Sequence[T], others: Sequence[T], keys: Sequence[Callable[[T], Hashable]] = ITEM_KEYS
) -> list[tuple[int | None, int | None]]:
    """Pair those that have the same key, trying the keys in order. Return indexes, with None for a missing partner.

    Unlike `greedy_pairs`, it takes linear time, which `diff` needs for a sentence with thousands of changes.
    """
    pairs: list[tuple[int | None, int | None]] = []
    own, free = dict(enumerate(ones)), dict(enumerate(others))
    for key in keys:
        if not (own and free):
            break
        waiting = by_key((key(other), at) for at, other in reversed(free.items()))
        for at, one in list(own.items()):
            if alike := waiting.get(key(one)):
                pairs.append((at, alike[-1]))
                del own[at], free[alike.pop()]
    return pairs + [(at, None) for at in own] + [(None, at) for at in free]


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
    """Return a target or a filler as JSON has it."""
    return {"words": surface.words(extent), "ranges": list(map(list, surface.ranges(extent)))}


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
    return ENTITY_PREFIX + item.frame if item.kind == ENTITY else item.name or item.frame


def supporter(item: Item, words: Spell) -> str:
    """Return what a support's Supp value says."""
    return ", ".join(filter(None, [words(item.target) if item.target else "", printable(item.frame)]))


def named(item: Item, words: Spell) -> str:
    """Return an item's name and words, such as `Theme "maps"` or `Support "made" for "promise"`."""
    if item.kind == SUPPORT:
        return f'Support "{supporter(item, words)}" for "{words(item.filler)}"'
    return f'{item_name(item)} "{words(item.filler if item.kind == FE else item.target)}"'


def in_full(item: Item, words: Spell) -> str:
    """Like `named`, but put an FE's frame first, as in `Giving "handed": Theme "maps"`."""
    return f'{item.frame} "{words(item.target)}": {named(item, words)}' if item.kind == FE else named(item, words)


def fitted(extent: Extent, surface: Surface, width: int) -> str:
    return elided(placed_words(extent, surface) or NO_WORD, width)


def placed_words(extent: Extent, surface: Surface) -> str:
    """Return the words that an extent covers, as in `set + the[2] off`."""
    text, parts = surface.text, []
    for start, end in surface.ranges(extent):
        part = text[start:end]
        parts.append(" ".join(part.split()) + occurrence(text, part, start))
    return printable(" + ".join(parts) or surface.words(extent))


def occurrence(text: str, part: str, start: int) -> str:
    """Return the `[2]` of `the[2]` for the part that starts here, or "" if the text has it only once.

    Unlike an offset or an ID, this is the same in every version of a file. Whole words are counted among whole words.
    """
    if text.find(part) == text.rfind(part):
        return ""
    starts, whole, at = [], [], -1
    while part and (at := text.find(part, at + 1)) >= 0:
        starts.append(at)
        if not (at and _WORD_CHARACTER.match(text, at - 1)) and not _WORD_CHARACTER.match(text, at + len(part)):
            whole.append(at)
    starts = whole if start in whole else starts
    return f"[{starts.index(start) + 1}]" if len(starts) > 1 and start in starts else ""
