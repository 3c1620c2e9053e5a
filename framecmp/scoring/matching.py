"""What each item is worth, and the one matcher. Every report and analysis is drawn from its output."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from framecmp.graph.heads import HeadWords
from framecmp.graph.sentence import SemanticSentence
from framecmp.items.reduced import Surface, unpacked
from framecmp.lexicon import Coreness
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, TARGET, Item, Items
from framecmp.pairing.pair import Pair

CORE_FE, NONCORE_FE = "core_fe", "noncore_fe"

WEIGHTS = {
    FRAME: 1.0,
    CORE_FE: 1.0,  # Its coreType is exactly Core.
    NONCORE_FE: 0.5,  # Peripheral, Extra-Thematic or Core-Unexpressed. Also an FE that the lexicon lacks.
    SUPPORT: 0.5,
    ENTITY: 0.5,  # In all: its FEs add nothing.
}
KINDS = tuple(WEIGHTS)  # The rows of a report.


@dataclass(frozen=True, slots=True)
class Weights:
    coreness: Coreness | None  # If None, every FE is core.
    counted: frozenset[str]  # Items of the other kinds weigh 0.
    unknown: str = NONCORE_FE  # The row of an FE that the lexicon lacks.

    @property
    def of_unknown(self) -> float:
        return WEIGHTS[self.unknown]

    def of(self, kind: str, frame: str = "", name: str = "") -> tuple[str, float]:
        """Return the row of the report that an item counts in, and its weight."""
        if kind == FE:
            is_core = self.coreness is None or self.coreness.get(frame, {}).get(name)
            row = CORE_FE if is_core else self.unknown if is_core is None else NONCORE_FE
        elif kind == FRAME and TARGET in self.counted:
            return TARGET, WEIGHTS[FRAME]
        else:
            row = kind
        return row, WEIGHTS[row] if kind in self.counted else 0.0


class Route(NamedTuple):
    """The frame relations by which two different names earn partial credit."""

    path: tuple[str, ...]  # From gold to system.
    factor: float


class Match(NamedTuple):
    """A gold item that was missed, a system item that is extra, or a pair of items with the credit that it earns."""

    kind: str
    gold: Item | None
    system: Item | None
    credit: float
    gold_weight: float
    system_weight: float
    route: Route | None = None

    @property
    def item(self) -> Item:
        item = self.gold or self.system
        assert item is not None
        return item

    @property
    def counts(self) -> bool:
        """False for an item that the options leave out. Such a frame is still matched, so that its FEs can be."""
        return bool(self.gold_weight or self.system_weight or self.credit)

    @property
    def status(self) -> str:
        if self.gold and self.system:
            return "partial" if self.route else "matched"
        return "missed" if self.gold else "extra"

    def joined(self, extra: Match, credit: float, route: Route | None = None) -> Match:
        """Pair this missed item with an extra one."""
        return Match(self.kind, self.gold, extra.system, credit, self.gold_weight, extra.system_weight, route)


_new_match: Callable[[tuple[object, ...]], Match] = partial(tuple.__new__, Match)  # Twice as fast as `Match(...)`.

# Takes the matches so far, and pairs some of the missed items with extra ones. Partial credit is one.
FallbackMatcher = Callable[[list[Match]], list[Match]]


@dataclass(eq=False, repr=False)
class ScoredSentence:
    pair: Pair
    surface: Surface
    gold_items: Items
    system_items: Items
    legacy_graphs: Sequence[HeadWords]
    weights: Weights
    fallback_matchers: Sequence[FallbackMatcher]

    @cached_property
    def matches(self) -> list[Match]:
        """Pair the items that are equal, and then let each fallback matcher pair some of the rest."""
        gold, system, weigh = self.gold_items, self.system_items, self.weights.of
        matches: list[Match] = []
        missed = False
        for item in gold:
            kind, weight = weigh(item.kind, item.frame, item.name)
            if item in system and not item.never_matches:
                matches.append(_new_match((kind, item, item, weight, weight, weight, None)))
            else:
                missed = True
                matches.append(_new_match((kind, item, None, 0.0, weight, 0.0, None)))
        for item in system:
            if item not in gold or item.never_matches:
                kind, weight = weigh(item.kind, item.frame, item.name)
                matches.append(_new_match((kind, None, item, 0.0, 0.0, weight, None)))
        for fallback_matcher in self.fallback_matchers if missed else ():
            matches = fallback_matcher(matches)
        return matches

    def graphs(self) -> Iterable[HeadWords | None]:
        """Return the gold's graph and the system's. Each is unpacked only when it is asked for."""
        sides, first = self.pair.graphs, self.pair.sentence
        return self.legacy_graphs or (
            unpacked(each, first) if isinstance(each, SemanticSentence) else None for each in sides
        )

    @property
    def is_spare(self) -> bool:
        """Whether only the system has it, and it has neither a frame nor an item that counts."""
        return not (self.pair.gold or self.pair.sentence.has_frames or any(match.counts for match in self.matches))
