"""Pair span records by their text: in order if both sides have the same texts in the same order, else in any order."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from framecmp.assignment import places
from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError
from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.notices import Notices, quote
from framecmp.pairing.by_id import ById
from framecmp.pairing.mismatches import MISMATCH_ADVICE, Mismatches
from framecmp.pairing.pair import Guess, ItemsOf, Pair, Skipped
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

_Records = Sequence[AnySentence]
_SURPLUS = "frames that the system has more often than the gold has their sentence, counted as extra frames"


class ByText(NamedTuple):
    mismatches: Mismatches
    items_of: ItemsOf

    def pairs(self, gold: Corpus, system: Corpus) -> list[Pair | Skipped]:
        return self.mismatches.resolve(self._pairs(gold.sentences, system.sentences), gold, system)

    def pair_sentences(self, position: int, gold: AnySentence, system: _Records) -> list[Pair | Skipped]:
        if any(isinstance(record, SpanSentence) and record.read_on_text for record in system):
            return ById(self.mismatches).pair_sentences(position, gold, system)
        if other := next((record for record in system if not aligned_to(gold, record, Notices())), None):
            problem = f"the text {quote(other.text)} is not that of the gold sentence, {quote(gold.text)}"
            if not self.mismatches.on_mismatch:
                raise MismatchError(other.file, other.line, f"{problem}. {MISMATCH_ADVICE}")
            if len(system) == 1:
                return self.mismatches.differing(Pair(position, gold, other))
        return self.mismatches.resolve_sentence(position, self._pairs([gold], system))

    def _pairs(self, gold: _Records, system: _Records) -> list[Pair]:
        notices = self.mismatches.notices
        system, attempts = first_attempts_by_text(gold, system)
        pairs = pair_by_text(gold, system, notices, self.items_of, first_copies_count=True)
        for pair in pairs:
            if pair.text_is_shared and pair.system:
                for _ in range(pair.system.frame_count):
                    notices.count(_SURPLUS, pair.system.place)
        return ([pair.with_rows_marked() for pair in pairs] if could_be_rows(gold) else pairs) + attempts


def pair_by_text(
    gold: _Records,
    system: _Records,
    notices: Notices,
    items_of: ItemsOf,
    exact_text: bool = False,
    first_copies_count: bool = False,
) -> list[Pair]:
    """Pair the records in order if they have the same texts in the same order, and otherwise in any order.

    If `exact_text`, texts that differ in letter case or quote marks do not pair.
    If `first_copies_count`, and the system has more copies of a text than the gold, its later copies stay alone.
    """
    return pair_in_order(gold, system, items_of, exact_text) or pair_in_any_order(
        gold, system, notices, items_of, exact_text=exact_text, first_copies_count=first_copies_count
    )


class _Neighbours(NamedTuple):
    """Neighbouring gold records with one text, and the system's records in the same positions, on that text."""

    position: int
    golds: list[AnySentence]
    systems: list[AnySentence]


def pair_in_order(gold: _Records, system: _Records, items_of: ItemsOf, exact_text: bool = False) -> list[Pair] | None:
    """Pair the records in order. Return None unless both sides have the same texts in the same order."""
    if (runs := _in_same_order(gold, system, exact_text)) is None:
        return None
    pairs: list[Pair] = []
    for position, golds, systems in runs:
        positions = range(position, position + len(golds))
        if len(golds) > 1 and _may_hold_rows(golds, systems):
            pairs += pair_copies(positions, golds, systems, items_of)
        else:
            pairs += map(make_pair, positions, golds, systems)
    return pairs


def _may_hold_rows(golds: _Records, systems: _Records) -> bool:
    if golds[0].traits.graphs and systems[0].traits.graphs:  # Semantic XML has no rows, and pairs by position.
        return False
    return (could_be_rows(golds) or could_be_rows(systems)) and any(each.has_frames for each in (*golds, *systems))


def _in_same_order(gold: _Records, system: _Records, exact_text: bool) -> list[_Neighbours] | None:
    """Return the runs of neighbours if both sides have the same texts in the same order, and otherwise None."""
    if len(gold) != len(system):
        return None
    runs: list[_Neighbours] = []
    # What tells the records of one text apart, with the gold's values and the system's wherever the two differ.
    differences: dict[Hashable, list[tuple[list[str], list[str]]]] = {}
    for position, (own, other) in enumerate(zip(gold, system, strict=True)):
        if (on_gold_text := aligned_to(own, other, None)) is None:
            return None
        if is_numbered := are_numbered(own, other):
            differences.setdefault("numbers", []).append(([own.id], [other.id]))
        elif own.text != other.text and (ours := comparable(own.text)) != (theirs := comparable(other.text)):
            if exact_text and not (own.traits.lossy_forms or other.traits.lossy_forms):
                return None
            differences.setdefault(("spellings", loosely_comparable(own.text)), []).append(([ours], [theirs]))
        if not runs or own.text != gold[position - 1].text or (is_numbered and own.id != gold[position - 1].id):
            runs.append(_Neighbours(position, [], []))
        runs[-1].golds.append(own)
        runs[-1].systems.append(on_gold_text)
    runs_of_text = Counter(run.golds[0].text for run in runs)
    for _, golds, systems in runs:
        if not any(isinstance(each, SpanSentence) and each.annotations for each in (*golds, *systems)):
            continue
        if any(map(has_quoted_targets, systems)):
            systems[:] = _with_targets_placed(golds, systems)
        if runs_of_text[text := golds[0].text] > 1 and could_be_rows(golds) and could_be_rows(systems):
            for topic, sides in enumerate(zip(_as_written(golds), _as_written(systems), strict=True)):
                differences.setdefault((topic, text), []).append(sides)
    return None if any(map(_only_changed_places, differences.values())) else runs


def _as_written(rows: _Records) -> tuple[list[str], list[str]]:
    """Return the targets of the rows, and their whole frames."""
    frames = [each for row in rows if isinstance(row, SpanSentence) for each in row.annotations]
    whole = [str((each.frame, each.target, sorted(each.labels, key=str))) for each in frames]
    return [str(each.target) for each in frames], whole


def _only_changed_places(values: list[tuple[list[str], list[str]]]) -> bool:
    """Whether the gold's values and the system's differ somewhere, although each side has them all."""
    golds, systems = (sorted(value for some in side for value in some) for side in zip(*values, strict=True))
    return golds == systems and any(sorted(own) != sorted(other) for own, other in values)


def _with_targets_placed(golds: list[AnySentence], systems: list[AnySentence]) -> list[AnySentence]:
    """A row that quotes the target of the gold row in its position takes that target. The others share out the rest."""
    if len(golds) > 1 and could_be_rows(golds) and could_be_rows(systems):
        return place_targets_together(list(map(on_target_of_row, systems, golds)), [join_records(golds, golds[0])])
    return list(map(with_targets_placed, systems, golds))


def pair_in_any_order(
    gold: _Records,
    system: _Records,
    notices: Notices,
    items_of: ItemsOf,
    *,
    exact_text: bool = False,
    first_copies_count: bool = False,
    in_file_order: Container[str] | None = None,
) -> list[Pair]:
    """Return the pairs in the gold's order. A sentence that only the system has follows the one before it there.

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
                    yield from (Pair(None, None, pair.gold) for pair in _alone(lone, system))

    def of_one_text(own: list[int], other: list[int]) -> Iterable[Pair]:
        golds, systems = [gold[at] for at in own], [system[at] for at in other]
        if len(golds) == len(systems) == 1:
            if on_gold_text := aligned_to(golds[0], systems[0], None if exact_text else notices):
                return [make_pair(own[0], golds[0], with_targets_placed(on_gold_text, golds[0]))]
        elif len(golds) == len(systems) and in_file_order and loosely_comparable(golds[0].text) in in_file_order:
            return [pair for a, b in zip(own, other, strict=True) for pair in of_one_text([a], [b])]
        elif systems and (alignable := _made_alignable(golds, systems)):
            return pair_copies(own, *alignable, items_of, first_copies_count)
        return [*_alone(own, gold), *(Pair(None, None, pair.gold) for pair in _alone(other, system))]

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


def texts_in_file_order(*sides: _Records) -> set[str]:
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


def _alone(positions: list[int], records: _Records) -> Iterator[Pair]:
    for members, sentence in as_sentences([records[at] for at in positions]) if positions else ():
        first, *rest = (positions[at] for at in members)
        yield Pair(first, sentence, None, later_rows=tuple(rest))


def _made_alignable(golds: _Records, systems: _Records) -> tuple[_Records, _Records] | None:
    """Return both sides such that all records can be aligned, or None. If need be, UNK is replaced by real words."""
    if not _all_align(golds, systems):
        systems = _with_unknown_words_filled(systems, golds)
        if not _all_align(golds, systems):
            golds = _with_unknown_words_filled(golds, systems)
            if not _all_align(golds, systems):
                return None
    if any(map(has_quoted_targets, golds)) and are_rows(golds):
        # The reader shares out the occurrences of a word only among rows that spell their text alike.
        golds = place_targets_together([join_records([row], golds[0]) for row in golds], [])
    return golds, systems


def _with_unknown_words_filled(records: _Records, others: _Records) -> _Records:
    spellings = sorted(
        {other.text: other for other in others}.values(), key=lambda other: has_unknown_words(other.text)
    )
    return [
        next(filter(None, (aligned_to(other, record, None) for other in spellings)), record)
        if has_unknown_words(record.text)
        else record
        for record in records
    ]


def _all_align(golds: _Records, systems: _Records) -> bool:
    """Check every two texts, because two texts with UNK may each match a third and not each other."""
    own, other = ({record.text: record for record in side}.values() for side in (golds, systems))
    carried = [*other] if golds[0].traits.graphs else [*own, *other]
    return all(aligned_to(text, record, None) for text in own for record in carried)
