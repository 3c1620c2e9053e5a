"""What became of the questions to a language model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from framecmp.pairing.pair import STATUSES, Outcome


class AnswerCounts:
    """It is false if the system is no file of answers."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def __bool__(self) -> bool:
        return bool(self._counts)

    def add(self, outcomes: Iterable[Outcome]) -> None:
        self._counts.update(each.status for each in outcomes)

    def merge(self, other: AnswerCounts) -> None:
        self._counts.update(other._counts)

    def to_dict(self) -> dict[str, Any]:
        return {"asked": self._counts.total(), **{status: self._counts[status] for status in STATUSES}}

    def lines(self) -> Iterator[str]:
        if self:
            yield "Questions: " + ", ".join(f"{count} {name}" for name, count in self.to_dict().items())
