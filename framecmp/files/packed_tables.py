"""What the readers of Parquet and Excel share: their optional libraries, and the limit on what a file unpacks to."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from framecmp import limits
from framecmp.errors import FileAccessError
from framecmp.files.source import Source


def library(module: str, source: Source, what: str) -> Any:
    """Import a module of the extra `tables`. `what` names the kind of file, for the error if it is missing."""
    try:
        return import_module(module)
    except ImportError as error:
        raise FileAccessError(
            f"{source.name}: reading {what} needs {module.partition('.')[0]} ({error}); "
            "install it with: pip install 'framecmp[tables]'"
        ) from None


class SizeLimit:
    """Adds up what a file unpacks to, and refuses the file once that is out of proportion to its size."""

    def __init__(self, source: Source, packed_bytes: int) -> None:
        self._source = source
        self._limit = max(limits.TABLE_GRACE_BYTES, packed_bytes * limits.COMPRESSION_RATIO)
        self._total = 0

    def add(self, unpacked_bytes: int, cells: int = 0) -> None:
        self._total += unpacked_bytes + cells * limits.TABLE_BYTES_PER_CELL
        if self._total > self._limit:
            raise self._source.error(
                1,
                f"unpacks to over {limits.COMPRESSION_RATIO} times its size, which is past the limit; "
                "save it as jsonl or CSV if you trust it",
            )
