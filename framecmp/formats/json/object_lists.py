"""A record's lists of frames, roles and entities, in the shapes that pandas and datasets give them."""

from __future__ import annotations

from collections.abc import Container
from typing import Any

from framecmp.files.json_stream import Malformed, embedded, expect, is_absent
from framecmp.formats.json.sentences import Record

_NAMING_KEYS = ("name", "names", "role", "roles", "label", "labels", "fe", "fe_name", "type")


def objects(value: Any, key: str) -> list[Record]:
    """Return the objects under a record's key. They may be JSON text, an object of lists, or a single object."""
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


def is_object_of_lists(roles: Record, name_keys: Container[str], span_key: str, text: str) -> bool:
    """Tell {"name": ["Theme"], "span": ["Ships"]} from an object whose keys are roles."""
    if span_key in roles and any(key in name_keys for key in roles):
        return True
    # Under other keys, the names give it away: they are a list of words that the sentence lacks.
    return len(roles) > 1 and any(
        isinstance(names := roles.get(key), list)
        and names
        and all(isinstance(name, str) and name[:1].isupper() and name not in text for name in names)
        and all(isinstance(column, list) and len(column) == len(names) for column in roles.values())
        for key in roles.keys() & _NAMING_KEYS
    )
