"""The sentences that readers yield."""

from __future__ import annotations

from dataclasses import dataclass

from framecmp.graph.phrases import read_phrases
from framecmp.graph.written import Graph, WrittenSentence
from framecmp.model import SpanSentence


@dataclass(slots=True, kw_only=True, eq=False)
class SemanticSentence(WrittenSentence):
    """A sentence of semantic XML, as `framecmp.read` yields it.

    Attributes:
        text: Its words, joined by spaces.
        graph: Its words and phrases, as a networkx graph.
        id: Its ID in the file, or "".
        file: The file that it was read from.
        line: The line on which it starts.
        document: The name of the document that holds it.
    """

    _graph: Graph | None = None

    @property
    def graph(self) -> Graph:
        """A frozen networkx DiGraph with an edge from each phrase to its daughters. Its nodes are the file's IDs.

        Raises:
            InputError: An ID is repeated, or a Ref or a Target names nothing.
        """
        if self._graph is None:
            # Imported late: span formats never need networkx.
            from framecmp.graph.build import sentence_graph

            self._graph = sentence_graph(self.words, read_phrases(self, self.word_positions(), self.refuse))
        return self._graph


AnySentence = SemanticSentence | SpanSentence
