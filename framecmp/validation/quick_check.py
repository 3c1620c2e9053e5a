"""A fast test that a sentence's graph has no fault, for a sentence that has passed the XSD.

Most sentences are valid, and this spares them the slower `graph_checks`. It gives no reasons. Any sentence that it
is unsure of fails, and goes on to those checks.
"""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter

from framecmp import limits
from framecmp.files.xml_stream import Element
from framecmp.graph.written import split_list

Frame = tuple[str, list[str], Element]  # Its name, those of its FEs, and its P.

_OF_FRAMES = frozenset(["Frame", "Target", "Denoted"])


def is_small(sentence: Element) -> bool:
    """Whether it is surely within the size limits. If not, the reader must check it before the schemas do."""
    return sum(map(len, sentence)) <= min(limits.SENTENCE_WORDS, limits.SENTENCE_NODES)


def frames_if_valid(sentence: Element) -> list[Frame] | None:
    """Return the sentence's frames, or None if it may have a fault."""
    word_ids = [word.get(b"ID", "") for word in sentence[0]]
    phrases = list(sentence[1]) if len(sentence) > 1 else []
    words = set(word_ids)
    frames: list[Frame] = []
    phrase_ids: list[str] = []
    refs: list[str] = []
    followed: dict[str, list[str]] = {}
    for phrase in phrases:
        attributes = dict(phrase.items())
        edges = _edges(phrase)
        if edges is None:
            return None
        daughters, marked, names = edges
        phrase_ids.append(attributes["ID"])
        refs += daughters
        if frame := attributes.get("Frame", "").strip():
            target = split_list(attributes.get("Target", ""))
            if not target or not words.issuperset(target):
                return None
            frames.append((frame, [*split_list(attributes.get("Denoted", "")), *names], phrase))
        elif names or not _OF_FRAMES.isdisjoint(attributes):
            return None
        if not frame or attributes.get("Transparent") == "True":
            followed[attributes["ID"]] = marked or daughters
    # The XSD has checked that the IDs are unique. But the reader strips more kinds of white space from them.
    is_trimmed = " ".join(phrase_ids).split() == phrase_ids
    return frames if is_trimmed and words.union(phrase_ids).issuperset(refs) and not _has_cycle(followed) else None


def _edges(phrase: Element) -> tuple[list[str], list[str], list[str]] | None:
    """The daughters, the marked ones, and the names of the FEs. None for an empty Ref or mixed marks."""
    daughters: list[str] = []
    marked: list[str] = []
    names = []
    marks = set()
    for edge in phrase:
        refs, is_marked = [], False
        for name, value in edge.items():
            if name == "Ref":
                refs = split_list(value)
            elif name == "FE" and value.strip():
                names.append(value.strip())
            elif value == "True" and name in ("Head", "SemHead"):
                marks.add(name)
                is_marked = True
        if not refs:
            return None
        daughters += refs
        if is_marked:
            marked += refs
    return None if len(marks) > 1 else (daughters, marked, names)


def _has_cycle(followed: dict[str, list[str]]) -> bool:
    # Most heads lead straight to words and frames, and so cannot be part of one.
    onward = {node: daughters for node, daughters in followed.items() if not followed.keys().isdisjoint(daughters)}
    if all(onward.keys().isdisjoint(daughters) for daughters in onward.values()):
        return False
    try:
        TopologicalSorter(onward).prepare()
    except CycleError:
        return True
    return False
