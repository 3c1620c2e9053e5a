"""The JSON formats, one module each. Those that hold a sentence in each JSON value share the code here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from framecmp.errors import Malformed
from framecmp.files.records import values
from framecmp.files.source import Source
from framecmp.formats.format import FilePreview, Format
from framecmp.formats.tokens import Tokens
from framecmp.formats.values import Record, T, each_of, expect
from framecmp.model import SpanSentence, Traits

Build = Callable[[Record, Source, int], SpanSentence]


def tokens_in(record: Record, key: str, source: Source, line: int) -> Tokens:
    return Tokens(each_of(record.get(key), key, str), source, line)


def sentence_from(value: Any, source: Source, line: int, build: Callable[[Record, Source, int], T]) -> T:
    """Build a sentence from one JSON value, and add the file and line to any error."""
    try:
        return build(expect(value, dict, "a sentence"), source, line)
    except Malformed as error:
        raise source.error(line, str(error)) from None


def sentences(records: Iterable[tuple[int, Any]], source: Source, build: Build) -> Iterator[SpanSentence]:
    for line, value in records:
        with source.record():
            yield sentence_from(value, source, line, build)


def first_frame(record: Record) -> Any:
    frames = record.get("frames")
    return frames[0] if isinstance(frames, list) and frames else None


def has_no_frames(record: Record) -> bool:
    """Check for an empty list of frames. A record with "text" is left out here, because it belongs to jsonl."""
    return "frames" in record and first_frame(record) is None and "text" not in record


def json_format(
    name: str, recognises: Callable[[Record, Record], bool], build: Build, marks: tuple[str, ...], **traits: bool
) -> Format:
    """Declare a JSON format. `recognises` takes the first record, and its first frame if that is an object."""

    def claims(preview: FilePreview) -> bool:
        frame = first_frame(preview.record)
        return recognises(preview.record, frame if isinstance(frame, dict) else {})

    return Format(name, claims, lambda source, _: sentences(values(source), source, build), Traits(**traits), marks)
