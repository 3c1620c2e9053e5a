"""From a filler's span to its head words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from framecmp.convert.words import overlapping
from framecmp.graph.phrases import Word
from framecmp.lexicon import Lexicon
from framecmp.model import Annotation, Range, Span, bit_positions, bit_range

_PLURALS = (("ies", "y"), ("ves", "f"), ("feet", "foot"), ("es", ""), ("s", ""), ("", ""))


class Heads(NamedTuple):
    positions: list[int]
    semantic: bool  # Written as SemHead: a function word was skipped, or there is a head for each conjunct.


FindHeads = Callable[[Sequence[int]], Heads]


class Anchor(NamedTuple):
    """A frame that a filler can point to, with its target and its head words as bit sets."""

    node: str
    target: int
    heads: int


class Fillers:
    """Finds the head words of the fillers of one sentence. Sets of words are integers, with a bit for each word."""

    def __init__(self, text: str, words: list[Range], find_heads: FindHeads) -> None:
        self.text = text
        self.words = words
        # For each transparent frame's node, the words of the FE that gives its content.
        self.transparent: dict[str, int] = {}
        # The heads that a gold graph states. The key is an FE's words, and whether they are its frame's target.
        self.given_heads: dict[tuple[int, bool], int] = {}
        self._find_heads = find_heads
        self._anchors: dict[int, list[Anchor]] = {}
        self._heads: dict[int, Heads] = {}

    def numbered_words(self) -> list[Word]:
        return [
            (f"w{number:02}", self.text[start:end], str(start), str(end - 1))
            for number, (start, end) in enumerate(self.words, 1)
        ]

    def cover(self, span: Span) -> int:
        """Return the words that a span touches. There are none if it quotes text that is not in the sentence."""
        mask = 0
        for piece in span:
            if isinstance(piece, str):
                return 0
            touched = overlapping(self.words, *piece)
            mask |= bit_range(touched.start, touched.stop)
        return mask

    def add_anchor(self, anchor: Anchor) -> None:
        for position in bit_positions(anchor.target):
            self._anchors.setdefault(position, []).append(anchor)

    def anchor(self, position: int, filler: int) -> Anchor | None:
        """Find a frame that this word evokes within the filler. Prefer a transparent one, then the longest target."""
        within = [a for a in self._anchors.get(position, []) if not (a.target | a.heads) & ~filler]
        return max(within, key=lambda a: (a.heads != a.target, a.target.bit_count(), a.heads), default=None)

    def heads(self, filler: int) -> Heads:
        """Return the filler's syntactic heads."""
        if filler not in self._heads:
            positions = bit_positions(filler)
            whole = self.anchor(positions[0], filler)
            is_one_unit = len(positions) == 1 or (whole and whole.target == filler)
            self._heads[filler] = Heads(positions[:1], False) if is_one_unit else self._find_heads(positions)
        return self._heads[filler]

    def head_words(self, filler: int) -> int:
        """Return the filler's heads, where a head that evokes a frame is replaced by that frame's head words."""
        mask = 0
        for position in self.heads(filler).positions:
            anchor = self.anchor(position, filler)
            mask |= anchor.heads if anchor else 1 << position
        return mask

    def element_heads(self, filler: int, target: object) -> int:
        """Return an FE's head words. If it covers just its frame's target, it is denoted, and all are heads."""
        is_denoted = filler == target
        return self.given_heads.get((filler, is_denoted)) or (filler if is_denoted else self.head_words(filler))

    def frame_heads(self, target: int) -> int:
        """The head words of the frame on this target."""
        anchors = self._anchors.get(bit_positions(target)[0], [])
        return next((a.heads for a in anchors if a.target == target and a.heads != target), target)


def content_of(annotation: Annotation, fillers: Fillers, lexicon: Lexicon | None) -> int:
    """Return the words of the FE that gives a transparent noun's content, as in "a number of books". Otherwise 0."""
    lemmas = lexicon.transparent_nouns.get(annotation.frame) if lexicon else None
    if not lexicon or not lemmas:
        return 0
    target = fillers.cover(annotation.target)

    def form(position: int) -> str:
        return fillers.text[slice(*fillers.words[position])].lower()

    positions = bit_positions(target)
    written = " ".join(map(form, positions))
    # The noun is recognised by its form, because most parsers do not name the lexical unit.
    if not any(written.endswith(end) and written.removesuffix(end) + to in lemmas for end, to in _PLURALS):
        return 0
    for name, span in annotation.fillers():
        words = fillers.cover(span)
        if not words or words & target:
            continue
        first = bit_positions(words)[0]
        is_core = lexicon.frames[annotation.frame].get(name)
        after_of = positions[-1] + 1 < len(fillers.words) and form(positions[-1] + 1) == "of"
        if (after_of and first - positions[-1] in (1, 2)) or (is_core and first == positions[-1] + 1):
            return words
    return 0
