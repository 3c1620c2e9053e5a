"""Head words: the three rules, and the walk that applies them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from framecmp.errors import Fault, OnFault
from framecmp.graph.build import HEAD, SEMHEAD, phrases_of
from framecmp.graph.written import Graph
from framecmp.notices import shorten


class HeadWords:
    """The head words of a graph's nodes, as bit sets over the sentence's words."""

    def __init__(self, graph: Graph, positions: Mapping[str, int], on_fault: OnFault) -> None:
        self.graph = graph
        self.phrases = phrases_of(graph)
        self.daughters = dict(graph.adjacency())
        self.positions = positions
        self._on_fault = on_fault
        self._known: dict[str, int] = {}

    def rule(self, node: str) -> tuple[Sequence[str], Sequence[str]]:
        """The words that a node gives by itself, and the daughters that give the rest."""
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
        daughters = self.daughters[node]
        marked = [daughter for daughter, edge in daughters.items() if edge["marks"]]
        marks = 0
        for daughter in marked:
            marks |= daughters[daughter]["marks"]
        if marks == HEAD | SEMHEAD:
            problem = f"{node} has both Head and SemHead daughters ({shorten(', '.join(marked))}); use one mark"
            self._on_fault(Fault(self.phrases[node].line, problem))
        return marked or list(daughters)

    def words(self, ids: Iterable[str]) -> int:
        mask = 0
        for word in ids:
            mask |= 1 << self.positions[word]
        return mask

    def of(self, nodes: Iterable[str]) -> int:
        mask = 0
        for node in nodes:
            if node not in self._known:
                self._collect(node)
            mask |= self._known[node]
        return mask

    def was_followed(self, node: str) -> bool:
        return node in self._known

    def _collect(self, start: str) -> None:
        """Depth first without recursion, and each node once, so that depth and sharing cost nothing."""
        known = self._known
        path: dict[str, tuple[int, Sequence[str], Iterator[str]]] = {}
        stack: list[str] = []
        node: str | None = start
        while True:
            if node is not None:
                words, daughters = self.rule(node)
                if daughters:
                    path[node] = self.words(words), daughters, iter(daughters)
                    stack.append(node)
                else:
                    known[node] = self.words(words)
            if not stack:
                return
            mask, daughters, waiting = path[stack[-1]]
            for node in waiting:
                if node in path:
                    self._on_fault(self.cycle_fault(stack[stack.index(node) :]))
                elif node not in known:
                    break
            else:
                for daughter in daughters:
                    mask |= known.get(daughter, 0)
                finished = stack.pop()
                known[finished] = mask
                del path[finished]
                node = None

    def cycle_fault(self, cycle: Sequence[str]) -> Fault:
        route = shorten(" -> ".join([*cycle, cycle[0]]), 120)
        return Fault(self.phrases[cycle[0]].line, f"the heads form a cycle ({route}); lead one to a word")
