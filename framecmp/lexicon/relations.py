"""Frame and FE relations as networkx graphs, searched on demand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cached_property, lru_cache

import networkx as nx

from framecmp.model import fe_node

Link = tuple[str, str, list[tuple[str, str]]]  # Two frames, and the pairs of FEs that their relation binds.

MOST_HOPS = 9
_SEARCHES_KEPT = 50_000


class Network:
    """An undirected graph of frames or FEs. An edge's `links` is the number of relations between its two nodes."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        links = Counter((a, b) if a < b else (b, a) for a, b in pairs)
        self._graph: nx.Graph[str] = nx.Graph()
        self._graph.add_edges_from((a, b, {"links": count}) for (a, b), count in links.items())
        self.path = lru_cache(_SEARCHES_KEPT)(self._path)
        self.routes = lru_cache(_SEARCHES_KEPT)(self._routes)

    def __contains__(self, node: str) -> bool:
        return node in self._graph

    def _path(self, gold: str, system: str) -> tuple[str, ...] | None:
        """Return a shortest path from gold to system, or None if there is none of at most MOST_HOPS steps."""
        if gold == system:
            return (gold,)
        if self._graph.has_edge(gold, system):
            return gold, system
        try:
            path = nx.bidirectional_shortest_path(self._graph, gold, system)
        except (nx.NetworkXNoPath, nx.NodeNotFound):
            return None
        return tuple(path) if len(path) - 1 <= MOST_HOPS else None

    def _routes(self, gold: str, system: str, hops: int) -> int:
        """Count the links into the system's node from nodes that are one hop nearer to the gold's."""
        if hops == 1:
            return int(self._graph[system][gold]["links"])
        nearer = nx.single_source_shortest_path_length(self._graph, gold, cutoff=hops - 1)
        return sum(edge["links"] for node, edge in self._graph[system].items() if node in nearer)


class Relations:
    def __init__(self, links: list[Link]) -> None:
        self._links = links
        self.frames = Network((parent, child) for parent, child, _ in links)

    @cached_property
    def elements(self) -> Network:
        return Network(
            (fe_node(parent, parent_fe), fe_node(child, child_fe))
            for parent, child, bound in self._links
            for parent_fe, child_fe in bound
        )
