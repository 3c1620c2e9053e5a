"""Pair the records of one text, be they copies of the sentence or its rows, so that most items agree."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Hashable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple

from framecmp import limits
from framecmp.assignment import Parts, TooManyOverlaps, best_pairs, in_file_order
from framecmp.errors import InputError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import quote
from framecmp.pairing.pair import FrameKey, Guess, ItemsOf, Pair
from framecmp.pairing.repeats import are_rows, could_be_rows, group_without_repeats, sentences_of, split_into_rows
from framecmp.pairing.texts import aligned_to, join_records
from framecmp.pairing.texts.targets import (
    completed,
    has_quoted_targets,
    make_pair,
    place_targets_together,
    with_targets_placed,
)

_Group = tuple[list[int], list[int]]  # The gold's and the system's records that make one pair.
_AGREEING, _ALIKE = slice(0, 2), slice(2, None)  # The features that compare whole items, and the weaker ones.


class _Features(NamedTuple):
    """Sets that describe a record, the most telling first. Records that share more of them are paired first."""

    as_written: Parts  # Records with equal items may differ in their pieces and their order, which some presets count.
    items: Parts
    targets: Parts
    names: Parts

    @classmethod
    def of(cls, sentence: AnySentence, items: dict[FrameKey | None, list[Hashable]]) -> _Features:
        annotations = sentence.annotations if isinstance(sentence, SpanSentence) else []
        written = tuple((each.frame, tuple(each.target), tuple(each.labels)) for each in annotations)
        frames = [key for key in items if key]
        parts = frozenset(chain(*items.values()))
        targets, names = frozenset(target for _, target in frames), frozenset(name for name, _ in frames)
        return cls(frozenset([(parts, written)]), parts, targets, names)


def pair_copies(
    positions: Sequence[int],
    golds: Sequence[AnySentence],
    systems: Sequence[AnySentence],
    items_of: ItemsOf,
    first_copies_count: bool = False,
) -> list[Pair]:
    """Pair the records of one text. Both sides must have some, and each must align to every gold record."""
    own, other = ([aligned_to(golds[0], record, None) or record for record in side] for side in (golds, systems))
    if not golds[0].traits.graphs and len(sentences_of(own)) == 1 == len(sentences_of(other)):  # There is no choice.
        gold = join_records(own, golds[0])
        return [make_pair(positions[0], gold, with_targets_placed(join_records(other, gold), gold), positions[1:])]
    try:
        return _RecordsOfOneText(positions, golds, systems, items_of).pairs(first_copies_count)
    except TooManyOverlaps:
        problem = (
            f"the records of {quote(golds[0].text)} agree in part in over {limits.OVERLAPPING_COPIES:,} ways, which is "
            "past the limit; give both files a record for each sentence, and keep to one order"
        )
        raise InputError(golds[0].file, golds[0].line, problem) from None


class _RecordsOfOneText:
    """Groups the records by their indexes, and makes a pair of each group. Rows go to copies, or copies to copies."""

    def __init__(
        self, positions: Sequence[int], golds: Sequence[AnySentence], systems: Sequence[AnySentence], items_of: ItemsOf
    ) -> None:
        self._positions, self._golds, self._items_of = positions, golds, items_of
        self._text_is_shared = not systems[0].traits.graphs and (could_be_rows(golds) or could_be_rows(systems))
        # Gold graphs with one frame each cannot be joined, so the system's sentences are split into rows too.
        apart = golds[0].traits.graphs and are_rows(golds)
        self._systems: Sequence[AnySentence] = (
            [row for each in systems for row in split_into_rows(each)] if apart else systems
        )
        self._systems = self._with_targets_placed()
        self._is_incomplete = systems[0].traits.target_starts or any(map(_quotes_roles, systems))
        self._from_graph = systems[0].traits.from_graph
        self._reference = self._all_on_one_text if self._from_graph else golds[0]

    @cached_property
    def _all_on_one_text(self) -> AnySentence:
        return self._golds[0] if self._golds[0].traits.graphs else join_records(self._golds, self._golds[0])

    def _with_targets_placed(self) -> Sequence[AnySentence]:
        """Place the system's quoted targets by all of the gold's. `_pair` places them again, by their own partner."""
        first = self._golds[0]
        if not any(map(has_quoted_targets, self._systems)):
            return self._systems
        copies = [join_records([self._golds[at] for at in copy], first) for copy in sentences_of(self._golds)]
        systems = [join_records([record], first) for record in self._systems]
        if could_be_rows(systems):
            return place_targets_together(systems, copies)
        return [place_targets_together([record], copies)[0] for record in systems]

    def pairs(self, first_copies_count: bool) -> list[Pair]:
        golds, systems = list(map(self._features, self._golds)), list(map(self._features, self._systems))
        if are_rows(self._systems) and not self._systems[0].traits.graphs:
            groups = _ties_in_file_order(self._system_rows(systems), golds)
        elif are_rows(self._golds) and not self._golds[0].traits.graphs:
            groups = self._gold_rows(golds)
        else:
            groups = _one_to_one(golds, systems, first_copies_count)
        mixed = _mixes_copies(groups, systems)
        pairs = [self._pair(sorted(own), sorted(other))._replace(mixes_copies=mixed) for own, other in groups]
        if not _choice_mattered(groups, golds, systems):
            return pairs
        guesses = _guesses(self._positions[0], groups, golds, systems)
        return [pair._replace(guess=guess) for pair, guess in zip(pairs, guesses, strict=True)]

    def _on_first_text(self, record: AnySentence) -> AnySentence:
        record = aligned_to(self._golds[0], record, None) or record
        return completed(record, self._all_on_one_text) if self._is_incomplete else record

    def _features(self, record: AnySentence) -> _Features:
        record = self._on_first_text(record)
        return self._described(record, self._items_of(self._reference, record))

    def _described(self, record: AnySentence, items: dict[FrameKey | None, list[Hashable]]) -> _Features:
        features = _Features.of(record, items)
        # A graph is never written as its gold is, so only the items can tell.
        return features._replace(as_written=features.items) if self._from_graph else features

    def _frames_of(self, records: Sequence[AnySentence], rows_repeat_entities: bool) -> list[_Features]:
        """Return the features of each frame in one copy, followed by those of its entities.

        A row with entities belongs to a copy that has them. So a frame also matches the row that has both the frame
        and the entities. That frame is the copy's first, or any frame if the rows repeat their entities.
        """
        rows = [row for record in records for row in split_into_rows(self._on_first_text(record))]
        items = [self._items_of(self._reference, row) for row in rows]
        entities = [entity for of_row in items for entity in of_row.get(None, [])]
        frames = []
        for row, of_row in zip(rows, items, strict=True):
            for key in filter(None, of_row):
                frame = self._described(row, {key: of_row[key]})
                if entities and (rows_repeat_entities or of_row.get(None)):
                    with_entities = self._described(row, {key: of_row[key], None: entities})
                    frame = frame._replace(as_written=frame.as_written | with_entities.as_written)
                frames.append(frame)
        return [*frames, _Features.of(records[0], {None: entities})]

    def _system_rows(self, rows: list[_Features]) -> list[_Group]:
        copies = sentences_of(self._golds)
        repeat = _count_with_entities(self._systems) > _count_with_entities(self._golds)
        frames = [self._frames_of([self._golds[at] for at in copy], repeat) for copy in copies]
        assigned = _RowAssignment(rows, frames, False)
        assigned.members[0] += [row for row in assigned.left if not rows[row].targets]
        surplus = _as_sentences([row for row in assigned.left if rows[row].targets], rows)
        return [*zip(copies, assigned.members, strict=True), *(([], members) for members in surplus)]

    def _gold_rows(self, rows: list[_Features]) -> list[_Group]:
        repeat = _count_with_entities(self._golds) > _count_with_entities(self._systems)
        assigned = _RowAssignment(rows, [self._frames_of([copy], repeat) for copy in self._systems], True)
        surplus = _as_sentences([row for row in assigned.left if rows[row].targets], rows)
        surplus += [[row] for row in assigned.left if not rows[row].targets]
        return [*((members, [at]) for at, members in enumerate(assigned.members)), *((each, []) for each in surplus)]

    def _pair(self, golds: list[int], systems: list[int]) -> Pair:
        own, other = [self._golds[at] for at in golds], [self._systems[at] for at in systems]
        if not own:
            system = join_records(other, other[0] if len(other) == 1 else self._golds[0])
            first = self._systems[0].place
            return Pair(None, None, system, self._text_is_shared, first_copy=first, surplus_to=self._all_on_one_text)
        position, *later = (self._positions[at] for at in golds)
        gold = join_records(own, own[0])
        if not other:
            return Pair(position, gold, None, self._text_is_shared, tuple(later))
        return make_pair(position, gold, with_targets_placed(join_records(other, gold), gold), later)


def _quotes_roles(record: AnySentence) -> bool:
    return isinstance(record, SpanSentence) and any(each.quoted_labels for each in record.annotations)


def _count_with_entities(records: Sequence[AnySentence]) -> int:
    return sum(isinstance(record, SpanSentence) and bool(record.entities) for record in records)


def _choice_mattered(groups: list[_Group], golds: list[_Features], systems: list[_Features]) -> bool:
    """Whether the groups differ on both sides. If those of one side are all equal, every choice gives one score."""
    # A system record without a frame that is left over matters only if a later record was taken in its place.
    last_taken = max((at for own, other in groups if own for at in other), default=0)
    groups = [
        (own, other) for own, other in groups if own or any(systems[at].targets or at < last_taken for at in other)
    ]
    return all(
        len({frozenset().union(*(side[at].items for at in members)) for members in grouped}) > 1
        for side, grouped in zip((golds, systems), zip(*groups, strict=True), strict=True)
    )


def _guesses(position: int, groups: list[_Group], golds: list[_Features], systems: list[_Features]) -> Iterator[Guess]:
    holders = (Counter(item for record in side for item in record.items) for side in (golds, systems))
    all_items = sum(min(count, len(groups)) for side in holders for count in side.values())
    for own, other in groups:
        held = {item for at in own for item in golds[at].items}, {item for at in other for item in systems[at].items}
        yield Guess(position, len(groups), all_items, sum(map(len, held)))


def _ties_in_file_order(groups: list[_Group], golds: list[_Features]) -> list[_Group]:
    """Among copies that the gold annotates alike, let the first copy have the system's first rows, and so on.

    The total is the same either way. But the assignment tends to give the best rows to the first copy. Two systems
    would then seem to be right in the same sentences, which misleads a paired test.
    """
    equal_copies: dict[frozenset[object], list[int]] = {}
    for number, (own, _) in enumerate(groups):
        if own:
            equal_copies.setdefault(frozenset().union(*(golds[at].items for at in own)), []).append(number)
    ordered = list(groups)
    for numbers in equal_copies.values():
        rows = sorted((groups[number][1] for number in numbers), key=lambda other: (not other, sorted(other)))
        for number, other in zip(numbers, rows, strict=True):
            ordered[number] = groups[number][0], other
    return ordered


def _mixes_copies(groups: list[_Group], systems: list[_Features]) -> bool:
    """Whether rows were shared out among several copies, and gave them different answers.

    Which row went to which copy was then decided by agreement, so the copies' scores are not independent.
    """
    copies = [(own, other) for own, other in groups if own]
    answers = (frozenset().union(*(systems[at].items for at in other)) for _, other in copies)
    return len(copies) > 1 and any(len(own) > 1 or len(other) > 1 for own, other in copies) and len(set(answers)) > 1


def _as_sentences(surplus: list[int], rows: list[_Features]) -> list[list[int]]:
    return [
        [surplus[number] for number in group]
        for group in group_without_repeats(set(rows[row].targets) for row in surplus)
    ]


def _one_to_one(golds: list[_Features], systems: list[_Features], first_copies_count: bool) -> list[_Group]:
    own, other = _competing(golds, len(systems)), _competing(systems, len(golds))
    if first_copies_count:
        other = other[: len(golds)]
    found = best_pairs([golds[at] for at in own], [systems[at] for at in other])
    partner = in_file_order({own[a]: other[b] for a, b in found.items()}, own, other)
    taken = set(partner.values())
    return [
        *(([at], [partner[at]] if at in partner else []) for at in range(len(golds))),
        *(([], [at]) for at in range(len(systems)) if at not in taken),
    ]


def _competing(copies: list[_Features], room: int) -> list[int]:
    """Return the copies that may get a partner. If there are too many, those without a frame are dropped first."""
    frameless = [at for at in reversed(range(len(copies))) if not copies[at].targets]
    back = set(sorted(frameless, key=lambda at: len(copies[at].items))[: max(len(copies) - room, 0)])
    return [at for at in range(len(copies)) if at not in back]


class _RowAssignment:
    """Assigns rows to copies so that most items agree.

    A row first goes to a gold frame that it agrees with, then to one with its target or name, and last to any copy.
    Afterwards `members` has the rows of each copy, and `left` has the rows for which no copy has room.
    """

    def __init__(self, rows: Sequence[_Features], copies: Sequence[Sequence[_Features]], rows_are_gold: bool) -> None:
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

    def _frameless_to(self, empty: list[int], entities: Sequence[_Features]) -> list[int]:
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
