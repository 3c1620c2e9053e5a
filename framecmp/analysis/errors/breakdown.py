"""Scores by frame, by FE or by document."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from framecmp.counts import Counts
from framecmp.graph.written import ENTITY_PREFIX
from framecmp.items.item import ENTITY, FE, SUPPORT, Item
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.view import View


def _frame(item: Item, _: ScoredSentence) -> str:
    if item.kind == SUPPORT:
        return "(supports)"
    return ENTITY_PREFIX + item.frame if item.kind == ENTITY else item.frame


GROUP_OF: dict[str, Callable[[Item, ScoredSentence], str | None]] = {
    "frame": _frame,
    "fe": lambda item, _: f"{item.frame}.{item.name}" if item.kind == FE else None,
    "document": lambda _, scored: scored.pair.sentence.document,
}


def loss(counts: Counts) -> float:
    """Return the points that the gold lost plus those that the system lost."""
    return counts.gold + counts.system - 2 * counts.matched


_Sums = tuple[
    float, float, float
]  # Matched, gold and system. Tuples are much quicker to make and pickle than `Counts`.


class Breakdown(View):
    """The scores of each group. A pair with partial credit counts under its gold name, so that no ratio passes 1."""

    supports_batches = sums_points = True

    def __init__(self, by: str) -> None:
        self.by = self.merge_key = by
        self._groups: dict[str, _Sums] = {}

    def observe(self, scored: ScoredSentence) -> None:
        for match in scored.matches:
            name = GROUP_OF[self.by](match.item, scored)
            if match.counts and name is not None:
                self._add(name, match.credit, match.gold_weight, match.system_weight)

    def _add(self, name: str, matched: float, gold: float, system: float) -> None:
        sums = self._groups.get(name, (0.0, 0.0, 0.0))
        self._groups[name] = sums[0] + matched, sums[1] + gold, sums[2] + system

    def merge(self, other: Breakdown) -> None:
        for name, sums in other._groups.items():
            self._add(name, *sums)

    def rows(self) -> list[tuple[str, Counts]]:
        rows = ((name, Counts(*sums)) for name, sums in self._groups.items())
        return sorted(rows, key=lambda row: (-round(loss(row[1]), 9), row[0]))

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        into[f"by_{self.by}"] = {name: {**counts.to_dict(), "lost": loss(counts)} for name, counts in self.rows()}
