"""FrameNet Brasil's JSON lines."""

from __future__ import annotations

from framecmp.files.records import is_absent
from framecmp.files.source import Source
from framecmp.formats.json.sentences import (
    Record,
    first_and_last,
    frames_have,
    json_format,
    name_in,
    objects_in,
    strings_in,
)
from framecmp.formats.tokens import Tokens
from framecmp.model import Annotation, Piece, SpanSentence


def _recognises(record: Record) -> bool:
    is_named_so = frames_have(record, "id") and frames_have(record, "span") and not frames_have(record, "target")
    return "tokens" in record and is_named_so


def build(record: Record, source: Source, line: int) -> SpanSentence:
    tokens = Tokens(strings_in(record, "tokens"), source)

    def piece_of(holder: Record) -> Piece:
        return tokens.piece(*first_and_last(holder.get("span"), '"span"'), line)

    sentence = SpanSentence(file=source.name, line=line, document=source.base_name, text=tokens.text)
    for frame in objects_in(record, "frames"):
        labels: list[tuple[str, Piece]] = [
            (name_in(element, "id"), piece_of(element))
            for element in objects_in(frame, "frameElements")
            if "span" not in element or not is_absent(element["span"])
        ]
        source.leave_out(line, "null instantiations", len(frame["frameElements"]) - len(labels))
        target = piece_of(frame)
        sentence.annotations.append(Annotation(name_in(frame, "id"), [target], labels, line))
    return sentence


FORMAT = json_format("brasil", _recognises, build, ("sentence", "tokens", "frames"))
