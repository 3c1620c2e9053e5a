"""The results of frame-semantic-transformer: where each trigger starts, and roles as quoted text."""

from __future__ import annotations

import re

from framecmp.errors import Malformed
from framecmp.files.source import Source
from framecmp.formats.format import check_labels, new_sentence
from framecmp.formats.json import has_no_frames, json_format
from framecmp.formats.quoted_text import TextSpans, nearest
from framecmp.formats.values import Record, field, name_in, objects_in
from framecmp.model import Annotation, Range, Span, SpanSentence

_BACKQUOTES = "``"
_WORD = re.compile(r"\s*(\w+(?:-\w+)*|\S)")


def _recognises(record: Record, frame: Record) -> bool:
    is_bare = has_no_frames(record) and record.keys().isdisjoint(["tokens", "words"])
    return "sentence" in record and (is_bare or ("trigger_location" in frame and "target" not in frame))


def build(record: Record, source: Source, line: int) -> SpanSentence:
    text = field(record, "sentence", str)
    frames = [(frame, objects_in(frame, "frame_elements")) for frame in objects_in(record, "frames")]
    check_labels(source, line, sum(1 + len(roles) for _, roles in frames))
    # The parser drops each `` from the roles that it quotes. Spaces in their place keep the offsets.
    spans = TextSpans(text.replace(_BACKQUOTES, "  "), source, line)
    annotations = []
    for frame, roles in frames:
        target: Span = [_word_at(text, field(frame, "trigger_location", int))]
        labels = [
            (name_in(role), nearest(piece, target))
            for role in roles
            for piece in spans.role(field(role, "text", str).replace(_BACKQUOTES, " "))
        ]
        annotations.append(Annotation(name_in(frame), target, labels, line, quoted_labels=tuple(range(len(labels)))))
    return new_sentence(source, line, text, annotations)


def _word_at(text: str, start: int) -> Range:
    word = _WORD.match(text, start) if 0 <= start < len(text) else None
    if not word:
        raise Malformed(f"no word starts at the trigger_location {start}, in a sentence of {len(text)} characters")
    return word.span(1)


_KEYS = ("sentence", "trigger_locations", "frames")
FORMAT = json_format("frame-semantic-transformer", _recognises, build, _KEYS, target_starts=True, lost_backquotes=True)
