"""What each item is worth, and the one matcher. Totals, reports, diffs and analyses are all drawn from its output."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from framecmp.items.reduced import Graphs, Surface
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


class Weights:
    def __init__(
        self,
        coreness: Coreness | None,
        counted: Collection[str] = (FRAME, FE, SUPPORT, ENTITY),
        unknown: str = NONCORE_FE,
    ) -> None:
        """If `coreness` is None, every FE is core. Items of a kind that is not counted weigh 0.

        `unknown` is the row of an FE that the lexicon lacks.
        """
        self.coreness = coreness
        self.of_unknown = WEIGHTS[unknown]
        self._by_kind = {kind: (kind, WEIGHTS[kind] if kind in counted else 0.0) for kind in (FRAME, SUPPORT, ENTITY)}
        if TARGET in counted:
            self._by_kind[FRAME] = TARGET, WEIGHTS[FRAME]
        self._by_coreness = {
            is_core: (row, WEIGHTS[row] if FE in counted else 0.0)
            for is_core, row in ((True, CORE_FE), (False, NONCORE_FE), (None, unknown))
        }

    def of(self, item: Item) -> tuple[str, float]:
        """Return the row of the report that an item counts in, and its weight."""
        if item.kind != FE:
            return self._by_kind[item.kind]
        if self.coreness is None:
            return self._by_coreness[True]
        elements = self.coreness.get(item.frame)
        return self._by_coreness[elements.get(item.name) if elements else None]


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


_new_match: Callable[[tuple[object, ...]], Match] = partial(tuple.__new__, Match)  # Twice as fast as `Match(...)`.


class ScoredSentence(NamedTuple):
    pair: Pair
    surface: Surface
    gold_items: Items
    system_items: Items
    graphs: Graphs
    matches: list[Match]

    @property
    def is_spare(self) -> bool:
        """Whether only the system has it, and it has neither a frame nor an item that counts."""
        return not (self.pair.gold or self.pair.sentence.has_frames or any(match.counts for match in self.matches))


# Takes the matches so far, and pairs some of the missed items with extra ones. Partial credit is one.
FallbackMatcher = Callable[[list[Match]], list[Match]]


def match_items(
    gold: Items, system: Items, weights: Weights, fallback_matchers: Sequence[FallbackMatcher] = ()
) -> list[Match]:
    """Pair the items that are equal, and then let each fallback matcher pair some of the rest."""
    matches: list[Match] = []
    missed = False
    for item in gold:
        kind, weight = weights.of(item)
        if item in system and not item.never_matches:
            matches.append(_new_match((kind, item, item, weight, weight, weight, None)))
        else:
            missed = True
            matches.append(_new_match((kind, item, None, 0.0, weight, 0.0, None)))
    for item in system:
        if item not in gold or item.never_matches:
            kind, weight = weights.of(item)
            matches.append(_new_match((kind, None, item, 0.0, 0.0, weight, None)))
    if missed:
        for fallback_matcher in fallback_matchers:
            matches = fallback_matcher(matches)
    return matches
