"""CEAF's best one-to-one alignment of clusters, solved sparsely."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import fsum

Cell = tuple[str, str]  # A gold cluster and a system cluster.
Weights = Mapping[Cell, float]

_SCALE = 2**30  # Weights are scaled to whole numbers, so that rounding errors cannot mislead the solver.


def best_total(weights: Weights) -> float:
    """The largest sum of weights, taking each gold and each system cluster at most once."""
    taken, rest = _settle_clear_cases(weights)
    for component in _components(rest):
        taken += _solve(component)
    return fsum(taken)


def _settle_clear_cases(weights: Weights) -> tuple[list[float], Weights]:
    """Take the pairs that need no solver. Return their weights, and the cells that remain.

    A pair is in a best alignment if it weighs at least as much as the next best partners of its two clusters together.
    In real data, that settles nearly all pairs.
    """
    taken: list[float] = []
    while weights:
        # The two largest weights of each gold cluster, and of each system cluster.
        tops: tuple[dict[str, list[float]], dict[str, list[float]]] = ({}, {})
        for cell, weight in weights.items():
            for side, cluster in zip(tops, cell, strict=True):
                top = side.setdefault(cluster, [0.0, 0.0])
                if weight > top[1]:
                    top[:] = (weight, top[0]) if weight > top[0] else (top[0], weight)
        golds, systems = set(), set()
        for (gold, system), weight in weights.items():
            row, column = tops[0][gold], tops[1][system]
            is_clear = weight == row[0] == column[0] and weight >= row[1] + column[1]
            if is_clear and gold not in golds and system not in systems:
                taken.append(weight)
                golds.add(gold)
                systems.add(system)
        rest = {cell: weight for cell, weight in weights.items() if cell[0] not in golds and cell[1] not in systems}
        if len(rest) > 0.9 * len(weights):
            return taken, rest
        weights = rest
    return taken, weights


def _components(weights: Weights) -> Iterator[dict[Cell, float]]:
    """Split the cells into groups that share no cluster, which can be solved one by one."""
    if not weights:
        return
    import numpy as np
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    rows, columns = _numbered(weights)
    offset = max(rows) + 1
    size = offset + max(columns) + 1
    graph = coo_matrix((np.ones(len(rows)), (np.array(rows), np.array(columns) + offset)), shape=(size, size))
    labels = connected_components(graph, directed=False)[1].tolist()
    components: dict[int, dict[Cell, float]] = {}
    for row, (cell, weight) in zip(rows, weights.items(), strict=True):
        components.setdefault(labels[row], {})[cell] = weight
    yield from components.values()


def _numbered(weights: Weights) -> tuple[list[int], list[int]]:
    golds: dict[str, int] = {}
    systems: dict[str, int] = {}
    return (
        [golds.setdefault(gold, len(golds)) for gold, _ in weights],
        [systems.setdefault(system, len(systems)) for _, system in weights],
    )


def _solve(weights: Weights) -> list[float]:
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    rows, columns = _numbered(weights)
    values = list(weights.values())
    height, width = max(rows) + 1, max(columns) + 1
    if height == 1 or width == 1:
        return [max(values)]
    # Each row gets a column of its own, which stands for having no partner.
    spare = list(range(height))
    scale = 1 if all(value == int(value) for value in values) else _SCALE
    scaled = [round(value * scale) + 1.0 for value in values] + [1.0] * height
    matrix = csr_matrix((scaled, (rows + spare, columns + [width + row for row in spare])))
    chosen_rows, chosen_columns = min_weight_full_bipartite_matching(matrix, maximize=True)
    value_at = dict(zip(zip(rows, columns, strict=True), values, strict=True))
    return [value_at.get(cell, 0.0) for cell in zip(chosen_rows.tolist(), chosen_columns.tolist(), strict=True)]
