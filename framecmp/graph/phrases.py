"""Read a sentence's P and E elements as phrases, in any spelling, and check the IDs that they name."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from framecmp.errors import Fault, OnFault
from framecmp.notices import quote

# The elements as they are written, since the spec and the legacy rules read them differently.
Word = tuple[str, str, str, str]  # A W: its ID, form, start and end.
Edge = tuple[dict[str, str], int]  # An E: its attributes and its line.
Node = tuple[dict[str, str], int, list[Edge]]  # A P: its attributes, its line and its Es.

ENTITY_PREFIX = "NE:"
ROOT_ID = "00"
FLAGS = ("Head", "SemHead", "Transparent")
NAMES = frozenset({"ID", "Frame", "Target", "Denoted", "Supp", "label", "Ref", "FE", "form", "start", "end", *FLAGS})
_BY_LOWER_CASE = {name.lower(): name for name in NAMES}

HEAD, SEMHEAD = 1, 2  # The marks of a daughter, as bits. It can have both, or neither.


@dataclass(slots=True)
class Phrase:
    """What a P and its Es say."""

    line: int
    marks: dict[str, int]  # Every daughter's ID, with its marks.
    used_marks: int  # The marks of all daughters together.
    # One E is one item even if it has several Refs, so the Es that make items are listed too.
    elements: list[tuple[str, list[str]]]  # The FE name and the Refs of each E with an FE.
    edge_supports: list[tuple[list[str], list[str]]]  # The Supp value and the Refs of each E with a Supp.
    frame: str = ""
    target: Sequence[str] = ()
    transparent: bool = False
    denoted: Sequence[str] = ()
    supp: Sequence[str] = ()


def read_phrases(nodes: Sequence[Node], words: Collection[str], on_fault: OnFault) -> dict[str, Phrase]:
    """Return the phrases by their IDs. `words` holds the IDs of the sentence's words.

    If `on_fault` returns instead of raising, reading goes on. A Ref that names nothing is then no daughter.
    """
    phrases: dict[str, Phrase] = {}
    refs: set[str] = set()
    for attributes, line, edges in nodes:
        is_plain = len(attributes) == 1 and "ID" in attributes
        if not is_plain:
            attributes = standard_names(attributes, line, on_fault)
        node = attributes.get("ID", "").strip()
        if not node:
            on_fault(Fault(line, "a P has no ID; give it one", "ID"))
            node = f"the P on line {line}"
        elif node in phrases or node in words:
            on_fault(repeated_id(node, line))
            node = f"{node} (line {line})"
        phrase = phrases[node] = Phrase(line, {}, 0, [], [])
        if edges:
            _read_edges(node, phrase, edges, on_fault)
            refs.update(phrase.marks)
        if not is_plain:
            _read_attributes(node, phrase, attributes, words, on_fault)
    if dangling := refs.difference(phrases, words):
        _report_dangling(nodes, dangling, on_fault)
        for phrase in phrases.values():
            phrase.marks = {ref: marks for ref, marks in phrase.marks.items() if ref not in dangling}
            phrase.used_marks = sum(mark for mark in (HEAD, SEMHEAD) if any(mark & m for m in phrase.marks.values()))
    return phrases


def _read_edges(node: str, phrase: Phrase, edges: list[Edge], on_fault: OnFault) -> None:
    daughters = phrase.marks
    for attributes, line in edges:
        # Half of all Es have nothing but one Ref.
        if len(attributes) == 1 and (ref := attributes.get("Ref", "")).isalnum():
            daughters.setdefault(ref, 0)
            continue
        if not NAMES.issuperset(attributes):
            attributes = standard_names(attributes, line, on_fault)
        refs = attributes.get("Ref", "").replace(",", " ").split()
        if not refs:
            on_fault(Fault(line, f"an E of {node} has no Ref; name a word or a phrase", "Ref"))
        marks = 0
        if "Head" in attributes and _is_set(attributes, "Head", line, on_fault):
            marks |= HEAD
        if "SemHead" in attributes and _is_set(attributes, "SemHead", line, on_fault):
            marks |= SEMHEAD
        for ref in refs:
            daughters[ref] = daughters.get(ref, 0) | marks
            phrase.used_marks |= marks
        if "FE" in attributes and (name := attributes["FE"].strip()):
            phrase.elements.append((name, refs))
        if "Supp" in attributes and (value := support_value(attributes["Supp"])):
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
        phrase.transparent = _is_set(attributes, "Transparent", line, on_fault)
    if "Denoted" in attributes:
        phrase.denoted = split_list(attributes["Denoted"])
    if "Supp" in attributes:
        phrase.supp = support_value(attributes["Supp"])


def repeated_id(node: str, line: int) -> Fault:
    return Fault(line, f"the ID {node} is repeated; IDs must be unique within a sentence", "ID")


def _report_dangling(nodes: Sequence[Node], dangling: set[str], on_fault: OnFault) -> None:
    """Go through the Es again, to find the line of each Ref that names nothing."""
    for attributes, _, edges in nodes:
        node = standard_names(attributes).get("ID", "a P")
        for edge, line in edges:
            for ref in dict.fromkeys(split_list(standard_names(edge).get("Ref", ""))):
                if ref in dangling:
                    problem = f"a Ref of {node} names {ref}, which is not in this sentence; correct it"
                    on_fault(Fault(line, problem, "Ref"))


def standard_names(attributes: dict[str, str], line: int = 0, on_fault: OnFault | None = None) -> dict[str, str]:
    """Return the attributes with each known name in its usual letter case, so that `denoted` becomes `Denoted`."""
    if NAMES.issuperset(attributes):
        return attributes
    renamed: dict[str, str] = {}
    for name, value in attributes.items():
        name = _BY_LOWER_CASE.get(name.lower(), name)
        if renamed.setdefault(name, value) != value and on_fault:
            on_fault(Fault(line, f"{name} is given twice, with different values; keep one", name))
    return renamed


def _is_set(attributes: dict[str, str], flag: str, line: int, on_fault: OnFault) -> bool:
    value = attributes[flag]
    if value == "True":
        return True
    folded = value.strip().lower()
    if folded not in ("true", "false"):
        on_fault(Fault(line, f"{flag} is {quote(value)}; write True or False", flag))
    return folded == "true"


def split_list(value: str) -> list[str]:
    return value.replace(",", " ").split()


def support_value(value: str) -> list[str]:
    """Read a Supp attribute. It is usually a list of word IDs, but some files write True or False."""
    folded = value.strip().lower()
    if folded in ("true", "false"):
        return ["True"] if folded == "true" else []
    return split_list(value)


def mark_names(marks: int) -> list[str]:
    return [name for mark, name in ((HEAD, "Head"), (SEMHEAD, "SemHead")) if marks & mark]
