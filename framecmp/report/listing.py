"""What `show` prints. No line is wrapped or cut, so that grep and git see each item whole."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from framecmp.analysis.errors.item_text import NO_WORD, Excerpt, ItemText, in_full, item_text, occurrence, reading_order
from framecmp.changes.differences import meaning
from framecmp.graph.head_paths import Step, path_to_heads
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.layout import Styled
from framecmp.model import FE, Item
from framecmp.notices import Notices
from framecmp.pairing.texts import comparable
from framecmp.report.sentences import heading, step_text

# Clitics and punctuation, which some tokenisers split off and others do not.
_OWN_TOKEN = re.compile(
    r"""n't\b | '(?:s|d|m|re|ve|ll)\b | --+ | \.\.+ | [][(){}";!?$%] | (?<!\w)[.,:'] | [.,:'](?!\w)""",
    re.VERBOSE | re.IGNORECASE,
)


class Listing(NamedTuple):
    number: int
    sentence: AnySentence
    items: list[tuple[ItemText, list[Step]]]  # With --why, an FE has the path to its head words.

    def to_dict(self) -> dict[str, Any]:
        return {
            "number": self.number,
            "text": self.sentence.text,
            "items": [
                {"kind": item.kind, **item.to_dict(), **({"why": [step.to_dict() for step in path]} if path else {})}
                for item, path in self.items
            ],
        }


def listing(sentence: AnySentence, number: int, why: bool, notices: Notices) -> Listing:
    """Return the sentence's items. They are sorted, so their order in the file makes no difference."""
    version = meaning(sentence, notices)

    def steps(item: Item) -> list[Step]:
        if not (why and item.kind == FE and (graph := version.graph) and (origin := version.items[item])):
            return []
        return path_to_heads(graph, origin, item.name)

    listed = [(item_text(item, version.surface), steps(item)) for item in version.items]
    return Listing(number, sentence, sorted(listed, key=lambda each: reading_order(each[0])))


def listing_lines(listings: Iterable[Listing], why: bool) -> Iterator[str]:
    for at, (number, sentence, items) in enumerate(listings):
        if at:
            yield ""
        forms = {word[0]: word[1] for word in sentence.words} if why and isinstance(sentence, SemanticSentence) else {}
        if why:
            yield heading(f"Sentence {number}", sentence.place, sentence.id)
        text, words = _spelling(sentence, [item for item, _ in items])
        yield Styled(text, "bold")
        for item, path in items:
            yield f"  {in_full(item, words)}"
            yield from (Styled(f"      {step_text(step, forms)}", "dim") for step in path)


def _plainly(text: str) -> str:
    """Undo Treebank escapes and split off punctuation, so that two tokenisations of a text print the same."""
    plain = " ".join(comparable(token).replace("''", '"') for token in text.split())
    return " ".join(_OWN_TOKEN.sub(r" \g<0> ", unicodedata.normalize("NFC", plain)).split())


def _spelling(sentence: AnySentence, items: list[ItemText]) -> tuple[str, Callable[[Excerpt], str]]:
    """Spell a sentence. Also return a function that spells an item's words, with `the[2]` counted in that spelling."""
    # A word's spelling is a change in semantic XML, but not in a span format.
    spelt: Callable[[str], str] = str if sentence.traits.graphs else _plainly
    text, whole = sentence.text, spelt(sentence.text)
    # Spelling moves the offsets, so each start is found again by the number of visible characters before it.
    starts = sorted({start for item in items for start, _ in item.target.ranges + item.filler.ranges})
    sizes = accumulate(len(spelt(text[start:end]).replace(" ", "")) for start, end in pairwise([0, *starts]))
    visible = [at for at, character in enumerate(whole) if character != " "]
    moved = {start: visible[size] for start, size in zip(starts, sizes, strict=True) if size < len(visible)}

    def words(excerpt: Excerpt) -> str:
        parts = [(spelt(text[start:end]), moved.get(start, -1)) for start, end in excerpt.ranges]
        return " + ".join(part + occurrence(whole, part, start) for part, start in parts) or excerpt.words or NO_WORD

    return whole, words
