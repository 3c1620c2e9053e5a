"""The layouts of pandas' `to_json`. Its default, an object of columns, is read; the others are refused."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

USE_RECORDS = 'if pandas wrote it, save it with to_json(path, orient="records", lines=True)'


def is_by_column(value: Any) -> bool:
    """Check for {column: {row: cell}}. Its transpose, which has row numbers outside, is orient="index"."""
    if not _is_grid(value):
        return False
    return not all(str(key).isdecimal() for key in value)


def records_from_columns(columns: dict[Any, dict[Any, Any]]) -> Iterator[dict[Any, Any]]:
    for row in next(iter(columns.values())):
        yield {name: cells[row] for name, cells in columns.items()}


def other_orient(value: Any) -> str | None:
    """Return the name of the layout if this is a whole table in one that is not read."""
    if not isinstance(value, dict):
        return None
    if isinstance(value.get("data"), list) and value.keys() <= {"columns", "index", "data", "schema"}:
        return "table" if "schema" in value else "split" if "columns" in value else None
    return "index" if _is_grid(value) and not is_by_column(value) else None


def _is_grid(value: Any) -> bool:
    """Check for an object of objects that all have the same keys."""
    first = next(iter(value.values()), None) if isinstance(value, dict) else None
    return isinstance(first, dict) and all(
        isinstance(inner, dict) and inner.keys() == first.keys() for inner in value.values()
    )
