"""A sentence's matches in reading order, with their words."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from framecmp.counts import Counts
from framecmp.items.item import ENTITY, FE, FRAME, SUPPORT, Item
from framecmp.items.surface import Extent, Surface
from framecmp.scoring.matching import Match, ScoredSentence
from framecmp.scoring.result import View

SECTION = {FRAME: 0, FE: 0, SUPPORT: 1, ENTITY: 2}  # The order in which reports list the kinds.


def counts_of(matches: Iterable[Match]) -> Counts:
    matched = gold = system = 0.0
    for match in matches:
        matched += match.credit
        gold += match.gold_weight
        system += match.system_weight
    return Counts(matched, gold, system)


def grouped(matches: list[Match], surface: Surface) -> list[list[Match]]:
    """Each frame with its FEs after it, by target; then supports and entities, one to a group."""
    gold_name = {
        (match.system.frame, match.system.target): match.gold.frame
        for match in matches
        if match.kind == FRAME and match.gold and match.system
    }
    groups: dict[object, list[Match]] = {}
    for match in matches:
        item = match.item
        frame = item.frame if match.gold else gold_name.get((item.frame, item.target), item.frame)
        groups.setdefault((frame, item.target) if item.kind in (FRAME, FE) else item, []).append(match)

    def within(match: Match) -> tuple[Any, ...]:
        return match.kind != FRAME, match.item.name, match.gold is None, surface.order(match.item.filler)

    def among(group: list[Match]) -> tuple[Any, ...]:
        item = group[0].item
        order = surface.order(item.target)
        return SECTION[item.kind], order, group[0].gold is None, item.frame, surface.order(item.filler)

    return sorted((sorted(group, key=within) for group in groups.values()), key=among)


def describe_item(item: Item, surface: Surface) -> dict[str, Any]:
    def extent(covered: Extent) -> dict[str, Any]:
        return {"words": surface.words(covered), "ranges": [list(part) for part in surface.ranges(covered)]}

    return {
        "frame": item.frame if item.kind in (FRAME, FE) else None,
        "name": item.name if item.kind == FE else item.frame,
        "target": extent(item.target),
        "filler": extent(item.filler) if item.kind in (FE, SUPPORT) else None,
    }


def sentence_label(scored: ScoredSentence) -> str:
    """Numbered from 1 by its place in the gold."""
    position = scored.pair.position
    return "Sentence only in the system" if position is None else f"Sentence {position + 1}"


class Details(View):
    """Keeps every scored sentence, for the reports that show them."""

    setup = "verbose"

    def __init__(self, errors_only: bool = False) -> None:
        self.sentences: list[ScoredSentence] = []
        self.errors_only = errors_only

    def __deepcopy__(self, _: object) -> Details:
        twin = Details(self.errors_only)
        twin.sentences = list(self.sentences)
        return twin

    def observe(self, scored: ScoredSentence) -> None:
        self.sentences.append(scored)

    def merge(self, other: Details) -> None:
        self.sentences += other.sentences

    def shows(self, match: Match) -> bool:
        return match.counts and not (self.errors_only and match.status == "matched")

    def shown(self) -> list[ScoredSentence]:
        return [scored for scored in self.sentences if not self.errors_only or any(map(self.shows, scored.matches))]

    def describe(self, into: dict[str, Any]) -> None:
        into["details"] = [self._describe_sentence(scored) for scored in self.shown()]

    def _describe_sentence(self, scored: ScoredSentence) -> dict[str, Any]:
        sentence, position = scored.pair.sentence, scored.pair.position
        matches = [match for group in grouped(scored.matches, scored.surface) for match in group]
        return {
            "number": None if position is None else position + 1,
            "id": sentence.id,
            "file": sentence.file,
            "line": sentence.line,
            "text": scored.surface.text,
            "total": counts_of(matches).to_dict(),
            "items": [_describe_match(match, scored.surface) for match in matches if self.shows(match)],
        }


def _describe_match(match: Match, surface: Surface) -> dict[str, Any]:
    return {
        "status": match.status,
        "kind": match.kind,
        "gold": match.gold and describe_item(match.gold, surface),
        "system": match.system and describe_item(match.system, surface),
        "points": {"matched": match.credit, "gold": match.gold_weight, "system": match.system_weight},
        "path": list(match.route.path) if match.route else None,
    }
