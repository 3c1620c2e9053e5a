"""Find every fault of a sentence's graph, also in the phrases that scoring never visits, and its likely mistakes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from framecmp.errors import Fault, InputError
from framecmp.graph.heads import Graph, HeadWords
from framecmp.graph.phrases import HEAD, SEMHEAD, Phrase
from framecmp.graph.sentence import SemanticSentence
from framecmp.notices import shorten


def check_graph(sentence: SemanticSentence) -> tuple[list[Fault], list[Fault], Mapping[str, Phrase]]:
    """Return the faults, the warnings and the phrases. A warning's `subject` is its kind."""
    faults: list[Fault] = []
    read = sentence.heads(on_fault=faults.append)
    phrases, positions = read.phrases, read.positions
    heads = HeadWords(phrases, positions, sentence.refuse, read.graph)
    try:
        if faults:
            faults += _head_faults(heads)
        else:
            heads.check_all()  # This is quicker, but stops at the first fault.
    except InputError:
        faults += _head_faults(heads)
    warnings = [*_doubtful_words(sentence), *_doubtful_phrases(phrases, positions)]
    if not faults:
        warnings += _without_head_words(heads)
    for node, phrase in phrases.items():
        if not phrase.frame and (phrase.elements or phrase.denoted):
            problem = f"{node} has FEs but no Frame, so they are not scored; name the frame"
            faults.append(Fault(phrase.line, problem, "Frame"))
    return faults, warnings, phrases


def _head_faults(stopping: HeadWords) -> list[Fault]:
    """List all mixed marks, and one cycle for each group of phrases that lead to each other."""
    import networkx as nx

    faults: list[Fault] = []
    heads = HeadWords(stopping.phrases, stopping.positions, faults.append, stopping.graph)
    followed: Graph = nx.DiGraph()
    for node in heads.phrases:
        _, daughters = heads.rule(node)
        followed.add_edges_from((node, daughter) for daughter in daughters)
        if not daughters:
            heads.head_daughters(node)  # Finds mixed marks in a frame that is not transparent.
    for component in nx.strongly_connected_components(followed):
        first = min(component)
        if len(component) > 1 or followed.has_edge(first, first):
            cyclic: Graph = nx.DiGraph()
            cyclic.add_edges_from((a, b) for a in sorted(component) for b in followed[a] if b in component)
            route: list[str] = nx.shortest_path(cyclic, next(iter(cyclic[first])), first)
            faults.append(heads.cycle_fault([first, *route[:-1]]))
    return faults


def _doubtful_words(sentence: SemanticSentence) -> Iterator[Fault]:
    for position, (word, _, start, end) in enumerate(sentence.words):
        try:
            problem = f"starts at {start}, past its end at {end}; correct the offsets" if int(start) > int(end) else ""
        except ValueError:
            # The XSD reports an offset that is given and is no number.
            missing = [name for name, value in (("start", start), ("end", end)) if not value]
            problem = f"has no {' and no '.join(missing)}; give both offsets" if missing else ""
        if problem:
            yield Fault(sentence.word_line(position), f"the word {word} {problem}", "offsets")


def _doubtful_phrases(phrases: Mapping[str, Phrase], words: Mapping[str, int]) -> Iterator[Fault]:
    first_nodes: dict[tuple[str, frozenset[str]], str] = {}
    for node, phrase in phrases.items():
        line, marks = phrase.line, phrase.marks
        if phrase.supp:
            if unknown := shorten(", ".join(name for name in phrase.supp if name not in words and name not in phrases)):
                problem = f"the Supp of {node} names {unknown}, which is not in this sentence; name its words"
                yield Fault(line, problem, "Supp")
            if unmarked := shorten(", ".join(daughter for daughter, mark in marks.items() if not mark)):
                problem = f"the support {node} has unmarked daughters ({unmarked}); mark or drop them"
                yield Fault(line, problem, "support")
        if not phrase.frame:
            continue
        if phrase.transparent:
            if not any(mark & SEMHEAD for mark in marks.values()):
                problem = f"the transparent frame {node} has no SemHead daughter; mark the one that gives its content"
                yield Fault(line, problem, "Transparent")
        # To have both marks is a fault, which is reported already.
        elif phrase.used_marks in (HEAD, SEMHEAD):
            problem = f"the frame {node} has a head mark but is not transparent; drop the mark or set Transparent"
            yield Fault(line, problem, "Head")
        first = first_nodes.setdefault((phrase.frame, frozenset(phrase.target)), node)
        if first != node and phrase.target:
            problem = f"{first} and {node} both have the frame {phrase.frame} on one target; merge them"
            yield Fault(line, problem, "Frame")


def _without_head_words(heads: HeadWords) -> Iterator[Fault]:
    for node, phrase in heads.phrases.items():
        for name, refs in phrase.elements:
            if not heads.of(refs):
                yield Fault(phrase.line, f"the FE {name} of {node} has no head word; lead it to a word", "FE")
