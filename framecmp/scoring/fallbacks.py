"""What becomes of the items that have no equal on the other side, if that is more than being missed or extra."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from operator import eq

from framecmp.assignment import greedy_pairs
from framecmp.items.reduced import pairs_within
from framecmp.lexicon import Lexicon, Network
from framecmp.model import FE, FRAME, Extent, Item, fe_node
from framecmp.scoring.matching import Match, Route

DECAY = 0.8

Path = tuple[str, ...]
Fits = Callable[[Extent, Extent], bool]  # Whether a gold filler and a system's count as the same.


def partial_credit(
    lexicon: Lexicon, matches: list[Match], pair_weight: Callable[[float, float], float] = min, fits: Fits = eq
) -> list[Match]:
    """Pair related frames on one target, and then their FEs, whose two weights `pair_weight` makes one."""
    frames = [
        (gold, system, Route(path, DECAY ** (len(path) - 1)))
        for golds, systems in _unpaired(matches, FRAME, lambda item: item.target).values()
        if golds and systems
        for gold, system, path in _nearest_first(golds, systems, lexicon.relations.frames, eq)
    ]
    if not frames:
        return matches
    paired = [gold.joined(system, gold.gold_weight * route.factor, route) for gold, system, route in frames]
    relations, of_frame = lexicon.relations, _unpaired(matches, FE, lambda item: (item.frame, item.target))
    for frame, _, (frame_path, decay) in frames:
        first, last, hops, target = frame_path[0], frame_path[-1], len(frame_path) - 1, frame.item.target
        (golds, _), (_, systems) = of_frame[first, target], of_frame[last, target]
        for gold, system, path in _nearest_first(golds, systems, relations.elements, fits):
            if len(path) == len(frame_path):
                routes = relations.elements.routes(path[0], path[-1], hops) / relations.frames.routes(first, last, hops)
                route = Route(path, decay * min(1.0, routes))
                weight = pair_weight(gold.gold_weight, system.system_weight)
                paired.append(gold.joined(system, weight * route.factor, route))
    taken_gold, taken_system = {match.gold for match in paired}, {match.system for match in paired}
    return [match for match in matches if match.gold not in taken_gold and match.system not in taken_system] + paired


def _unpaired(
    matches: list[Match], kind: str, key: Callable[[Item], Hashable]
) -> dict[Hashable, tuple[list[Match], list[Match]]]:
    """Group the missed and the extra items of one kind."""
    groups: dict[Hashable, tuple[list[Match], list[Match]]] = defaultdict(lambda: ([], []))
    for match in matches:
        if not (match.gold and match.system) and (item := match.item).kind == kind and not item.never_matches:
            groups[key(item)][match.gold is None].append(match)
    return groups


def _node(item: Item) -> str:
    return fe_node(item.frame, item.name) if item.kind == FE else item.frame


def _nearest_first(
    golds: list[Match], systems: list[Match], network: Network, fits: Fits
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


def heads_within_spans(matches: list[Match]) -> list[Match]:
    """Pair as many missed FEs as possible with extra ones that lie within them.

    That equal FEs were paired before costs nothing: whatever lies within a span also lies within any span around it.
    """
    partner: dict[Match, Match] = {}
    for rivals in _unpaired(matches, FE, lambda item: (item.frame, item.target, item.name)).values():
        # Sorted, so that the order of a file's FEs does not decide which of them is left over.
        missed, extra = (sorted(side, key=lambda m: (isinstance(m.item.filler, str), m.item.filler)) for side in rivals)
        found = pairs_within([match.item.filler for match in missed], [match.item.filler for match in extra])
        partner.update((missed[gold], extra[system]) for gold, system in found.items())
    taken = set(partner.values())
    return [m.joined(partner[m], m.gold_weight) if m in partner else m for m in matches if m not in taken]


def unanswered_as_wrong(matches: list[Match]) -> list[Match]:
    """Count an unanswered target as a wrong answer, so that precision, recall and F1 all equal the accuracy."""
    wrong = Counter(match.item.target for match in matches if match.gold is None)
    for at, match in enumerate(matches):
        if match.system is None:
            wrong[match.item.target] -= 1
            if wrong[match.item.target] < 0:
                matches[at] = match._replace(system_weight=match.gold_weight)
    return matches
