"""Head words: the three rules, and the walk that applies them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

from framecmp.errors import Fault, OnFault
from framecmp.graph.phrases import HEAD, ROOT_ID, SEMHEAD, Phrase
from framecmp.notices import shorten

if TYPE_CHECKING:
    import networkx as nx

Graph: TypeAlias = "nx.DiGraph[str]"


class HeadWords:
    """Finds the head words of a sentence's nodes.

    A set of words is an integer with one bit for each word. `positions` gives the bit of each word's ID.
    """

    def __init__(
        self, phrases: Mapping[str, Phrase], positions: Mapping[str, int], on_fault: OnFault, graph: Graph | None = None
    ) -> None:
        """`graph` is the result of `daughter_graph`. By default, it has only what the sentence's items can need."""
        self.phrases = phrases
        self.positions = positions
        self.graph = daughter_graph(phrases, only_for_items=True) if graph is None else graph
        self._daughters: dict[str, Collection[str]] = dict(self.graph.adjacency())
        self._on_fault = on_fault
        self._known: dict[str, int] = {}

    def rule(self, node: str) -> tuple[Sequence[str], Collection[str]]:
        """Return the head words that a node has by itself, and the daughters whose head words it takes."""
        phrase = self.phrases.get(node)
        # 1. A word: itself.
        if phrase is None:
            return (node,), ()
        # 2. A frame that is not transparent, or that has no daughters: its target.
        if phrase.frame and not (phrase.transparent and phrase.marks):
            return phrase.target, ()
        # 3. Any other phrase: its marked daughters, or all if none is marked.
        return (), self.head_daughters(node)

    def head_daughters(self, node: str) -> Collection[str]:
        """Return the daughters marked Head or SemHead, or all if none is marked. To mix the two marks is a fault."""
        phrase, daughters = self.phrases[node], self._daughters.get(node, ())
        if phrase.used_marks == HEAD | SEMHEAD:
            marked = ", ".join(daughter for daughter, marks in phrase.marks.items() if marks)
            problem = f"{node} has both Head and SemHead daughters ({shorten(marked)}); use one mark"
            self._on_fault(Fault(phrase.line, problem))
        return daughters

    def words(self, ids: Iterable[str]) -> int:
        """Return the set of the words with these IDs."""
        words = 0
        for word in ids:
            words |= 1 << self.positions[word]
        return words

    def of(self, nodes: Iterable[str]) -> int:
        """Return the head words of all these nodes together."""
        words = 0
        for node in nodes:
            words |= self._known[node] if node in self._known else self._walk(node)
        return words

    def check_all(self) -> None:
        """Report mixed marks and cycles wherever they stand, and not only on the way to a head word that is needed."""
        for node in self.phrases:
            self.head_daughters(node)
        self.of(self.phrases)

    def _walk(self, node: str) -> int:
        """Apply the rules from this node down, depth first, and remember the head words of each node on the way.

        It keeps a stack of its own, because a chain of phrases can be too deep for recursion.
        """
        known, positions = self._known, self.positions
        # The nodes that are waiting for a daughter, each with its words so far and its other daughters.
        path: dict[str, tuple[int, Iterator[str]]] = {}
        words, waiting = 0, iter((node,))
        while True:
            for daughter in waiting:
                if daughter not in known:
                    own_words, below = self.rule(daughter)
                    own = 0
                    for word in own_words:
                        own |= 1 << positions[word]
                    if not below:
                        known[daughter] = own
                    elif daughter in path:
                        route = list(path)
                        self._on_fault(self.cycle_fault(route[route.index(daughter) :]))
                        continue
                    else:
                        path[daughter] = words, waiting
                        words, waiting = own, iter(below)
                        break
                words |= known[daughter]
            else:
                if not path:
                    return words
                node, (so_far, waiting) = path.popitem()
                known[node] = words
                words |= so_far

    def cycle_fault(self, cycle: Sequence[str]) -> Fault:
        route = shorten(" -> ".join([*cycle, cycle[0]]), 120)
        return Fault(self.phrases[cycle[0]].line, f"the heads form a cycle ({route}); lead one to a word")


def daughter_graph(phrases: Mapping[str, Phrase], only_for_items: bool = False) -> Graph:
    """Return a graph with an edge from each phrase to its marked daughters, or to all if none is marked.

    Most edges leave an ordinary frame, whose head is its target, or a root that fills nothing. No item needs those.
    """
    edges = []
    for node, phrase in phrases.items():
        is_idle = phrase.frame or (node == ROOT_ID and not any(ROOT_ID in each.marks for each in phrases.values()))
        if not (only_for_items and is_idle) or phrase.transparent or phrase.supp:
            for daughter, marks in phrase.marks.items():
                if marks or not phrase.used_marks:
                    edges.append((node, daughter))
    return _graph_of(edges) if edges else _empty_graph()


def _graph_of(edges: Iterable[tuple[str, str]] = ()) -> Graph:
    import networkx as nx

    graph: Graph = nx.DiGraph()
    graph.add_edges_from(edges)
    return graph


_empty_graph = cache(_graph_of)  # Most sentences need no edge, and can share one graph.
