"""A value that is kept compressed in memory until it is needed."""

from __future__ import annotations

import pickle
import zlib
from typing import Generic, TypeVar

T = TypeVar("T")


class Packed(Generic[T]):
    __slots__ = ("_bytes",)

    def __init__(self, value: T) -> None:
        self._bytes = zlib.compress(pickle.dumps(value, pickle.HIGHEST_PROTOCOL), 1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Packed) and bool(self.unpacked() == other.unpacked())

    def unpacked(self) -> T:
        value: T = pickle.loads(zlib.decompress(self._bytes))
        return value
