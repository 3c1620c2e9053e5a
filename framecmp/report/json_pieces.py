"""JSON that is too large to hold at once."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple


class Encoded(NamedTuple):
    """A list whose members are JSON already, indented for their place in the object."""

    members: Iterable[str]


def json_pieces(described: Mapping[str, Any]) -> Iterator[str]:
    """Yield `json.dumps(described, indent=2)` in pieces. A value that is an iterator is written as a list."""
    for number, (key, value) in enumerate(described.items()):
        yield f"{',' if number else '{'}\n  {json.dumps(key)}: "
        if isinstance(value, Iterator):
            value = Encoded(_indented(member, "    ") for member in value)
        if not isinstance(value, Encoded):
            yield _indented(value, "  ")
            continue
        opening = "["
        for member in value.members:
            yield f"{opening}\n    {member}"
            opening = ","
        yield "[]" if opening == "[" else "\n  ]"
    yield "\n}\n"


def _indented(value: object, indent: str) -> str:
    return json.dumps(value, indent=2).replace("\n", "\n" + indent)
