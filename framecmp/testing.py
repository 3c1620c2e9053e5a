"""Helpers for the tests of a converter or a parser."""

from __future__ import annotations

from framecmp.api.diffing import diff
from framecmp.files.source import StrPath

__all__ = ["assert_same"]


def assert_same(
    expected: StrPath, actual: StrPath, *, format: str | None = None, sentences: StrPath | None = None
) -> None:
    """Fail with the diff unless two files or folders mean the same."""
    __tracebackhide__ = True
    found = diff(expected, actual, format=format, sentences=sentences)
    if found:
        raise AssertionError(f"{actual} differs from {expected}\n\n{found}")
