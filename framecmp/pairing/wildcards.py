"""Keys for sentences in which open-sesame wrote UNK for some words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

from framecmp.model import UNKNOWN_WORD
from framecmp.pairing.alignment import align, align_tokens, comparable, has_unknown_words

_RAREST_TRIED = 3
_RETOKENISED_TRIED = 200


def keys_with_wildcards(lossy: Sequence[str], full: Sequence[str]) -> tuple[list[Hashable], list[Hashable]]:
    """A text with UNK shares its key with all the texts that it could be. File order then tells them apart."""
    lossy_keys, full_keys = ([comparable(text, True) for text in side] for side in (lossy, full))
    unclaimed = Counter(full_keys) - Counter(lossy_keys)
    index = _Index(text for text, key in zip(full, full_keys, strict=True) if key in unclaimed)
    merged: dict[str, str] = {}

    def group(key: str) -> str:
        while key in merged:
            merged[key] = merged.get(merged[key], merged[key])
            key = merged[key]
        return key

    for pattern in dict.fromkeys(filter(has_unknown_words, lossy)):
        for text in index.fitting(pattern):
            own, other = group(comparable(pattern, True)), group(comparable(text, True))
            if own != other:
                merged[own] = other
    return [group(key) for key in lossy_keys], [group(key) for key in full_keys]


class _Index:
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

    def fitting(self, pattern: str) -> list[str]:
        words = pattern.split()
        known = [(at, comparable(word, True)) for at, word in enumerate(words) if word != UNKNOWN_WORD]
        same_length = min((self._by_slot.get((len(words), *slot), []) for slot in [(-1, ""), *known]), key=len)
        fitting = [text for text in same_length if (found := align_tokens(pattern, text)) and not found[1]]
        if fitting:
            return fitting
        rarest = sorted((self._by_word[word] for _, word in known if word in self._by_word), key=len)
        rarest.append(self._texts)
        tried = dict.fromkeys(text for texts in rarest[:_RAREST_TRIED] for text in texts[:_RETOKENISED_TRIED])
        return [text for text in tried if align(pattern, text, lossy=True)]
