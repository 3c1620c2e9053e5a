"""Build the two networkx graphs that users get of a sentence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from framecmp.graph.heads import Graph, HeadWords
from framecmp.graph.phrases import (
    HEAD,
    SEMHEAD,
    Node,
    Phrase,
    Word,
    mark_names,
    split_list,
    standard_names,
    support_value,
)


def sentence_graph(words: Iterable[Word], phrases: Mapping[str, Phrase], written: Sequence[Node]) -> Graph:
    """Return a frozen graph with a node for each word and phrase, and an edge from each phrase to its daughters.

    This is what users get as `sentence.graph`. docs/python.md lists its attributes. Labels, and the Supp of an edge,
    are taken from `written`, the Ps that the phrases were read from.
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
            graph.add_edge(
                node, daughter, head=bool(marks & HEAD), semhead=bool(marks & SEMHEAD), fes=(), supp=(), label=None
            )
        for name, refs in phrase.elements:
            for ref in refs:
                if graph.has_edge(node, ref):
                    graph.edges[node, ref]["fes"] += (name,)
    for node, element in zip(phrases, written, strict=False):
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


def head_graph(whole: Graph, heads: HeadWords) -> Graph:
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
