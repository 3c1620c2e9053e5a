"""Which pairs belong to one sentence.

A file may have a row for each target. However such rows were paired, and wherever they stand, those of one sentence
count as one sentence and are resampled together.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from framecmp.errors import InputError
from framecmp.model import SpanSentence
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats import check_entities_count_once as check_entities_count_once  # MOVED
from framecmp.pairing.repeats import numbered as numbered  # MOVED
from framecmp.pairing.repeats.rows import RowKeys, copies_among, row_keys
from framecmp.pairing.texts.alignment import text_digest

_REPEATED_ENTITY = (
    "this row repeats a named entity from an earlier row of its sentence, so the entity would count twice. "
    "Give the rows of a sentence one ID and pass --pair-by id, keep the entities on one row, "
    "or score with --no-entities"
)


class _Row(NamedTuple):
    number: int  # Of its pair.
    keys: RowKeys
    place: tuple[str, int] | None  # Its file and line, if it has entities and was not sorted into a copy of its text.


@dataclass
class SentenceGroups:
    pair_count: int = 0
    _surplus: set[int] = field(default_factory=set)  # Pairs that hold only further rows of the pair before them.
    _last_text: str = ""
    # The gold's rows by their text. None once the gold has shown that it is no file of rows: equal texts are then
    # copies, whatever their targets.
    _rows: dict[bytes, list[_Row]] | None = field(default_factory=dict)

    def add(self, pair: Pair) -> None:
        gold = pair.gold
        if gold is None:
            if (
                pair.text_is_shared
                and self.pair_count
                and text_digest(pair.sentence.text) == text_digest(self._last_text)
            ):
                self._surplus.add(self.pair_count)
        elif self._rows is not None and not pair.gold_may_be_rows:
            self._rows = None
        elif self._rows is not None and isinstance(gold, SpanSentence) and gold.has_frames:
            place = (gold.file, gold.line) if gold.entities and not pair.mixes_copies else None
            self._rows.setdefault(text_digest(gold.text), []).append(_Row(self.pair_count, row_keys(gold), place))
        if isinstance(pair.sentence, SpanSentence):
            self._last_text = pair.sentence.text
        self.pair_count += 1

    def merge(self, other: SentenceGroups) -> None:
        """Add the pairs that follow."""
        self._surplus.update(self.pair_count + number for number in other._surplus)
        if self._rows is None or other._rows is None:
            self._rows = None
        else:
            for text, rows in other._rows.items():
                self._rows.setdefault(text, []).extend(
                    row._replace(number=self.pair_count + row.number) for row in rows
                )
        self._last_text = other._last_text or self._last_text
        self.pair_count += other.pair_count

    def numbers(self) -> list[int]:
        """Return the number of each pair's sentence, in the order in which the pairs were added. They count from 0."""
        first_of = {row.number: first.number for first, *later in self._sentences_in_rows() for row in later}
        first_of.update((number, number - 1) for number in self._surplus)
        numbers: list[int] = []
        sentences = 0
        for pair in range(self.pair_count):
            numbers.append(numbers[first_of[pair]] if pair in first_of else sentences)
            sentences += pair not in first_of
        return numbers

    def check_entities_count_once(self) -> None:
        """Raise `InputError` if the rows of a sentence were paired one by one, and each has the same named entity."""
        for first, *later in self._sentences_in_rows():
            repeated = set(first.keys.entities).intersection(*(row.keys.entities for row in later))
            if repeated and later and later[0].place:
                raise InputError(*later[0].place, _REPEATED_ENTITY)

    def _sentences_in_rows(self) -> Iterator[list[_Row]]:
        for rows in (self._rows or {}).values():
            for copy in copies_among([row.keys for row in rows]) if len(rows) > 1 else ():
                yield [rows[at] for at in copy]

    def __len__(self) -> int:
        """The number of sentences."""
        return max(self.numbers(), default=-1) + 1


def groups_of(pairs: Iterable[Pair]) -> SentenceGroups:
    groups = SentenceGroups()
    for pair in pairs:
        groups.add(pair)
    return groups
