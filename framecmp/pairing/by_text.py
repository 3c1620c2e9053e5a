"""Pair span records by their text: in order if both sides have the same texts in the same order, else in any order."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from framecmp.assignment import places
from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.by_id import ById
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import Guess, ItemsOf, Pair, Records, Skipped, annotations_of
from framecmp.pairing.repeats import are_rows, as_sentences, could_be_rows
from framecmp.pairing.repeats.attempts import first_attempts_by_text
from framecmp.pairing.repeats.copies import pair_copies
from framecmp.pairing.repeats.text_keys import text_keys
from framecmp.pairing.texts import (
    aligned_to,
    are_numbered,
    comparable,
    has_unknown_words,
    join_records,
    loosely_comparable,
)
from framecmp.pairing.texts.targets import (
    has_quoted_targets,
    make_pair,
    on_target_of_row,
    place_targets_together,
    with_targets_placed,
)

_Run = tuple[int, list[AnySentence], list[AnySentence]]  # Its first position, the gold's records, and the system's.
_Marks = dict[Hashable, list[tuple[list[str], list[str]]]]  # For each text: the two sides' values in each place.
_SURPLUS = "frames that the system has more often than the gold has their sentence, counted as extra frames"


class ByText(NamedTuple):
    mismatches: Mismatches
    items_of: ItemsOf

    def pairs(self, gold: Corpus, system: Corpus) -> list[Pair | Skipped]:
        return self.mismatches.resolve(self._pairs(gold.sentences, system.sentences), gold, system)

    def pair_sentences(self, position: int, gold: AnySentence, system: Records) -> list[Pair | Skipped]:
        if any(isinstance(record, SpanSentence) and record.read_on_text for record in system):
            return ById(self.mismatches).pair_sentences(position, gold, system)
        if other := next((record for record in system if not aligned_to(gold, record, Notices())), None):
            problem = f"the text {quote(other.text)} is not that of the gold sentence, {quote(gold.text)}"
            if not self.mismatches.on_mismatch:
                raise MismatchError(other.file, other.line, f"{problem}. {MISMATCH_ADVICE}")
            if len(system) == 1:
                return self.mismatches.differing(Pair(position, gold, other))
        return self.mismatches.resolve_sentence(position, self._pairs([gold], system))

    def _pairs(self, gold: Records, system: Records) -> list[Pair]:
        notices = self.mismatches.notices
        system, attempts = first_attempts_by_text(gold, system)
        pairs = pair_in_order(gold, system, self.items_of)
        pairs = pairs or pair_in_any_order(gold, system, notices, self.items_of, first_copies_count=True)
        for pair in pairs:
            if pair.text_is_shared and pair.system:
                for _ in range(pair.system.frame_count):
                    notices.count(_SURPLUS, pair.system.place)
        return ([pair.with_rows_marked() for pair in pairs] if could_be_rows(gold) else pairs) + attempts


def pair_in_order(gold: Records, system: Records, items_of: ItemsOf, exact_text: bool = False) -> list[Pair]:
    """Pair the records in order. Return no pairs unless both sides have the same texts in the same order.

    If `exact_text`, texts that differ in letter case or quote marks are not the same.
    """
    runs = _runs_of_one_text(gold, system, exact_text)
    if _rows_were_swapped(runs):
        return []
    pairs: list[Pair] = []
    for position, golds, systems in runs:
        positions = range(position, position + len(golds))
        if len(golds) > 1 and _may_hold_rows(golds, systems):
            pairs += pair_copies(positions, golds, systems, items_of)
        else:
            pairs += map(make_pair, positions, golds, systems)
    return pairs


def _may_hold_rows(golds: Records, systems: Records) -> bool:
    if golds[0].traits.graphs and systems[0].traits.graphs:  # Semantic XML has no rows, and pairs by position.
        return False
    return (could_be_rows(golds) or could_be_rows(systems)) and any(each.has_frames for each in (*golds, *systems))


def _runs_of_one_text(gold: Records, system: Records, exact_text: bool) -> list[_Run]:
    """Cut both sides wherever the gold's text changes. Return nothing if the texts or their orders differ."""
    if len(gold) != len(system):
        return []
    runs: list[_Run] = []
    # Two texts that align may still have changed places, which their spellings or their numbers then show.
    marks: _Marks = defaultdict(list)
    for position, (own, other) in enumerate(zip(gold, system, strict=True)):
        if (on_gold_text := aligned_to(own, other, None)) is None:
            return []
        if is_numbered := are_numbered(own, other):
            marks[None].append(([own.id], [other.id]))
        elif own.text != other.text and (ours := comparable(own.text)) != (theirs := comparable(other.text)):
            if exact_text and not (own.traits.lossy_forms or other.traits.lossy_forms):
                return []
            marks[loosely_comparable(own.text)].append(([ours], [theirs]))
        if not runs or own.text != gold[position - 1].text or (is_numbered and own.id != gold[position - 1].id):
            runs.append((position, [], []))
        runs[-1][1].append(own)
        runs[-1][2].append(on_gold_text)
    if _only_changed_places(marks):
        return []
    return [(position, golds, _with_targets_placed(golds, systems)) for position, golds, systems in runs]


def _rows_were_swapped(runs: list[_Run]) -> bool:
    """Whether rows of one text stand apart, and the system has the gold's targets or frames in another order."""
    runs_of_text = Counter(golds[0].text for _, golds, _ in runs)
    marks: _Marks = defaultdict(list)
    for _, golds, systems in runs:
        stands_apart = runs_of_text[text := golds[0].text] > 1
        if stands_apart and any(map(annotations_of, golds + systems)) and could_be_rows(golds + systems):
            for kind, sides in enumerate(zip(_as_written(golds), _as_written(systems), strict=True)):
                marks[text, kind].append(sides)
    return _only_changed_places(marks)


def _as_written(rows: Records) -> tuple[list[str], list[str]]:
    """Return the targets of the rows, and their whole frames."""
    frames = [each for row in rows for each in annotations_of(row)]
    whole = [str((each.frame, each.target, sorted(each.labels, key=str))) for each in frames]
    return [str(each.target) for each in frames], whole


def _only_changed_places(marks: _Marks) -> bool:
    """Whether both sides have the same values for some text, but not in the same places."""
    for values in marks.values():
        golds, systems = (sorted(chain(*side)) for side in zip(*values, strict=True))
        if golds == systems and any(sorted(own) != sorted(other) for own, other in values):
            return True
    return False


def _with_targets_placed(golds: list[AnySentence], systems: list[AnySentence]) -> list[AnySentence]:
    """A row that quotes the target of the gold row in its position takes that target. The others share out the rest."""
    if not any(map(has_quoted_targets, systems)):
        return systems
    if len(golds) > 1 and could_be_rows(golds) and could_be_rows(systems):
        return place_targets_together(list(map(on_target_of_row, systems, golds)), [join_records(golds, golds[0])])
    return list(map(with_targets_placed, systems, golds))


def pair_in_any_order(
    gold: Records,
    system: Records,
    notices: Notices,
    items_of: ItemsOf,
    *,
    exact_text: bool = False,
    first_copies_count: bool = False,
    in_file_order: Container[str] | None = None,
) -> list[Pair]:
    """Return the pairs in the gold's order. A sentence that only the system has follows the one before it there.

    If `first_copies_count`, and the system has more copies of a text than the gold, its later copies stay alone.
    A caller that pairs several systems with one gold passes `texts_in_file_order` of them all as `in_file_order`.
    """
    if in_file_order is None:
        in_file_order = texts_in_file_order(gold, system)
    gold_keys, system_keys, guessed = text_keys(gold, system, items_of, exact_text)
    gold_places, system_places = places(gold_keys), places(system_keys)

    def lone_systems_after(positions: list[int]) -> Iterator[Pair]:
        for at in positions:
            while (at := at + 1) < len(system) and system_keys[at] not in gold_places:
                if lone := system_places.pop(system_keys[at], None):
                    yield from _only_in_system(lone, system)

    def of_one_text(own: list[int], other: list[int]) -> Iterable[Pair]:
        golds, systems = [gold[at] for at in own], [system[at] for at in other]
        if len(golds) == len(systems) == 1:
            if on_gold_text := aligned_to(golds[0], systems[0], None if exact_text else notices):
                return [make_pair(own[0], golds[0], with_targets_placed(on_gold_text, golds[0]))]
        elif len(golds) == len(systems) and in_file_order and loosely_comparable(golds[0].text) in in_file_order:
            return [pair for a, b in zip(own, other, strict=True) for pair in of_one_text([a], [b])]
        elif systems and (alignable := _made_alignable(golds, systems)):
            return pair_copies(own, *alignable, items_of, first_copies_count)
        return [*_only_in_gold(own, gold), *_only_in_system(other, system)]

    at_position: list[list[Pair]] = [[] for _ in gold]
    previous = [-1]
    for key, own in gold_places.items():
        if other := system_places.get(key, []):
            at_position[own[0]] += lone_systems_after(previous)
            previous = other
        for pair in of_one_text(own, other):
            if key in guessed:
                pair = pair._replace(guess=(pair.guess or Guess(own[0], 0))._replace(pairs=math.inf))
            at_position[own[0] if pair.position is None else pair.position].append(pair)
    return [*(pair for pairs in at_position for pair in pairs), *lone_systems_after(previous)]


def texts_in_file_order(*sides: Records) -> set[str]:
    """Return the `loosely_comparable` texts whose copies pair in file order, and not by agreement.

    In semantic XML, these are the texts that every side has equally often. Other sentences may have come or gone. But
    if these texts were shuffled, the order no longer tells their copies apart.
    """
    if not all(side and side[0].traits.graphs for side in sides):
        return set()
    keys = [[loosely_comparable(record.text) for record in side] for side in sides]
    first, *others = map(Counter, keys)
    texts = {key for key, count in first.items() if all(other[key] == count for other in others)}
    return texts if len({tuple(key for key in side if key in texts) for side in keys}) == 1 else set()


def _only_in_gold(positions: list[int], gold: Records) -> Iterator[Pair]:
    for members, sentence in as_sentences([gold[at] for at in positions]):
        first, *rest = (positions[at] for at in members)
        yield Pair(first, sentence, None, later_rows=tuple(rest))


def _only_in_system(positions: list[int], system: Records) -> Iterator[Pair]:
    return (Pair(None, None, sentence) for _, sentence in as_sentences([system[at] for at in positions]))


def _made_alignable(golds: Records, systems: Records) -> tuple[Records, Records] | None:
    """Return both sides such that all records can be aligned, or None. If need be, UNK is replaced by real words."""
    if not _all_align(golds, systems):
        systems = _with_unknown_words_filled(systems, golds)
        golds = golds if _all_align(golds, systems) else _with_unknown_words_filled(golds, systems)
        if not _all_align(golds, systems):
            return None
    if any(map(has_quoted_targets, golds)) and are_rows(golds):
        # The reader shares out the occurrences of a word only among rows that spell their text alike.
        golds = place_targets_together([join_records([row], golds[0]) for row in golds], [])
    return golds, systems


def _with_unknown_words_filled(records: Records, others: Records) -> Records:
    spellings = sorted(
        {other.text: other for other in others}.values(), key=lambda other: has_unknown_words(other.text)
    )
    return [
        next(filter(None, (aligned_to(other, record, None) for other in spellings)), record)
        if has_unknown_words(record.text)
        else record
        for record in records
    ]


def _all_align(golds: Records, systems: Records) -> bool:
    """Check every two texts, because two texts with UNK may each match a third and not each other."""
    own, other = ({record.text: record for record in side}.values() for side in (golds, systems))
    carried = [*other] if golds[0].traits.graphs else [*own, *other]
    return all(aligned_to(text, record, None) for text in own for record in carried)
