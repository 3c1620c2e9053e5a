"""The words that a graph's fillers cover, by which a span is known to be one of them."""

from __future__ import annotations

from framecmp.graph.build import Built
from framecmp.graph.heads import HeadWords
from framecmp.graph.written import ENTITY_PREFIX


class _CoveredWords(HeadWords):
    def rule(self, node: str) -> tuple[list[str], list[str]]:
        phrase = self.phrases.get(node)
        if phrase is None or phrase.frame:
            return list(phrase.target) if phrase else [node], []
        return [], list(self.daughters[node])


def filler_heads(heads: HeadWords) -> dict[tuple[int, bool], int]:
    """The head words of each FE, by the words that it covers and whether those are its frame's target."""
    # A cycle of edges that lead to no head is legal.
    covered = _CoveredWords(Built(heads.graph, heads.phrases), heads.positions, lambda _: None)
    found: dict[tuple[int, bool], int] = {}
    for phrase in heads.phrases.values():
        if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
            for _, refs in phrase.elements:
                words, own = covered.of(refs), heads.of(refs)
                if not own & ~words:
                    found.setdefault((words, words == heads.words(phrase.target)), own)
    return found
