"""Spread the rows of one side over the other side's copies of their text."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Sequence

from framecmp.pairing.assignment import best_pairs, in_file_order
from framecmp.pairing.likeness import Likeness


class Spread:
    """`members` has the rows of each copy. `left` are those for which no copy has room."""

    def __init__(self, rows: Sequence[Likeness], copies: Sequence[Sequence[Likeness]], rows_are_gold: bool) -> None:
        """Each copy is a list of its frames, and last its entities."""
        self._rows = rows
        self.members: list[list[int]] = [[] for _ in copies]
        self._held: set[tuple[int, Hashable]] = set()
        self._fallback: dict[int, int] = {}
        homeless = self._to_their_frames(copies)
        self.left = self._frameless_to_empty([copy[-1] for copy in copies])
        if rows_are_gold:
            unannotated = [any(not rows[row].targets for row in members) for members in self.members]
        else:
            unannotated = [len(copy) == 1 for copy in copies]
        # A gold record without a frame is a copy of its own, whose entities a joining row would swallow.
        open_copies = [copy for copy, closed in enumerate(unannotated) if not (closed and rows_are_gold)]
        self._to_any_copy(homeless, open_copies, unannotated)

    def _key(self, row: int) -> Hashable:
        return self._rows[row].names, self._rows[row].targets

    def _place(self, row: int, copy: int) -> None:
        self.members[copy].append(row)
        self._held.add((copy, self._key(row)))

    def _to_their_frames(self, copies: Sequence[Sequence[Likeness]]) -> list[int]:
        """One row to each frame. One that is written twice counts once, so a copy takes it twice only if it must."""
        slots = [(copy, frame) for copy, frames in enumerate(copies) for frame in frames[:-1]]
        framed = [row for row, likeness in enumerate(self._rows) if likeness.targets]
        partner = best_pairs([self._rows[row] for row in framed], [frame for _, frame in slots])
        homeless = [row for number, row in enumerate(framed) if number not in partner]
        for number, slot in partner.items():
            row, (copy, frame) = framed[number], slots[slot]
            if (copy, self._key(row)) not in self._held or frame.items <= self._rows[row].items:
                self._place(row, copy)
            else:
                if frame.items & self._rows[row].items:
                    self._fallback[row] = copy
                homeless.append(row)
        return sorted(homeless)

    def _frameless_to_empty(self, entities: Sequence[Likeness]) -> list[int]:
        frameless = [row for row, likeness in enumerate(self._rows) if not likeness.targets]
        empty = [copy for copy, members in enumerate(self.members) if not members]
        partner = best_pairs([[self._rows[row].items] for row in frameless], [[entities[copy].items] for copy in empty])
        partner = in_file_order(partner, range(len(frameless)), range(len(empty)))
        for number, copy in partner.items():
            self._place(frameless[number], empty[copy])
        return [row for number, row in enumerate(frameless) if number not in partner]

    def _to_any_copy(self, homeless: list[int], copies: list[int], unannotated: list[bool]) -> None:
        """Copies whose gold has no frame come last, since some options leave them out."""
        order = sorted(copies, key=unannotated.__getitem__)
        empty = deque(copy for copy in order if not self.members[copy] and not unannotated[copy])
        searches = {key: iter(order) for key in map(self._key, homeless)}
        for row in homeless:
            key = self._key(row)
            lacking = (copy for copy in searches[key] if (copy, key) not in self._held)
            copy = empty.popleft() if empty else next(lacking, self._fallback.get(row))
            if copy is None:
                self.left.append(row)
            else:
                self._place(row, copy)
