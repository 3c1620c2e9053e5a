"""The assignment problem: pair two sides one to one, so that the pairs are worth as much as possible.

A problem is split into independent parts, and scipy solves those that are not tiny.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice, permutations
from math import fsum, perm
from typing import Any, TypeVar

from framecmp import limits

A = TypeVar("A")
B = TypeVar("B")
K = TypeVar("K", bound=Hashable)
Parts = frozenset[Hashable]
_Side = dict[int, Parts]  # In file order.

_FEW_WAYS = 720  # Trying them all takes a millisecond. Importing scipy takes as long as scoring a test set.
_DENSE_CELLS = 4_000_000
_SCALE = 2**30  # The sparse solver gets whole numbers, since rounding errors can mislead it.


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


def best_total(weights: Mapping[tuple[str, str], float]) -> float:
    """Return the largest sum of weights, taking each member of either side at most once."""
    taken, cells = _settle_clear_cases(weights)
    for members in _components([((0, one), (1, other)) for one, other in cells]):
        rows: dict[str, int] = {}
        columns: dict[str, int] = {}
        part = {
            (rows.setdefault(one, len(rows)), columns.setdefault(other, len(columns))): weights[one, other]
            for one, other in map(cells.__getitem__, members)
        }
        taken += [part[cell] for cell in _best_cells(part, len(rows), len(columns), 0)]
    return fsum(taken)


def _settle_clear_cases(weights: Mapping[tuple[str, str], float]) -> tuple[list[float], list[tuple[str, str]]]:
    """Return the weights of the pairs that need no solver, and the pairs that remain. Of real clusters, few do.

    A pair is in a best assignment if it weighs at least as much as the next best partners of its two members together.
    """
    taken, cells = [], sorted(weights, key=weights.__getitem__, reverse=True)
    while True:
        rows, columns = places(one for one, _ in cells), places(other for _, other in cells)
        for one, (at, *later) in list(rows.items()):
            first, *rivals = columns.get(other := cells[at][1], [-1])
            if first == at and weights[one, other] >= sum(weights[cells[each]] for each in later[:1] + rivals[:1]):
                taken.append(weights[one, other])
                del rows[one], columns[other]
        rest = [(one, other) for one, other in cells if one in rows and other in columns]
        if len(rest) >= 0.9 * len(cells):
            return taken, rest
        cells = rest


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


def _sharing_most(ones: _Side, others: _Side) -> dict[int, int]:
    """The shortcuts keep 10,000 rows of one text within the limit. Pairing equal sets first never costs anything."""
    waiting: dict[Parts, deque[int]] = {}
    for at, parts in others.items():
        waiting.setdefault(parts, deque()).append(at)
    partner = {at: waiting[parts].popleft() for at, parts in ones.items() if parts and waiting.get(parts)}
    for own, other in _overlapping(_without(ones, partner), _without(others, set(partner.values()))):
        if common := frozenset.intersection(*own.values(), *other.values()):
            rests = ({at: parts - common for at, parts in side.items()} for side in (own, other))
            partner |= in_file_order(_sharing_most(*rests), own, other)
        else:
            partner |= {a: b for a, b in _solve(own, other) if own[a] & other[b]}
    return partner


def _without(side: _Side, gone: Container[int]) -> _Side:
    return {at: parts for at, parts in side.items() if at not in gone}


def _overlapping(ones: _Side, others: _Side) -> Iterator[tuple[_Side, _Side]]:
    """Yield the connected groups of overlapping sets, keeping only the elements that both sides have."""
    shared = frozenset().union(*ones.values()) & frozenset().union(*others.values())
    records = [(side, at, parts & shared) for side, each in enumerate((ones, others)) for at, parts in each.items()]
    for members in _components([parts for _, _, parts in records]):
        sides: tuple[_Side, _Side] = {}, {}
        for side, at, parts in map(records.__getitem__, members):
            sides[side][at] = parts
        yield sides


def _solve(ones: _Side, others: _Side) -> Iterable[tuple[int, int]]:
    own, other = list(ones), list(others)
    if min(len(set(side.values())) for side in (ones, others)) == 1:
        # One side's sets are all equal, so it is enough to pick the best sets of the other side.
        firsts, size = (ones[own[0]], others[other[0]]), min(len(own), len(other))
        own = sorted(sorted(own, key=lambda at: -len(ones[at] & firsts[1]))[:size])
        return zip(own, sorted(sorted(other, key=lambda at: -len(others[at] & firsts[0]))[:size]), strict=True)
    holders, size = _holders(others.values()), len(own) * len(other)
    shared = (Counter(b for part in parts for b in holders.get(part, ())) for parts in ones.values())
    overlaps = (((a, b), counts[b]) for a, counts in enumerate(shared) for b in sorted(counts))
    most = size if size <= _DENSE_CELLS else limits.OVERLAPPING_COPIES
    if len(weights := dict(islice(overlaps, most + 1))) > most:
        raise TooManyOverlaps
    # Ties keep file order. The penalties of all pairs together are less than one shared element.
    return [(own[a], other[b]) for a, b in _best_cells(weights, len(own), len(other), 1 / size)]


def _best_cells(
    weights: Mapping[tuple[int, int], float], height: int, width: int, penalty: float
) -> list[tuple[int, int]]:
    """Return the cells of a best assignment. A cell loses `penalty` for each step that it lies off the diagonal."""
    chosen: Iterable[tuple[int, int]]
    if min(height, width) <= 6 and perm(max(height, width), min(height, width)) <= _FEW_WAYS:
        ways = permutations(range(max(height, width)), min(height, width))
        chosen = max(
            ([(a, b) if height <= width else (b, a) for a, b in enumerate(way)] for way in ways),
            key=lambda cells: round(sum(weights.get((a, b), 0) - penalty * abs(a - b) for a, b in cells), 12),
        )
    elif height * width <= _DENSE_CELLS:
        import numpy as np
        from scipy.optimize import linear_sum_assignment

        worth = -penalty * np.abs(np.subtract.outer(np.arange(height), np.arange(width, dtype=float)))
        worth[tuple(zip(*weights, strict=True))] += list(weights.values())
        chosen = zip(*(side.tolist() for side in linear_sum_assignment(worth, maximize=True)), strict=True)
    else:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import min_weight_full_bipartite_matching as match

        whole = {(a, b): round((weight - penalty * abs(a - b)) * _SCALE) + 1.0 for (a, b), weight in weights.items()}
        whole |= {(a, width + a): 1.0 for a in range(height)}  # A column of its own stands for having no partner.
        matrix: Any = csr_matrix((list(whole.values()), ([a for a, _ in whole], [b for _, b in whole])))
        chosen = zip(*(side.tolist() for side in match(matrix, maximize=True)), strict=True)
    return sorted(cell for cell in chosen if cell in weights)
