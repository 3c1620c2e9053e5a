"""Helpers for the tests of a converter or a parser."""

from __future__ import annotations

from typing import TYPE_CHECKING

from framecmp.api.diffing import diff
from framecmp.api.keywords import InputOptions, documents_keywords
from framecmp.files.source import StrPath

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["assert_same"]


@documents_keywords(InputOptions)
def assert_same(expected: StrPath, actual: StrPath, **options: Unpack[InputOptions]) -> None:
    """Fail unless two versions of a corpus mean the same. Node IDs, order and layout make no difference.

    >>> framecmp.testing.assert_same("samples/gold.xml", "samples/system-flat.xml")

    Args:
        expected: A file in any frame format, or a folder.
        actual: What your program wrote, likewise.

    Raises:
        AssertionError: They differ. The message shows the changes.
        FramecmpError: One of them cannot be read.
    """
    __tracebackhide__ = True
    found = diff(expected, actual, **options)
    if found:
        raise AssertionError(f"{actual} differs from {expected}\n\n{found}")
