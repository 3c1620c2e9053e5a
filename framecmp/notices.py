"""Warnings, gathered during a run and handed over with its result."""

from __future__ import annotations

import re
import shlex
import sys
from collections import Counter
from collections.abc import Iterable


class Notices:
    """Keeps each kind of warning once, so that a large corpus cannot flood the reader."""

    def __init__(self) -> None:
        self._first_places: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def add(self, text: str) -> None:
        self._first_places.setdefault(text, "")

    def count(self, what: str, place: str) -> None:
        """Count one more of `what`, a plural noun phrase. A second line of `what` is advice, shown after the count."""
        self._first_places.setdefault(what, place)
        self._counts[what] += 1

    def merge(self, other: Notices) -> None:
        for what, place in other._first_places.items():
            self._first_places.setdefault(what, place)
        self._counts.update(other._counts)

    def lines(self) -> list[str]:
        """Return the warnings. Counted ones come last, and are sorted."""
        counted = []
        for what, count in sorted(self._counts.items()):
            subject, _, advice = what.partition("\n")
            counted.append(f"{subject}: {count} (first: {self._first_places[what]})" + (advice and f". {advice}"))
        return [what for what in self._first_places if what not in self._counts] + counted


def shorten(text: str, width: int = 70) -> str:
    """Cut input text down to a size that suits a message."""
    return text if len(text) <= width else text[: width - 3] + "..."


def quote(text: str) -> str:
    return f'"{shorten(text)}"'


def quote_all(texts: Iterable[str], width: int = 70) -> str:
    return shorten(", ".join(map(quote, texts)), width)


def shell_command(*words: str) -> str:
    """Join a command, or a flag and its value, for the user to paste into this platform's shell."""

    return " ".join(map(_quoted_for_cmd if sys.platform == "win32" else shlex.quote, words))


def _quoted_for_cmd(word: str) -> str:
    """cmd knows only double quotes. Inside them, a quote mark is doubled, and so are the backslashes before one."""
    if re.fullmatch(r"[\w+:./\\-]+", word):
        return word
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'


def plural(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def scored_and_skipped(scored: int, skipped: int) -> str:
    return f"{plural(scored, 'sentence')} scored, {skipped} skipped"
