"""Which pairs belong to one sentence.

A file may have a row for each target. However such rows were paired, and wherever they stand, those of one sentence
count as one sentence and are resampled together.
"""

from __future__ import annotations

from collections.abc import Hashable

from framecmp.model import SpanSentence
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.rows import group_without_repeats, row_keys
from framecmp.pairing.texts.alignment import text_digest


class SentenceGroups:
    def __init__(self) -> None:
        self._size = 0
        self._surplus: set[int] = set()  # Pairs that hold only further rows of the pair before them.
        self._last_text = ""
        # The gold's rows by their text, each with its number and its targets. None once the gold has shown that it is
        # no file of rows: equal texts are then copies, whatever their targets.
        self._rows: dict[bytes, list[tuple[int, tuple[Hashable, ...]]]] | None = {}

    def add(self, pair: Pair) -> None:
        gold = pair.gold
        if gold is None:
            if pair.text_is_shared and self._size and text_digest(pair.sentence.text) == text_digest(self._last_text):
                self._surplus.add(self._size)
        elif self._rows is not None and not pair.gold_may_be_rows:
            self._rows = None
        elif self._rows is not None and isinstance(gold, SpanSentence) and gold.has_frames:
            self._rows.setdefault(text_digest(gold.text), []).append((self._size, tuple(row_keys(gold))))
        if isinstance(pair.sentence, SpanSentence):
            self._last_text = pair.sentence.text
        self._size += 1

    def merge(self, other: SentenceGroups) -> None:
        """Add the pairs that follow."""
        self._surplus.update(self._size + number for number in other._surplus)
        if self._rows is None or other._rows is None:
            self._rows = None
        else:
            for text, rows in other._rows.items():
                self._rows.setdefault(text, []).extend((self._size + number, keys) for number, keys in rows)
        self._last_text = other._last_text or self._last_text
        self._size += other._size

    def numbers(self) -> list[int]:
        """Return the number of each pair's sentence, in the order in which the pairs were added. They count from 0."""
        first_of: dict[int, int] = {}
        for rows in (self._rows or {}).values():
            for group in group_without_repeats(set(keys) for _, keys in rows) if len(rows) > 1 else ():
                first_of.update((rows[at][0], rows[group[0]][0]) for at in group[1:])
        first_of.update((number, number - 1) for number in self._surplus)
        numbers: list[int] = []
        sentences = 0
        for pair in range(self._size):
            numbers.append(numbers[first_of[pair]] if pair in first_of else sentences)
            sentences += pair not in first_of
        return numbers

    def __len__(self) -> int:
        """The number of sentences."""
        return max(self.numbers(), default=-1) + 1
