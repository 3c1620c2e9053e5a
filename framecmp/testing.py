"""Helpers for the tests of a converter or a parser."""

from __future__ import annotations

import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from framecmp.api.inputs import Inputs
from framecmp.api.outputs import Output, as_path, brief_diff
from framecmp.errors import InputError
from framecmp.options import documents_keywords

__all__ = ["assert_same"]


@documents_keywords(Inputs)
def assert_same(expected: Output, actual: Output, *, structure: bool = False, **options: Any) -> None:
    """Fail unless two versions of a corpus mean the same. Node IDs, order and layout make no difference.

    >>> framecmp.testing.assert_same("samples/gold.xml", "samples/system-flat.xml")

    Args:
        expected: The path of a file or a folder, or the content: text, bytes, an XML tree, or records.
        actual: What your program wrote, likewise.
        structure: In semantic XML, also fail for other marks and phrases that change no item.

    Raises:
        AssertionError: They differ. The message has the causes, with examples, and a command that shows every
            change. Content from memory is left in a temporary file for that command.
        FramecmpError: One of them cannot be read.
    """
    __tracebackhide__ = True
    options["structure"] = structure
    folder = cache(lambda: Path(tempfile.mkdtemp(prefix="framecmp-")))
    has_failed = False
    try:
        paths = as_path(expected, "expected", folder, options), as_path(actual, "actual", folder, options)
        if report := brief_diff(*paths, options):
            raise AssertionError(f"{paths[1]} differs from {paths[0]}\n\n{report}")
    except (AssertionError, InputError):
        has_failed = True  # The message names the files, so they stay.
        raise
    finally:
        if folder.cache_info().currsize and not has_failed:
            shutil.rmtree(folder(), ignore_errors=True)
