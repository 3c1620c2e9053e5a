"""What became of the questions to a language model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from framecmp.pairing.outcome import FORM_NAMES, FORMS, REASON_NAMES, REASONS, REMEDIES, SEVERAL, STATUSES, Outcome


class AnswerCounts:
    """Counts the questions by status, and the replies by how they were read. It is false if nothing was asked."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()  # By status, by form and by reason.

    def __bool__(self) -> bool:
        return bool(self._counts)

    def add(self, outcomes: Iterable[Outcome]) -> None:
        for outcome in outcomes:
            self._counts[outcome.status] += 1
            if outcome.reading:
                self._counts[outcome.reading.how] += 1
                self._counts[SEVERAL] += outcome.reading.had_several

    def merge(self, other: AnswerCounts) -> None:
        self._counts.update(other._counts)

    def to_dict(self) -> dict[str, Any]:
        return {
            **self._questions(),
            "read_as": self._of(FORMS),
            "unreadable_because": self._of(REASONS),
            SEVERAL: self._counts[SEVERAL],
        }

    def lines(self) -> Iterator[str]:
        if self:
            yield "Questions: " + ", ".join(f"{count} {name}" for name, count in self._questions().items())
        if forms := [f"{count} as {FORM_NAMES[form]}" for form, count in self._of(FORMS).items() if count]:
            several = self._counts[SEVERAL]
            chosen = f"; {several} held several answers, of which one was chosen" if several else ""
            yield f"Replies read: {', '.join(forms)}{chosen}"
        for reason, count in self._of(REASONS).items():
            if count:
                yield f"Unreadable, {REASON_NAMES[reason]}: {count}; {REMEDIES[reason]}"

    def _questions(self) -> dict[str, int]:
        counts = self._of(STATUSES)
        return {"asked": sum(counts.values()), **counts}

    def _of(self, names: Iterable[str]) -> dict[str, int]:
        return {name: self._counts[name] for name in names}
