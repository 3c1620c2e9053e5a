"""Find every fault of a sentence's graph, also in the phrases that scoring never visits."""

from __future__ import annotations

import networkx as nx

from framecmp.errors import Fault
from framecmp.graph.build import sentence_graph
from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import Phrase, read_phrases
from framecmp.graph.sentence import SemanticSentence
from framecmp.graph.written import Graph


def check_graph(sentence: SemanticSentence) -> tuple[list[Fault], dict[str, Phrase]]:
    faults: list[Fault] = []
    positions = sentence.word_positions()
    phrases = read_phrases(sentence, positions, faults.append)
    heads = HeadWords(sentence_graph(sentence.words, phrases), phrases, positions, faults.append)
    followed: Graph = nx.DiGraph()  # The edges that the head rules follow, which must not form a cycle.
    for node, phrase in phrases.items():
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
            cyclic: Graph = nx.DiGraph()
            cyclic.add_edges_from((a, b) for a in sorted(component) for b in followed[a] if b in component)
            faults.append(heads.cycle_fault(_cycle_from(first, cyclic)))
    return faults, phrases


def _cycle_from(first: str, cyclic: Graph) -> list[str]:
    route: list[str] = nx.shortest_path(cyclic, next(iter(cyclic[first])), first)
    return [first, *route[:-1]]
