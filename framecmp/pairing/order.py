"""Which gold sentence each system sentence belongs to, given their keys."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

Keys = Sequence[Hashable]

_LONGEST_FITTED = 10_000  # Keeps the time linear in the corpus.


def partners(gold: Keys, system: Keys, annotated: Sequence[bool]) -> dict[int, int]:
    """From gold position to system position. Repeats pair in their order.

    Where one side has more copies of a key, those are picked that keep the file order, and then
    those that are annotated, since parsers leave out the others.
    """
    gold_places, system_places = places(gold), places(system)
    certain: dict[int, int] = {}
    for key, own in gold_places.items():
        if len(own) == len(system_places.get(key, ())):
            certain.update(zip(own, system_places[key], strict=True))
    in_order = all(certain[a] < certain[b] for a, b in pairwise(sorted(certain)))
    likely: dict[int, int] = {}
    system_gaps = _gaps(len(system), {own: other for other, own in certain.items()})
    for anchor, gap in _gaps(len(gold), {own: own for own in certain}).items():
        stretches = gap, system_gaps.get(anchor, []), gold, system, annotated
        likely.update(_fit_exactly(*stretches) or _walk(*stretches))
    likely_systems = set(likely.values())
    for key, golds in gold_places.items():
        systems = system_places.get(key, [])
        if len(golds) == len(systems):
            continue
        size = min(len(golds), len(systems))
        # Among shuffled sentences, a neighbour in common is chance.
        by_annotation = not in_order and sum(annotated[at] for at in golds) == size
        golds = sorted(golds, key=lambda at: (by_annotation or at not in likely, not annotated[at]))
        systems = sorted(systems, key=lambda at: at not in likely_systems)
        certain.update(zip(sorted(golds[:size]), sorted(systems[:size]), strict=True))
    return certain


def places(keys: Iterable[Hashable]) -> dict[Hashable, list[int]]:
    found: dict[Hashable, list[int]] = {}
    for position, key in enumerate(keys):
        found.setdefault(key, []).append(position)
    return found


def _gaps(size: int, anchors: dict[int, int]) -> dict[int, list[int]]:
    """The undecided positions, by the decided pair that they follow."""
    gaps: dict[int, list[int]] = {}
    anchor = -1
    for position in range(size):
        if position in anchors:
            anchor = anchors[position]
        else:
            gaps.setdefault(anchor, []).append(position)
    return gaps


def _fit_exactly(
    golds: list[int], systems: list[int], gold: Keys, system: Keys, annotated: Sequence[bool]
) -> dict[int, int]:
    """Pair two stretches of the files, if the system's is the gold's less some unannotated sentences."""
    if not len(systems) <= len(golds) <= _LONGEST_FITTED:
        return {}
    holders = {key: sum(1 << n for n in own) for key, own in places(system[at] for at in systems).items()}
    # For each tail of the gold, a bit set of the system's tails that fit it.
    fitting = [1 << len(systems)]
    for at in reversed(golds):
        fitting.append((fitting[-1] >> 1) & holders.get(gold[at], 0) | (0 if annotated[at] else fitting[-1]))
    if not fitting.pop() & 1:
        return {}
    found: dict[int, int] = {}
    for at in golds:
        if (fitting.pop() >> 1 & holders.get(gold[at], 0)) >> len(found) & 1:
            found[at] = systems[len(found)]
    return found


def _walk(golds: list[int], systems: list[int], gold: Keys, system: Keys, annotated: Sequence[bool]) -> dict[int, int]:
    """Pair as much of two stretches as one pass can, without crossing."""
    gold_left = Counter(gold[at] for at in golds)
    annotated_left = Counter(gold[at] for at in golds if annotated[at])
    system_left = Counter(system[at] for at in systems)
    found = {}
    waiting = systems[::-1]
    for at in golds:
        key = gold[at]
        while waiting and (head := system[waiting[-1]]) != key and system_left[head] > gold_left[head]:
            system_left[system[waiting.pop()]] -= 1
        if waiting and system[waiting[-1]] == key and (annotated[at] or system_left[key] > annotated_left[key]):
            found[at] = waiting.pop()
            system_left[key] -= 1
        gold_left[key] -= 1
        annotated_left[key] -= annotated[at]
    return found
