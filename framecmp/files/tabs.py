"""Tab-separated lines."""

from __future__ import annotations

import re

_QUOTED = re.compile(r'"((?:[^"]|"")*)"')


def is_quoted(field: str) -> bool:
    return field.startswith('"') and _QUOTED.fullmatch(field) is not None


def split_tabs(text: str) -> list[str]:
    """Split a line, and drop empty fields at its end. Quote marks are text, unless the first field is quoted."""
    fields = text.split("\t")
    if is_quoted(fields[0]):
        fields = [field[1:-1].replace('""', '"') if is_quoted(field) else field for field in fields]
    while len(fields) > 1 and not fields[-1].strip():
        fields.pop()
    return fields
