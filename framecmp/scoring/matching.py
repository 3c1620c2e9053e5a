"""The one matcher. Totals, reports, diffs and analyses are all drawn from its output."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from framecmp.items.item import Graphs, Item, Items
from framecmp.items.surface import Surface
from framecmp.pairing.pair import Pair
from framecmp.scoring.weights import Weights


class Route(NamedTuple):
    """Why a pair of different names earns something."""

    path: tuple[str, ...]  # From gold to system.
    factor: float


class Match(NamedTuple):
    """A gold item, a system item, or a pair of them."""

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
        """Items that the options leave out are matched too, since FEs pair by their frames."""
        return bool(self.gold_weight or self.system_weight or self.credit)

    @property
    def status(self) -> str:
        if self.gold and self.system:
            return "partial" if self.route else "matched"
        return "missed" if self.gold else "extra"


class ScoredSentence(NamedTuple):
    pair: Pair
    surface: Surface
    gold_items: Items
    system_items: Items
    graphs: Graphs
    matches: list[Match]


# Takes the matches so far, and pairs some of those that are still alone.
FallbackMatcher = Callable[[list[Match]], list[Match]]


def match_items(
    gold: Items, system: Items, weights: Weights, fallback_matchers: Sequence[FallbackMatcher] = ()
) -> list[Match]:
    matches: list[Match] = []
    weigh, add, new = weights.of, matches.append, tuple.__new__  # The last takes half the time of Match().
    missed = False
    for item in gold:
        kind, weight = weigh(item)
        if item in system and not item.never_matches:
            add(new(Match, (kind, item, item, weight, weight, weight, None)))
        else:
            missed = True
            add(new(Match, (kind, item, None, 0.0, weight, 0.0, None)))
    for item in system:
        if item not in gold or item.never_matches:
            kind, weight = weigh(item)
            add(new(Match, (kind, None, item, 0.0, 0.0, weight, None)))
    if missed:
        for fallback_matcher in fallback_matchers:
            matches = fallback_matcher(matches)
    return matches
