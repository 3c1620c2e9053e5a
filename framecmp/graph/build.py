"""Build a sentence's networkx graph from its words and phrases."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import networkx as nx

from framecmp.graph.phrases import HEAD, SEMHEAD, Phrase
from framecmp.graph.written import ROOT_ID, Graph, Word

# The attributes of an edge, for each combination of marks.
_FLAGS = {
    marks: {"head": bool(marks & HEAD), "semhead": bool(marks & SEMHEAD)}
    for marks in (0, HEAD, SEMHEAD, HEAD | SEMHEAD)
}


def sentence_graph(words: Iterable[Word], phrases: Mapping[str, Phrase]) -> Graph:
    """Return a frozen graph with a node for each word and phrase, and an edge from each phrase to its daughters.

    This is what users get as `sentence.graph`. docs/python.md lists its attributes.
    """
    graph: Graph = nx.DiGraph()
    for word, form, start, end in words:
        graph.add_node(word, kind="word", form=form, start=_offset(start), end=_offset(end))
    for node, phrase in phrases.items():
        graph.add_node(
            node,
            kind="phrase",
            frame=phrase.frame or None,
            target=tuple(phrase.target),
            transparent=phrase.transparent,
            denoted=tuple(phrase.denoted),
            supp=tuple(phrase.supp),
        )
        for daughter, marks in phrase.marks.items():
            graph.add_edge(node, daughter, **_FLAGS[marks], fes=())
        for name, refs in phrase.elements:
            for ref in refs:
                if graph.has_edge(node, ref):
                    graph.edges[node, ref]["fes"] += (name,)
    nx.freeze(graph)
    return graph


def scoring_graph(phrases: Mapping[str, Phrase]) -> Graph:
    """Return only those edges of `sentence_graph` that a head rule can follow.

    Every item gets the same head words from both graphs, and this one is several times faster to build.
    """
    root_is_daughter = any(ROOT_ID in phrase.marks for phrase in phrases.values())
    edges = []
    for node, phrase in phrases.items():
        if any(phrase.marks.values()):
            # An unmarked daughter is never followed if it has a marked sister.
            edges += [(node, daughter, _FLAGS[marks]) for daughter, marks in phrase.marks.items() if marks]
        elif phrase.supp or phrase.transparent or (not phrase.frame and (node != ROOT_ID or root_is_daughter)):
            # This leaves out ordinary frames, whose head is their target, and a root that fills nothing.
            edges += [(node, daughter, _FLAGS[0]) for daughter in phrase.marks]
    graph: Graph = nx.DiGraph()
    graph.add_edges_from(edges)
    return graph


def _offset(value: str) -> int | None:
    try:
        return int(value)
    except ValueError:
        return None
