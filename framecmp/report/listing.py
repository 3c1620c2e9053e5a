"""What `show` prints. No line is wrapped or cut, so that grep and git see each item whole."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from framecmp.analysis.errors import NO_WORD, Spell, described, excerpt, in_full, occurrence, reading_order
from framecmp.changes.records import meaning
from framecmp.graph.head_paths import Step, path_to_heads
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import Surface
from framecmp.layout import Styled, heading
from framecmp.model import FE, Extent, Item
from framecmp.notices import Notices
from framecmp.pairing.texts import comparable

# Clitics and punctuation, which some tokenisers split off and others do not.
_OWN_TOKEN = re.compile(
    r"""n't\b | '(?:s|d|m|re|ve|ll)\b | --+ | \.\.+ | [][(){}";!?$%] | (?<!\w)[.,:'] | [.,:'](?!\w)""",
    re.VERBOSE | re.IGNORECASE,
)


class Listing(NamedTuple):
    number: int
    sentence: AnySentence
    surface: Surface
    items: dict[Item, list[Step]]  # With --why, an FE has the path to its head words.

    def to_dict(self) -> dict[str, Any]:
        written = partial(excerpt, surface=self.surface)
        return {
            "number": self.number,
            "text": self.sentence.text,
            "items": [
                {"kind": item.kind, **described(item, written)}
                | ({"why": list(map(Step.to_dict, path))} if path else {})
                for item, path in self.items.items()
            ],
        }


def listing(sentence: AnySentence, number: int, why: bool, notices: Notices) -> Listing:
    """Return the sentence's items. They are sorted, so their order in the file makes no difference."""
    version = meaning(sentence, notices)

    def steps(item: Item) -> list[Step]:
        if not (why and item.kind == FE and (graph := version.graph) and (origin := version.items[item])):
            return []
        return path_to_heads(graph, origin, item.name)

    items = sorted(version.items, key=lambda item: reading_order(item, version.surface))
    return Listing(number, sentence, version.surface, {item: steps(item) for item in items})


def listing_lines(listings: Iterable[Listing], why: bool) -> Iterator[str]:
    for at, (number, sentence, surface, items) in enumerate(listings):
        if at:
            yield ""
        forms = {word[0]: word[1] for word in sentence.words} if why and isinstance(sentence, SemanticSentence) else {}
        if why:
            yield heading(f"Sentence {number}", sentence.place, sentence.id)
        text, words = _spelling(sentence, surface, items)
        yield Styled(text, "bold")
        for item, path in items.items():
            yield f"  {in_full(item, words)}"
            yield from (Styled(f"      {step.text(forms)}", "dim") for step in path)


def _plainly(text: str) -> str:
    """Undo Treebank escapes and split off punctuation, so that two tokenisations of a text print the same."""
    plain = " ".join(comparable(token).replace("''", '"') for token in text.split())
    return " ".join(_OWN_TOKEN.sub(r" \g<0> ", unicodedata.normalize("NFC", plain)).split())


def _spelling(sentence: AnySentence, surface: Surface, items: Iterable[Item]) -> tuple[str, Spell]:
    """Spell a sentence. Also return a function that spells an item's words, with `the[2]` counted in that spelling."""
    # A word's spelling is a change in semantic XML, but not in a span format.
    spelt: Callable[[str], str] = str if sentence.traits.graphs else _plainly
    text, whole = sentence.text, spelt(sentence.text)
    # Spelling moves the offsets, so each start is found again by the number of visible characters before it.
    starts = sorted({start for item in items for start, _ in surface.ranges(item.target) + surface.ranges(item.filler)})
    sizes = accumulate(len(spelt(text[start:end]).replace(" ", "")) for start, end in pairwise([0, *starts]))
    visible = [at for at, character in enumerate(whole) if character != " "]
    moved = {start: visible[size] for start, size in zip(starts, sizes, strict=True) if size < len(visible)}

    def words(extent: Extent) -> str:
        parts = [(spelt(text[start:end]), moved.get(start, -1)) for start, end in surface.ranges(extent)]
        placed = " + ".join(part + occurrence(whole, part, start) for part, start in parts)
        return placed or surface.words(extent) or NO_WORD

    return whole, words
