"""Read a sentence's P and E elements as phrases, and check the IDs that they name."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from framecmp.errors import Fault, OnFault
from framecmp.graph.written import Edge, WrittenSentence, is_set, split_list, standard_names, support_value

HEAD, SEMHEAD = 1, 2  # The marks of a daughter, as bits. It can have both, or neither.


@dataclass(slots=True)
class Phrase:
    """What a P and its Es say."""

    line: int
    marks: dict[str, int]  # Every daughter's ID, with its marks.
    # One E is one item even if it has several Refs, so the Es that make items are listed too.
    elements: list[tuple[str, list[str]]]  # The FE name and the Refs of each E with an FE.
    edge_supports: list[tuple[list[str], list[str]]]  # The Supp value and the Refs of each E with a Supp.
    frame: str = ""
    target: Sequence[str] = ()
    transparent: bool = False
    denoted: Sequence[str] = ()
    supp: Sequence[str] = ()


def read_phrases(sentence: WrittenSentence, words: Collection[str], on_fault: OnFault) -> dict[str, Phrase]:
    """Return the phrases by their IDs. `words` holds the IDs of the sentence's words.

    If `on_fault` returns instead of raising, reading goes on. A Ref that names nothing is then no daughter.
    """
    if len(words) < len(sentence.words):
        _report_repeated_words(sentence, on_fault)
    phrases: dict[str, Phrase] = {}
    refs: set[str] = set()
    for attributes, line, edges in sentence.nodes:
        attributes = standard_names(attributes, line, on_fault)
        node = attributes.get("ID", "").strip()
        if not node:
            on_fault(Fault(line, "a P has no ID; give it one", "ID"))
            node = f"the P on line {line}"
        elif node in phrases or node in words:
            on_fault(_repeated(node, line))
            node = f"{node} (line {line})"
        phrase = phrases[node] = Phrase(line, {}, [], [])
        _read_edges(node, phrase, edges, on_fault)
        _read_attributes(node, phrase, attributes, words, on_fault)
        refs.update(phrase.marks)
    if dangling := refs.difference(phrases, words):
        _report_dangling(sentence, dangling, on_fault)
        for phrase in phrases.values():
            phrase.marks = {ref: marks for ref, marks in phrase.marks.items() if ref not in dangling}
    return phrases


def _read_edges(node: str, phrase: Phrase, edges: list[Edge], on_fault: OnFault) -> None:
    for attributes, line in edges:
        attributes = standard_names(attributes, line, on_fault)
        refs = split_list(attributes.get("Ref", ""))
        if not refs:
            on_fault(Fault(line, f"an E of {node} has no Ref; name a word or a phrase", "Ref"))
        marks = 0
        if "Head" in attributes and is_set(attributes, "Head", line, on_fault):
            marks |= HEAD
        if "SemHead" in attributes and is_set(attributes, "SemHead", line, on_fault):
            marks |= SEMHEAD
        for ref in refs:
            phrase.marks[ref] = phrase.marks.get(ref, 0) | marks
        if "FE" in attributes and (name := attributes["FE"].strip()):
            phrase.elements.append((name, refs))
        elif "Supp" in attributes and (value := support_value(attributes["Supp"])):
            phrase.edge_supports.append((value, refs))


def _read_attributes(
    node: str, phrase: Phrase, attributes: dict[str, str], words: Collection[str], on_fault: OnFault
) -> None:
    line = phrase.line
    if "Frame" in attributes:
        phrase.frame = attributes["Frame"].strip()
        if not phrase.frame:
            on_fault(Fault(line, f"{node} has an empty Frame; name the frame or drop the attribute", "Frame"))
    if "Target" in attributes:
        phrase.target = split_list(attributes["Target"])
    if phrase.frame and not phrase.target:
        on_fault(Fault(line, f"{node} has the frame {phrase.frame} but no Target; list its words", "Target"))
    for word in phrase.target:
        if word not in words:
            problem = f"the Target of {node} names {word}, which is no word of this sentence; correct it"
            on_fault(Fault(line, problem, "Target"))
    if "Transparent" in attributes:
        phrase.transparent = is_set(attributes, "Transparent", line, on_fault)
    if "Denoted" in attributes:
        phrase.denoted = split_list(attributes["Denoted"])
    if "Supp" in attributes:
        phrase.supp = support_value(attributes["Supp"])


def _repeated(node: str, line: int) -> Fault:
    return Fault(line, f"the ID {node} is repeated; IDs must be unique within a sentence", "ID")


def _report_repeated_words(sentence: WrittenSentence, on_fault: OnFault) -> None:
    seen = set()
    for position, (word, *_) in enumerate(sentence.words):
        if word in seen:
            on_fault(_repeated(word, sentence.word_line(position)))
        seen.add(word)


def _report_dangling(sentence: WrittenSentence, dangling: set[str], on_fault: OnFault) -> None:
    """Go through the Es again, to find the line of each Ref that names nothing."""
    for attributes, _, edges in sentence.nodes:
        node = standard_names(attributes, 0, lambda _: None).get("ID", "a P")
        for edge, line in edges:
            for ref in dict.fromkeys(split_list(standard_names(edge, 0, lambda _: None).get("Ref", ""))):
                if ref in dangling:
                    problem = f"a Ref of {node} names {ref}, which is not in this sentence; correct it"
                    on_fault(Fault(line, problem, "Ref"))
