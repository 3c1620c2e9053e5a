"""A sentence's matches in reading order, with their words."""

from __future__ import annotations

import json
from array import array
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from framecmp.analysis.errors.details_json import numbered_json, unnumbered_json
from framecmp.analysis.errors.item_text import SECTION
from framecmp.analysis.errors.mistakes import ReportEntry, gold_frames, report_entries
from framecmp.analysis.errors.replies import unreadable_replies
from framecmp.analysis.errors.spooled_texts import SpooledTexts
from framecmp.counts import Counts
from framecmp.items.item import FE, FRAME
from framecmp.items.surface import Surface
from framecmp.lexicon.lexicon import Lexicon
from framecmp.pairing.sentence_groups import SentenceGroups
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.view import View

E = TypeVar("E", Match, ReportEntry)


def counts_of(matches: Iterable[Match]) -> Counts:
    matched = gold = system = 0.0
    for match in matches:
        matched += match.credit
        gold += match.gold_weight
        system += match.system_weight
    return Counts(matched, gold, system)


def grouped(entries: list[E], surface: Surface) -> list[list[E]]:
    """Group each frame with its FEs, in the order of their targets. Each support and entity follows on its own."""
    frames = gold_frames(entries)
    groups: dict[object, list[E]] = {}
    for entry in entries:
        item = entry.item
        key = item.frame, item.target
        frame = key if entry.gold else frames.get(key, key)
        groups.setdefault(frame if item.kind in (FRAME, FE) else item, []).append(entry)

    def within(entry: E) -> tuple[Any, ...]:
        item = entry.item
        return item.kind != FRAME, item.name, entry.gold is None, surface.order(item.filler)

    def among(group: list[E]) -> tuple[Any, ...]:
        item = group[0].item
        order = surface.order(item.target)
        return SECTION[item.kind], order, group[0].gold is None, item.frame, surface.order(item.filler)

    return sorted((sorted(group, key=within) if len(group) > 1 else group for group in groups.values()), key=among)


def sentence_label(position: int | None) -> str:
    """Name a sentence by its position in the gold, counted from 1."""
    return "Sentence only in the system" if position is None else f"Sentence {position + 1}"


class SentenceView(View):
    """Draws each sentence as soon as it is scored, and keeps only the text. Workers can then do the drawing."""

    merge_key = "verbose"
    supports_batches = True

    def __init__(self, errors_only: bool, lexicon: Lexicon | None) -> None:
        self.errors_only = errors_only
        self.texts = SpooledTexts()
        self._lexicon = lexicon if lexicon and lexicon.has_relations else None

    def __getstate__(self) -> dict[str, object]:
        """Leave out the lexicon. A copy is only merged and reported, and needs none for that."""
        return {**vars(self), "_lexicon": None}

    def draw(self, scored: ScoredSentence) -> str:
        raise NotImplementedError

    def observe(self, scored: ScoredSentence) -> None:
        if not self.errors_only or unreadable_replies(scored) or any(map(self.shows, scored.matches)):
            self.texts.append(self.draw(scored))

    def merge(self, other: Any) -> None:
        self.texts.extend(other.texts)

    def report_entries(self, scored: ScoredSentence) -> list[ReportEntry]:
        return report_entries(scored, self._lexicon.relations if self._lexicon else None)

    def shows(self, match: Match) -> bool:
        return match.counts and not (self.errors_only and match.status == "matched")


class Details(SentenceView):
    """Adds each sentence with its items to a result's JSON."""

    def __init__(self, errors_only: bool, lexicon: Lexicon | None) -> None:
        super().__init__(errors_only, lexicon)
        self._numbers = array("q")  # One for each text. A sentence that only the system has gets 0.

    def draw(self, scored: ScoredSentence) -> str:
        self._numbers.append(0 if scored.pair.position is None else scored.pair.position + 1)
        matches = [match for group in grouped(scored.matches, scored.surface) for match in group]
        return unnumbered_json(
            scored, counts_of(matches), list(filter(self.shows, matches)), self.report_entries(scored)
        )

    def merge(self, other: Details) -> None:
        super().merge(other)
        self._numbers += other._numbers

    def renumber(self, before: int) -> None:
        self._numbers = array("q", [number and number + before for number in self._numbers])

    def encoded(self) -> Iterator[str]:
        """Yield each sentence's JSON, indented for its place in the result's."""
        return map(numbered_json, self._numbers, self.texts)

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        into["details"] = list(map(json.loads, self.encoded()))
