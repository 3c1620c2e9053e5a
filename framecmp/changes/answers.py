"""Which gold belongs to each sentence of the old version."""

from __future__ import annotations

from collections.abc import Iterable

from framecmp.changes.words import same_words
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.pairing.alignment import loosely_comparable
from framecmp.pairing.pair import Pair
from framecmp.pairing.rows import against_no_frames


class Answers:
    def __init__(self, pairs: Iterable[Pair]) -> None:
        """Each pair holds the old version first, and the gold on its text second."""
        self.spare: Spool[AnySentence] = Spool()  # The gold's sentences that the old version lacks.
        self._sentences: Spool[AnySentence] = Spool()
        self._of_record: dict[int | None, int] = {}
        self._texts: set[str] = set()
        for pair in pairs:
            gold = against_no_frames(pair).system
            if pair.gold and gold and same_words(pair.gold, gold):
                self._of_record.update(dict.fromkeys(_records(pair), self._sentences.append(gold)))
                self._texts.add(loosely_comparable(gold.text))
            elif gold:
                self.spare.append(gold)

    def to(self, pair: Pair) -> list[AnySentence]:
        """For a pair of the old and the new version. Its rows may have found their gold one by one."""
        found = {self._of_record[record] for record in _records(pair) if record in self._of_record}
        return [self._sentences[at] for at in sorted(found)]

    def has_text(self, sentence: AnySentence) -> bool:
        return loosely_comparable(sentence.text) in self._texts


def _records(pair: Pair) -> tuple[int | None, ...]:
    return pair.position, *pair.later_rows
