"""Shared code for the formats that hold one sentence in each JSON value."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from framecmp.files.json_stream import Malformed, expect, is_absent, values
from framecmp.files.source import Source
from framecmp.formats.format import Format
from framecmp.model import SpanSentence, Traits

T = TypeVar("T")
Record = dict[str, Any]
Build = Callable[[Record, Source, int], SpanSentence]


def sentence_from(value: Any, source: Source, line: int, build: Callable[[Record, Source, int], T]) -> T:
    """Build a sentence from one JSON value, and add the file and line to any error."""
    try:
        return build(expect(value, dict, "a sentence"), source, line)
    except Malformed as error:
        raise source.error(line, str(error)) from None


def sentences(source: Source, build: Build) -> Iterator[SpanSentence]:
    for line, value in values(source):
        with source.record():
            yield sentence_from(value, source, line, build)


def id_text(value: Any) -> str:
    """Return an ID or a document's name. pandas may have turned the number 7 into 7.0, and saved that as text."""
    if is_absent(value):
        return ""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    return text[:-2] if text.endswith(".0") and text[:-2].removeprefix("-").isdecimal() else text


def first_frame(record: Record) -> Any:
    frames = record.get("frames")
    return frames[0] if isinstance(frames, list) and frames else None


def frames_have(record: Record, key: str) -> bool:
    frame = first_frame(record)
    return isinstance(frame, dict) and key in frame


def has_no_frames(record: Record) -> bool:
    """Check for an empty list of frames. A record with "text" is left out here, because it belongs to jsonl."""
    return "frames" in record and first_frame(record) is None and "text" not in record


def json_format(
    name: str, recognises: Callable[[Record], bool], build: Build, marks: tuple[str, ...], traits: Traits | None = None
) -> Format:
    """Declare a JSON format. `marks` are its typical keys, which the error for an unknown format lists."""
    return Format(
        name,
        lambda preview: recognises(preview.record),
        lambda source, _: sentences(source, build),
        traits or Traits(),
        marks=marks,
    )
