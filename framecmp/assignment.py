"""The assignment problem: pair two sides one to one, so that the pairs are worth as much as possible.

scipy solves the hard problems. Importing it takes as long as scoring a test set, so the easy ones are solved here.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import count, islice
from math import fsum, inf
from typing import Any, TypeVar

from framecmp import limits

A = TypeVar("A")
B = TypeVar("B")
K = TypeVar("K", bound=Hashable)
Parts = frozenset[Hashable]
_Side = dict[int, Parts]  # In file order.

_EASY_STEPS = 300_000  # They take about 30 ms. A large problem gets a few more for each row.
_ANY_OVERLAPS = 4_000_000  # A problem with this many cells is not held to the limit.
_SCALE = 2**30  # The solvers take whole numbers, since rounding errors can mislead them.


class TooManyOverlaps(Exception):
    """More sets overlap than the limit allows."""


def by_key(pairs: Iterable[tuple[K, A]]) -> dict[K, list[A]]:
    """Return the values that come with each key."""
    found: dict[K, list[A]] = {}
    for key, value in pairs:
        found.setdefault(key, []).append(value)
    return found


def places(keys: Iterable[K]) -> dict[K, list[int]]:
    """Return the positions at which each key stands."""
    return by_key(zip(keys, count()))


def holders(sets: Iterable[Iterable[K]]) -> dict[K, list[int]]:
    """Return the positions of the sets that hold each element."""
    return by_key((element, position) for position, elements in enumerate(sets) for element in elements)


def best_pairs(ones: Sequence[Sequence[Parts]], others: Sequence[Sequence[Parts]]) -> dict[int, int]:
    """Map indexes of `ones` to indexes of `others`, so that the pairs share as many elements as possible.

    Each record is a list of sets, the most telling first. All records are paired by their first set. Those that
    share nothing there are paired by their second set, and so on. Ties keep file order.
    """
    partner: dict[int, int] = {}
    for tier in range(len(ones[0]) if ones else 0):
        taken = set(partner.values())
        own = {at: sets[tier] for at, sets in enumerate(ones) if at not in partner}
        other = {at: sets[tier] for at, sets in enumerate(others) if at not in taken}
        partner |= _sharing_most(own, other) if own and other else {}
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
    return fsum(weights[cell] for cell in _best_cells({cell: round(each * _SCALE) for cell, each in weights.items()}))


def _components(sets: Sequence[Iterable[Hashable]]) -> Iterator[list[int]]:
    """Yield the positions of each group of sets that shared elements connect."""
    unvisited = holders(sets)
    while unvisited:
        members: set[int] = set()
        reached = unvisited.popitem()[1]
        for at in reached:
            if at not in members:
                members.add(at)
                reached += (other for element in sets[at] for other in unvisited.pop(element, ()))
        yield sorted(members)


def _sharing_most(ones: _Side, others: _Side) -> dict[int, int]:
    """The shortcuts keep 10,000 rows of one text within the limit. Pairing equal sets first never costs anything."""
    waiting: dict[Parts, deque[int]] = {}
    for at, parts in others.items():
        waiting.setdefault(parts, deque()).append(at)
    partner = {at: waiting[parts].popleft() for at, parts in ones.items() if parts and waiting.get(parts)}
    taken = set(partner.values())
    rest = {at: ones[at] for at in ones if at not in partner}, {at: others[at] for at in others if at not in taken}
    shared = frozenset().union(*rest[0].values()) & frozenset().union(*rest[1].values())
    records = [(side, at, parts & shared) for side in (0, 1) for at, parts in rest[side].items() if shared]
    for members in _components([parts for _, _, parts in records]):
        common = frozenset.intersection(*(records[member][2] for member in members))
        sides: tuple[_Side, _Side] = {}, {}
        for side, at, parts in map(records.__getitem__, members):
            sides[side][at] = parts - common
        partner |= in_file_order(_sharing_most(*sides), *sides) if common else _solve(*sides)
    return partner


def _solve(ones: _Side, others: _Side) -> dict[int, int]:
    own, other = list(ones), list(others)
    if any(len(set(side.values())) == 1 for side in (ones, others)):
        # One side's sets are all equal, so it is enough to pick the largest sets of the other side.
        size = min(len(own), len(other))
        largest = (sorted(sorted(side, key=lambda at: -len(side[at]))[:size]) for side in (ones, others))
        return dict(zip(*largest, strict=True))
    holding, size = holders(others.values()), len(own) * len(other)
    shared = (Counter(b for part in parts for b in holding[part]) for parts in ones.values())
    # The distances from the diagonal, which break ties, together count for less than one shared element.
    cells = (((a, b), counts[b] * size - abs(a - b)) for a, counts in enumerate(shared) for b in sorted(counts))
    most = size if size <= _ANY_OVERLAPS else limits.OVERLAPPING_COPIES
    if len(weights := dict(islice(cells, most + 1))) > most:
        raise TooManyOverlaps
    return {own[a]: other[b] for a, b in sorted(_best_cells(weights))}


def _best_cells(weights: Mapping[tuple[K, K], int]) -> list[tuple[K, K]]:
    """Return the cells of a best assignment."""
    rows, columns = (list(dict.fromkeys(cell[side] for cell in weights)) for side in (0, 1))
    number = {column: at for at, column in enumerate(columns)}
    # Each row has a column of its own, which stands for having no partner. scipy takes no weight of 0.
    worth = {row: {len(columns) + at: 1} for at, row in enumerate(rows)}
    for (row, column), weight in weights.items():
        worth[row][number[column]] = weight + 1
    row_in = _if_easy(list(worth.values()), _EASY_STEPS + 20 * len(rows))
    if row_in is None:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import min_weight_full_bipartite_matching

        cells = [a for a, row in enumerate(worth.values()) for _ in row], [b for row in worth.values() for b in row]
        matrix: Any = csr_matrix(([float(weight) for row in worth.values() for weight in row.values()], cells))
        row_in = {
            int(b): int(a) for a, b in zip(*min_weight_full_bipartite_matching(matrix, maximize=True), strict=True)
        }
    return [(rows[a], columns[b]) for b, a in row_in.items() if b < len(columns)]


def _if_easy(worth: list[dict[int, int]], steps: int) -> dict[int, int] | None:
    """Return the row in each column, or None if the Hungarian method needs more steps than these.

    It adds one row after another. Each starts the chain of displaced rows that loses least.
    """
    row_in: dict[int, int] = {}
    price: dict[int, int] = defaultdict(int)
    for row, weights in enumerate(worth):
        loss = {column: price[column] - weight for column, weight in weights.items()}
        visited, came_from = {}, {}
        while (column := min(loss, key=loss.__getitem__)) in row_in:
            visited[column], displaced = loss.pop(column), worth[row_in[column]]
            so_far = visited[column] + displaced[column] - price[column]
            for other, weight in displaced.items():
                if other not in visited and (total := so_far + price[other] - weight) < loss.get(other, inf):
                    loss[other], came_from[other] = total, column
            if (steps := steps - len(loss) - len(displaced)) < 0:
                return None
        price |= {other: price[other] + loss[column] - each for other, each in visited.items()}
        while column in came_from:
            row_in[column], column = row_in[came_from[column]], came_from[column]
        row_in[column] = row
    return row_in
