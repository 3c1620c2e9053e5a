"""How the text reports name an item, its words, and the path to its head words."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from framecmp.analysis.errors.item_text import Excerpt, ItemText
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.layout import elided, printable
from framecmp.model import ENTITY, FE, SUPPORT, Item, Range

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


def named(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    """Return an item's name and words, such as `Theme "maps"` or `Support "made" for "promise"`."""
    own = words(item.filler if item.kind in (FE, SUPPORT) else item.target)
    return f'Support "{supporter(item, words)}" for "{own}"' if item.kind == SUPPORT else f'{item_name(item)} "{own}"'


def in_full(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    """Like `named`, but put an FE's frame first, as in `Giving "handed": Theme "maps"`."""
    return f'{item.frame} "{words(item.target)}": {named(item, words)}' if item.kind == FE else named(item, words)


def supporter(item: ItemText, words: Callable[[Excerpt], str]) -> str:
    return printable(", ".join(filter(None, [item.target.words and words(item.target), item.frame])))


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


def step_text(step: Step, forms: Mapping[str, str]) -> str:
    """Describe a step, as in `p5: Head > "maps"`. `forms` maps word IDs to words."""
    onward = ", ".join(f'"{forms[node]}"' if node in forms else node for node in step.to)
    return f"{step.node} {step.frame}".rstrip() + f": {step.rule} > {onward or NO_WORD}"


def path_text(steps: Sequence[Step], forms: Mapping[str, str]) -> str:
    """Join the steps of a path, as in `p3 Amount: SemHead > p4: Head > "maps"`. A semicolon starts another branch."""
    text = step_text(steps[0], forms)
    for before, step in pairwise(steps):
        goes_on = before.to == (step.node,)
        text += step_text(step, forms).removeprefix(step.node) if goes_on else f"; {step_text(step, forms)}"
    return text
