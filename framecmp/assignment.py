"""The assignment problem: pair two sides one to one, so that the pairs are worth as much as possible.

`best_pairs` pairs records by what they share, and `best_total` aligns the clusters of CEAF. Both settle the clear
cases, split the rest into independent groups, and hand those to scipy. It is imported late, since few runs need it.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice
from math import fsum
from typing import Any, TypeVar

from framecmp import limits

A = TypeVar("A")
B = TypeVar("B")
K = TypeVar("K", bound=Hashable)
Parts = frozenset[Hashable]
_Side = dict[int, Parts]  # In file order.
_Weights = Mapping[tuple[str, str], float]  # What each pair is worth. Pairs that are worth nothing are left out.

_DENSE_CELLS = 4_000_000
_SCALE = 2**30  # Weights are scaled to whole numbers, so that rounding errors cannot mislead the solver.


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


def greedy_pairs(ones: Sequence[A], others: Sequence[B], cost: Callable[[A, B], Any]) -> dict[int, int]:
    """Map indexes of `ones` to indexes of `others`, the cheapest pairs first. Ties go by the order of the lists.

    `cost` returns something that can be sorted, or None for two that must not pair.
    """
    costs = ((cost(one, other), a, b) for a, one in enumerate(ones) for b, other in enumerate(others))
    partner: dict[int, int] = {}
    taken = set()
    for _, a, b in sorted(each for each in costs if each[0] is not None):
        if a not in partner and b not in taken:
            partner[a] = b
            taken.add(b)
    return partner


def best_total(weights: _Weights) -> float:
    """Return the largest sum of weights, taking each member of either side at most once."""
    taken, rest = _settle_clear_cases(weights)
    cells = list(rest)
    for members in _components([((0, one), (1, other)) for one, other in cells]):
        taken += _solve_sparsely({cells[at]: rest[cells[at]] for at in members})
    return fsum(taken)


def _holders(sets: Iterable[Iterable[Hashable]]) -> dict[Hashable, list[int]]:
    """Return the positions of the sets that hold each element."""
    holders: dict[Hashable, list[int]] = {}
    for at, parts in enumerate(sets):
        for part in parts:
            holders.setdefault(part, []).append(at)
    return holders


def _components(sets: Sequence[Iterable[Hashable]]) -> Iterator[list[int]]:
    """Yield the positions of each group of sets that shared elements connect."""
    holders = _holders(sets)
    while holders:
        members: set[int] = set()
        reached = holders.popitem()[1]
        for at in reached:
            if at not in members:
                members.add(at)
                for part in sets[at]:
                    reached += holders.pop(part, ())
        yield sorted(members)


def _without(side: _Side, gone: Iterable[int]) -> _Side:
    gone = set(gone)
    return {at: parts for at, parts in side.items() if at not in gone}


def _sharing_most(ones: _Side, others: _Side) -> dict[int, int]:
    # Pairing equal sets first never costs anything.
    waiting: dict[Parts, deque[int]] = {}
    for at, parts in others.items():
        waiting.setdefault(parts, deque()).append(at)
    partner = {at: waiting[parts].popleft() for at, parts in ones.items() if parts and waiting.get(parts)}
    for own, other in _overlapping(_without(ones, partner), _without(others, partner.values())):
        if common := frozenset.intersection(*own.values(), *other.values()):
            rests = ({at: parts - common for at, parts in side.items()} for side in (own, other))
            partner |= in_file_order(_sharing_most(*rests), own, other)
        else:
            partner |= {a: b for a, b in _solve(own, other) if own[a] & other[b]}
    return partner


def _overlapping(ones: _Side, others: _Side) -> Iterator[tuple[_Side, _Side]]:
    """Yield the connected groups of overlapping sets, keeping only the elements that both sides have."""
    shared = frozenset().union(*ones.values()) & frozenset().union(*others.values())
    records = [(side, at, parts & shared) for side, each in enumerate((ones, others)) for at, parts in each.items()]
    for members in _components([parts for _, _, parts in records]):
        sides: tuple[_Side, _Side] = {}, {}
        for side, at, parts in map(records.__getitem__, members):
            sides[side][at] = parts
        yield sides


def _overlaps(ones: Iterable[Parts], others: Iterable[Parts]) -> Iterator[tuple[int, int, int]]:
    holders = _holders(others)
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


def _settle_clear_cases(weights: _Weights) -> tuple[list[float], _Weights]:
    """Take the pairs that need no solver. Return their weights, and the pairs that remain.

    A pair is in a best assignment if it weighs at least as much as the next best partners of its two members together.
    In real data, that settles nearly all pairs.
    """
    taken: list[float] = []
    while weights:
        # The two largest weights of each member of either side.
        tops: tuple[dict[str, list[float]], dict[str, list[float]]] = ({}, {})
        for cell, weight in weights.items():
            for side, member in zip(tops, cell, strict=True):
                top = side.setdefault(member, [0.0, 0.0])
                if weight > top[1]:
                    top[:] = (weight, top[0]) if weight > top[0] else (top[0], weight)
        ones, others = set(), set()
        for (one, other), weight in weights.items():
            row, column = tops[0][one], tops[1][other]
            is_clear = weight == row[0] == column[0] and weight >= row[1] + column[1]
            if is_clear and one not in ones and other not in others:
                taken.append(weight)
                ones.add(one)
                others.add(other)
        rest = {cell: weight for cell, weight in weights.items() if cell[0] not in ones and cell[1] not in others}
        if len(rest) > 0.9 * len(weights):
            return taken, rest
        weights = rest
    return taken, weights


def _solve_sparsely(weights: _Weights) -> list[float]:
    """Return the weights of a best assignment. This needs no full matrix, but it breaks ties in no useful order."""
    ones: dict[str, int] = {}
    others: dict[str, int] = {}
    rows = [ones.setdefault(one, len(ones)) for one, _ in weights]
    columns = [others.setdefault(other, len(others)) for _, other in weights]
    values, height, width = list(weights.values()), len(ones), len(others)
    if height == 1 or width == 1:
        return [max(values)]
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    # Each row gets a column of its own, which stands for having no partner.
    spare = list(range(height))
    scale = 1 if all(value == int(value) for value in values) else _SCALE
    scaled = [round(value * scale) + 1.0 for value in values] + [1.0] * height
    matrix = csr_matrix((scaled, (rows + spare, columns + [width + row for row in spare])))
    chosen_rows, chosen_columns = min_weight_full_bipartite_matching(matrix, maximize=True)
    value_at = dict(zip(zip(rows, columns, strict=True), values, strict=True))
    return [value_at.get(cell, 0.0) for cell in zip(chosen_rows.tolist(), chosen_columns.tolist(), strict=True)]
