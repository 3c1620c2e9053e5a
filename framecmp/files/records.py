"""The records of an input: JSON in a file or in a cell, the rows of Parquet, or what a caller holds in memory."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any, TypeVar

from framecmp import limits
from framecmp.files import python_text
from framecmp.files.memory import MemorySource, is_by_column, other_orient, records_from_columns
from framecmp.files.source import PARQUET, Source
from framecmp.notices import quote, shorten

T = TypeVar("T")

USE_RECORDS = 'if pandas wrote it, save it with to_json(path, orient="records", lines=True)'
NAN_SPELLINGS = ("nan", "NaN", "<NA>")  # How pandas writes a missing value as text.
# Other programs' words for it. A model may mean them.
NULL_SPELLINGS = ("None", "null", "NULL", "NA", "N/A", "#N/A", "\\N")
_KINDS = {dict: "an object", list: "a list", str: "a string", int: "a whole number"}
_FENCE = re.compile(r"```[a-z]*")
_SHORTENED = re.compile(r"[\s,]\.\.\.[\s,\]]|\.\.\.$")
_BETWEEN_VALUES = re.compile(rf"(?:\s+|{_FENCE.pattern})*")  # Language models put a Markdown fence around JSON.
_END_OF_ENTRY = re.compile(r"\s*(?:,\s*(?!\s|\])|(?=\]))")
_START_OF_ARRAY = re.compile(r"\[\s*")


class Malformed(Exception):
    """A JSON value has the wrong shape. The reader adds file and line."""


def expect(value: Any, kind: type[T], what: str) -> T:
    if kind is int and isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, kind) and not isinstance(value, bool):
        return value
    found = "nothing" if value is None else _KINDS.get(type(value)) or shorten(repr(value), 30)
    raise Malformed(f"expected {_KINDS[kind]} for {what}, found {found}")


def embedded(text: str, what: str) -> Any:
    """Return the value in a cell or a string. That is JSON, or a list or dict as Python and numpy print it."""
    text = text.strip()
    if text.endswith("```") and (fence := _FENCE.match(text)):
        text = text[fence.end() : -len("```")].strip()
    try:
        return _DECODER.decode(text)
    except (ValueError, RecursionError):
        with suppress(ValueError, RecursionError):
            return python_text.parse(text)
    if _SHORTENED.search(text):
        raise Malformed(f'{what} was saved with "..." in place of some entries; save the table as jsonl or Parquet')
    raise Malformed(f"expected JSON for {what}, found {quote(text)}")


def two_numbers(value: Any, what: str) -> tuple[int, int]:
    """Read the two ends of a span. `what` names it in errors."""
    ends = [expect(end, int, f"each end of {what}") for end in expect(value, list, what)]
    if len(ends) != 2:
        raise Malformed(f"expected [start, end] for {what}")
    return ends[0], ends[1]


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
        return enumerate(source.records, 1)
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
    """Yield each JSON value with the line that it starts on. An outer array yields its entries.

    `json` parses one value at a time, since it does not tell where the entries of an array stand.
    """
    text, at, line, counted, in_array = source.text, 0, 1, 0, False
    window, offset = text[: 2 * limits.RECORD_CHARACTERS], 0  # Of a value past the limit, no more than this is parsed.
    while True:
        if not in_array:
            at = _skip(_BETWEEN_VALUES, text, at)
            if at == len(text):
                return
            in_array, at = text[at] == "[", _skip(_START_OF_ARRAY, text, at)
        if in_array and text.startswith("]", at):
            in_array, at = False, at + 1
            continue
        if at - offset > limits.RECORD_CHARACTERS:
            window, offset = text[at : at + 2 * limits.RECORD_CHARACTERS], at
        line, counted = line + text.count("\n", counted, at), at
        value, end = _value_at(window, at - offset, source, line)
        yield line, value
        at = end = end + offset
        if in_array and (at := _skip(_END_OF_ENTRY, text, end)) == end and not text.startswith("]", at):
            line += text.count("\n", counted, _skip(_BETWEEN_VALUES, text, end))
            raise source.error(line, "ill-formed JSON: expected , and an entry, or ], here; is the file cut short?")


def _skip(pattern: re.Pattern[str], text: str, at: int) -> int:
    found = pattern.match(text, at)
    return found.end() if found else at


def _value_at(text: str, start: int, source: Source, line: int) -> tuple[Any, int]:
    """Return the value that starts here, on this line, and where it ends."""
    try:
        value, end = _DECODER.raw_decode(text, start)
    except json.JSONDecodeError as error:
        value, end = None, len(text) if error.msg.startswith("Unterminated") else error.pos
        if end - start <= limits.RECORD_CHARACTERS:
            line += text[start : error.pos].rstrip().count("\n")
            raise source.error(line, f"ill-formed JSON: {error.msg}; mend it here") from None
    except RecursionError:
        raise source.error(line, "this JSON is nested too deeply to be a sentence") from None
    except ValueError:
        raise source.error(line, "this JSON holds a number that is too long") from None
    except Malformed as error:
        raise source.error(line, str(error)) from None
    if end - start > limits.RECORD_CHARACTERS:
        problem = source.too_long(line, "this JSON value").problem
        raise source.error(line, f"{problem}, or {USE_RECORDS}" if line == 1 else problem)
    return value, end


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise Malformed("an object has the same key twice; keep one")
    return record


_DECODER = json.JSONDecoder(
    object_pairs_hook=_unique_keys, parse_constant=lambda word: None if word == "NaN" else float(word)
)
