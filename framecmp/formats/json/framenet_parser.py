"""The JSON of Lin et al. 2021, in which each role repeats its frame."""

from __future__ import annotations

from typing import Any

from framecmp.errors import Malformed
from framecmp.files.source import Source
from framecmp.formats.json import first_frame, has_no_frames, json_format, tokens_in
from framecmp.formats.values import Record, expect, field, two_numbers
from framecmp.model import Annotation, SpanSentence
from framecmp.notices import quote

_Frame = tuple[str, tuple[tuple[int, int], ...]]  # Its name, and the first and last token of each piece of its target.


def _recognises(record: Record, _: Record) -> bool:
    is_bare = has_no_frames(record) and "tokens" not in record
    return "words" in record and (isinstance(first_frame(record), list) or is_bare)


def build(record: Record, source: Source, line: int) -> SpanSentence:
    tokens = tokens_in(record, "words", source, line)
    sentence = tokens.sentence()
    annotations: dict[_Frame, Annotation] = {}
    for name, target in map(_frame, field(record, "frames", list)):
        sentence.annotations.append(Annotation(name, [tokens.piece(*piece) for piece in target], [], line))
        annotations.setdefault((name, target), sentence.annotations[-1])
    for element in field(record, "frame_elements", list):
        frame, span, role = _parts(element, 3, "a role, as [frame, [first, last], name]")
        annotation = annotations.get(_frame(frame))
        if annotation is None:
            raise Malformed(f'the frame of the role {quote(role)} is not among "frames"; add it')
        annotation.labels.append((role, tokens.piece(*two_numbers(span, "a role's span"))))
    return sentence


def _frame(value: Any) -> _Frame:
    pieces, name = _parts(value, 2, "a frame, as [[[first, last], ...], name]")
    return name, tuple(two_numbers(piece, "a target") for piece in expect(pieces, list, "a target"))


def _parts(value: Any, size: int, what: str) -> list[Any]:
    """Check that the value is a list of `size` parts of which the last is a name, and return the parts."""
    if not isinstance(value, list) or len(value) != size or not isinstance(value[-1], str) or not value[-1].strip():
        raise Malformed(f"expected {what}")
    return [*value[:-1], value[-1].strip()]


FORMAT = json_format("framenet-parser", _recognises, build, ("words", "frames", "frame_elements"))
