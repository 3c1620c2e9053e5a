"""Partial credit along frame and FE relations."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from operator import eq
from typing import TYPE_CHECKING

from framecmp.assignment import greedy_pairs
from framecmp.lexicon import Lexicon
from framecmp.model import FE, FRAME, Extent, Item, fe_node
from framecmp.scoring.matching import Match, Route

if TYPE_CHECKING:
    from framecmp.lexicon import Network, Relations

DECAY = 0.8

Path = tuple[str, ...]
Fits = Callable[[Extent, Extent], bool]  # Whether a gold filler and a system's count as the same.


class PartialCredit:
    def __init__(self, lexicon: Lexicon, pair_weight: Callable[[float, float], float] = min, fits: Fits = eq) -> None:
        """`pair_weight` gives the weight of two related FEs, from those of the gold's and the system's."""
        lexicon.require_relations()
        self._lexicon = lexicon
        self._pair_weight = pair_weight
        self._fits = fits

    @property
    def _relations(self) -> Relations:
        """The graphs are built on first use."""
        return self._lexicon.relations

    def __call__(self, matches: list[Match]) -> list[Match]:
        paired = list(self._pair_frames(matches))
        if not paired:
            return matches
        paired += list(self._pair_elements(matches, paired))
        golds, systems = {match.gold for match in paired}, {match.system for match in paired}
        return [match for match in matches if match.gold not in golds and match.system not in systems] + paired

    def _pair_frames(self, matches: list[Match]) -> Iterator[Match]:
        missed = _group([m for m in matches if m.system is None and m.kind == FRAME], lambda item: item.target)
        extra = _group([m for m in matches if m.gold is None and m.kind == FRAME], lambda item: item.target)
        for target, golds in missed.items():
            for gold, system, path in _nearest_first(golds, extra.get(target, []), self._relations.frames):
                yield _joined(gold, system, gold.gold_weight, Route(path, DECAY ** (len(path) - 1)))

    def _pair_elements(self, matches: list[Match], frames: list[Match]) -> Iterator[Match]:
        alone = [m for m in matches if (m.gold is None or m.system is None) and m.item.kind == FE]
        missed = _group([m for m in alone if m.gold], lambda item: (item.frame, item.target))
        extra = _group([m for m in alone if m.system], lambda item: (item.frame, item.target))
        for frame in frames:
            assert frame.route is not None
            gold_frame, *_, system_frame = frame.route.path
            target: Extent = frame.item.target
            golds, systems = missed.get((gold_frame, target), []), extra.get((system_frame, target), [])
            for gold, system, path in _nearest_first(golds, systems, self._relations.elements, self._fits):
                if len(path) == len(frame.route.path):
                    factor = frame.route.factor * self._share_of_routes(path, frame.route.path)
                    weight = self._pair_weight(gold.gold_weight, system.system_weight)
                    yield _joined(gold, system, weight, Route(path, factor))

    def _share_of_routes(self, element_path: Path, frame_path: Path) -> float:
        hops = len(frame_path) - 1
        element_routes = self._relations.elements.routes(element_path[0], element_path[-1], hops)
        return min(1.0, element_routes / self._relations.frames.routes(frame_path[0], frame_path[-1], hops))


def _joined(gold: Match, system: Match, weight: float, route: Route) -> Match:
    credit = weight * route.factor
    return Match(gold.kind, gold.gold, system.system, credit, gold.gold_weight, system.system_weight, route)


def _group(matches: list[Match], key: Callable[[Item], Hashable]) -> dict[Hashable, list[Match]]:
    groups: dict[Hashable, list[Match]] = {}
    for match in matches:
        item = match.item
        if not item.never_matches:
            groups.setdefault(key(item), []).append(match)
    return groups


def _node(item: Item) -> str:
    return fe_node(item.frame, item.name) if item.kind == FE else item.frame


def _nearest_first(
    golds: list[Match], systems: list[Match], network: Network, fits: Fits = eq
) -> Iterator[tuple[Match, Match, Path]]:
    """Pair related names one to one, those with the fewest hops first. Ties go by the order of the alphabet."""
    # Names outside the lexicon cannot pair, and leaving them out bounds the search.
    golds, systems = ([m for m in side if _node(m.item) in network] for side in (golds, systems))

    def cost(gold: Match, system: Match) -> tuple[int, str, str, Path] | None:
        one, other = _node(gold.item), _node(system.item)
        path = network.path(one, other) if fits(gold.item.filler, system.item.filler) else None
        return (len(path), one, other, path) if path else None

    for one, other in greedy_pairs(golds, systems, cost).items():
        if found := cost(golds[one], systems[other]):
            yield golds[one], systems[other], found[-1]
