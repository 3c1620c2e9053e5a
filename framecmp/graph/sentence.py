"""The sentences that readers yield."""

from __future__ import annotations

from dataclasses import dataclass, field

from framecmp.errors import UsageError
from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import read_phrases
from framecmp.graph.written import Graph, WrittenSentence
from framecmp.model import SpanSentence, bit_positions


@dataclass(slots=True, kw_only=True, eq=False)
class SemanticSentence(WrittenSentence):
    """A sentence of semantic XML, as `framecmp.read` yields it.

    Attributes:
        text: Its words, joined by spaces.
        graph: Its words and phrases, as a networkx graph.
        head_graph: The same nodes, with only the edges that lead to head words.
        id: Its ID in the file, or "".
        file: The file that it was read from.
        line: The line on which it starts.
        document: The name of the document that holds it.
    """

    _heads: HeadWords | None = field(default=None, init=False, repr=False)
    _head_graph: Graph | None = field(default=None, init=False, repr=False)

    @property
    def graph(self) -> Graph:
        """A frozen networkx DiGraph with an edge from each phrase to its daughters. Its nodes are the file's IDs.

        Raises:
            InputError: An ID is repeated, or a Ref or a Target names nothing.
        """
        return self._head_finder().graph

    def head_words(self, node: str) -> tuple[str, ...]:
        """Return the IDs of a node's head words, in the order of the sentence.

        Args:
            node: The ID of a word or a phrase.

        Raises:
            UsageError: The sentence has no such ID.
            InputError: As for `graph`. Or the path from this node meets a cycle, or both Head and SemHead.
        """
        heads = self._head_finder()
        if node not in heads.graph:
            problem = f"no word or phrase has the ID {node!r}; give one ID of `sentence.graph`, as a string"
            raise UsageError(f"{self.place}: {self.locate(problem)}")
        return tuple(self.words[position][0] for position in bit_positions(heads.of([node])))

    @property
    def head_graph(self) -> Graph:
        """A frozen networkx DAG of all words and phrases, in which a node's head words are the words that it reaches.

        Each edge has a `rule`: "Head", "SemHead", "all daughters" or "target".

        Raises:
            InputError: As for `graph`. Or the heads form a cycle, or any phrase has both Head and SemHead daughters.
        """
        from framecmp.graph.build import head_graph

        if self._head_graph is None:
            self._head_graph = head_graph(self._head_finder())
        return self._head_graph

    def _head_finder(self) -> HeadWords:
        if self._heads is None:
            # Imported late: span formats never need networkx.
            from framecmp.graph.build import sentence_graph

            positions = self.word_positions()
            phrases = read_phrases(self, positions, self.refuse)
            self._heads = HeadWords(sentence_graph(self.words, phrases, self.nodes), phrases, positions, self.refuse)
        return self._heads


AnySentence = SemanticSentence | SpanSentence
