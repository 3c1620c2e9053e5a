"""SEMAFOR's JSON, in its current and older shapes."""

from __future__ import annotations

from framecmp.files.source import Source
from framecmp.formats.json import has_no_frames, json_format, tokens_in
from framecmp.formats.values import Record, field, name_in, objects_in
from framecmp.model import Annotation, Span, SpanSentence


def _recognises(record: Record, frame: Record) -> bool:
    is_bare = has_no_frames(record) and "annotations" not in record
    return "tokens" in record and (is_bare or isinstance(frame.get("target"), dict))


def build(record: Record, source: Source, line: int) -> SpanSentence:
    tokens = tokens_in(record, "tokens", source, line)

    def span_of(holder: Record) -> Span:
        pieces = objects_in(holder, "spans") if "spans" in holder else [holder]
        return [tokens.piece(field(piece, "start", int), field(piece, "end", int) - 1) for piece in pieces]

    def annotation(frame: Record) -> Annotation:
        target, analyses = field(frame, "target", dict), objects_in(frame, "annotationSets", required=False)
        source.leave_out(line, "analyses ranked below a target's best", len(analyses) - 1)
        # Older files have no annotation sets, and put the roles on the frame itself.
        best = min(analyses, key=lambda each: field(each, "rank", int) if "rank" in each else 0, default=frame)
        roles = objects_in(best, "frameElements", required=False)
        labels = [(name_in(role), piece) for role in roles for piece in span_of(role)]
        return Annotation(name_in(target), span_of(target), labels, line)

    return tokens.sentence(map(annotation, objects_in(record, "frames")))


FORMAT = json_format("semafor-json", _recognises, build, ("tokens", "frames"))
