"""What `show` prints. No line is wrapped or cut, so that grep and git see each item whole."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple

from framecmp.analysis.errors.item_text import Excerpt, ItemText, item_text, reading_order
from framecmp.changes.differences import meaning
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.layout import Styled
from framecmp.model import FE, Item
from framecmp.notices import Notices
from framecmp.pairing.texts import comparable
from framecmp.report.items import NO_WORD, in_full, occurrence, step_text
from framecmp.report.sentences import heading

if TYPE_CHECKING:
    from framecmp.graph.head_paths import Step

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
        from framecmp.graph.head_paths import path_to_heads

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
        # A word's spelling is a change in semantic XML, but not in a span format.
        spelling = _Spelling(sentence.text, str if sentence.traits.graphs else _plainly)
        yield Styled(spelling.whole, "bold")
        for item, path in items:
            yield f"  {in_full(item, spelling.words)}"
            yield from (Styled(f"      {step_text(step, forms)}", "dim") for step in path)


def _plainly(text: str) -> str:
    """Undo Treebank escapes and split off punctuation, so that two tokenisations of a text print the same."""
    plain = " ".join(comparable(token).replace("''", '"') for token in text.split())
    return " ".join(_OWN_TOKEN.sub(r" \g<0> ", unicodedata.normalize("NFC", plain)).split())


class _Spelling:
    """Spells a sentence, and its parts with the `[2]` of `the[2]` counted in that spelling."""

    def __init__(self, text: str, spelt: Callable[[str], str]) -> None:
        self._text, self._spelt = text, spelt
        self.whole = spelt(text)

    def words(self, excerpt: Excerpt) -> str:
        parts = []
        for start, end in excerpt.ranges:
            part = self._spelt(self._text[start:end])
            is_repeated = self.whole.count(part) > 1
            parts.append(part + occurrence(self.whole, part, self._in_whole(start)) if is_repeated else part)
        return " + ".join(parts) or excerpt.words or NO_WORD

    def _in_whole(self, offset: int) -> int:
        """Map an offset in the text to one in `whole`, by the number of visible characters before it."""
        starts, sizes, visible = self._index
        if offset >= len(self._text):
            return -1
        token = bisect_right(starts, offset) - 1
        start, end = starts[token : token + 2]
        # A token is spelt again only if spelling changed its size. In Chinese, a whole sentence may be one token.
        keeps_size = sizes[token + 1] - sizes[token] == end - start - (self._text[end - 1] == " ")
        before = sizes[token] + (offset - start if keeps_size else self._size(self._text[start:offset]))
        return visible[before] if before < len(visible) else -1

    @cached_property
    def _index(self) -> tuple[list[int], list[int], list[int]]:
        """Where each token starts, how many visible characters precede it, and where those stand in `whole`."""
        tokens = list(re.finditer(r"[^ ]+ ?| ", self._text))
        sizes = accumulate((self._size(token[0]) for token in tokens), initial=0)
        visible = [at for at, character in enumerate(self.whole) if character != " "]
        return [0, *(token.end() for token in tokens)], list(sizes), visible

    def _size(self, text: str) -> int:
        return len(self._spelt(text).replace(" ", ""))
