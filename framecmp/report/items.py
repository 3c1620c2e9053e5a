"""How the reports name an item, its words, and a step on the way to them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from framecmp.analysis.errors.item_text import Excerpt, ItemText
from framecmp.graph.written import ENTITY_PREFIX
from framecmp.items.item import ENTITY, FE, SUPPORT, Item
from framecmp.report.layout import WIDTH, columns, elided, printable

if TYPE_CHECKING:
    from framecmp.graph.head_paths import Step

NO_WORD = "(no word)"

_WORD_CHARACTER = re.compile(r"\w")


def item_name(item: Item | ItemText) -> str:
    if item.kind == SUPPORT:
        return "Support"
    if item.kind == ENTITY:
        return ENTITY_PREFIX + item.frame
    return item.name if item.kind == FE else item.frame


def item_words(item: ItemText, text: str, width: int = WIDTH) -> str:
    if item.kind != SUPPORT:
        return fitted(item.filler if item.kind == FE else item.target, text, width)
    supporter = _supporter(item, lambda excerpt: fitted(excerpt, text, width // 3))
    return f"{supporter} -> {fitted(item.filler, text, width - columns(supporter) - 4)}"


def named(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    """Return an item's name and words, such as `Theme "maps"`."""
    own = words(item.filler if item.kind in (FE, SUPPORT) else item.target)
    return f'Support "{_supporter(item, words)} -> {own}"' if item.kind == SUPPORT else f'{item_name(item)} "{own}"'


def in_full(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    """Like `named`, but put an FE's frame first, as in `Giving "handed": Theme "maps"`."""
    return f'{item.frame} "{words(item.target)}": {named(item, words)}' if item.kind == FE else named(item, words)


def fitted(excerpt: Excerpt, text: str, width: int) -> str:
    """Fit the words into `width`. Add their place if they were shortened or occur twice in the text."""
    words = printable(excerpt.words) or NO_WORD
    if columns(words) <= width and not any(_is_repeated(text[start:end], text) for start, end in excerpt.ranges):
        return words
    place = printable(excerpt.place)
    place = f" [{place}]" if 0 < len(place) <= width // 2 else ""
    return elided(words, width - len(place)) + place


def step_text(step: Step, forms: Mapping[str, str]) -> str:
    """Describe a step, as in `p5: Head -> "maps"`. `forms` maps word IDs to words."""
    onward = ", ".join(f'"{forms[node]}"' if node in forms else node for node in step.to)
    return f"{step.node} {step.frame}".rstrip() + f": {step.rule} -> {onward or NO_WORD}"


def _supporter(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    return printable(", ".join(filter(None, [item.target.words and words(item.target), item.frame])))


def _is_repeated(part: str, text: str) -> bool:
    """Whether `part` stands twice in the text as whole words. A pattern for each part would be slow to compile."""
    found, start = 0, text.find(part)
    while start >= 0 and found < 2:
        end = start + len(part)
        is_whole = not (start and _WORD_CHARACTER.match(text, start - 1)) and not _WORD_CHARACTER.match(text, end)
        found += is_whole
        start = text.find(part, max(end, start + 1) if is_whole else start + 1)
    return found > 1
