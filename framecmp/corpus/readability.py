"""Refuse input that has frame annotation of which none can be read. It would otherwise score 0 without a reason."""

from __future__ import annotations

from framecmp.files.source import Source
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

_NO_TARGET = "has no target; mark its words (in XML, with a label in a layer named Target)"


class Readability:
    """Call `see` with each sentence, and `check` after the last one."""

    def __init__(self) -> None:
        self._has_frames = False
        self._first_unread: tuple[Source, int, str] | None = None

    def see(self, sentence: AnySentence, source: Source) -> None:
        if self._has_frames:
            return
        self._has_frames = sentence.has_frames
        if not self._has_frames and not self._first_unread and (found := _unread(sentence)):
            self._first_unread = source, *found

    def check(self) -> None:
        if self._first_unread and not self._has_frames:
            source, line, why = self._first_unread
            # If `validate` has listed a fault already, that fault is the cause, and a second one would only confuse.
            if not source.faults:
                source.fault(line, f"none of the frame annotation can be read: {why}")


def _unread(sentence: AnySentence) -> tuple[int, str] | None:
    """For a sentence without frames, return the line of any annotation that could not be read, and the reason."""
    if sentence.unread:
        return sentence.line, sentence.unread
    if isinstance(sentence, SpanSentence):
        return next(((each.line, f"the frame {each.frame} {_NO_TARGET}") for each in sentence.annotations), None)
    for attributes, line, edges in sentence.nodes:
        names = {name.lower() for name in attributes}
        has_elements = any(name.lower() == "fe" for edge, _ in edges for name in edge)
        if names.isdisjoint(["frame", "supp"]) and ("target" in names or has_elements):
            return line, "this P has a Target or FEs, but no Frame; name its frame in that attribute"
    return None
