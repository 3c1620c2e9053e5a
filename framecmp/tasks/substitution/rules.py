"""How the two rule sets of lexical substitution read gold entries and guesses."""

from __future__ import annotations

import re
import string
import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from framecmp.files.source import Source
from framecmp.notices import quote
from framecmp.tasks.substitution.files import Line

_ENTRY = re.compile(r"(.*)\s([0-9]{1,9})(\W*)")  # Substitute, count, stray marks.
_LEGACY_ENTRY = re.compile(r"(.*) ([0-9]{1,9})[^0-9]*")
_LEGACY_CHARACTERS = string.ascii_letters + string.digits + "_'- "


class Substitutes(NamedTuple):
    frequencies: Counter[str]  # How many annotators gave each substitute.
    mode: str | None  # The most frequent one, unless there is a tie.


class SpecRules:
    """The rules as the task describes them."""

    @staticmethod
    def substitutes(line: Line, source: Source) -> Substitutes | None:
        """Read a gold line's substitutes. Return None if it has none, so that the item does not count."""
        frequencies: Counter[str] = Counter()
        for word, count in _counted(line, source):
            if count and word.strip() != "pn":
                frequencies[_normal(word)] += count
        if not frequencies:
            return None
        (best, count), *rest = frequencies.most_common(2)
        return Substitutes(frequencies, None if rest and rest[0][1] == count else best)

    @staticmethod
    def guesses(entries: list[str]) -> list[str]:
        return list(dict.fromkeys(filter(None, map(_normal, entries))))


def _counted(line: Line, source: Source) -> Iterator[tuple[str, int]]:
    for at, entry in enumerate(line.entries):
        if not entry.strip():
            continue
        found = _ENTRY.fullmatch(entry.rstrip())
        # Splitting at semicolons leaves nothing of the substitute ";".
        word = found and (found[1].strip() or (";" if at and not line.entries[at - 1].strip() else ""))
        if not found or not word:
            problem = f"expected a substitute and its count, found {quote(entry)}"
            raise source.error(line.number, f"{problem}; mend it, or pass over such entries with --rules legacy")
        if found[3]:
            source.count(line.number, "marks after a count, which are ignored")
        yield word, int(found[2])


def _normal(word: str) -> str:
    return unicodedata.normalize("NFC", word.strip())


class LegacyRules:
    """The arithmetic of SemEval-2007's score.pl."""

    @staticmethod
    def substitutes(line: Line, source: Source) -> Substitutes | None:
        entries = [entry for entry in line.entries if "pn" not in entry]
        while entries and not entries[-1].strip():
            entries.pop()
        counted = [(found[1], int(found[2])) for entry in entries if (found := _LEGACY_ENTRY.fullmatch(entry))]
        if len(entries) < 2 and not any(
            count > 1 and word.endswith(tuple(_LEGACY_CHARACTERS)) for word, count in counted
        ):
            return None
        kept = [(tail.replace("'", "", 1), count) for word, count in counted if len(tail := _ascii_tail(word)) > 1]
        if len(kept) < sum(bool(entry.strip()) for entry in entries):
            source.count(line.number, "gold items with an entry that the legacy rules pass over")
        frequencies: Counter[str] = Counter()
        for word, count in dict(kept).items():
            frequencies[word.replace("-", " ")] += count
        has_mode = kept and all(count != kept[0][1] for _, count in kept[1:])
        return Substitutes(frequencies, kept[0][0] if has_mode else None)

    @staticmethod
    def guesses(entries: list[str]) -> list[str]:
        return [re.sub("^non[- ]", "non", guess).replace("-", " ").replace("'", "", 1) for guess in entries]


def _ascii_tail(word: str) -> str:
    """Return what score.pl keeps of a substitute: the part after the last character that its pattern does not know."""
    before = word.rstrip(_LEGACY_CHARACTERS)
    return word[len(before) :].lstrip("'- ")
