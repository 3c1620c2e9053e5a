"""How many questions were asked, and what became of their answers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.result import View

_COUNTS = ("asked", "read", "unreadable", "missing")


class AnswerCounts(View):
    setup = "answers"

    def __init__(self, counts: Counter[str]) -> None:
        """Pairing fills in `counts`, since a view never sees the sentences that are skipped."""
        self._counts = counts

    def observe(self, scored: ScoredSentence) -> None:
        pass

    def merge(self, other: AnswerCounts) -> None:
        self._counts.update(other._counts)

    def describe(self, into: dict[str, Any]) -> None:
        into["answers"] = {name: self._counts[name] for name in _COUNTS}

    def summary_lines(self) -> Iterator[str]:
        yield "Questions: " + ", ".join(f"{self._counts[name]} {name}" for name in _COUNTS)
