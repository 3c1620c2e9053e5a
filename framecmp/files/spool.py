"""Values that take little memory: a list in a temporary file, and a compressed value."""

from __future__ import annotations

import pickle
import tempfile
import weakref
import zlib
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import IO, Generic, TypeVar

from framecmp.errors import FileAccessError

T = TypeVar("T")

_IN_MEMORY_BYTES = 8_000_000


def _discard(file: IO[bytes]) -> None:
    """Closing tries again to write what a full disk refused, which was reported already."""
    with suppress(OSError):
        file.close()


class Spool(Generic[T]):
    """An append-only list. Its file has no name, so `pickle` can only read what this class wrote."""

    def __init__(self, values: Iterable[T] = ()) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (closed with the spool)
        weakref.finalize(self, _discard, self._file)
        self._offsets = array("q", [0])
        for value in values:
            self.append(value)

    def append(self, value: T) -> int:
        """Add a value, and return its index."""
        try:
            self._file.seek(self._offsets[-1])
            self._offsets.append(self._offsets[-1] + self._file.write(pickle.dumps(value, pickle.HIGHEST_PROTOCOL)))
            self._file.flush()  # A full disk must show now, not when half of the values have been printed.
        except OSError as error:
            raise FileAccessError(f"no room for a temporary file ({error.strerror}); set TMPDIR") from None
        return len(self) - 1

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def __getitem__(self, index: int) -> T:
        self._file.seek(self._offsets[index])
        value: T = pickle.loads(self._file.read(self._offsets[index + 1] - self._offsets[index]))
        return value

    def __iter__(self) -> Iterator[T]:
        return map(self.__getitem__, range(len(self)))


class Packed(Generic[T]):
    __slots__ = ("_bytes",)

    def __init__(self, value: T) -> None:
        self._bytes = zlib.compress(pickle.dumps(value, pickle.HIGHEST_PROTOCOL), 1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Packed) and bool(self.unpacked() == other.unpacked())

    def unpacked(self) -> T:
        value: T = pickle.loads(zlib.decompress(self._bytes))
        return value
