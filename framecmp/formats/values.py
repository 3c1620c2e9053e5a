"""Take values of the expected shape from a record, also as pandas and `datasets` respell them."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any, TypeVar

from framecmp.errors import Malformed
from framecmp.files import python_text
from framecmp.files.records import DECODER
from framecmp.notices import quote, shorten

T = TypeVar("T")
Record = dict[str, Any]

NAN_SPELLINGS = ("nan", "NaN", "<NA>")  # How pandas writes a missing value as text.
NULL_SPELLINGS = ("None", "null", "NULL", "NA", "N/A", "#N/A", "\\N")  # How other programs do. A model may mean these.
_KINDS = {dict: "an object", list: "a list", str: "a string", int: "a whole number"}
_FENCED = re.compile(r"```[a-z]*(.*)```", re.DOTALL)  # Language models put a Markdown fence around JSON.


def expect(value: Any, kind: type[T], what: str) -> T:
    if kind is int and isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, kind) and not isinstance(value, bool):
        return value
    found = "nothing" if value is None else _KINDS.get(type(value)) or shorten(repr(value), 30)
    raise Malformed(f"expected {_KINDS[kind]} for {what}, found {found}")


def two_numbers(value: Any, what: str) -> tuple[int, int]:
    if len(expect(value, list, what)) != 2:
        raise Malformed(f"expected [start, end] for {what}")
    return expect(value[0], int, f"the start of {what}"), expect(value[1], int, f"the end of {what}")


def is_absent(value: Any) -> bool:
    """Check for null, an empty value, or NaN, which pandas uses for a missing value."""
    if isinstance(value, str | list | dict):
        return not (value.strip() if isinstance(value, str) else value)
    return value is None or (isinstance(value, float) and value != value)


def embedded(text: str, what: str) -> Any:
    """Return the value in a cell or a string. That is JSON, or a list or dict as Python and numpy print it."""
    text = fenced[1] if (fenced := _FENCED.fullmatch(text.strip())) else text
    for parse in DECODER.decode, python_text.parse:
        with suppress(ValueError, RecursionError):
            return parse(text.strip())
    advice = '; if "..." stands in place of some entries, save the table as jsonl or Parquet' if "..." in text else ""
    raise Malformed(f"expected JSON for {what}, found {quote(text.strip())}{advice}")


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
