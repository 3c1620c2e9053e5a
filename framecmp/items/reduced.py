"""A pair of sentences reduced to items, and the way back from an item to its words and graphs, for reports."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import NamedTuple

from framecmp.assignment import best_pairs
from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import Word
from framecmp.graph.sentence import SemanticSentence, forms_of, unpack_words
from framecmp.model import Extent, Items, Range, bit_positions, bit_runs
from framecmp.pairing.pair import Pair


def lies_within(span: Extent, heads: Extent) -> bool:
    """Whether there are head words, and the span covers all their characters."""
    return isinstance(span, int) and isinstance(heads, int) and heads != 0 and not heads & ~span


def pairs_within(spans: Sequence[Extent], heads: Sequence[Extent]) -> dict[int, int]:
    """Map the indexes of as many spans as possible to those of head words that lie within them, one to one."""
    holders = [frozenset(at for at, span in enumerate(spans) if lies_within(span, each)) for each in heads]
    if not any(holders):
        return {}
    if len(spans) == len(heads) == 1:  # The usual case needs no search.
        return {0: 0}
    return best_pairs([[frozenset([at])] for at in range(len(spans))], [[each] for each in holders])


def _unplaced_words(extent: str, text: str) -> str:
    """List the quotations that found no place in the text, each as it was written, and say why."""
    quotes = Counter(extent.split(" + "))
    absent = [quote for quote in quotes if quote not in text]
    if absent and all(quote.casefold() in text.casefold() for quote in absent):
        why = "the sentence has other letter case"
    elif not absent and quotes.total() > len(quotes):
        why = "more often than in the sentence"
    else:
        why = "not in the sentence" if len(absent) in (0, len(quotes)) else "not all in the sentence"
    listed = (f'"{quote}" {times} times' if times > 1 else f'"{quote}"' for quote, times in quotes.items())
    return f"{', '.join(listed)} ({why})"


class Surface:
    """The text of a sentence, which knows what the bits of an extent stand for. Here each bit is a character."""

    has_heads = False  # The system's fillers are head words.

    def __init__(self, text: str) -> None:
        self.text = text

    def ranges(self, extent: Extent) -> list[Range]:
        """The parts of `text` that an extent covers, in order."""
        if not isinstance(extent, int):
            return [] if isinstance(extent, str) else list(extent)
        first, last = (extent & -extent).bit_length() - 1, extent.bit_length()
        if extent and extent.bit_count() == last - first - self.text.count(" ", first, last):
            return [(first, last)]  # Only spaces are left out, as in most spans.
        ranges: list[Range] = []
        for start, end in bit_runs(extent):
            if ranges and self.text[ranges[-1][1] : start].isspace():
                start = ranges.pop()[0]
            ranges.append((start, end))
        return ranges

    def place(self, extent: Extent) -> str:
        """Character offsets with the end included, or word IDs."""
        return ",".join(f"{start}-{end - 1}" for start, end in self.ranges(extent))

    def words(self, extent: Extent) -> str:
        if isinstance(extent, str):
            return _unplaced_words(extent, self.text)
        return " + ".join([" ".join(self.text[start:end].split()) for start, end in self.ranges(extent)])

    def order(self, extent: Extent) -> list[Range]:
        return (self.ranges(extent) if extent else None) or [(len(self.text), 0)]

    def same_filler(self, gold: Extent, system: Extent) -> bool:
        return gold == system

    def overlap(self, one: Extent, other: Extent) -> int:
        if isinstance(one, int) and isinstance(other, int):
            return (one & other).bit_count()
        return sum(max(0, min(b, d) - max(a, c)) for a, b in self.ranges(one) for c, d in self.ranges(other))


class HeadsInSpans(Surface):
    """The gold's fillers are spans, and the system's are head words."""

    has_heads = True

    def same_filler(self, gold: Extent, system: Extent) -> bool:
        return lies_within(gold, system)


class WordSurface(Surface):
    """Each bit is a word. Only a report needs the text, so it is joined on first use."""

    has_heads = True

    def __init__(self, packed_words: str, stray_ids: Sequence[str] = ()) -> None:
        """`stray_ids` are Target values that name no word, as the legacy rules allow. Their bits follow the words'."""
        self._packed_words, self._stray_ids = packed_words, stray_ids

    @property
    def word_list(self) -> list[Word]:
        return unpack_words(self._packed_words)

    @cached_property
    def text(self) -> str:  # type: ignore[override]
        return " ".join(forms_of(self._packed_words))

    @cached_property
    def _letters_before(self) -> list[int]:
        """How many characters stand before each word and before the end, without the spaces between words."""
        return list(accumulate(map(len, forms_of(self._packed_words)), initial=0))

    def ranges(self, extent: Extent) -> list[Range]:
        if not isinstance(extent, int):
            return []
        before, end = self._letters_before, extent.bit_length()
        if extent.bit_count() == 1 and end < len(before):  # Most targets and heads are one word.
            return [(before[end - 1] + end - 1, before[end] + end - 1)]
        runs = bit_runs(extent & ((1 << (len(before) - 1)) - 1))
        return [(before[first] + first, before[end] + end - 1) for first, end in runs]

    def words(self, extent: Extent) -> str:
        is_stray = self._stray_ids and isinstance(extent, int) and extent >> len(self.word_list)
        return self.place(extent) if is_stray else super().words(extent)

    def place(self, extent: Extent) -> str:
        words, positions = self.word_list, bit_positions(extent) if isinstance(extent, int) else []
        return ", ".join(words[at][0] if at < len(words) else self._stray_ids[at - len(words)] for at in positions)


@lru_cache(4)
def unpacked(sentence: SemanticSentence, words_of: SemanticSentence) -> HeadWords:
    """Return a sentence's graph, with its words in the order of another's. Only a report needs it."""
    return sentence.heads(words_of.word_positions())


class Reduced(NamedTuple):
    surface: Surface
    gold: Items
    system: Items
    legacy_graphs: Sequence[HeadWords] = ()  # Under the legacy rules, the graphs of both sides.


Reduce = Callable[[Pair], Reduced]
