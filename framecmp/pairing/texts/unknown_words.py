"""Find the texts that match a pattern: a sentence in which open-sesame wrote UNK for some words."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from framecmp.model import UNKNOWN_WORD
from framecmp.pairing.texts.alignment import align, align_tokens, comparable

_RAREST_TRIED = 3
_RETOKENISED_TRIED = 200
_FOLDED_UNKNOWN = UNKNOWN_WORD.lower()


class TextIndex:
    """Finds candidates through a pattern's rarest word, so that not every pair of sentences is tried."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._by_word: dict[str, list[str]] = {}
        self._by_slot: dict[tuple[int, int, str], list[str]] = {}  # Length, position, word.
        self._texts = list(dict.fromkeys(texts))
        for text in self._texts:
            words = [comparable(word, True) for word in text.split()]
            for slot in enumerate(["", *words], -1):
                self._by_slot.setdefault((len(words), *slot), []).append(text)
            for word in set(words):
                self._by_word.setdefault(word, []).append(text)

    def matching(self, pattern: str) -> list[str]:
        """Prefer texts with the pattern's tokenisation. Only if there is none, try other tokenisations."""
        words = pattern.split()
        known = [(at, comparable(word, True)) for at, word in enumerate(words) if word != UNKNOWN_WORD]
        # The other text may have UNK too.
        choices = (
            [self._by_slot.get((len(words), at, each), []) for each in (word, _FOLDED_UNKNOWN)]
            for at, word in [(-1, ""), *known]
        )
        same_length = dict.fromkeys(chain(*min(choices, key=lambda lists: sum(map(len, lists)))))
        matches = [text for text in same_length if (found := align_tokens(pattern, text)) and not found[1]]
        if matches:
            return matches
        rarest = sorted((self._by_word[word] for _, word in known if word in self._by_word), key=len)
        rarest.append(self._texts)
        tried = dict.fromkeys(text for texts in rarest[:_RAREST_TRIED] for text in texts[:_RETOKENISED_TRIED])
        return [text for text in tried if align(pattern, text, lossy=True)]
