"""Pair the records of one text, be they copies of the sentence or its rows, so that most items agree."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import chain, compress, zip_longest
from operator import attrgetter
from typing import Any, NamedTuple

from framecmp import limits
from framecmp.assignment import Parts, TooManyOverlaps, best_pairs, in_file_order
from framecmp.errors import InputError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import quote
from framecmp.pairing.pair import FrameKey, Guess, ItemsOf, Pair, Records
from framecmp.pairing.repeats import are_rows, could_be_rows, group_without_repeats, sentences_of, split_into_rows
from framecmp.pairing.texts import aligned_to, join_records
from framecmp.pairing.texts.targets import completed, has_quoted_targets, has_quotes, make_pair, place_targets_together

_Group = tuple[list[int], list[int]]  # The gold's and the system's records that make one pair.
_WRITTEN = attrgetter("frame", "target", "labels", "supports", "status")


class _Features(NamedTuple):
    """Sets that describe a record, the most telling first. Records that share more of them are paired first."""

    as_written: Parts  # Records with equal items may differ in their pieces and their order, which some presets count.
    items: Parts
    targets: Parts
    names: Parts
    by_frame: dict[FrameKey | None, list[Hashable]]
    written: Hashable  # None for a graph, which is never written as its gold is.

    @classmethod
    def of(cls, items: dict[FrameKey | None, list[Hashable]], written: Hashable) -> _Features:
        parts, frames = frozenset(chain(*items.values())), list(filter(None, items))
        targets, names = frozenset(key[1] for key in frames), frozenset(key[0] for key in frames)
        return cls(parts if written is None else frozenset([(parts, written)]), parts, targets, names, items, written)


class _Copy(NamedTuple):
    """A sentence that rows can be assigned to."""

    frames: list[_Features]
    entities: Parts


def pair_copies(
    positions: Sequence[int], golds: Records, systems: Records, items_of: ItemsOf, first_copies_count: bool = False
) -> list[Pair]:
    """Pair the records of one text. Both sides must have some, and each must align to every gold record."""
    if len(golds) == len(systems) and (len(golds) == 1 or _are_alike(golds, systems) or _are_alike(systems, golds)):
        return list(map(make_pair, positions, golds, map(aligned_to, golds, systems)))  # type: ignore[arg-type]
    own, other = ([aligned_to(golds[0], record) or record for record in side] for side in (golds, systems))
    if not golds[0].traits.graphs and len(sentences_of(own)) == 1 == len(sentences_of(other)):
        return [make_pair(positions[0], join_records(own, own[0]), join_records(other, own[0]), tuple(positions[1:]))]
    try:
        return _RecordsOfOneText(positions, golds, systems, items_of).pairs(first_copies_count)
    except TooManyOverlaps:
        problem = (
            f"the records of {quote(golds[0].text)} agree in part in over {limits.OVERLAPPING_COPIES:,} ways, which is "
            "past the limit; give both files a record for each sentence, and keep to one order"
        )
        raise InputError(golds[0].file, golds[0].line, problem) from None


def _are_alike(records: Sequence[Any], others: Records) -> bool:
    """Whether these are written alike, as a parser's copies usually are, and the others are copies too."""
    if records[0].traits.graphs or records[0].traits.from_graph or others[0].traits.graphs:
        return False
    if records[0].frame_count == 1 and not could_be_rows(others):  # Several of these rows may belong to one copy.
        return False
    written = list(map(_as_written, records))
    return written.count(written[0]) == len(written) == len(sentences_of(others))


def _as_written(record: SpanSentence) -> object:
    return record.text, record.entities, *map(_WRITTEN, record.annotations)


class _RecordsOfOneText:
    """Groups the records by their indexes, and makes a pair of each group. Rows go to copies, or copies to copies."""

    def __init__(self, positions: Sequence[int], golds: Records, systems: Records, items_of: ItemsOf) -> None:
        self._positions, self._golds, self._items_of = positions, golds, items_of
        first, traits = golds[0], systems[0].traits
        self._all_golds = first if first.traits.graphs else join_records(golds, first)
        self._from_graph = traits.from_graph
        self._known: dict[Hashable, _Features] = {}
        self._text_is_shared = not traits.graphs and (could_be_rows(golds) or could_be_rows(systems))
        self._is_incomplete = traits.target_starts or any(map(has_quotes, systems))
        if first.traits.graphs and are_rows(golds):  # Graphs cannot be joined, so the system is split instead.
            systems = [row for each in systems for row in split_into_rows(each)]
        if any(map(has_quoted_targets, systems)):  # These are placed again once they have a partner.
            copies = [join_records([golds[at] for at in copy], first) for copy in sentences_of(golds)]
            systems = [join_records([record], first) for record in systems]
            together = [systems] if could_be_rows(systems) else [[record] for record in systems]
            systems = [record for each in together for record in place_targets_together(each, copies)]
        self._systems = systems

    def pairs(self, first_copies_count: bool) -> list[Pair]:
        golds, systems = ([self._features(each) for each in side] for side in (self._golds, self._systems))
        if are_rows(self._systems) and not self._systems[0].traits.graphs:
            groups = self._shared_out(systems, False)
        elif are_rows(self._golds) and not self._golds[0].traits.graphs:
            groups = [(own, other) for other, own in self._shared_out(golds, True)]
        else:
            groups = _one_to_one(golds, systems, first_copies_count)
        items = [(_items_in(golds, own), _items_in(systems, other)) for own, other in groups]
        # If agreement shared out rows among copies, and gave them different answers, their scores are not independent.
        answers = {other for (own, _), (_, other) in zip(groups, items, strict=True) if own}
        mixed = len(answers) > 1 and any(len(own) > 1 or len(other) > 1 for own, other in groups if own)
        guesses: Sequence[Guess | None] = [None] * len(groups)
        if _choice_mattered(groups, items, systems):
            counts = (Counter(item for record in side for item in record.items) for side in (golds, systems))
            most = sum(min(count, len(groups)) for side in counts for count in side.values())
            guesses = [Guess(self._positions[0], len(groups), most, len(own) + len(other)) for own, other in items]
        pairs = (self._pair(sorted(own), sorted(other)) for own, other in groups)
        return [pair._replace(guess=guess, mixes_copies=mixed) for pair, guess in zip(pairs, guesses, strict=True)]

    def _features(self, record: AnySentence) -> _Features:
        record = aligned_to(self._golds[0], record) or record
        record = completed(record, self._all_golds) if self._is_incomplete else record
        if self._from_graph or not isinstance(record, SpanSentence):
            return _Features.of(self._items_of(self._all_golds, record), None if self._from_graph else ())
        if (key := str(_as_written(record))) not in self._known:
            written = tuple((each.frame, tuple(each.target), tuple(each.labels)) for each in record.annotations)
            self._known[key] = _Features.of(self._items_of(self._golds[0], record), written)
        return self._known[key]

    def _copy(self, records: Records, rows_repeat_entities: bool) -> _Copy:
        """Describe the frames and the entities of the records that make one copy.

        A row with entities belongs to a copy that has them. So a frame also matches the row that has both the frame
        and the entities. That frame is the copy's first, or any frame if the rows repeat their entities.
        """
        rows = [self._features(row) for record in records for row in split_into_rows(record)]
        entities = [entity for row in rows for entity in row.by_frame.get(None, [])]
        frames = []
        for *_, by_frame, written in rows:
            for key in filter(None, by_frame):
                frame = _Features.of({key: by_frame[key]}, written)
                if entities and (rows_repeat_entities or None in by_frame):
                    with_entities = _Features.of({key: by_frame[key], None: entities}, written)
                    frame = frame._replace(as_written=frame.as_written | with_entities.as_written)
                frames.append(frame)
        return _Copy(frames, frozenset(entities))

    def _shared_out(self, rows: list[_Features], rows_are_gold: bool) -> list[_Group]:
        """Return the records of each copy with the rows that it gets, and then the rows that are left over."""
        in_rows, whole = (self._golds, self._systems) if rows_are_gold else (self._systems, self._golds)
        copies = sentences_of(whole)
        repeat = _count_with_entities(in_rows) > _count_with_entities(whole)
        assigned = _RowAssignment(
            rows, [self._copy([whole[at] for at in own], repeat) for own in copies], rows_are_gold
        )
        return list(zip_longest(copies, assigned.groups, fillvalue=[]))

    def _pair(self, golds: list[int], systems: list[int]) -> Pair:
        own, other = [self._golds[at] for at in golds], [self._systems[at] for at in systems]
        if not own:
            system = join_records(other, other[0] if len(other) == 1 else self._golds[0])
            first = self._systems[0].place
            return Pair(None, None, system, self._text_is_shared, first_copy=first, surplus_to=self._all_golds)
        position, *later = (self._positions[at] for at in golds)
        gold = join_records(own, own[0])
        if not other:
            return Pair(position, gold, None, self._text_is_shared, tuple(later))
        return make_pair(position, gold, join_records(other, gold), tuple(later))


def _count_with_entities(records: Records) -> int:
    return sum(isinstance(record, SpanSentence) and bool(record.entities) for record in records)


def _items_in(records: list[_Features], members: list[int]) -> Parts:
    return frozenset().union(*(records[at].items for at in members))


def _choice_mattered(groups: list[_Group], items: list[tuple[Parts, Parts]], systems: list[_Features]) -> bool:
    """Whether the groups differ on both sides. If those of one side are all equal, every choice gives one score."""
    # A system record without a frame that is left over matters only if a later record was taken in its place.
    last_taken = max((at for own, other in groups if own for at in other), default=0)
    matter = [own or any(systems[at].targets or at < last_taken for at in other) for own, other in groups]
    return all(len(set(side)) > 1 for side in zip(*compress(items, matter), strict=True))


def _one_to_one(golds: list[_Features], systems: list[_Features], first_copies_count: bool) -> list[_Group]:
    own, other = _competing(golds, len(systems)), _competing(systems, len(golds))
    other = other[: len(golds)] if first_copies_count else other
    found = best_pairs([golds[at][:4] for at in own], [systems[at][:4] for at in other])
    partner = in_file_order({own[a]: other[b] for a, b in found.items()}, own, other)
    groups = [([at], [partner[at]] if at in partner else []) for at in range(len(golds))]
    return groups + [([], [at]) for at in sorted(set(range(len(systems))) - set(partner.values()))]


def _competing(copies: list[_Features], room: int) -> list[int]:
    """Return the copies that may get a partner. If there are too many, those without a frame are dropped first."""
    frameless = [at for at in reversed(range(len(copies))) if not copies[at].targets]
    back = set(sorted(frameless, key=lambda at: len(copies[at].items))[: max(len(copies) - room, 0)])
    return [at for at in range(len(copies)) if at not in back]


class _RowAssignment:
    """Assigns rows to copies so that most items agree.

    A row first goes to a gold frame that it agrees with, then to one with its target or name, and last to any copy.
    Afterwards `groups` has the rows of each copy, and then those for which no copy has room, as sentences.
    """

    def __init__(self, rows: Sequence[_Features], copies: Sequence[_Copy], rows_are_gold: bool) -> None:
        self._rows = rows
        self.groups: list[list[int]] = [[] for _ in copies]
        self._held: set[tuple[int, Hashable]] = set()  # A copy, with the target or the frame of a row that it has.
        self._fallback: dict[int, int] = {}
        self._slots = [(number, frame) for number, copy in enumerate(copies) for frame in copy.frames]  # Still free.
        framed = [row for row, features in enumerate(rows) if features.targets]
        unplaced = self._to_their_frames(framed, attrgetter("as_written", "items"))
        empty = [copy for copy, members in enumerate(self.groups) if not members]
        if rows_are_gold:
            # A gold record without a frame is a copy of its own. It may take only a copy that the rows don't need.
            needed = min(len(unplaced), len(self._as_sentences(framed)) - (len(copies) - len(empty)))
            empty = sorted(empty, key=lambda copy: not copies[copy].frames)[max(needed, 0) :]
        frameless = self._frameless_to(empty, copies)
        unannotated = {at for at in empty if (self.groups[at] if rows_are_gold else not copies[at].frames)}
        self._slots = [slot for slot in self._slots if slot[0] not in unannotated]
        annotated = [copy for copy in range(len(copies)) if copy not in unannotated]
        unplaced = self._to_their_frames(unplaced, attrgetter("targets", "names"))
        left = self._to_any_copy(unplaced, annotated, [] if rows_are_gold else sorted(unannotated))
        self.groups += self._as_sentences(list(left)) + [[row] for row in frameless if rows_are_gold]
        self.groups[0] += [] if rows_are_gold else frameless

    def _as_sentences(self, rows: list[int]) -> list[list[int]]:
        groups = group_without_repeats(set(self._rows[row].targets) for row in rows)
        return [[rows[number] for number in group] for group in groups]

    def _key(self, row: int) -> Hashable:
        return self._rows[row].names, self._rows[row].targets

    def _place(self, row: int, copy: int) -> None:
        self.groups[copy].append(row)
        self._held.update([(copy, self._key(row)), (copy, self._rows[row].targets)])

    def _to_their_frames(self, rows: list[int], tiers: Callable[[_Features], Sequence[Parts]]) -> list[int]:
        """Give each free frame at most one row, and return the other rows.

        A copy takes a repeated row only if it repeats that frame too. Otherwise the repeat would vanish from the count.
        """
        partner = best_pairs([tiers(self._rows[row]) for row in rows], [tiers(frame) for _, frame in self._slots])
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

    def _frameless_to(self, empty: list[int], copies: Sequence[_Copy]) -> list[int]:
        """Give each empty copy at most one row without a frame, by their entities. Return the other such rows."""
        frameless = [row for row, features in enumerate(self._rows) if not features.targets]
        partner = best_pairs([[self._rows[row].items] for row in frameless], [[copies[at].entities] for at in empty])
        with_frames = {copy for copy, _ in self._slots}
        bare_first = sorted(range(len(empty)), key=lambda number: empty[number] in with_frames)
        partner = in_file_order(partner, range(len(frameless)), bare_first)
        for number, copy in partner.items():
            self._place(frameless[number], empty[copy])
        return [row for number, row in enumerate(frameless) if number not in partner]

    def _to_any_copy(self, unplaced: list[int], annotated: list[int], unannotated: list[int]) -> Iterator[int]:
        """Yield the rows that find no room. Copies without a gold frame come last, as some options leave them out."""
        empty = deque(copy for copy in annotated if not self.groups[copy])

        @cache
        def lacking(mark: Hashable, anywhere: bool) -> Iterator[int]:
            """Return the copies that lack this mark. The iterator is cached, so each copy is visited once."""
            copies = chain(annotated, unannotated if anywhere else ())
            return (copy for copy in copies if (copy, mark) not in self._held)

        for row in unplaced:
            choices = chain(lacking(self._rows[row].targets, False), lacking(self._key(row), True))
            copy = empty.popleft() if empty else next(choices, self._fallback.get(row))
            if copy is None:
                yield row
            else:
                self._place(row, copy)
