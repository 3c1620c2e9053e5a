"""Helpers for the tests of a converter or a parser."""

from __future__ import annotations

from typing import TYPE_CHECKING

from framecmp.api.diffing import diff
from framecmp.api.keywords import InputOptions
from framecmp.files.source import StrPath

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["assert_same"]


def assert_same(expected: StrPath, actual: StrPath, **options: Unpack[InputOptions]) -> None:
    """Fail with the diff unless two files or folders mean the same."""
    __tracebackhide__ = True
    found = diff(expected, actual, **options)
    if found:
        raise AssertionError(f"{actual} differs from {expected}\n\n{found}")
