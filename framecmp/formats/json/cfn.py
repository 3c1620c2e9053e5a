"""The data of Chinese FrameNet's shared task: one record for each target."""

from __future__ import annotations

from framecmp.errors import Malformed
from framecmp.files.source import Source
from framecmp.formats.format import check_labels, new_sentence
from framecmp.formats.json import json_format
from framecmp.formats.values import Record, expect, field, id_text, is_absent, name_in, objects_in
from framecmp.model import NO_FRAME, Annotation, Piece, Range, Span, SpanSentence


def build(record: Record, source: Source, line: int) -> SpanSentence:
    text, roles = field(record, "text", str), objects_in(record, "cfn_spans")
    # The target is one object in the data of 2023, and a list of them since.
    parts = [record["target"]] if isinstance(record.get("target"), dict) else objects_in(record, "target")
    check_labels(source, line, len(parts) + len(roles))
    target: Span = [_characters(part, text) for part in parts]
    labels: list[tuple[str, Piece]] = [(name_in(role, "fe_name"), _characters(role, text)) for role in roles]
    # As in jsonl, a target without a frame is one that was left unanswered.
    is_unanswered = "frame" in record and is_absent(record["frame"]) and not labels
    frame = NO_FRAME if is_unanswered else name_in(record, "frame")
    given = record.get("sentence_id")
    name = id_text(given if isinstance(given, str) else expect(given, int, '"sentence_id"'))
    return new_sentence(source, line, text, [Annotation(frame, target, labels, line)], name)


def _characters(span: Record, text: str) -> Range:
    start, end = field(span, "start", int), field(span, "end", int)
    if not 0 <= start <= end < len(text):
        raise Malformed(
            f"the offsets {start} to {end} are reversed or outside the sentence's {len(text)} characters; "
            "count characters from 0, with the end included"
        )
    return start, end + 1


_KEYS = ("sentence_id", "text", "frame", "target", "cfn_spans")
FORMAT = json_format("cfn", lambda record, _: "cfn_spans" in record, build, _KEYS)
