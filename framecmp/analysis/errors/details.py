"""A sentence's matches in reading order, with their words."""

from __future__ import annotations

import json
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from framecmp.analysis.errors.annotation_lookup import frame_names
from framecmp.analysis.errors.breakdown import loss
from framecmp.analysis.errors.details_json import numbered_json, unnumbered_json, unreadable_replies
from framecmp.analysis.errors.item_text import SECTION
from framecmp.analysis.errors.mistakes import ReportEntry, gold_frames, report_entries
from framecmp.analysis.errors.spooled_texts import SpooledTexts
from framecmp.counts import Counts
from framecmp.items.item import FE, FRAME
from framecmp.items.surface import Surface
from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import quote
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


class Selection(NamedTuple):
    """Which sentences a report shows. They must meet all conditions."""

    errors_only: bool = False
    worst: int | None = None
    frame: str | None = None


class SentenceView(View):
    """Draws each sentence as soon as it is scored, and keeps only the text. Workers can then do the drawing."""

    supports_batches = True

    def __init__(self, selection: Selection, lexicon: Lexicon | None) -> None:
        self.errors_only, self._worst, self._frame = selection
        self.merge_key = "verbose", self._worst, self._frame
        self._texts = SpooledTexts()
        self._numbers = array("q")  # One for each text. A sentence that only the system has gets 0.
        self._ranked: list[tuple[float, int, str]] = []  # For --worst, in place of those two: loss, number and text.
        self._frames_seen: set[str] = set()
        self._lexicon = lexicon if lexicon and lexicon.has_relations else None

    def __getstate__(self) -> dict[str, object]:
        """Leave out the lexicon. A copy is only merged and reported, and needs none for that."""
        return {**vars(self), "_lexicon": None}

    def draw(self, scored: ScoredSentence) -> str:
        raise NotImplementedError

    def observe(self, scored: ScoredSentence) -> None:
        if self._frame is not None:
            frames = {*frame_names(scored.pair.gold), *frame_names(scored.pair.system)}
            self._frames_seen |= frames
            if self._frame not in frames:
                return
        if self.errors_only and not (unreadable_replies(scored) or any(map(self.shows, scored.matches))):
            return
        number = 0 if scored.pair.position is None else scored.pair.position + 1
        if self._worst is None:
            self._numbers.append(number)
            self._texts.append(self.draw(scored))
            return
        lost = round(loss(counts_of(scored.matches)), 9)
        place = bisect_right(self._ranked, _rank((lost, number, "")), key=_rank)
        if place < self._worst:
            self._ranked.insert(place, (lost, number, self.draw(scored)))
            del self._ranked[self._worst :]

    def merge(self, other: SentenceView) -> None:
        self._texts.extend(other._texts)
        self._numbers += other._numbers
        self._ranked = sorted(self._ranked + other._ranked, key=_rank)[: self._worst]
        self._frames_seen |= other._frames_seen

    def renumber(self, before: int) -> None:
        self._numbers = array("q", [number and number + before for number in self._numbers])
        self._ranked = [(lost, number and number + before, text) for lost, number, text in self._ranked]

    def numbered(self) -> Iterator[tuple[int, str]]:
        """Yield the number and the text of each sentence to show."""
        yield from zip(self._numbers, self._texts, strict=True)
        yield from (each[1:] for each in self._ranked)

    def warnings(self, by_kind: Mapping[str, Counts]) -> Iterator[str]:
        if self._frame is not None and self._frame not in self._frames_seen:
            from difflib import get_close_matches

            names = {name.lower(): name for name in sorted(self._frames_seen)}
            close = " or ".join(names[name] for name in get_close_matches(self._frame.lower(), names))
            advice = f"did you mean {close}?" if close else "--by frame lists the frames"
            yield f"no scored sentence has the frame {quote(self._frame)}, so --frame shows none; {advice}"

    def report_entries(self, scored: ScoredSentence) -> list[ReportEntry]:
        return report_entries(scored, self._lexicon.relations if self._lexicon else None)

    def shows(self, match: Match) -> bool:
        return match.counts and not (self.errors_only and match.status == "matched")


def _rank(sentence: tuple[float, int, str]) -> tuple[float, bool, int]:
    """The largest loss comes first. Ties are in the gold's order, and then come sentences that only the system has."""
    lost, number, _ = sentence
    return -lost, not number, number


class Details(SentenceView):
    """Adds each sentence with its items to a result's JSON."""

    def draw(self, scored: ScoredSentence) -> str:
        matches = [match for group in grouped(scored.matches, scored.surface) for match in group]
        return unnumbered_json(
            scored, counts_of(matches), list(filter(self.shows, matches)), self.report_entries(scored)
        )

    def encoded(self) -> Iterator[str]:
        """Yield each sentence's JSON, indented for its place in the result's."""
        return (numbered_json(*each) for each in self.numbered())

    def describe(self, into: dict[str, Any], sentences: SentenceGroups) -> None:
        into["details"] = list(map(json.loads, self.encoded()))
