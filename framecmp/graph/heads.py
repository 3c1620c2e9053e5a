"""Head words: the three rules, and the walk that applies them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from framecmp.errors import Fault, OnFault
from framecmp.graph.build import HEAD, SEMHEAD, Built
from framecmp.notices import shorten


class HeadWords:
    """The head words of a graph's nodes, as bit sets over the sentence's words."""

    def __init__(self, built: Built, positions: Mapping[str, int], on_fault: OnFault) -> None:
        self.graph, self.phrases = built
        self.daughters: dict[str, dict[str, Any]] = defaultdict(dict, self.graph.adjacency())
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
        marked, marks = [], 0
        for daughter, edge in daughters.items():
            if edge["marks"]:
                marked.append(daughter)
                marks |= edge["marks"]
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
        mask, known = 0, self._known
        for node in nodes:
            if node not in known:
                self._collect(node)
            mask |= known[node]
        return mask

    def was_followed(self, node: str) -> bool:
        return node in self._known

    def _collect(self, start: str) -> None:
        """Depth first without recursion, and each node once, so that depth and sharing cost nothing."""
        known, positions = self._known, self.positions
        path: dict[str, Iterator[str]] = {}  # With the daughters that each node on it still waits for.
        masks: list[int] = []
        node = start
        while True:
            words, daughters = self.rule(node)
            mask = 0
            for word in words:
                mask |= 1 << positions[word]
            if daughters:
                path[node] = iter(daughters)
                masks.append(mask)
            else:
                known[node] = mask
                if not path:
                    return
                masks[-1] |= mask
            while (following := self._next_unknown(path, masks)) is None:
                mask = known[path.popitem()[0]] = masks.pop()
                if not path:
                    return
                masks[-1] |= mask
            node = following

    def _next_unknown(self, path: dict[str, Iterator[str]], masks: list[int]) -> str | None:
        """Among the daughters of the path's last node. Those on the way add their words to it."""
        for daughter in path[next(reversed(path))]:
            if daughter in self._known:
                masks[-1] |= self._known[daughter]
            elif daughter in path:
                stack = list(path)
                self._on_fault(self.cycle_fault(stack[stack.index(daughter) :]))
            else:
                return daughter
        return None

    def cycle_fault(self, cycle: Sequence[str]) -> Fault:
        route = shorten(" -> ".join([*cycle, cycle[0]]), 120)
        return Fault(self.phrases[cycle[0]].line, f"the heads form a cycle ({route}); lead one to a word")
