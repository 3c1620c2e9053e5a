"""FrameNet Brasil's JSON lines."""

from __future__ import annotations

from framecmp.files.source import Source
from framecmp.formats.json import json_format, tokens_in
from framecmp.formats.values import Record, is_absent, name_in, objects_in, two_numbers
from framecmp.model import Annotation, Piece, SpanSentence


def _recognises(record: Record, frame: Record) -> bool:
    return "tokens" in record and "id" in frame and "span" in frame and "target" not in frame


def build(record: Record, source: Source, line: int) -> SpanSentence:
    tokens = tokens_in(record, "tokens", source, line)

    def piece_of(holder: Record) -> Piece:
        return tokens.piece(*two_numbers(holder.get("span"), '"span"'))

    def annotation(frame: Record) -> Annotation:
        roles = objects_in(frame, "frameElements")
        filled = [role for role in roles if "span" not in role or not is_absent(role["span"])]
        labels = [(name_in(role, "id"), piece_of(role)) for role in filled]
        source.leave_out(line, "null instantiations", len(roles) - len(labels))
        return Annotation(name_in(frame, "id"), [piece_of(frame)], labels, line)

    return tokens.sentence(map(annotation, objects_in(record, "frames")))


FORMAT = json_format("brasil", _recognises, build, ("sentence", "tokens", "frames"))
