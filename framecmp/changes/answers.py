"""Which gold belongs to each sentence of the old version."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from framecmp.changes.packed import Packed
from framecmp.changes.words import same_words
from framecmp.graph.sentence import AnySentence
from framecmp.pairing.pair import Pair


class Shelf:
    """Sentences that can be read again."""

    def __init__(self) -> None:
        self._sentences: list[Packed[AnySentence]] = []

    def put(self, sentence: AnySentence) -> None:
        self._sentences.append(Packed(sentence))

    def __len__(self) -> int:
        return len(self._sentences)

    def __iter__(self) -> Iterator[AnySentence]:
        return map(Packed.unpacked, self._sentences)


class Answers:
    def __init__(self, pairs: Iterable[Pair]) -> None:
        """Each pair holds the old version first, and the gold on its text second."""
        self._by_position: dict[int | None, Packed[AnySentence]] = {}
        self._spare = Shelf()
        for pair in pairs:
            if pair.gold and pair.system and same_words(pair.gold, pair.system):
                self._by_position[pair.position] = Packed(pair.system)
            elif pair.system:
                self._spare.put(pair.system)

    def to(self, pair: Pair) -> list[AnySentence]:
        """The gold's records for a pair of the old and the new version."""
        found = self._by_position.get(pair.position)
        return [found.unpacked()] if found else []

    def spare(self) -> Shelf:
        """The gold's sentences that the old version lacks."""
        return self._spare
