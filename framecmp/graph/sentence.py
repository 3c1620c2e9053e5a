"""A sentence of semantic XML, and the networkx graphs that users get of it.

It is kept packed, since a corpus has millions of words, phrases and edges.
"""

from __future__ import annotations

import marshal
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from itertools import chain, count
from operator import itemgetter
from typing import Any, Generic, TypeVar

from framecmp.errors import Fault, InputError, OnFault, UsageError
from framecmp.graph.heads import Graph, HeadWords, daughter_graph
from framecmp.graph.items import graph_items
from framecmp.graph.phrases import (
    ENTITY_PREFIX,
    HEAD,
    SEMHEAD,
    Node,
    Phrase,
    Word,
    mark_names,
    read_phrases,
    repeated_id,
    split_list,
    standard_names,
    support_value,
)
from framecmp.model import FRAME, Items, Sentence, SpanSentence, bit_positions, new_item
from framecmp.notices import Notices

_Value = TypeVar("_Value")
_PICKLED = (*(each.name for each in fields(Sentence)), "packed_words", "packed_nodes", "word_lines")


def pack_words(words: Sequence[Word]) -> str:
    packed = "\0".join(map("\0".join, words))
    if words and packed.count("\0") >= 4 * len(words):  # XML cannot hold a NUL, but a text to convert can.
        return "\0".join(part.replace("\0", "\ufffd") for part in chain.from_iterable(words))
    return packed


@lru_cache(8)
def unpack_words(packed: str) -> list[Word]:
    parts = iter(packed.split("\0"))
    return list(zip(parts, parts, parts, parts, strict=False))


def forms_of(packed: str) -> list[str]:
    return packed.split("\0")[1::4]


class _Packed(Generic[_Value]):
    """A field that is stored as `packed_NAME`. What it gives must not be changed in place."""

    def __init__(self, pack: Callable[[_Value], Any], unpack: Callable[[Any], _Value]) -> None:
        self._pack, self._unpack = pack, unpack

    def __set_name__(self, _: type, name: str) -> None:
        self._name = f"packed_{name}"

    def __get__(self, sentence: object, _: type | None = None) -> _Value:
        return self._unpack(getattr(sentence, self._name))

    def __set__(self, sentence: object, value: _Value) -> None:
        setattr(sentence, self._name, self._pack(value))


@dataclass(kw_only=True, eq=False)
class SemanticSentence(Sentence):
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

    words: _Packed[list[Word]] = _Packed(pack_words, unpack_words)
    nodes: _Packed[list[Node]] = _Packed(marshal.dumps, marshal.loads)
    word_lines: Sequence[int] = ()

    def __post_init__(self) -> None:
        self.packed_words: str
        self.packed_nodes: bytes
        self._items: Items | None = None

    def __getstate__(self) -> tuple[Any, ...]:
        # `pickle` would note each item in its memo, which takes as much memory as the items themselves.
        items = self._items and (marshal.dumps(list(map(tuple, self._items))), tuple(self._items.values()))
        return items, *[getattr(self, name) for name in _PICKLED]

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        items, *values = state
        for name, value in zip(_PICKLED, values, strict=True):
            setattr(self, name, value)
        self._items = items and dict(zip(map(new_item, marshal.loads(items[0])), items[1], strict=True))

    @property
    def text(self) -> str:
        return " ".join(forms_of(self.packed_words))

    @property
    def has_frames(self) -> bool:
        if self._items is None:
            return bool(self.frames())
        return any(item.kind == FRAME for item in self._items)

    @property
    def frame_count(self) -> int:
        return len(self.frames())

    def frames(self) -> list[tuple[str, str]]:
        """Return each frame's name and its Target attribute. Named entities are no frames."""
        written = (standard_names(attributes) for attributes, _, _ in self.nodes)
        found = ((each["Frame"].strip(), each.get("Target", "")) for each in written if "Frame" in each)
        return [(name, target) for name, target in found if not name.startswith(ENTITY_PREFIX)]

    def is_written_like(self, other: SemanticSentence) -> bool:
        """Whether both have the same words, phrases and edges, in the same order and spelling, on whatever lines."""
        if self.packed_words != other.packed_words:
            return False
        return self.packed_nodes == other.packed_nodes or _without_lines(self.nodes) == _without_lines(other.nodes)

    def word_line(self, position: int) -> int:
        return self.word_lines[position] if position < len(self.word_lines) else self.line

    def word_positions(self) -> dict[str, int]:
        return _positions(self.words)

    def locate(self, problem: str) -> str:
        return f"sentence {self.id}: {problem}" if self.id else problem

    def refuse(self, fault: Fault) -> None:
        raise InputError(self.file, fault.line, self.locate(fault.problem))

    def heads(
        self,
        positions: Mapping[str, int] | None = None,
        on_fault: OnFault | None = None,
        nodes: list[Node] | None = None,
    ) -> HeadWords:
        """Unpack the sentence and check its IDs.

        Args:
            positions: The bit of each word, if that is to follow another sentence's order of the same words.
            on_fault: Takes the faults, in place of `refuse`.
            nodes: Those of the sentence, if the caller has them unpacked.
        """
        positions, on_fault = positions or self.word_positions(), on_fault or self.refuse
        if 4 * len(positions) <= self.packed_words.count("\0"):  # There are fewer IDs than words.
            first_positions: dict[str, int] = {}
            for position, (word, *_) in enumerate(self.words):
                if first_positions.setdefault(word, position) != position:
                    on_fault(repeated_id(word, self.word_line(position)))
        return HeadWords(read_phrases(self.nodes if nodes is None else nodes, positions, on_fault), positions, on_fault)

    def prepare_items(self, words: list[Word], nodes: list[Node]) -> None:
        """Work out the items while the nodes are at hand. A fault waits for `scored_items`, since not all uses mind."""
        with suppress(InputError):
            heads = self.heads(_positions(words), nodes=nodes)
            if not _frameless(heads):
                self._items = graph_items(heads)

    def scored_items(self, notices: Notices, words_of: SemanticSentence | None = None) -> Items:
        """Return the items, which must not be changed. `words_of` may have the same words in another order."""
        if self._items is not None and (words_of is None or words_of.packed_words == self.packed_words):
            return self._items
        heads = self.heads(words_of.word_positions() if words_of else None)
        for line in _frameless(heads):
            notices.count("phrases with FEs but no Frame, which are not scored", f"{self.file}:{line}")
        return graph_items(heads)

    @cached_property
    def graph(self) -> Graph:
        """A frozen networkx DiGraph with an edge from each phrase to its daughters. Its nodes are the file's IDs.

        Raises:
            InputError: An ID is repeated, or a Ref or a Target names nothing.
        """
        return _sentence_graph(self.words, self._all_heads.phrases, self.nodes)

    def head_words(self, node: str) -> tuple[str, ...]:
        """Return the IDs of a node's head words, in the order of the sentence.

        Args:
            node: The ID of a word or a phrase.

        Raises:
            UsageError: The sentence has no such ID.
            InputError: As for `graph`. Or the path from this node meets a cycle, or both Head and SemHead.
        """
        if node not in self.graph:
            problem = f"no word or phrase has the ID {node!r}; give one ID of `sentence.graph`, as a string"
            raise UsageError(f"{self.place}: {self.locate(problem)}")
        return tuple(self.words[position][0] for position in bit_positions(self._all_heads.of([node])))

    @cached_property
    def head_graph(self) -> Graph:
        """A frozen networkx DAG of all words and phrases, in which a node's head words are the words that it reaches.

        Each edge has a `rule`: "Head", "SemHead", "all daughters" or "target".

        Raises:
            InputError: As for `graph`. Or the heads form a cycle, or any phrase has both Head and SemHead daughters.
        """
        return _head_graph(self.graph, self._all_heads)

    @cached_property
    def _all_heads(self) -> HeadWords:
        """Unlike `heads`, this also knows the root."""
        some = self.heads()
        return HeadWords(some.phrases, some.positions, self.refuse, daughter_graph(some.phrases))


AnySentence = SemanticSentence | SpanSentence


def _positions(words: list[Word]) -> dict[str, int]:
    return dict(zip(map(itemgetter(0), words), count()))


def _frameless(heads: HeadWords) -> list[int]:
    return [each.line for each in heads.phrases.values() if not each.frame and (each.elements or each.denoted)]


def _without_lines(nodes: list[Node]) -> object:
    return [(attributes, [edge for edge, _ in edges]) for attributes, _, edges in nodes]


def _sentence_graph(words: Iterable[Word], phrases: Mapping[str, Phrase], written: Sequence[Node]) -> Graph:
    """Return a frozen graph with a node for each word and phrase, and an edge from each phrase to its daughters.

    docs/python.md lists its attributes. Labels, and the Supp of an edge, are taken from the Ps as they are `written`.
    """
    import networkx as nx

    graph: Graph = nx.DiGraph()
    for word, form, start, end in words:
        graph.add_node(word, kind="word", form=form, start=_offset(start), end=_offset(end))
    for node, phrase in phrases.items():
        graph.add_node(
            node,
            kind="phrase",
            label=None,
            frame=phrase.frame or None,
            target=tuple(phrase.target),
            transparent=phrase.transparent,
            denoted=tuple(phrase.denoted),
            supp=tuple(phrase.supp),
        )
        for daughter, marks in phrase.marks.items():
            flags = {"head": bool(marks & HEAD), "semhead": bool(marks & SEMHEAD)}
            graph.add_edge(node, daughter, **flags, fes=(), supp=(), label=None)
        for name, refs in phrase.elements:
            for ref in refs:
                graph.edges[node, ref]["fes"] += (name,)
    for node, element in zip(phrases, written, strict=True):
        _add_as_written(graph, node, element)
    nx.freeze(graph)
    return graph


def _add_as_written(graph: Graph, node: str, element: Node) -> None:
    attributes, _, edges = element
    graph.nodes[node]["label"] = standard_names(attributes).get("label")
    for edge, _ in edges:
        edge = standard_names(edge)
        for ref in dict.fromkeys(split_list(edge["Ref"])):
            own = graph.edges[node, ref]
            own["supp"] += tuple(support_value(edge.get("Supp", "")))
            if "label" in edge:
                own["label"] = ", ".join(filter(None, [own["label"], edge["label"]]))


def _head_graph(whole: Graph, heads: HeadWords) -> Graph:
    """Return a frozen graph with the nodes of `whole`, and an edge for each step that the head rules take."""
    import networkx as nx

    heads.check_all()
    graph: Graph = nx.DiGraph()
    graph.add_nodes_from((node, _for_graphml(attributes)) for node, attributes in whole.nodes(data=True))
    for node, phrase in heads.phrases.items():
        target, daughters = heads.rule(node)
        for word in target:
            graph.add_edge(node, word, rule="target")
        for daughter in daughters:
            (rule,) = mark_names(phrase.marks[daughter]) or ["all daughters"]
            graph.add_edge(node, daughter, rule=rule)
    nx.freeze(graph)
    return graph


def _for_graphml(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """GraphML has neither lists nor None."""
    given = {name: value for name, value in attributes.items() if value not in (None, (), "")}
    return {name: ", ".join(value) if isinstance(value, tuple) else value for name, value in given.items()}


def _offset(value: str) -> int | None:
    try:
        return int(value)
    except ValueError:
        return None
