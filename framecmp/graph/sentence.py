"""The sentences that readers yield."""

from __future__ import annotations

from dataclasses import dataclass

from framecmp.graph.written import Graph, WrittenSentence
from framecmp.model import SpanSentence


@dataclass(slots=True, kw_only=True, eq=False)
class SemanticSentence(WrittenSentence):
    _graph: Graph | None = None

    @property
    def graph(self) -> Graph:
        """A frozen networkx DiGraph of all words and phrases."""
        if self._graph is None:
            # Imported late: span formats never need networkx.
            from framecmp.graph.build import full_graph

            self._graph = full_graph(self)
        return self._graph


AnySentence = SemanticSentence | SpanSentence
