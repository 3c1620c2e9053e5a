"""Streaming JSON: one object a line, objects one after another, or an array of them."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any, TypeVar

from framecmp import limits
from framecmp.errors import InputError
from framecmp.files.memory import MemorySource, is_by_column, other_orient, records_from_columns
from framecmp.files.source import PARQUET, Source
from framecmp.notices import quote, shorten

T = TypeVar("T")

USE_RECORDS = 'if pandas wrote it, save it with to_json(path, orient="records", lines=True)'
NAN_SPELLINGS = ("nan", "NaN", "<NA>")  # How pandas writes a missing value as text.
NULL_SPELLINGS = (
    "None",
    "null",
    "NULL",
    "NA",
    "N/A",
    "#N/A",
    "\\N",
)  # Other programs' words for it. A model may mean them.
_FENCE = re.compile(r"```[a-z]*")
_SHORTENED = re.compile(r"[\s,]\.\.\.[\s,\]]|\.\.\.$")
_SPACE = re.compile(r"\s*")
_KINDS = {dict: "an object", list: "a list", str: "a string", int: "a whole number"}


class Malformed(Exception):
    """A JSON value has the wrong shape. The reader adds file and line."""


def expect(value: Any, kind: type[T], what: str) -> T:
    if kind is int and isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, kind) and not isinstance(value, bool):
        return value
    found = "nothing" if value is None else _KINDS.get(type(value)) or shorten(repr(value), 30)
    raise Malformed(f"expected {_KINDS[kind]} for {what}, found {found}")


def field(record: dict[str, Any], key: str, kind: type[T]) -> T:
    return expect(record.get(key), kind, f'"{key}"')


def name_in(record: dict[str, Any], key: str = "name") -> str:
    if type(record.get(key)) in (int, float):
        raise Malformed(
            f'expected a string for "{key}", found the number {record[key]}; if it is a class label, '
            "write its name, or save the Dataset with to_parquet, which keeps the names"
        )
    name = field(record, key, str).strip()
    if not name:
        raise Malformed(f'"{key}" is empty; give the name')
    return name


def objects_in(record: dict[str, Any], key: str, required: bool = True) -> list[dict[str, Any]]:
    if not required and record.get(key) is None:
        return []
    return [expect(entry, dict, f'each of "{key}"') for entry in field(record, key, list)]


def strings_in(record: dict[str, Any], key: str) -> list[str]:
    return [expect(entry, str, f'each of "{key}"') for entry in field(record, key, list)]


def embedded(text: str, what: str) -> Any:
    """Return the value in a cell or a string. That is JSON, or a list or dict as Python and numpy print it."""
    text = text.strip()
    if (fence := _FENCE.match(text)) and text.endswith("```"):
        text = text[fence.end() : -len("```")]
    with suppress(ValueError, RecursionError):
        return _DECODER.decode(text.strip())
    # Imported late, to save start-up time.
    from framecmp.files import python_text

    with suppress(ValueError, RecursionError):
        return python_text.parse(text)
    if _SHORTENED.search(text):
        raise Malformed(f'{what} was saved with "..." in place of some entries; save the table as jsonl or Parquet')
    raise Malformed(f"expected JSON for {what}, found {quote(text)}")


def is_absent(value: Any) -> bool:
    """Check for null, an empty value, or NaN, which pandas uses for a missing value."""
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, list | dict):
        return not value
    return value is None or (isinstance(value, float) and value != value)


def values(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield each record with the line that it starts on, or with its number if the input has no line for each.

    Every reader of JSON takes its records from here, so each also reads Parquet and records in memory.
    """
    if isinstance(source, MemorySource):
        return source.numbered()
    if source.storage == PARQUET:
        from framecmp.files import parquet

        return parquet.records(source)
    return _records_in_text(source)


def _records_in_text(source: Source) -> Iterator[tuple[int, Any]]:
    found = values_in_text(source)
    for line, first in islice(found, 1):
        if orient := other_orient(first):
            raise source.error(line, f'this is a table with orient="{orient}", which is not read; {USE_RECORDS}')
        if is_by_column(first):
            tables = (table for _, table in chain([(line, first)], found))
            rows = (records_from_columns(table) if is_by_column(table) else [table] for table in tables)
            yield from enumerate(chain.from_iterable(rows), 1)
        else:
            yield line, first
            yield from found


def values_in_text(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield each JSON value with the line that it starts on. An outer array yields its entries."""
    cursor = _Cursor(source)
    while opening := cursor.peek():
        if opening == "`":
            cursor.skip_fence()
            continue
        if opening != "[":
            yield cursor.value()
            continue
        cursor.skip()
        separator = cursor.peek()
        while separator != "]":
            yield cursor.value()
            separator = cursor.peek()
            if separator == ",":
                cursor.skip()
            elif separator != "]":
                raise source.error(cursor.line, "ill-formed JSON: expected , or ] here; is the file cut short?")
        cursor.skip()


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise Malformed("an object has the same key twice; keep one")
    return record


_DECODER = json.JSONDecoder(
    object_pairs_hook=_unique_keys, parse_constant=lambda word: None if word == "NaN" else float(word)
)


class _Cursor:
    def __init__(self, source: Source) -> None:
        self.line = 1
        self._source = source
        self._chunks = source.chunks()
        self._text = ""
        self._at = 0

    def peek(self) -> str:
        """Return the next character that is not white space, or "" at the end of the file."""
        while True:
            space = _SPACE.match(self._text, self._at)
            self._move_to(space.end() if space else self._at)
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def skip(self) -> None:
        self._at += 1

    def skip_fence(self) -> None:
        """Skip a Markdown code fence, which language models put around their JSON."""
        if len(self._text) - self._at < len("```jsonlines"):
            self._read_more()
        fence = _FENCE.match(self._text, self._at)
        if not fence:
            raise self._source.error(self.line, "ill-formed JSON: a stray backquote; mend it here")
        self._at = fence.end()

    def value(self) -> tuple[int, Any]:
        self.peek()
        line = self.line
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                # No JSON token spans lines, so reading more text cannot mend an error before the last line.
                broken = "\n" in self._text[error.pos :].rstrip()
                at = line + self._text[self._at : error.pos].rstrip().count("\n")
                if not broken and len(self._text) - self._at > limits.RECORD_CHARACTERS:
                    raise self._too_long(line) from None
                if broken or not self._read_more():
                    raise self._source.error(at, f"ill-formed JSON: {error.msg}; mend it here") from None
            except RecursionError:
                raise self._source.error(line, "this JSON is nested too deeply to be a sentence") from None
            except ValueError:
                raise self._source.error(line, "this JSON holds a number that is too long") from None
            except Malformed as error:
                raise self._source.error(line, str(error)) from None
            else:
                if end - self._at > limits.RECORD_CHARACTERS:
                    raise self._too_long(line)
                self._move_to(end)
                return line, value

    def _too_long(self, line: int) -> InputError:
        error = self._source.too_long(line, "this JSON value")
        return self._source.error(line, f"{error.problem}, or {USE_RECORDS}") if line == 1 else error

    def _move_to(self, position: int) -> None:
        self.line += self._text.count("\n", self._at, position)
        self._at = position

    def _read_more(self) -> bool:
        """Double the buffer, so that a long value is parsed only a few times. Return false at the end of the file."""
        parts = [self._text[self._at :]]
        wanted = len(parts[0])
        for chunk in self._chunks:
            parts.append(chunk)
            wanted -= len(chunk)
            if wanted <= 0:
                break
        self._text, self._at = "".join(parts), 0
        return len(parts) > 1
