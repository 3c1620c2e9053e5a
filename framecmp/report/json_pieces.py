"""JSON that is too large to hold at once."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any


def json_pieces(described: Mapping[str, Any]) -> Iterator[str]:
    """Yield `json.dumps(described, indent=2)` in pieces. A value that is an iterator is written as a list."""
    for number, (key, value) in enumerate(described.items()):
        yield f"{',' if number else '{'}\n  {json.dumps(key)}: "
        if not isinstance(value, Iterator):
            yield _indented(value, "  ")
            continue
        opening = "["
        for member in value:
            yield f"{opening}\n    {_indented(member, '    ')}"
            opening = ","
        yield "[]" if opening == "[" else "\n  ]"
    yield "\n}\n"


def _indented(value: object, indent: str) -> str:
    return json.dumps(value, indent=2).replace("\n", "\n" + indent)
