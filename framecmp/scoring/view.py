"""The base class of everything that a run gathers besides its totals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from framecmp.counts import Counts
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import ScoredSentence


class View:
    """Something more that is drawn from the matches, such as a breakdown."""

    merge_key: object = None  # Two views merge only if this is equal.
    supports_batches = False  # Merging views of batches gives the same as one pass.
    sums_points = False  # It adds up points, whose last digits depend on the order if there is partial credit.

    def observe(self, scored: ScoredSentence) -> object:
        raise NotImplementedError

    def merge(self, other: Any) -> None:
        """Add the findings of another view, whose sentences follow this one's."""
        raise NotImplementedError

    def renumber(self, before: int) -> None:
        """Shift the numbers of its sentences, because this many others now come before them."""

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        """Add its keys to the result's JSON. `sentences` has the sentence of each pair that it observed."""

    def item_rows(self) -> Iterable[dict[str, Any]] | None:
        """Return a row for each item, if it keeps those."""
        return None

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterable[str]:
        """Return its warnings, given the run's totals. Raise `InputError` if the whole run proves to be invalid."""
        return ()
