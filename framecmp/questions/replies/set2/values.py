"""The last part of rule 5: from the values that a reply gives for roles to their pieces, in whatever form it has."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from framecmp.pairing.outcome import Roles
from framecmp.questions.replies.reading import NO_NAME

Named = Iterable[tuple[str, Any]]  # Each role as it was written, with the value that was given for it.

_NOTHING = {
    # With re.ASCII, the word is also found in a script that has no spaces.
    **{word: re.compile(rf"\b{word}\b", re.IGNORECASE | re.ASCII) for word in ("none", "null", "n/a")},
    "[]": re.compile(r"\[\s*\]"),
    "{}": re.compile(r"\{\s*\}"),
}


def roles_of(named: Named, sentence: str) -> Roles:
    return [(name.strip() or NO_NAME, piece) for name, given in named for piece in pieces_of(given, sentence)]


def pieces_of(value: Any, sentence: str) -> list[str | None]:
    """Return the texts of a value, with None for each that is no text. Numbers were kept as text when parsed."""
    return [each.strip() if isinstance(each, str) else None for each in present(value, sentence)]


def present(value: Any, sentence: str) -> list[Any]:
    """Return the entries of a list, or else the one value, leaving out what is absent."""
    return [each for each in (value if type(value) is list else [value]) if not _is_absent(each, sentence)]


def _is_absent(value: Any, sentence: str) -> bool:
    if not isinstance(value, str):
        return not value
    word = value.strip().lower()
    return not _NOTHING[word].search(sentence) if word in _NOTHING else not word
