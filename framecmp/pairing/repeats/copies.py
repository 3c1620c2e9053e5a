"""Pair the records of one text, be they copies of the sentence or its rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from framecmp import limits
from framecmp.assignment import TooManyOverlaps, best_pairs, in_file_order
from framecmp.errors import InputError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import quote
from framecmp.pairing.pair import Guess, Pair
from framecmp.pairing.repeats.features import Features, FrameKey, ItemsOf
from framecmp.pairing.repeats.row_assignment import RowAssignment
from framecmp.pairing.repeats.rows import (
    are_rows,
    could_be_rows,
    group_without_repeats,
    sentences_of,
    split_into_rows,
)
from framecmp.pairing.texts.full_targets import make_pair, with_full_targets
from framecmp.pairing.texts.quoted_targets import has_quoted_targets, place_targets_together, with_targets_placed
from framecmp.pairing.texts.same_sentence import aligned_to, join_records

_Group = tuple[list[int], list[int]]  # The gold's and the system's records that make one pair.


def pair_copies(
    positions: Sequence[int],
    golds: Sequence[AnySentence],
    systems: Sequence[AnySentence],
    items_of: ItemsOf,
    first_copies_count: bool = False,
) -> list[Pair]:
    """Pair the records of one text. Both sides must have some, and each must align to every gold record."""
    try:
        return _RecordsOfOneText(positions, golds, systems, items_of).pairs(first_copies_count)
    except TooManyOverlaps:
        problem = (
            f"the records of {quote(golds[0].text)} agree in part in over {limits.OVERLAPPING_COPIES:,} ways, which is "
            "past the limit; give both files a record for each sentence, and keep to one order"
        )
        raise InputError(golds[0].file, golds[0].line, problem) from None


class _RecordsOfOneText:
    def __init__(
        self, positions: Sequence[int], golds: Sequence[AnySentence], systems: Sequence[AnySentence], items_of: ItemsOf
    ) -> None:
        self._positions, self._golds, self._items_of = positions, golds, items_of
        self._joins_gold = not golds[0].traits.graphs and are_rows(golds)
        self._text_is_shared = not systems[0].traits.graphs and (could_be_rows(golds) or could_be_rows(systems))
        # Gold graphs with one frame each cannot be joined, so the system's sentences are split into rows too.
        apart = golds[0].traits.graphs and are_rows(golds)
        self._systems: Sequence[AnySentence] = (
            [row for each in systems for row in split_into_rows(each)] if apart else systems
        )
        self._systems = self._with_targets_placed()
        self._whole_targets = self._all_on_one_text if systems[0].traits.target_starts else None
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
        copies = [join_records([self._golds[at] for at in copy], first) for copy in self._gold_copies()]
        systems = [join_records([record], first) for record in self._systems]
        if could_be_rows(systems):
            return place_targets_together(systems, copies)
        return [place_targets_together([record], copies)[0] for record in systems]

    def _gold_copies(self) -> list[list[int]]:
        return sentences_of(self._golds) if self._joins_gold else [[at] for at in range(len(self._golds))]

    def pairs(self, first_copies_count: bool) -> list[Pair]:
        golds, systems = list(map(self._features, self._golds)), list(map(self._features, self._systems))
        if are_rows(self._systems) and not self._systems[0].traits.graphs:
            groups = _ties_in_file_order(self._system_rows(systems), golds)
        elif self._joins_gold:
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
        return with_full_targets(record, self._whole_targets) if self._whole_targets else record

    def _features(self, record: AnySentence) -> Features:
        record = self._on_first_text(record)
        return self._described(record, self._items_of(self._reference, record))

    def _described(self, record: AnySentence, items: dict[FrameKey | None, list[Hashable]]) -> Features:
        features = Features.of(record, items)
        # A graph is never written as its gold is, so only the items can tell.
        return features._replace(as_written=features.items) if self._from_graph else features

    def _frames_of(self, records: Sequence[AnySentence], rows_repeat_entities: bool) -> list[Features]:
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
        return [*frames, Features.of(records[0], {None: entities})]

    def _system_rows(self, rows: list[Features]) -> list[_Group]:
        copies = self._gold_copies()
        repeat = _count_with_entities(self._systems) > _count_with_entities(self._golds)
        frames = [self._frames_of([self._golds[at] for at in copy], repeat) for copy in copies]
        assigned = RowAssignment(rows, frames, False)
        assigned.members[0] += [row for row in assigned.left if not rows[row].targets]
        surplus = _as_sentences([row for row in assigned.left if rows[row].targets], rows)
        return [*zip(copies, assigned.members, strict=True), *(([], members) for members in surplus)]

    def _gold_rows(self, rows: list[Features]) -> list[_Group]:
        repeat = _count_with_entities(self._golds) > _count_with_entities(self._systems)
        assigned = RowAssignment(rows, [self._frames_of([copy], repeat) for copy in self._systems], True)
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
        return make_pair(position, gold, with_targets_placed(join_records(other, gold), gold))._replace(
            later_rows=tuple(later)
        )


def _count_with_entities(records: Sequence[AnySentence]) -> int:
    return sum(isinstance(record, SpanSentence) and bool(record.entities) for record in records)


def _choice_mattered(groups: list[_Group], golds: list[Features], systems: list[Features]) -> bool:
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


def _guesses(position: int, groups: list[_Group], golds: list[Features], systems: list[Features]) -> Iterator[Guess]:
    holders = (Counter(item for record in side for item in record.items) for side in (golds, systems))
    all_items = sum(min(count, len(groups)) for side in holders for count in side.values())
    for own, other in groups:
        held = {item for at in own for item in golds[at].items}, {item for at in other for item in systems[at].items}
        yield Guess(position, len(groups), all_items, sum(map(len, held)))


def _ties_in_file_order(groups: list[_Group], golds: list[Features]) -> list[_Group]:
    """Give equal copies of the gold their rows in file order.

    Otherwise every system's best rows would go to the first copy, and the scores of sentences would correlate falsely.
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


def _mixes_copies(groups: list[_Group], systems: list[Features]) -> bool:
    """Whether rows were joined into copies with different answers. The best rows then gather in the first copy."""
    copies = [(own, other) for own, other in groups if own]
    answers = (frozenset().union(*(systems[at].items for at in other)) for _, other in copies)
    return len(copies) > 1 and any(len(own) > 1 or len(other) > 1 for own, other in copies) and len(set(answers)) > 1


def _as_sentences(surplus: list[int], rows: list[Features]) -> list[list[int]]:
    return [
        [surplus[number] for number in group]
        for group in group_without_repeats(set(rows[row].targets) for row in surplus)
    ]


def _one_to_one(golds: list[Features], systems: list[Features], first_copies_count: bool) -> list[_Group]:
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


def _competing(copies: list[Features], room: int) -> list[int]:
    """Return the copies that may get a partner. If there are too many, those without a frame are dropped first."""
    frameless = [at for at in reversed(range(len(copies))) if not copies[at].targets]
    back = set(sorted(frameless, key=lambda at: len(copies[at].items))[: max(len(copies) - room, 0)])
    return [at for at in range(len(copies)) if at not in back]
