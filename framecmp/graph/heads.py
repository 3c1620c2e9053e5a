"""Head words: the three rules, and the walk that applies them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from framecmp.errors import Fault, OnFault
from framecmp.graph.phrases import Phrase
from framecmp.graph.written import Graph
from framecmp.notices import shorten


class HeadWords:
    """Finds the head words of a graph's nodes.

    A set of words is an integer with one bit for each word. `positions` gives the bit of each word's ID.
    """

    def __init__(
        self, graph: Graph, phrases: Mapping[str, Phrase], positions: Mapping[str, int], on_fault: OnFault
    ) -> None:
        self.graph = graph
        self.phrases = phrases
        self.positions = positions
        # Each node's daughters, with the attributes of the edges to them.
        self.daughters: dict[str, dict[str, Any]] = defaultdict(dict, graph.adjacency())
        self._on_fault = on_fault
        self._known: dict[str, int] = {}

    def rule(self, node: str) -> tuple[Sequence[str], Sequence[str]]:
        """Return the head words that a node has by itself, and the daughters whose head words it takes."""
        phrase = self.phrases.get(node)
        # 1. A word: itself.
        if phrase is None:
            return [node], []
        # 2. A frame that is not transparent, or that has no daughters: its target.
        if phrase.frame and not (phrase.transparent and self.daughters[node]):
            return phrase.target, []
        # 3. Any other phrase: its marked daughters, or all if none is marked.
        return [], self.head_daughters(node)

    def head_daughters(self, node: str) -> list[str]:
        """Return the daughters marked Head or SemHead, or all if none is marked. To mix the two marks is a fault."""
        daughters = self.daughters[node]
        heads = [daughter for daughter, edge in daughters.items() if edge["head"]]
        semantic_heads = [daughter for daughter, edge in daughters.items() if edge["semhead"]]
        if heads and semantic_heads:
            heads = self.marked_daughters(node)
            problem = f"{node} has both Head and SemHead daughters ({shorten(', '.join(heads))}); use one mark"
            self._on_fault(Fault(self.phrases[node].line, problem))
        return heads or semantic_heads or list(daughters)

    def marked_daughters(self, node: str) -> list[str]:
        return [daughter for daughter, edge in self.daughters[node].items() if edge["head"] or edge["semhead"]]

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
            if node not in self._known:
                self._walk(node)
            words |= self._known[node]
        return words

    def check_all(self) -> None:
        """Report mixed marks and cycles wherever they stand, and not only on the way to a head word that is needed."""
        for node in self.phrases:
            self.head_daughters(node)
        self.of(self.phrases)

    def was_followed(self, node: str) -> bool:
        """Whether the head words of this node have been needed so far."""
        return node in self._known

    def _walk(self, start: str) -> None:
        """Apply the rules from this node down, depth first, and remember the head words of each node on the way.

        It keeps a stack of its own, because a chain of phrases can be too deep for recursion.
        """
        known = self._known
        stack = [start]
        path: dict[str, tuple[Sequence[str], Sequence[str]]] = {}  # The nodes that are waiting for their daughters.
        while stack:
            node = stack.pop()
            if node in known:
                continue
            own_words, daughters = path.get(node) or self.rule(node)
            if daughters and node not in path:
                # Visit the daughters, and then come back to this node.
                path[node] = own_words, daughters
                stack.append(node)
                for daughter in reversed(daughters):
                    if daughter in path:
                        self._on_fault(self.cycle_fault(list(path)[list(path).index(daughter) :]))
                    else:
                        stack.append(daughter)
            else:
                words = self.words(own_words)
                for daughter in daughters:
                    words |= known.get(daughter, 0)  # A daughter is still unknown only if it closes a cycle.
                known[node] = words
                path.pop(node, None)

    def cycle_fault(self, cycle: Sequence[str]) -> Fault:
        route = shorten(" -> ".join([*cycle, cycle[0]]), 120)
        return Fault(self.phrases[cycle[0]].line, f"the heads form a cycle ({route}); lead one to a word")
