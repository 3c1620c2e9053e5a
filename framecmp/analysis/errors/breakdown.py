"""The scores of each group of items, for `--by`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import fsum
from typing import Any

from framecmp.analysis.errors.annotation_lookup import AnnotationLookup
from framecmp.analysis.errors.groupings import GROUPINGS, NO_GROUP, Frequencies
from framecmp.counts import Counts
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.view import View

# Matched, gold and system. Tuples are much quicker to make and pickle than `Counts`.
_Sums = tuple[float, float, float]


def loss(counts: Counts) -> float:
    """Return the points that the gold lost plus those that the system lost."""
    return counts.gold + counts.system - 2 * counts.matched


class Breakdown(View):
    """The scores of each group. A pair with partial credit counts in its gold's group, so that no ratio passes 1."""

    supports_batches = sums_points = True

    def __init__(self, by: str, training: Frequencies | None = None) -> None:
        self.by = by
        self._training = training if training and GROUPINGS[by].needs_training else Frequencies()
        self.merge_key = by, self._training.fingerprint
        self._groups: dict[str, _Sums] = {}

    def __getstate__(self) -> dict[str, object]:
        """Leave out the frequencies. A copy is only merged and reported, and needs none for that."""
        return {**vars(self), "_training": None}

    @property
    def title(self) -> str:
        return GROUPINGS[self.by].title

    def observe(self, scored: ScoredSentence) -> None:
        group_of, sentence = GROUPINGS[self.by].group_of, AnnotationLookup(scored)
        for match in scored.matches:
            if match.counts and (name := group_of(match.item, sentence, self._training)) is not None:
                self._add(name or NO_GROUP, match.credit, match.gold_weight, match.system_weight)

    def _add(self, name: str, matched: float, gold: float, system: float) -> None:
        sums = self._groups.get(name, (0.0, 0.0, 0.0))
        self._groups[name] = sums[0] + matched, sums[1] + gold, sums[2] + system

    def merge(self, other: Breakdown) -> None:
        for name, sums in other._groups.items():
            self._add(name, *sums)

    def rows(self) -> list[tuple[str, Counts]]:
        """Return the groups in the grouping's own order, or else with the largest loss first. NO_GROUP is last."""
        rank = {name: at for at, name in enumerate(GROUPINGS[self.by].order)}

        def order(row: tuple[str, Counts]) -> tuple[bool, float, str]:
            name, counts = row
            return name == NO_GROUP, rank.get(name, -round(loss(counts), 9)), name

        return sorted(((name, Counts(*sums)) for name, sums in self._groups.items()), key=order)

    def macro_f1(self) -> float | None:
        """Return the mean F1 of the groups that have gold items, or None if there is no such group."""
        scores = [counts.f1 for name, counts in self.rows() if counts.gold and name != NO_GROUP]
        return fsum(scores) / len(scores) if scores else None

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        key = self.by.replace("-", "_")
        into[f"by_{key}"] = {name: {**counts.to_dict(), "lost": loss(counts)} for name, counts in self.rows()}
        into.setdefault("macro_f1", {})[key] = self.macro_f1()

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        if self._groups.keys() == {NO_GROUP} and (why := GROUPINGS[self.by].why_no_groups):
            yield f"--by {self.by} puts everything in {NO_GROUP}: {why}"
