"""The base class of everything that a run gathers besides its totals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from framecmp.counts import Counts
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import ScoredSentence

V = TypeVar("V", bound="View")


class View:
    """Something more that is drawn from the matches, such as a breakdown."""

    merge_key: object = None

    def observe(self, scored: ScoredSentence) -> object:
        raise NotImplementedError

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        """Add its keys to the result's JSON. `sentences` has the sentence of each pair that it observed."""

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterable[str]:
        """Return its warnings, given the run's totals. Raise `InputError` if the whole run proves to be invalid."""
        return ()


def observed(view: V, scored: Iterable[ScoredSentence]) -> V:
    for sentence in scored:
        view.observe(sentence)
    return view
