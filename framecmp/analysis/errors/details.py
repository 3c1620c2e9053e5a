"""A sentence's matches in reading order, with their words."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from framecmp.analysis.errors.item_text import SECTION, item_text
from framecmp.analysis.errors.mistakes import ReportEntry, diverging_steps, gold_frames, joined
from framecmp.counts import Counts
from framecmp.items.item import FE, FRAME
from framecmp.items.surface import Surface
from framecmp.lexicon.lexicon import Lexicon
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.result import View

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
        return entry.item.kind != FRAME, entry.item.name, entry.gold is None, surface.order(entry.item.filler)

    def among(group: list[E]) -> tuple[Any, ...]:
        item = group[0].item
        order = surface.order(item.target)
        return SECTION[item.kind], order, group[0].gold is None, item.frame, surface.order(item.filler)

    return sorted((sorted(group, key=within) for group in groups.values()), key=among)


def sentence_label(position: int | None) -> str:
    """Name a sentence by its position in the gold, counted from 1."""
    return "Sentence only in the system" if position is None else f"Sentence {position + 1}"


class Details(View):
    """Keeps every scored sentence, for the reports that show them."""

    setup = "verbose"

    def __init__(self, errors_only: bool = False, lexicon: Lexicon | None = None) -> None:
        self._lexicon = lexicon if lexicon and lexicon.has_relations else None
        self.sentences: list[ScoredSentence] = []
        self.errors_only = errors_only

    def __deepcopy__(self, _: object) -> Details:
        twin = Details(self.errors_only, self._lexicon)
        twin.sentences = list(self.sentences)
        return twin

    def observe(self, scored: ScoredSentence) -> None:
        self.sentences.append(scored)

    def merge(self, other: Details) -> None:
        self.sentences += other.sentences

    def renumber(self, before: int) -> None:
        self.sentences = [
            scored._replace(pair=scored.pair._replace(position=scored.pair.position + before))
            if scored.pair.position is not None
            else scored
            for scored in self.sentences
        ]

    def joined(self, scored: ScoredSentence) -> list[ReportEntry]:
        return joined(scored, self._lexicon.relations if self._lexicon else None)

    def shows(self, match: Match) -> bool:
        return match.counts and not (self.errors_only and match.status == "matched")

    def shown(self) -> list[ScoredSentence]:
        return [scored for scored in self.sentences if not self.errors_only or any(map(self.shows, scored.matches))]

    def describe(self, into: dict[str, Any]) -> None:
        into["details"] = [self._describe_sentence(scored) for scored in self.shown()]

    def _describe_sentence(self, scored: ScoredSentence) -> dict[str, Any]:
        sentence, position = scored.pair.sentence, scored.pair.position
        matches = [match for group in grouped(scored.matches, scored.surface) for match in group]
        shown = [match for match in matches if self.shows(match)]
        items = {id(match): _describe_match(match, scored.surface) for match in shown}
        index = {key: at for at, key in enumerate(items)}
        for entry in self.joined(scored):
            steps = diverging_steps(entry, scored)
            for match, cause, other in zip(entry.matches, entry.causes, reversed(entry.matches), strict=True):
                items.get(id(match), {}).update(
                    cause=cause,
                    partner=None if other is match else index.get(id(other)),
                    parting=steps and {"gold": steps[0].to_dict(), "system": steps[1].to_dict()},
                )
        return {
            "number": None if position is None else position + 1,
            "id": sentence.id,
            "file": sentence.file,
            "line": sentence.line,
            "text": scored.surface.text,
            "total": counts_of(matches).to_dict(),
            "items": list(items.values()),
        }


def _describe_match(match: Match, surface: Surface) -> dict[str, Any]:
    return {
        "status": match.status,
        "kind": match.kind,
        "gold": match.gold and item_text(match.gold, surface).to_dict(),
        "system": match.system and item_text(match.system, surface).to_dict(),
        "points": {"matched": match.credit, "gold": match.gold_weight, "system": match.system_weight},
        "path": list(match.route.path) if match.route else None,
    }
