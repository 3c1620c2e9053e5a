"""Pair span records by their text: in order if both sides have the same texts in the same order, else in any order."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from itertools import chain, pairwise

from framecmp.assignment import places
from framecmp.model import Annotation
from framecmp.notices import Notices
from framecmp.pairing.pair import Guess, ItemsOf, Pair, Records, annotations_of
from framecmp.pairing.repeats import are_rows, as_sentences, could_be_rows
from framecmp.pairing.repeats.attempts import first_attempts_by_text
from framecmp.pairing.repeats.copies import pair_copies
from framecmp.pairing.repeats.text_keys import TextKeys
from framecmp.pairing.texts import aligned_to, are_numbered, comparable, join_records, loosely_comparable
from framecmp.pairing.texts.targets import has_quoted_targets, make_pair, on_target_of_row, place_targets_together

_Places = dict[Hashable, list[int]]
_SURPLUS = "frames that the system has more often than the gold has their sentence, counted as extra frames"


def pair_by_text(gold: Records, system: Records, items_of: ItemsOf, notices: Notices) -> list[Pair]:
    """Pair the system's first attempt. Its later ones follow, without a gold."""
    system, attempts = first_attempts_by_text(gold, system)
    pairs = pair_in_order(gold, system, items_of)
    pairs = pairs or pair_in_any_order(gold, system, notices, items_of, first_copies_count=True)
    for surplus in [pair.sentence for pair in pairs if pair.text_is_shared and pair.system]:
        for _ in range(surplus.frame_count):
            notices.count(_SURPLUS, surplus.place)
    return ([pair.with_rows_marked() for pair in pairs] if could_be_rows(gold) else pairs) + attempts


def pair_in_order(gold: Records, system: Records, items_of: ItemsOf, exact_text: bool = False) -> list[Pair]:
    """Pair the records in order. Return no pairs unless both sides have the same texts in the same order.

    If `exact_text`, texts that differ in letter case or quote marks are not the same.
    """
    keys: Sequence[Hashable] = [each.text for each in gold]
    if keys != [each.text for each in system]:
        keys, system = [comparable(each.text) for each in gold], _on_gold_texts(gold, system, exact_text)
    if not system:
        return []
    if are_numbered(gold[0], system[0]):
        keys = [(each.text, each.id) for each in gold]
        if _changed_places([[each.id] for each in gold], [[each.id] for each in system]):
            return []
    runs = list(pairwise([0, *(at for at in range(1, len(keys)) if keys[at] != keys[at - 1]), len(keys)]))
    if could_be_rows(gold) and could_be_rows(system):
        system = list(map(on_target_of_row, system, gold))
    if _rows_were_swapped(gold, system, runs):
        return []
    pairs: list[Pair] = []
    for start, end in runs:
        if end == start + 1:
            pairs.append(make_pair(start, gold[start], system[start]))
        elif _may_hold_rows(golds := gold[start:end], systems := system[start:end]):
            pairs += pair_copies(range(start, end), golds, list(map(on_target_of_row, systems, golds)), items_of)
        else:
            pairs += map(make_pair, range(start, end), golds, systems)
    return pairs


def _on_gold_texts(gold: Records, system: Records, exact_text: bool) -> Records:
    """Return the system's records, each on the text of the gold's in its position. Return none if one does not fit."""
    if len(gold) != len(system):
        return []
    if gold and gold[0].traits.lossy_forms and not system[0].traits.lossy_forms:
        # With UNK for other words in each row of a sentence, the gold's texts don't show which rows belong together.
        spellings = {(other.text, own.text) for own, other in zip(gold, system, strict=True)}
        if len(spellings) > len(dict(spellings)):
            return []
    aligned, loose = list(system), set()
    for at, (own, other) in enumerate(zip(gold, system, strict=True)):
        if own.text != other.text:
            if not (on_gold_text := aligned_to(own, other)):
                return []
            aligned[at] = on_gold_text
            is_lossy = own.traits.lossy_forms or other.traits.lossy_forms
            if not is_lossy and comparable(own.text) != (theirs := comparable(other.text)):
                loose.add(theirs)
    # A text that fits only loosely may have a better partner elsewhere.
    return [] if loose and (exact_text or any(comparable(each.text) in loose for each in gold)) else aligned


def _may_hold_rows(golds: Records, systems: Records) -> bool:
    if golds[0].traits.graphs and systems[0].traits.graphs:  # Semantic XML has no rows, and pairs by position.
        return False
    return (could_be_rows(golds) or could_be_rows(systems)) and any(each.has_frames for each in (*golds, *systems))


def _rows_were_swapped(gold: Records, system: Records, runs: list[tuple[int, int]]) -> bool:
    """Whether the rows of a text stand apart, and the system has the gold's targets or frames in another order."""

    def target(frame: Annotation) -> Hashable:
        return tuple(frame.target)

    def whole(frame: Annotation) -> Hashable:
        return frame.frame, *frame.target, frozenset(frame.labels)

    with_one_frame = {each.text for each in gold if each.frame_count == 1}
    for text, numbers in places(gold[start].text for start, _ in runs).items():
        if len(numbers) == 1 or text not in with_one_frame:
            continue
        sides = [[side[slice(*runs[at])] for at in numbers] for side in (gold, system)]
        if not could_be_rows(chain(*sides[0], *sides[1])):
            continue
        for key in target, whole:
            own, other = (
                [[key(each) for row in run for each in annotations_of(row)] for run in side] for side in sides
            )
            if _changed_places(own, other):
                return True
    return False


def _changed_places(own: Sequence[Sequence[Hashable]], other: Sequence[Sequence[Hashable]]) -> bool:
    """Whether two lists of groups have the same values, but not in the same groups."""
    is_same_in_all = own != other and Counter(chain(*own)) == Counter(chain(*other))
    return is_same_in_all and list(map(Counter, own)) != list(map(Counter, other))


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
    in_file_order = texts_in_file_order(gold, system) if in_file_order is None else in_file_order
    keys = TextKeys(gold, system, items_of, notices, exact_text)
    system, in_gold, in_system = keys.records, places(keys.gold), places(keys.system)
    gold_has_quotes = any(map(has_quoted_targets, gold))
    at_position: list[list[Pair]] = [[] for _ in range(len(gold) + 1)]
    for key, own in in_gold.items():
        golds, systems = [gold[at] for at in own], [system[at] for at in in_system.get(key, ())]
        if not systems:
            pairs: Iterable[Pair] = _only_in_gold(own, golds)
        elif in_file_order and len(golds) == len(systems) and loosely_comparable(golds[0].text) in in_file_order:
            pairs = map(Pair, own, golds, systems)
        else:
            if gold_has_quotes and are_rows(golds):
                # The reader shares out the occurrences of a word only among rows that spell their text alike.
                golds = place_targets_together([join_records([row], golds[0]) for row in golds], [])
            pairs = pair_copies(own, golds, systems, items_of, first_copies_count)
        for pair in pairs:
            if key in keys.guessed:
                pair = pair._replace(guess=(pair.guess or Guess(own[0], 0))._replace(pairs=math.inf))
            at_position[own[0] if pair.position is None else pair.position].append(pair)
    for previous, lone in _only_in_system(keys, in_gold, in_system).items():
        # The sentences that only the gold has in that place come first.
        paired = (at for at in range(previous + 1, len(gold)) if at_position[at] and keys.gold[at] in in_system)
        at_position[next(paired, len(gold))][:0] = lone
    return list(chain.from_iterable(at_position))


def _only_in_system(keys: TextKeys, in_gold: _Places, in_system: _Places) -> dict[int, list[Pair]]:
    """Return the sentences whose text the gold lacks, by the position of the gold's record that they follow."""
    found: dict[int, list[Pair]] = {}
    partners, previous = {key: iter(own) for key, own in in_gold.items()}, -1
    for at, key in enumerate(keys.system):
        if key in partners:
            previous = next(partners[key], previous)
        elif at == in_system[key][0]:
            sentences = as_sentences([keys.records[each] for each in in_system[key]])
            found.setdefault(previous, []).extend(Pair(None, None, each) for _, each in sentences)
    return found


def _only_in_gold(positions: list[int], golds: Records) -> Iterator[Pair]:
    for members, sentence in as_sentences(golds):
        first, *rest = (positions[at] for at in members)
        yield Pair(first, sentence, None, later_rows=tuple(rest))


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
