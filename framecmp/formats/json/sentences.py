"""Shared code for the formats that hold one sentence in each JSON value: taking values of the expected shape."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from framecmp.files.records import Malformed, T, embedded, expect, is_absent, values
from framecmp.files.source import Source
from framecmp.formats.format import FilePreview, Format
from framecmp.formats.tokens import Tokens
from framecmp.model import SpanSentence, Traits

Record = dict[str, Any]
Build = Callable[[Record, Source, int], SpanSentence]


def field(record: Record, key: str, kind: type[T]) -> T:
    return expect(record.get(key), kind, f'"{key}"')


def name_in(record: Record, key: str = "name") -> str:
    if type(record.get(key)) in (int, float):
        raise Malformed(
            f'expected a string for "{key}", found the number {record[key]}; if it is a class label, '
            "write its name, or save the Dataset with to_parquet, which keeps the names"
        )
    name = field(record, key, str).strip()
    if not name:
        raise Malformed(f'"{key}" is empty; give the name')
    return name


def objects_in(record: Record, key: str, required: bool = True) -> list[Record]:
    if not required and record.get(key) is None:
        return []
    return [expect(entry, dict, f'each of "{key}"') for entry in field(record, key, list)]


def tokens_in(record: Record, key: str, source: Source, line: int) -> Tokens:
    return Tokens([expect(entry, str, f'each of "{key}"') for entry in field(record, key, list)], source, line)


def objects(value: Any, key: str) -> list[Record]:
    """Like `objects_in`, but also for JSON text, an object of lists or one object, as pandas and datasets give."""
    if isinstance(value, str) and value.strip():
        value = embedded(value, f'"{key}"')
    if type(value) is not list:
        if is_absent(value):
            return []
        if isinstance(value, dict):
            is_of_lists = all(column is None or isinstance(column, list) for column in value.values())
            return _transposed(value, key) if is_of_lists else [value]
    return [entry if type(entry) is dict else _entry(entry, key) for entry in expect(value, list, f'"{key}"')]


def _entry(entry: Any, key: str) -> Record:
    what = f'each of "{key}"'
    return expect(embedded(entry, what) if isinstance(entry, str) and entry.startswith("{") else entry, dict, what)


def _transposed(columns: dict[str, list[Any] | None], key: str) -> list[Record]:
    lengths = {len(column) for column in columns.values() if column is not None}
    if len(lengths) > 1:
        raise Malformed(f'the lists in "{key}" differ in length; give each an entry for every one of "{key}"')
    return [
        {name: None if column is None else column[at] for name, column in columns.items()}
        for at in range(max(lengths, default=0))
    ]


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


def has_no_frames(record: Record) -> bool:
    """Check for an empty list of frames. A record with "text" is left out here, because it belongs to jsonl."""
    return "frames" in record and first_frame(record) is None and "text" not in record


def json_format(
    name: str, recognises: Callable[[Record, Record], bool], build: Build, marks: tuple[str, ...], **traits: bool
) -> Format:
    """Declare a JSON format. `marks` are its typical keys, which the error for an unknown format lists.

    `recognises` takes the first record and its first frame, which is empty if it is absent or no object.
    """

    def claims(preview: FilePreview) -> bool:
        frame = first_frame(preview.record)
        return recognises(preview.record, frame if isinstance(frame, dict) else {})

    return Format(name, claims, lambda source, _: sentences(source, build), Traits(**traits), marks)
