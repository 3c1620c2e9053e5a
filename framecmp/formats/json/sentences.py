"""Shared code for the formats that hold one sentence in each JSON value: taking values of the expected shape."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from framecmp.files.records import Malformed, T, embedded, expect, is_absent, values
from framecmp.files.source import Source
from framecmp.formats.format import FilePreview, Format
from framecmp.formats.tokens import Tokens
from framecmp.model import SpanSentence, Traits

Record = dict[str, Any]
Build = Callable[[Record, Source, int], SpanSentence]


def field(record: Record, key: str, kind: type[T]) -> T:
    value = record.get(key)
    return value if type(value) is kind else expect(value, kind, f'"{key}"')


def each_of(entries: Any, key: str, kind: type[T]) -> list[T]:
    """Check that what stands under this key is a list of this kind."""
    found = expect(entries, list, f'"{key}"')
    return [entry if type(entry) is kind else expect(entry, kind, f'each of "{key}"') for entry in found]


def name_in(record: Record, key: str = "name") -> str:
    if type(record.get(key)) in (int, float):
        raise Malformed(
            f'expected a string for "{key}", found the number {record[key]}; if it is a class label, '
            "write its name, or save the Dataset with to_parquet, which keeps the names"
        )
    if not (name := field(record, key, str).strip()):
        raise Malformed(f'"{key}" is empty; give the name')
    return name


def objects_in(record: Record, key: str, required: bool = True) -> list[Record]:
    return each_of(record.get(key), key, dict) if required or record.get(key) is not None else []


def tokens_in(record: Record, key: str, source: Source, line: int) -> Tokens:
    return Tokens(each_of(record.get(key), key, str), source, line)


def objects(value: Any, key: str) -> list[Record]:
    """Like `objects_in`, but also for JSON text, an object of lists or one object, as pandas and datasets give."""
    if isinstance(value, str) and value.strip():
        value = embedded(value, f'"{key}"')
    if isinstance(value, list):
        value = [embedded(each, f'"{key}"') if type(each) is str and each.startswith("{") else each for each in value]
    if not isinstance(value, dict):
        return [] if is_absent(value) else each_of(value, key, dict)
    if not all(column is None or isinstance(column, list) for column in value.values()):
        return [value]
    lengths = {len(column) for column in value.values() if column is not None}
    if len(lengths) > 1:
        raise Malformed(f'the lists in "{key}" differ in length; give each an entry for every one of "{key}"')
    return [{name: column and column[at] for name, column in value.items()} for at in range(max(lengths, default=0))]


def id_text(value: Any) -> str:
    """Return an ID or a document's name. pandas may have turned the number 7 into 7.0, and saved that as text."""
    if value is None or is_absent(value):
        return ""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    return text[:-2] if text.endswith(".0") and text[:-2].removeprefix("-").isdecimal() else text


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
