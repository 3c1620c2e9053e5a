"""Views for a language model's answers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from framecmp.counts import Counts
from framecmp.errors import InputError
from framecmp.model import SpanSentence
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.view import View

_COUNTS = ("asked", "read", "unreadable", "missing")


class AnswerCounts(View):
    """How many questions were asked, and what became of their answers."""

    merge_key = "answers"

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


class RepliesBesideGold(View):
    """Stops a run whose system is only the gold with a reply added to each record.

    Such records look like a parser's output that keeps its replies, but their frames are no prediction.
    """

    supports_batches = True

    def __init__(self) -> None:
        self._first: tuple[str, int] | None = None  # The first record with a reply.
        self._has_own_frames = self._has_roles = self._has_own_roles = False

    def observe(self, scored: ScoredSentence) -> None:
        gold, system = scored.pair.gold, scored.pair.system
        if not (isinstance(system, SpanSentence) and system.has_reply and isinstance(gold, SpanSentence)):
            return
        self._first = self._first or (system.file, system.line)
        golds, systems = (
            {(each.frame, *each.target): set(each.labels) for each in side.annotations} for side in (gold, system)
        )
        self._has_own_frames |= not systems.keys() <= golds.keys()
        self._has_roles |= any(systems.values())
        self._has_own_roles |= any(roles != golds.get(frame) for frame, roles in systems.items())

    def merge(self, other: RepliesBesideGold) -> None:
        self._first = self._first or other._first
        self._has_own_frames |= other._has_own_frames
        self._has_roles |= other._has_roles
        self._has_own_roles |= other._has_own_roles

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        if self._first and not self._has_own_frames and not (self._has_roles and self._has_own_roles):
            problem = (
                'these records hold a "response", and their frames only repeat the gold. To score the responses, pass '
                "--ask roles, --ask frames or --ask all. If the frames are your predictions, "
                "pass --system-fields response="
            )
            raise InputError(*self._first, problem)
        return iter(())
