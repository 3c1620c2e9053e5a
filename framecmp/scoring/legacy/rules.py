"""The legacy rule set."""

from __future__ import annotations

from collections.abc import Iterator

from framecmp.formats.corpus import Corpus
from framecmp.formats.registry import AnySentence
from framecmp.graph.sentence import SemanticSentence
from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import Notices
from framecmp.scoring.items import ENTITY, FE, FRAME, SUPPORT, Pair, Reduce, Skipped
from framecmp.scoring.legacy.spans import reduce_spans
from framecmp.scoring.matching import Match, Route, SecondChance
from framecmp.scoring.settings import Settings


class LegacyRules:
    def __init__(self, settings: Settings, notices: Notices) -> None:
        self._settings = settings
        self._notices = notices

    def counted_kinds(self) -> set[str]:
        if self._settings.only == "frames":
            return {FRAME}
        kinds = {FE, SUPPORT} if self._settings.only else {FRAME, FE, SUPPORT}
        return kinds if self._settings.no_entities else kinds | {ENTITY}

    def pair_corpora(self, gold: Corpus, system: Corpus) -> Iterator[Pair | Skipped]:
        systems = iter(system)
        for position, own in enumerate(gold):
            other = next(systems, None)
            if other is None:
                yield Skipped(self._skip(own, "not in the system"))
            else:
                yield from self.pair_two(position, own, other)
        for other in systems:
            self._notices.count("system sentences past the gold's end, which the legacy rules ignore", other.place)

    def pair_two(self, position: int, gold: AnySentence, system: AnySentence) -> Iterator[Pair | Skipped]:
        if isinstance(gold, SemanticSentence) and isinstance(system, SemanticSentence):
            same = gold.words == system.words
        else:
            same = gold.text == system.text
        yield Pair(position, gold, system) if same else Skipped(self._skip(system, "words differ"))

    def reducer(self, semantic: bool) -> Reduce:
        if not semantic:
            return reduce_spans
        from framecmp.scoring.legacy.graphs import reduce_graphs

        return lambda pair: reduce_graphs(pair, self._notices)

    def second_chances(self, lexicon: Lexicon | None) -> list[SecondChance]:
        if lexicon is None or not self._settings.partial:
            return [_weapons]
        from framecmp.scoring.partial import PartialCredit

        return [PartialCredit(lexicon.relations, pair_weight=lambda _, system: system), _weapons]

    def reason_to_skip(self, pair: Pair, matches: list[Match]) -> str | None:
        if any(match.gold_weight for match in matches):
            return None
        return self._skip(pair.sentence, "gold weighs 0")

    def _skip(self, sentence: AnySentence, reason: str) -> str:
        self._notices.count(f"sentences that the legacy rules skip ({reason})", sentence.place)
        return reason


def _weapons(matches: list[Match]) -> list[Match]:
    """A gold Weapon frame earns the weight of a system's WEA entity, where the system has no frame."""
    entities = {m.system.target: m for m in matches if m.system and m.kind == ENTITY and m.system.frame == "WEA"}
    if not entities:
        return matches
    framed = {match.system.target for match in matches if match.system and match.kind == FRAME}
    kept = dict.fromkeys(matches)
    for match in matches:
        frame = match.item
        if match.kind != FRAME or frame.frame != "Weapon" or frame.target in framed:
            continue
        entity = entities.get(frame.target)
        if entity is None or not entity.system_weight:
            continue
        # An entity that has matched the gold's as well earns twice, but is in the system's total once.
        unspent = 0.0 if entity.gold else entity.system_weight
        if unspent:
            del kept[entity]
        del kept[match]
        route = Route(("Weapon", "NE:WEA"), entity.system_weight)
        kept[Match(FRAME, frame, entity.system, entity.system_weight, match.gold_weight, unspent, route)] = None
    return list(kept)
