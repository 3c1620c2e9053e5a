"""A FrameNet lexicon: its frames, FEs and lexical units, their relations, and the spellings of their names."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Iterable
from functools import cache, cached_property

from framecmp.assignment import by_key
from framecmp.errors import LexiconError
from framecmp.model import fe_node

Coreness = dict[str, dict[str, bool]]  # For each frame and FE, whether the FE is Core.
TransparentNouns = dict[str, list[str]]  # The lemmas of each frame.
Units = dict[str, list[str]]  # The frames of each lexical unit, which is in lower case.
Link = tuple[str, str, list[tuple[str, str]]]  # Two frames, and the pairs of FEs that their relation binds.

MOST_HOPS = 9


def fingerprint(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]


class Lexicon:
    """A lexicon, held as the four lines of JSON that are also cached. Each is parsed when it is first needed.

    The lexical units have a fingerprint of their own, because few scores depend on them.
    `was_found` says that it came from the environment or from NLTK, and so may be another release than the gold's.
    """

    def __init__(self, name: str, text: str, was_found: bool = False) -> None:
        self.name = name
        self.was_found = was_found
        self._lines = self._units, self._frames, self._transparent, self._links = text.split("\n")
        self.fingerprint = fingerprint(text.partition("\n")[2])
        self.has_relations = self._links != "null"

    def __reduce__(self) -> tuple[type[Lexicon], tuple[str, str, bool]]:
        # Only the text is pickled. The parsed parts and the cached searches are made again when needed.
        return Lexicon, (self.name, "\n".join(self._lines), self.was_found)

    @cached_property
    def frames(self) -> Coreness:
        return dict(json.loads(self._frames))

    @cached_property
    def transparent_nouns(self) -> TransparentNouns:
        return dict(json.loads(self._transparent))

    @cached_property
    def frames_of_unit(self) -> Units:
        return dict(json.loads(self._units))

    @cached_property
    def units_fingerprint(self) -> str:
        return fingerprint(self._units)

    def without_relations(self) -> Lexicon:
        return Lexicon(self.name, "\n".join([*self._lines[:-1], "null"]), self.was_found)

    def require_relations(self) -> None:
        if not self.has_relations:
            raise LexiconError(f"{self.name}: there is no frRelation.xml, which --partial needs; add it")

    @cached_property
    def relations(self) -> Relations:
        self.require_relations()
        return Relations(json.loads(self._links))


class Network:
    """An undirected graph of frames or FEs. An edge's `links` is the number of relations between its two nodes."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        import networkx as nx

        links = Counter((a, b) if a < b else (b, a) for a, b in pairs)
        self._graph: nx.Graph[str] = nx.Graph()
        self._graph.add_edges_from((a, b, {"links": count}) for (a, b), count in links.items())
        self.path = cache(self._path)
        self.routes = cache(self._routes)

    def __contains__(self, node: str) -> bool:
        return node in self._graph

    def _path(self, gold: str, system: str) -> tuple[str, ...] | None:
        """Return a shortest path from gold to system, or None if there is none of at most MOST_HOPS steps."""
        import networkx as nx

        try:
            path = [gold] if gold == system else nx.bidirectional_shortest_path(self._graph, gold, system)
        except (nx.NetworkXNoPath, nx.NodeNotFound):
            return None
        return tuple(path) if len(path) - 1 <= MOST_HOPS else None

    def _routes(self, gold: str, system: str, hops: int) -> int:
        """Count the links into the system's node from nodes that are one hop nearer to the gold's."""
        import networkx as nx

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


def folded(name: str) -> str:
    """Return what all spellings of a name share. They differ in letter case, and in spaces or hyphens for `_`."""
    return name.casefold().replace(" ", "_").replace("-", "_")


class Names:
    """A set of names, such as the lexicon's frames or the roles of one frame."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = set(names)
        self._spellings = by_key((folded(name), name) for name in self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def meant_by(self, written: str) -> str | None:
        """Return the name of which this is a spelling, or None if there is none or there are several."""
        if written in self._names:
            return written
        names = self._spellings.get(folded(written), [])
        return names[0] if len(names) == 1 else None
