"""The words that each filler of a graph covers. A system's span over the same words gets that filler's heads."""

from __future__ import annotations

from framecmp.graph.heads import HeadWords
from framecmp.graph.written import ENTITY_PREFIX


class _CoveredWords(HeadWords):
    """The same walk with another rule: a phrase covers all its daughters, and a frame covers its target."""

    def rule(self, node: str) -> tuple[list[str], list[str]]:
        phrase = self.phrases.get(node)
        if phrase is None or phrase.frame:
            return list(phrase.target) if phrase else [node], []
        return [], list(self.daughters[node])


def filler_heads(heads: HeadWords) -> dict[tuple[int, bool], int]:
    """Return each FE's head words. The key is the words that it covers, and whether those are its frame's target."""
    # This walk also follows edges that the head rules do not. A cycle among those is legal, so faults are ignored.
    covered = _CoveredWords(heads.graph, heads.phrases, heads.positions, lambda _: None)
    found: dict[tuple[int, bool], int] = {}
    for phrase in heads.phrases.values():
        if phrase.frame and not phrase.frame.startswith(ENTITY_PREFIX):
            for _, refs in phrase.elements:
                words, own = covered.of(refs), heads.of(refs)
                if not own & ~words:
                    found.setdefault((words, words == heads.words(phrase.target)), own)
    return found
