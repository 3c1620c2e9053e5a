"""Refuse input that has frame annotation of which none can be read. It would otherwise score 0 without a reason."""

from __future__ import annotations

from typing import NamedTuple

from framecmp.files.source import Source
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence

_NO_TARGET = "has no target; mark its words (in XML, with a label in a layer named Target)"
_FILES_NAMED = 10


class _Unread(NamedTuple):
    source: Source
    line: int
    why: str

    def refuse(self) -> None:
        # If `validate` has listed a fault already, that fault is the cause, and a second one would only confuse.
        if not self.source.faults:
            self.source.fault(self.line, f"none of the frame annotation can be read: {self.why}")


class Readability:
    """Call `see` with each sentence, `end_file` after each file of a folder, and `check` after the last sentence."""

    def __init__(self) -> None:
        self._file_has_frames = self._folder_has_frames = False
        self._unread: _Unread | None = None  # The first in the file that is being read.
        self._tolerated: list[_Unread] = []

    def see(self, sentence: AnySentence, source: Source) -> None:
        if self._file_has_frames:
            return
        if sentence.has_frames:
            self._file_has_frames = self._folder_has_frames = True
            self._unread = None
        elif not self._unread and (found := _unread(sentence)):
            self._unread = _Unread(source, *found)

    def end_file(self, tolerate: bool) -> None:
        """Refuse the file if it is unreadable. With `tolerate`, which is for lexunit files, `check` warns instead."""
        if self._unread and tolerate:
            self._tolerated.append(self._unread)
        elif self._unread:
            self._unread.refuse()
        self._file_has_frames, self._unread = False, None

    def check(self, is_whole: bool = True) -> None:
        """`is_whole` is false if these files are only some of a folder, so that others may hold the frames."""
        self.end_file(tolerate=False)
        if not self._tolerated:
            return
        first = self._tolerated[0]
        if is_whole and not self._folder_has_frames:
            first.refuse()
        names = [f"{each.source.name}:{each.line}" for each in self._tolerated[:_FILES_NAMED]]
        more = f" and {len(self._tolerated) - len(names)} more" if len(self._tolerated) > len(names) else ""
        first.source.notices.add(f"none of the frame annotation can be read in {', '.join(names)}{more}: {first.why}")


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
