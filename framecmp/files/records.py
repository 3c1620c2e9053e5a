"""The records of an input: the JSON in a file, the rows of Parquet, or what a caller holds in memory."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from framecmp import limits
from framecmp.errors import Malformed
from framecmp.files.dataframes import is_by_column, parquet_records, rows_by_column
from framecmp.files.source import MEMORY, PARQUET, Source

USE_RECORDS = 'if pandas wrote it, save it with to_json(path, orient="records", lines=True)'
# What stands between two values of a file, and between two entries. A group matches if an entry of an array follows.
_BETWEEN_VALUES = re.compile(r"(?:\s+|```[a-z]*|\[\s*\])*(\[\s*)?")
_BETWEEN_ENTRIES = re.compile(rf"\s*(?:(,)\s*|\]{_BETWEEN_VALUES.pattern})")


def values(source: Source) -> Iterator[tuple[int, Any]]:
    """Yield each record with the line that it starts on, or with its number if the input has no line for each."""
    if source.storage == MEMORY:
        return enumerate(source.table, 1)
    if source.storage == PARQUET:
        return enumerate(parquet_records(source), 1)
    found = _values_in_text(source)
    first = list(islice(found, 1))
    line, opening = first[0] if first else (1, None)
    if _is_in_another_orient(opening):
        raise source.error(line, f"this is a whole table, and no record; {USE_RECORDS}")
    if not is_by_column(opening):
        return chain(first, found)
    tables = (rows_by_column(value) if is_by_column(value) else [value] for _, value in chain(first, found))
    return enumerate(chain.from_iterable(tables), 1)


def _is_in_another_orient(value: Any) -> bool:
    """Check for what pandas writes with the orients "split", "table" and "index"."""
    keys = set(value) if isinstance(value, dict) else set()
    is_by_row = is_by_column(value) and all(str(key).isdecimal() for key in keys)
    return is_by_row or keys - {"index"} in ({"columns", "data"}, {"schema", "data"})


def _values_in_text(source: Source) -> Iterator[tuple[int, Any]]:
    """An outer array yields its entries. They are parsed one by one, since `json` does not tell their lines."""
    text, limit, line, start = source.text, limits.RECORD_CHARACTERS, 1, 0
    window, offset = text[: 2 * limit], 0  # Of a value past the limit, no more than this is parsed.
    gap = _BETWEEN_VALUES.match(text)
    while gap and (gap.lastindex or gap.end() < len(text)):
        line, start = line + text.count("\n", start, gap.end()), gap.end()
        if start - offset > limit:
            window, offset = text[start : start + 2 * limit], start
        value, end = _value_at(window, start - offset, source, line)
        yield line, value
        if not (gap := (_BETWEEN_ENTRIES if gap.lastindex else _BETWEEN_VALUES).match(text, end + offset)):
            line += text.count("\n", start, len(text) - len(text[end + offset :].lstrip()))
            raise source.error(line, "ill-formed JSON: expected , or ] here; is the file cut short?")


def _value_at(text: str, start: int, source: Source, line: int) -> tuple[Any, int]:
    """Return the value that starts here, on this line, and where it ends."""
    try:
        value, end = DECODER.raw_decode(text, start)
    except json.JSONDecodeError as error:
        value, end = None, len(text) if error.msg.startswith("Unterminated") else error.pos
        if end - start <= limits.RECORD_CHARACTERS:
            line += text[start : error.pos].rstrip().count("\n")
            advice = "is the file cut short?" if end == len(text) else "mend it here"
            raise source.error(line, f"ill-formed JSON: {error.msg}; {advice}") from None
    except (RecursionError, ValueError):
        raise source.error(line, "this JSON is nested too deeply, or holds a number that is too long") from None
    except Malformed as error:
        raise source.error(line, str(error)) from None
    if end - start > limits.RECORD_CHARACTERS:
        raise source.error(line, f"{source.too_long(line, 'this JSON value').problem}, or {USE_RECORDS}")
    return value, end


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) < len(pairs):
        raise Malformed("an object has the same key twice; keep one")
    return record


DECODER = json.JSONDecoder(
    object_pairs_hook=_unique_keys, parse_constant=lambda word: None if word == "NaN" else float(word)
)
