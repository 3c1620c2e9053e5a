"""How the two rule sets of lexical substitution read gold entries and guesses."""

from __future__ import annotations

import re
import string
import unicodedata
from collections import Counter
from typing import NamedTuple


class Substitutes(NamedTuple):
    frequencies: Counter[str]
    mode: str | None


Entries = list[tuple[str, int]]


class SpecRules:
    @staticmethod
    def substitutes(entries: Entries) -> Substitutes | None:
        """None if the item does not count."""
        frequencies: Counter[str] = Counter()
        for word, count in entries:
            if count and word.strip() != "pn":
                frequencies[_normal(word)] += count
        if not frequencies:
            return None
        (best, count), *rest = frequencies.most_common(2)
        return Substitutes(frequencies, None if rest and rest[0][1] == count else best)

    @staticmethod
    def guesses(entries: list[str]) -> list[str]:
        return list(dict.fromkeys(filter(None, map(_normal, entries))))


def _normal(word: str) -> str:
    return unicodedata.normalize("NFC", word.strip())


class LegacyRules:
    """The arithmetic of SemEval-2007's score.pl."""

    @staticmethod
    def substitutes(entries: Entries) -> Substitutes | None:
        entries = [(word, count) for word, count in entries if "pn" not in word]
        if len(entries) < 2 and not (entries and entries[0][1] > 1):
            return None
        kept = [(tail.replace("'", "", 1), count) for word, count in entries if len(tail := _ascii_tail(word)) > 1]
        frequencies: Counter[str] = Counter()
        for word, count in kept:
            frequencies[word.replace("-", " ")] += count
        has_mode = kept and all(count != kept[0][1] for _, count in kept[1:])
        return Substitutes(frequencies, kept[0][0] if has_mode else None)

    @staticmethod
    def guesses(entries: list[str]) -> list[str]:
        return [re.sub("^non[- ]", "non", guess).replace("-", " ").replace("'", "", 1) for guess in entries]


def _ascii_tail(word: str) -> str:
    before = word.rstrip(string.ascii_letters + string.digits + "_'- ")
    return word[len(before) :].lstrip("'- ")
