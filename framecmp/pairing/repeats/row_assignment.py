"""Decide to which of the other side's copies of a text each row belongs."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import chain

from framecmp.assignment import best_pairs, in_file_order
from framecmp.pairing.repeats.features import Features
from framecmp.pairing.repeats.rows import group_without_repeats

_AGREEING, _ALIKE = slice(0, 2), slice(2, None)  # The features that compare whole items, and the weaker ones.


class RowAssignment:
    """Assigns rows to copies so that most items agree.

    A row first goes to a gold frame that it agrees with, then to one with its target or name, and last to any copy.
    Afterwards `members` has the rows of each copy, and `left` has the rows for which no copy has room.
    """

    def __init__(self, rows: Sequence[Features], copies: Sequence[Sequence[Features]], rows_are_gold: bool) -> None:
        """Each copy is given as the features of its frames, followed by those of its entities."""
        self._rows = rows
        self.members: list[list[int]] = [[] for _ in copies]
        self._held: set[tuple[int, Hashable]] = set()
        self._fallback: dict[int, int] = {}
        self._slots = [(copy, frame) for copy, frames in enumerate(copies) for frame in frames[:-1]]
        framed = [row for row, features in enumerate(rows) if features.targets]
        unplaced = self._to_their_frames(framed, _AGREEING)
        empty = [copy for copy, members in enumerate(self.members) if not members]
        if rows_are_gold:
            # A gold record without a frame is a copy of its own. It may take only a copy that the rows don't need.
            needed = len(group_without_repeats(set(rows[row].targets) for row in framed)) - (len(copies) - len(empty))
            empty = sorted(empty, key=lambda copy: len(copies[copy]) == 1)[max(needed, 0) :]
        self.left = self._frameless_to(empty, [copy[-1] for copy in copies])
        if rows_are_gold:
            unannotated = {copy for copy in empty if self.members[copy]}
            self._slots = [slot for slot in self._slots if slot[0] not in unannotated]
        else:
            unannotated = {copy for copy, frames in enumerate(copies) if len(frames) == 1}
        annotated = [copy for copy in range(len(copies)) if copy not in unannotated]
        self._to_any_copy(
            self._to_their_frames(unplaced, _ALIKE), annotated, [] if rows_are_gold else sorted(unannotated)
        )

    def _key(self, row: int) -> Hashable:
        return self._rows[row].names, self._rows[row].targets

    def _place(self, row: int, copy: int) -> None:
        self.members[copy].append(row)
        self._held.update([(copy, self._key(row)), (copy, self._rows[row].targets)])

    def _to_their_frames(self, rows: list[int], tiers: slice) -> list[int]:
        """Give each free frame at most one row, and return the other rows.

        A copy takes a repeated row only if it repeats that frame too. Otherwise the repeat would vanish from the count.
        """
        partner = best_pairs([[*self._rows[row]][tiers] for row in rows], [[*frame][tiers] for _, frame in self._slots])
        unplaced = [row for number, row in enumerate(rows) if number not in partner]
        filled = set()
        for number, slot in partner.items():
            row, (copy, frame) = rows[number], self._slots[slot]
            mark = self._key(row) if frame.targets == self._rows[row].targets else self._rows[row].targets
            if (copy, mark) not in self._held or frame.items <= self._rows[row].items:
                self._place(row, copy)
                filled.add(slot)
            else:
                if frame.items & self._rows[row].items:
                    self._fallback[row] = copy
                unplaced.append(row)
        self._slots = [slot for number, slot in enumerate(self._slots) if number not in filled]
        return sorted(unplaced)

    def _frameless_to(self, empty: list[int], entities: Sequence[Features]) -> list[int]:
        frameless = [row for row, features in enumerate(self._rows) if not features.targets]
        partner = best_pairs([[self._rows[row].items] for row in frameless], [[entities[copy].items] for copy in empty])
        with_frames = {copy for copy, _ in self._slots}
        bare_first = sorted(range(len(empty)), key=lambda number: empty[number] in with_frames)
        partner = in_file_order(partner, range(len(frameless)), bare_first)
        for number, copy in partner.items():
            self._place(frameless[number], empty[copy])
        return [row for number, row in enumerate(frameless) if number not in partner]

    def _to_any_copy(self, unplaced: list[int], annotated: list[int], unannotated: list[int]) -> None:
        """Copies whose gold has no frame come last, since some options leave them out."""
        empty = deque(copy for copy in annotated if not self.members[copy])

        @cache
        def lacking(mark: Hashable, anywhere: bool) -> Iterator[int]:
            """Return the copies that lack this mark. The iterator is cached, so each copy is visited once."""
            copies = chain(annotated, unannotated if anywhere else ())
            return (copy for copy in copies if (copy, mark) not in self._held)

        for row in unplaced:
            choices = chain(lacking(self._rows[row].targets, False), lacking(self._key(row), True))
            copy = empty.popleft() if empty else next(choices, self._fallback.get(row))
            if copy is None:
                self.left.append(row)
            else:
                self._place(row, copy)
