"""Load a sentence into a networkx graph, checking its IDs on the way."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import networkx as nx

from framecmp.errors import Fault, OnFault
from framecmp.graph.attributes import NAMES, is_set, split_list, standard_names, support_value
from framecmp.graph.written import ROOT_ID, Edge, Graph, WrittenSentence

HEAD, SEMHEAD = 1, 2


class Phrase(NamedTuple):
    line: int
    frame: str = ""
    target: tuple[str, ...] = ()
    transparent: bool = False
    denoted: tuple[str, ...] = ()
    supp: tuple[str, ...] = ()
    # An item is one E, which may be several edges of the graph, so the Es are listed too.
    elements: tuple[tuple[str, list[str]], ...] = ()  # FE name, refs
    edge_supports: tuple[tuple[list[str], list[str]], ...] = ()  # Supp value, refs
    marks: Mapping[str, int] = {}  # Of every daughter, also of those to which the graph has no edge.


_new = tuple.__new__  # Builds a named tuple in half the time, which counts at millions of phrases.
_EDGE_DATA = [{"marks": marks} for marks in range((HEAD | SEMHEAD) + 1)]


_NO_WALK: Graph = nx.freeze(nx.DiGraph())


class Built(NamedTuple):
    graph: Graph
    phrases: dict[str, Phrase]


def build_graph(sentence: WrittenSentence, words: Mapping[str, int], on_fault: OnFault, whole: bool = True) -> Built:
    """Each P is a node, and each edge has `marks`. A word is a node only if an edge leads to it.

    Unless `whole`, it has only the edges that a head rule can follow, which are few, and their nodes.
    """
    if len(words) < len(sentence.words):
        _report_repeated_words(sentence, on_fault)
    phrases: dict[str, Phrase] = {}
    daughters: dict[str, dict[str, int]] = {}
    refs: set[str] = set()
    for attributes, line, children in sentence.nodes:
        if not NAMES.issuperset(attributes):
            attributes = standard_names(attributes, line, on_fault)
        node = attributes.get("ID", "").strip()
        if not node:
            on_fault(Fault(line, "a P has no ID; give it one", "ID"))
            node = f"the P on line {line}"
        elif node in phrases or node in words:
            on_fault(_repeated(node, line))
            node = f"{node} (line {line})"
        marks, elements, _ = edges = _read_edges(node, children, on_fault) if children else _NO_EDGES
        if len(attributes) == 1 and not elements:
            phrase = _new(Phrase, (line, "", (), False, (), (), (), (), marks))
        else:
            phrase = _read_phrase(node, attributes, line, edges, words, on_fault)
        phrases[node] = phrase
        if marks:
            refs.update(marks)
            if not whole and any(marks.values()):
                daughters[node] = {ref: mark for ref, mark in marks.items() if mark}
            elif whole or not phrase.frame or phrase.transparent or phrase.supp:
                daughters[node] = marks
    if dangling := refs.difference(phrases, words):
        _report_dangling(sentence, dangling, on_fault)
    if not whole and ROOT_ID in daughters and ROOT_ID not in refs and _is_plain(phrases[ROOT_ID]):
        del daughters[ROOT_ID]
    if not whole and not daughters:
        return Built(_NO_WALK, phrases)
    graph: Graph = nx.DiGraph()
    if whole:
        graph.add_nodes_from(phrases)
    graph.add_edges_from(
        [
            (node, ref, _EDGE_DATA[mark])
            for node, marks in daughters.items()
            for ref, mark in marks.items()
            if ref not in dangling
        ]
    )
    return Built(graph, phrases)


def _is_plain(phrase: Phrase) -> bool:
    return not phrase.frame and not phrase.supp


_Elements = tuple[tuple[str, list[str]], ...]
_Supports = tuple[tuple[list[str], list[str]], ...]
_Edges = tuple[dict[str, int], _Elements, _Supports]
_NO_EDGES: _Edges = {}, (), ()


def _read_edges(node: str, children: list[Edge], on_fault: OnFault) -> _Edges:
    marks: dict[str, int] = {}
    elements = []
    supports = []
    for attributes, line in children:
        # Most Es are one Ref, alone or with an FE.
        ref = attributes.get("Ref", "")
        if ref.isalnum() and ref not in marks:
            if len(attributes) == 1:
                marks[ref] = 0
                continue
            if len(attributes) == 2 and (name := attributes.get("FE", "").strip()):
                marks[ref] = 0
                elements.append((name, [ref]))
                continue
        if not NAMES.issuperset(attributes):
            attributes = standard_names(attributes, line, on_fault)
        refs = split_list(attributes.get("Ref", ""))
        if not refs:
            on_fault(Fault(line, f"an E of {node} has no Ref; name a word or a phrase", "Ref"))
        mark = 0
        if "Head" in attributes and is_set(attributes, "Head", line, on_fault):
            mark = HEAD
        if "SemHead" in attributes and is_set(attributes, "SemHead", line, on_fault):
            mark |= SEMHEAD
        if name := attributes.get("FE", "").strip():
            elements.append((name, refs))
        elif "Supp" in attributes and (value := support_value(attributes["Supp"])):
            supports.append((value, refs))
        for ref in refs:
            marks[ref] = marks.get(ref, 0) | mark
    return marks, tuple(elements), tuple(supports)


def _read_phrase(
    node: str,
    attributes: dict[str, str],
    line: int,
    edges: _Edges,
    words: Mapping[str, int],
    on_fault: OnFault,
) -> Phrase:
    frame, written = attributes.get("Frame", "").strip(), attributes.get("Target", "")
    if not frame and "Frame" in attributes:
        on_fault(Fault(line, f"{node} has an empty Frame; name the frame or drop the attribute", "Frame"))
    if written in words and written.isalnum():
        target: tuple[str, ...] = (written,)
    else:
        target = tuple(split_list(written))
        if frame and not target:
            on_fault(Fault(line, f"{node} has the frame {frame} but no Target; list its words", "Target"))
        for word in target:
            if word not in words:
                problem = f"the Target of {node} names {word}, which is no word of this sentence; correct it"
                on_fault(Fault(line, problem, "Target"))
    transparent = "Transparent" in attributes and is_set(attributes, "Transparent", line, on_fault)
    denoted = tuple(split_list(attributes["Denoted"])) if "Denoted" in attributes else ()
    supp = tuple(support_value(attributes["Supp"])) if "Supp" in attributes else ()
    return _new(Phrase, (line, frame, target, transparent, denoted, supp, edges[1], edges[2], edges[0]))


def _repeated(node: str, line: int) -> Fault:
    return Fault(line, f"the ID {node} is repeated; IDs must be unique within a sentence", "ID")


def _report_repeated_words(sentence: WrittenSentence, on_fault: OnFault) -> None:
    seen = set()
    for position, (word, *_) in enumerate(sentence.words):
        if word in seen:
            on_fault(_repeated(word, sentence.word_line(position)))
        seen.add(word)


def _report_dangling(sentence: WrittenSentence, dangling: set[str], on_fault: OnFault) -> None:
    for attributes, _, children in sentence.nodes:
        node = standard_names(attributes, 0, lambda _: None).get("ID", "a P")
        for edge, line in children:
            refs: Iterable[str] = split_list(standard_names(edge, 0, lambda _: None).get("Ref", ""))
            for ref in dict.fromkeys(refs):
                if ref in dangling:
                    problem = f"a Ref of {node} names {ref}, which is not in this sentence; correct it"
                    on_fault(Fault(line, problem, "Ref"))


def full_graph(sentence: WrittenSentence) -> Graph:
    """The graph that callers see: every word, and plain attributes that docs/python.md lists."""
    compact, phrases = build_graph(sentence, sentence.word_positions(), sentence.refuse)
    graph: Graph = nx.DiGraph()
    for word, form, start, end in sentence.words:
        graph.add_node(word, kind="word", form=form, start=_offset(start), end=_offset(end))
    for node, phrase in phrases.items():
        graph.add_node(
            node,
            kind="phrase",
            frame=phrase.frame or None,
            target=phrase.target,
            transparent=phrase.transparent,
            denoted=phrase.denoted,
            supp=phrase.supp,
        )
        for ref, edge in compact[node].items():
            marks = edge["marks"]
            graph.add_edge(node, ref, head=bool(marks & HEAD), semhead=bool(marks & SEMHEAD), fes=())
        for name, refs in phrase.elements:
            for ref in refs:
                graph[node][ref]["fes"] += (name,)
    nx.freeze(graph)
    return graph


def _offset(value: str) -> int | None:
    try:
        return int(value)
    except ValueError:
        return None
