"""The project's own format: one sentence a line, with spans as offsets or as quoted text."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import IO, Any

from framecmp.files.json_stream import Malformed, embedded, expect, field, is_absent, name_in, objects_in
from framecmp.files.source import Source
from framecmp.formats.fields import KEYS, Fields
from framecmp.formats.format import Format
from framecmp.formats.json.sentences import Record, first_frame, sentences
from framecmp.formats.json.text_spans import TextSpans
from framecmp.model import Annotation, Piece, Span, SpanSentence
from framecmp.notices import Notices, quote

_NAME_FOR_ROLES = re.compile(r"(^|[_ ])(roles?|args|arguments?|fes?|(frame)?elements?)($|\.)", re.IGNORECASE)
_NOT_ROLES = ("frame", "target", "lu")
_TAGGED = re.compile(r"<([A-Z][a-z]\w*)>([^<]+)</\1>")


def _recognises(record: Record) -> bool:
    if "text" not in record or "annotations" in record or record.keys().isdisjoint(["frames", "frame"]):
        return False
    frame = first_frame(record)
    if isinstance(frame, dict):
        of_another = isinstance(frame["target"], dict) if "target" in frame else {"trigger_location", "span"} & {*frame}
        return not of_another
    return not isinstance(frame, list)


class Records:
    """Builds a sentence from each record of one file."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        self._own = {key: fields[key] for key in KEYS}  # Faster to look up.
        self._last_row: tuple[Record, TextSpans] | None = None

    def build(self, record: Record, source: Source, line: int) -> SpanSentence:
        fields = self._own
        text = field(record, self._key(record, "text"), str)
        sentence = SpanSentence(file=source.name, line=line, document=source.base_name, text=text)
        spans = TextSpans(text, source, line)
        frames = self._frames(record)
        self._join_rows(record, frames, spans)
        # Offsets claim their occurrence first, so that a quoted target cannot take it from them.
        for name, frame in frames:
            spans.claim(name, frame[self._key(frame, "target")])
        for name, frame in frames:
            target = spans.target(name, frame[fields["target"]])
            labels = [(role, piece) for role, span in self._roles(frame, text) for piece in spans.filler(span, target)]
            unit = frame.get(fields["lu"])
            sentence.annotations.append(
                Annotation(name, target, labels, line, lu=unit.strip() if isinstance(unit, str) else "")
            )
        for entity in objects_in(record, fields["entities"], required=False):
            name, span = self._labelled(entity)
            sentence.entities.append((name, spans.entity(name, span)))
        return sentence

    def _key(self, holder: Record, key: str) -> str:
        """The file's name for a key that must be there."""
        if self._own[key] not in holder:
            raise Malformed(self._fields.lacking(key, holder))
        return self._own[key]

    def _is_row(self, record: Record) -> bool:
        fields = self._fields
        if "frames" in fields:
            return False
        if "frames" in record:
            return "frame" in fields and fields["frame"] in record
        return fields["frame"] in record or "frame" in fields or fields["target"] in record

    def _frames(self, record: Record) -> list[tuple[str, Record]]:
        if not self._is_row(record):
            frames = objects_in(record, self._key(record, "frames"), required=False)
            if "frame" in self._fields:
                return [(name_in(frame, self._key(frame, "frame")), frame) for frame in frames]
            return [(self._name(frame), frame) for frame in frames]
        key = self._key(record, "frame")
        return [] if is_absent(record[key]) else [(name_in(record, key), record)]

    def _name(self, holder: Record) -> str:
        """A new key for "name" may be meant for the frames, for their roles, or for both."""
        is_own = "name" in holder and self._own["name"] not in holder
        return name_in(holder, "name" if is_own else self._key(holder, "name"))

    def _join_rows(self, record: Record, frames: list[tuple[str, Record]], spans: TextSpans) -> None:
        """Neighbouring rows of one text share out the occurrences of a quoted target, as one record's frames do."""
        if len(frames) > 1:
            self._last_row = None
            return
        if self._last_row:
            last, last_spans = self._last_row
            text = self._own["text"]
            if last[text] == record[text] and (self._is_row(record) or last != record):
                spans.continue_from(last_spans)
        self._last_row = record, spans

    def _roles(self, frame: Record, text: str) -> Iterator[tuple[str, Any]]:
        key = self._own["elements"]
        roles = frame.get(key) if key else None
        if key and key not in frame:
            self._check_has_no_roles(frame, text)
        if isinstance(roles, str) and roles.strip():
            roles = embedded(roles, f'"{key}"')
        if isinstance(roles, dict):
            for name, span in roles.items():
                if not expect(name, str, "a role's name").strip():
                    raise Malformed(f'a role in "{key}" has no name; give it')
                yield name.strip(), span
        elif not is_absent(roles):
            yield from map(self._labelled, objects_in({key: roles}, key))

    def _labelled(self, holder: Record) -> tuple[str, Any]:
        return self._name(holder), holder[self._key(holder, "span")]

    def _check_has_no_roles(self, frame: Record, text: str) -> None:
        """Roles under a key that is not read would score as missed."""
        own = self._own
        if own["span"] != own["target"] and own["span"] in frame and (own["name"] != "name" or "role" in frame):
            raise Malformed(f'this seems to be one role; give a frame all its roles together, as "{own["elements"]}"')
        known = set(self._own.values())
        for key, value in frame.items():
            if key not in known and _looks_like_roles(str(key), value, text):
                problem = f"{quote(str(key))} seems to hold roles, but {self._fields.lacking('elements', frame)}"
                raise Malformed(problem + (", or say with elements= that there are none" if self._fields.flag else ""))


def _looks_like_roles(key: str, value: Any, text: str) -> bool:
    def is_span(part: Any) -> bool:
        if isinstance(part, list):
            return (len(part) == 2 and all(isinstance(end, int) for end in part)) or any(
                isinstance(piece, list) or (isinstance(piece, str) and piece in text) for piece in part
            )
        return isinstance(part, str) and not is_absent(part) and part in text

    if is_absent(value):
        return False
    if _NAME_FOR_ROLES.search(key) or (key[:1].isupper() and not key.isupper() and is_span(value) and value != text):
        return True
    if isinstance(value, str) and value != text:
        if any(found[2] in text for found in _TAGGED.finditer(value)):
            return True
        with suppress(Malformed):
            value = embedded(value, key) if value.lstrip().startswith(("{", "[", "```")) else value
    holders = [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, dict)]
    parts = [(str(name), part) for holder in holders for name, part in holder.items() if name not in _NOT_ROLES]
    return any({"start", "end"} <= holder.keys() for holder in holders) or any(
        is_span(part) or (_NAME_FOR_ROLES.search(name) and not is_absent(part)) for name, part in parts
    )


def write(sentences: Iterable[SpanSentence], stream: IO[str], notices: Notices) -> None:
    for sentence in sentences:
        frames = []
        for annotation in sentence.annotations:
            if annotation.supports:
                notices.count("frames whose supports jsonl cannot hold", sentence.place)
            if annotation.target:
                elements = [{"name": name, "span": _written(span)} for name, span in annotation.fillers()]
                unit = {"lu": annotation.lu} if annotation.lu else {}
                frames.append(
                    {"name": annotation.frame, **unit, "target": _written(annotation.target), "elements": elements}
                )
        if sentence.tags:
            notices.count("sentences whose part-of-speech tags jsonl cannot hold", sentence.place)
        record: dict[str, Any] = {"text": sentence.text, "frames": frames}
        if sentence.entities:
            record["entities"] = [{"name": name, "span": _written(span)} for name, span in sentence.entities]
        stream.write(json.dumps(record, ensure_ascii=False) + "\n")


def _written(span: Span) -> Span | Piece:
    return span[0] if len(span) == 1 else span


FORMAT = Format(
    "jsonl",
    lambda preview: _recognises(preview.record),
    lambda source, options: sentences(source, Records(options.fields).build),
    marks=("text", "frames", "frame", "target", "elements"),
)
