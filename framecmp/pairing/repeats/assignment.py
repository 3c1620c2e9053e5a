"""The assignment problem: pair sets one to one, so that the pairs share as many elements as possible."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import Any, TypeVar

from framecmp import limits

K = TypeVar("K", bound=Hashable)
Parts = frozenset[Hashable]
_Side = dict[int, Parts]  # In file order.

_DENSE_CELLS = 4_000_000


class TooManyOverlaps(Exception):
    """More sets overlap than the limit allows."""


def places(keys: Iterable[K]) -> dict[K, list[int]]:
    """Return the positions at which each key stands."""
    found: dict[K, list[int]] = {}
    for position, key in enumerate(keys):
        found.setdefault(key, []).append(position)
    return found


def best_pairs(ones: Sequence[Sequence[Parts]], others: Sequence[Sequence[Parts]]) -> dict[int, int]:
    """Map indexes of `ones` to indexes of `others`.

    Each record is a list of sets, the most telling first. All records are paired by their first set. Those that
    share nothing there are paired by their second set, and so on.
    """
    partner: dict[int, int] = {}
    for tier in range(len(ones[0]) if ones else 0):
        taken = set(partner.values())
        own = {at: sets[tier] for at, sets in enumerate(ones) if at not in partner}
        other = {at: sets[tier] for at, sets in enumerate(others) if at not in taken}
        partner |= _sharing_most(own, other)
    return partner


def in_file_order(partner: Mapping[int, int], ones: Iterable[int], others: Iterable[int]) -> dict[int, int]:
    """Extend `partner` by pairing the remaining records in the order in which they stand."""
    taken = set(partner.values())
    rest = zip((at for at in ones if at not in partner), (at for at in others if at not in taken), strict=False)
    return {**partner, **dict(rest)}


def _without(side: _Side, gone: Iterable[int]) -> _Side:
    gone = set(gone)
    return {at: parts for at, parts in side.items() if at not in gone}


def _sharing_most(ones: _Side, others: _Side) -> dict[int, int]:
    # Pairing equal sets first never costs anything.
    waiting: dict[Parts, deque[int]] = {}
    for at, parts in others.items():
        waiting.setdefault(parts, deque()).append(at)
    partner = {at: waiting[parts].popleft() for at, parts in ones.items() if parts and waiting.get(parts)}
    for own, other in _components(_without(ones, partner), _without(others, partner.values())):
        if common := frozenset.intersection(*own.values(), *other.values()):
            rests = ({at: parts - common for at, parts in side.items()} for side in (own, other))
            partner |= in_file_order(_sharing_most(*rests), own, other)
        else:
            partner |= {a: b for a, b in _solve(own, other) if own[a] & other[b]}
    return partner


def _components(ones: _Side, others: _Side) -> Iterator[tuple[_Side, _Side]]:
    """Yield the connected groups of overlapping sets, keeping only the elements that both sides have."""
    shared = frozenset().union(*ones.values()) & frozenset().union(*others.values())
    records = [(side, at, parts & shared) for side, each in enumerate((ones, others)) for at, parts in each.items()]
    holders: dict[Hashable, list[int]] = {}
    for number, (_, _, parts) in enumerate(records):
        for part in parts:
            holders.setdefault(part, []).append(number)
    while holders:
        members: set[int] = set()
        reached = holders.popitem()[1]
        for number in reached:
            if number not in members:
                members.add(number)
                reached += (holder for part in records[number][2] for holder in holders.pop(part, ()))
        sides: tuple[_Side, _Side] = {}, {}
        for side, at, parts in map(records.__getitem__, sorted(members)):
            sides[side][at] = parts
        yield sides


def _overlaps(ones: Iterable[Parts], others: Iterable[Parts]) -> Iterator[tuple[int, int, int]]:
    holders: dict[Hashable, list[int]] = {}
    for b, parts in enumerate(others):
        for part in parts:
            holders.setdefault(part, []).append(b)
    for a, parts in enumerate(ones):
        counts = Counter(b for part in parts for b in holders.get(part, ()))
        yield from ((a, b, counts[b]) for b in sorted(counts))


def _solve(ones: _Side, others: _Side) -> Iterable[tuple[int, int]]:
    own, other = list(ones), list(others)
    if min(len(set(side.values())) for side in (ones, others)) == 1:
        # One side's sets are all equal, so it is enough to pick the best sets of the other side.
        firsts, size = (ones[own[0]], others[other[0]]), min(len(own), len(other))
        own = sorted(sorted(own, key=lambda at: -len(ones[at] & firsts[1]))[:size])
        return zip(own, sorted(sorted(other, key=lambda at: -len(others[at] & firsts[0]))[:size]), strict=True)
    solve = _solve_by_matrix if len(own) * len(other) <= _DENSE_CELLS else _solve_by_flow
    return [(own[a], other[b]) for a, b in solve(list(ones.values()), list(others.values()))]


def _solve_by_matrix(ones: list[Parts], others: list[Parts]) -> Iterable[tuple[int, int]]:
    # Imported late: scipy is slow to load, and few runs come here.
    import numpy as np
    from scipy.optimize import linear_sum_assignment

    # Break ties by file order. All these penalties together are worth less than one shared element.
    distance = np.abs(np.subtract.outer(np.arange(len(ones)), np.arange(len(others))))
    worth = distance / -(len(ones) * len(others))
    for a, b, shared in _overlaps(ones, others):
        worth[a, b] += shared
    rows, columns = linear_sum_assignment(worth, maximize=True)
    return zip(rows.tolist(), columns.tolist(), strict=True)


def _solve_by_flow(ones: list[Parts], others: list[Parts]) -> Iterator[tuple[int, int]]:
    """Solve a problem that is too large for a matrix, as a network flow between the distinct sets of each side.

    The optimum of a network flow is in whole numbers, so a linear program finds it.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    own, other = places(ones), places(others)
    waiting = [deque(members) for side in (own, other) for members in side.values()]
    points = _flow_nodes(list(own), list(other))
    edges = [(point, kind) for point, (_, kinds) in enumerate(points) for kind in kinds]
    numbers = range(len(edges))

    def matrix(values: list[int], end: int, rows: int) -> Any:
        return csr_array((values, ([edge[end] for edge in edges], numbers)), shape=(rows, len(edges)))

    flows = linprog(
        [-points[point][0] * (kind < len(own)) for point, kind in edges],
        A_ub=matrix([1] * len(edges), 1, len(waiting)),
        b_ub=list(map(len, waiting)),
        A_eq=matrix([1 if kind < len(own) else -1 for _, kind in edges], 0, len(points)),
        b_eq=[0] * len(points),
        method="highs-ipm",
    ).x
    if flows is None:
        raise TooManyOverlaps
    met: list[tuple[list[int], list[int]]] = [([], []) for _ in points]
    for (point, kind), flow in zip(edges, flows, strict=True):
        met[point][kind >= len(own)].extend(waiting[kind].popleft() for _ in range(round(flow)))
    return (pair for sides in met for pair in zip(*sides, strict=True))


def _flow_nodes(own: list[Parts], other: list[Parts]) -> list[tuple[int, list[int]]]:
    """Return the inner nodes of the flow: how many elements are shared there, and which sets it connects.

    Sets are numbered through `own` and then `other`. Small sets get a node for each common subset, which keeps the
    size linear in their number. Large sets have too many subsets, so they get a node for each overlapping pair.
    """
    most = limits.OVERLAPPING_COPIES
    if sum(2 ** len(parts) for parts in (*own, *other)) > most:
        pairs = [(shared, [a, len(own) + b]) for a, b, shared in islice(_overlaps(own, other), most + 1)]
        if len(pairs) > most:
            raise TooManyOverlaps
        return pairs
    number_of = {part: at for at, part in enumerate(sorted(frozenset().union(*own), key=repr))}
    holders: dict[tuple[int, ...], list[int]] = {}
    for kind, parts in enumerate((*own, *other)):
        numbers = sorted(number_of[part] for part in parts if part in number_of)
        for size in range(1, len(numbers) + 1):
            for subset in combinations(numbers, size):
                holders.setdefault(subset, []).append(kind)
    return [(len(subset), kinds) for subset, kinds in holders.items() if kinds[0] < len(own) <= kinds[-1]]
