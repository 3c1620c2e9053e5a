"""The pieces of a report, kept on disk until the run has succeeded."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from framecmp.files.spool import Spool

CHUNK_CHARACTERS = 2_000_000


class SpooledTexts:
    """A list of texts that takes little memory however long it grows. It can be pickled, and is cheap to copy."""

    def __init__(self) -> None:
        self._spool: Spool[list[str]] | None = None
        # Each chunk is a spool and an index into it. Spools only grow, so copies of this list can share them.
        self._chunks: list[tuple[Spool[list[str]], int]] = []
        self._latest: list[str] = []
        self._latest_characters = 0

    def append(self, text: str) -> None:
        self._latest.append(text)
        self._latest_characters += len(text)
        if self._latest_characters >= CHUNK_CHARACTERS:
            self._store_latest()

    def extend(self, other: SpooledTexts) -> None:
        if other._chunks:
            self._store_latest()
            self._chunks += other._chunks
        for text in other._latest:
            self.append(text)

    def _store_latest(self) -> None:
        if self._spool is None:
            # Imported late, to save start-up time.
            from framecmp.files.spool import Spool

            self._spool = Spool()
        self._chunks.append((self._spool, self._spool.append(self._latest)))
        self._latest, self._latest_characters = [], 0

    def __iter__(self) -> Iterator[str]:
        for spool, index in self._chunks:
            yield from spool[index]
        yield from self._latest

    def __deepcopy__(self, _: object) -> SpooledTexts:
        twin = SpooledTexts()
        vars(twin).update(vars(self), _chunks=list(self._chunks), _latest=list(self._latest))
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return _of_list, (list(self),)


def _of_list(texts: list[str]) -> SpooledTexts:
    restored = SpooledTexts()
    restored._latest, restored._latest_characters = texts, sum(map(len, texts))
    return restored
