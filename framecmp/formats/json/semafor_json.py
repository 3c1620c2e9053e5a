"""SEMAFOR's JSON, in its current and older shapes."""

from __future__ import annotations

from typing import Any

from framecmp.files.source import Source
from framecmp.formats.json.sentences import (
    Record,
    field,
    first_frame,
    frames_have,
    has_no_frames,
    json_format,
    name_in,
    objects_in,
    strings_in,
)
from framecmp.formats.tokens import Tokens
from framecmp.model import Annotation, Span, SpanSentence


def _recognises(record: Record) -> bool:
    has_targets = frames_have(record, "target") and isinstance(first_frame(record)["target"], dict)
    return "tokens" in record and (has_targets or (has_no_frames(record) and "annotations" not in record))


def build(record: dict[str, Any], source: Source, line: int) -> SpanSentence:
    tokens = Tokens(strings_in(record, "tokens"), source)

    def span_of(holder: dict[str, Any]) -> Span:
        pieces = objects_in(holder, "spans") if "spans" in holder else [holder]
        return [tokens.piece(field(piece, "start", int), field(piece, "end", int) - 1, line) for piece in pieces]

    sentence = SpanSentence(file=source.name, line=line, document=source.base_name, text=tokens.text)
    for frame in objects_in(record, "frames"):
        target = field(frame, "target", dict)
        elements = objects_in(_best_set(frame), "frameElements", required=False)
        source.leave_out(line, "analyses ranked below a target's best", len(frame.get("annotationSets") or ()) - 1)
        labels = [(name_in(element), piece) for element in elements for piece in span_of(element)]
        sentence.annotations.append(Annotation(name_in(target), span_of(target), labels, line))
    return sentence


def _best_set(frame: dict[str, Any]) -> dict[str, Any]:
    """Return the annotation set of lowest rank. Older files have none, and put the roles on the frame itself."""
    candidates = objects_in(frame, "annotationSets", required=False)
    return min(candidates, key=lambda each: field(each, "rank", int) if "rank" in each else 0, default=frame)


FORMAT = json_format("semafor-json", _recognises, build, ("tokens", "frames"))
