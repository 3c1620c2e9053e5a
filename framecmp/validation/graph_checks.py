"""Every fault of a sentence's graph, also where scoring would never look."""

from __future__ import annotations

import networkx as nx

from framecmp.errors import Fault
from framecmp.graph.build import Phrase, build_graph
from framecmp.graph.heads import HeadWords
from framecmp.graph.sentence import SemanticSentence
from framecmp.graph.written import Graph


def check_graph(sentence: SemanticSentence) -> tuple[list[Fault], dict[str, Phrase]]:
    faults: list[Fault] = []
    positions = sentence.word_positions()
    heads = HeadWords(build_graph(sentence, positions, faults.append), positions, faults.append)
    followed: Graph = nx.DiGraph()
    for node, phrase in heads.phrases.items():
        _, daughters = heads.rule(node)
        followed.add_edges_from((node, daughter) for daughter in daughters)
        if not daughters:
            heads.head_daughters(node)  # Finds mixed marks in a frame that is not transparent.
        if not phrase.frame and (phrase.elements or phrase.denoted):
            problem = f"{node} has FEs but no Frame, so they are not scored; name the frame"
            faults.append(Fault(phrase.line, problem, "Frame"))
    for component in nx.strongly_connected_components(followed):
        first = min(component)
        if len(component) > 1 or followed.has_edge(first, first):
            knot: Graph = nx.DiGraph()
            knot.add_edges_from((a, b) for a in sorted(component) for b in followed[a] if b in component)
            faults.append(heads.cycle_fault(_cycle_from(first, knot)))
    return faults, heads.phrases


def _cycle_from(first: str, knot: Graph) -> list[str]:
    route: list[str] = nx.shortest_path(knot, next(iter(knot[first])), first)
    return [first, *route[:-1]]
