"""A tagged phrase, and the noun groups in it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from framecmp.convert.tags import CLOSING, COMMA, OPENING, PUNCTUATION

NOUNS = frozenset(["NN", "NNS", "NNP", "NNPS"])
ADJECTIVES = frozenset(["JJ", "JJR", "JJS"])
ADVERBS = frozenset(["RB", "RBR", "RBS"])
FINITE = frozenset(["VBD", "VBZ", "VBP", "MD"])
VERBS = FINITE | {"VB", "VBG", "VBN"}
WH_WORDS = frozenset(["WDT", "WP", "WP$", "WRB"])
DETERMINERS = frozenset(["DT", "PDT", "PRP$", "WP$"])

_CONTENT = NOUNS | {"CD", "$"}
_MODIFIERS = ADJECTIVES | {"VBG", "VBN"}
_NAMES = ("NNP", "NNPS")
_TIME_NOUNS = frozenset("today tomorrow yesterday tonight".split())
_MONTHS = frozenset(
    "january february march april may june july august september october november december "
    "jan feb mar apr jun jul aug sep sept oct nov dec".split()
)


class Phrase:
    """The words and tags of one filler, numbered from 0. Outside the phrase, `word` and `tag` are empty."""

    def __init__(self, positions: Sequence[int], words: Sequence[str], tags: Sequence[str]) -> None:
        self.positions = _without_asides(positions, tags)
        self._words = [words[at] for at in self.positions]
        self._tags = [tags[at] for at in self.positions]
        self._resumes_at = next((b for a, b in pairwise(positions) if b > a + 1), -1)
        self.size = len(self.positions)

    def word(self, at: int) -> str:
        return self._words[at] if 0 <= at < self.size else ""

    def tag(self, at: int) -> str:
        return self._tags[at] if 0 <= at < self.size else ""

    def after_gap(self) -> int:
        """Return where the second piece of a discontinuous filler starts, or 0 if it has only one piece."""
        return self.positions.index(self._resumes_at) if self._resumes_at in self.positions else 0

    def past_adverbs(self, at: int) -> int:
        while self.tag(at) in ADVERBS:
            at += 1
        return at

    def noun_group(self, start: int) -> tuple[int, int]:
        """The head of the determiners, modifiers and nouns that start here, and where they end."""
        head, at = None, start
        while at < self.size and self._extends_group(at, start, head):
            tag = self.tag(at)
            if tag in ("POS", "HYPH") and self._extends_group(at + 1, at + 1, None):
                head = None
            elif tag in _CONTENT | {"PRP"} and self._replaces(at, start, head):
                head = at
            at += 1
        if head is None:
            describing = [n for n in range(start, at) if self.tag(n) in _MODIFIERS]
            head = describing[-1] if describing and self.tag(at - 1) in ADVERBS else max(at - 1, start)
        return head, max(at, start + 1)

    def _replaces(self, at: int, start: int, head: int | None) -> bool:
        """Whether this word becomes the head. A later noun usually does, but not in "room 12" or "my friend Ada"."""
        if head is None:
            return True
        if self.tag(at) == "CD":
            # A date is headed by its day.
            if self._is_month(head):
                return not (len(self.word(at)) == 4 and self.word(at).isdigit())
            return self.tag(head) == "CD" and not (self._is_month(head - 1) or self._is_month(head + 1))
        if self.tag(head) == "CD" and self._is_month(at):
            return False
        if self.tag(head) == "$" and self.tag(at - 1) == "CD":
            return self.tag(at) in ("NN", "NNS")
        named = at + 1
        while self.tag(named) in _NAMES:
            named += 1
        is_apposition = self.tag(at) in _NAMES and self.tag(head) in ("NN", "NNS") and self.tag(named) not in NOUNS
        return not (is_apposition and self.tag(start) in DETERMINERS)

    def _is_month(self, at: int) -> bool:
        return self.tag(at) in _NAMES and self.word(at).rstrip(".") in _MONTHS

    def _extends_group(self, at: int, start: int, head: int | None) -> bool:
        tag, following = self.tag(at), self.tag(at + 1)
        if (head is not None and self.tag(head) == "PRP") or (at > start and self.word(at) in ("else", "alone")):
            return False
        if tag in ("POS", "HYPH") or (self.tag(at - 1) == "HYPH" and at > start):
            return at > start and bool(tag)
        if tag in _CONTENT:
            return head is None or self.word(at) not in _TIME_NOUNS
        if head is not None:
            is_modifier = tag in ADJECTIVES and following in _CONTENT | ADJECTIVES | {"HYPH"}
            is_modifier |= tag in _MODIFIERS and self.tag(head) == "CD" and following in NOUNS
            return is_modifier and self.word(at) not in ("last", "next") and not self.word(head).endswith("thing")
        if tag in WH_WORDS or tag == "EX":
            return at == start
        if tag == "PRP":
            return at == start or self.tag(at - 1) in ADVERBS
        if tag in DETERMINERS:
            return at == start or self.tag(at - 1) in ADVERBS | {"PDT", "DT"} or self.word(at - 1) == "such"
        if tag in ("VBG", "VBN"):
            return following in _CONTENT | ADJECTIVES | {"HYPH"} or (
                at > start and self.tag(at - 1) in ADVERBS | {"PRP$"}
            )
        if tag in (COMMA, "CC"):
            return at > start and self.tag(at - 1) in _MODIFIERS and self._modifies_noun(at + 1)
        return tag in ADJECTIVES or tag in ADVERBS

    def _modifies_noun(self, at: int) -> bool:
        first = at
        while at < first + 8 and self.tag(at) in _MODIFIERS | ADVERBS | {COMMA, "CC", "HYPH"}:
            at += 1
        return self.tag(at) in NOUNS and (at > first or self.tag(at + 1) in NOUNS)


def _without_asides(positions: Sequence[int], tags: Sequence[str]) -> list[int]:
    """Drop quote marks and what is in brackets, unless nothing else is there."""
    kept, depth = [], 0
    for at in positions:
        if tags[at] in (OPENING, CLOSING):
            depth = max(0, depth + (1 if tags[at] == OPENING else -1))
        elif not depth and tags[at] != PUNCTUATION:
            kept.append(at)
    return kept or [at for at in positions if tags[at] not in (OPENING, CLOSING, PUNCTUATION)] or list(positions)
