"""Pair two corpora whatever their order and layout."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from functools import partial

from framecmp.assignment import places
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Guess, Pair
from framecmp.pairing.repeats.copies import pair_copies
from framecmp.pairing.repeats.features import ItemsOf
from framecmp.pairing.repeats.keys import Side, unify_keys
from framecmp.pairing.repeats.rows import are_rows, as_sentences
from framecmp.pairing.texts.alignment import has_unknown_words
from framecmp.pairing.texts.full_targets import make_pair
from framecmp.pairing.texts.quoted_targets import has_quoted_targets, place_targets_together, with_targets_placed
from framecmp.pairing.texts.same_sentence import aligned_to, join_records


def pair_in_any_order(
    gold: Iterable[AnySentence] | Side,
    system: Iterable[AnySentence] | Side,
    notices: Notices | None,
    items_of: ItemsOf,
    first_copies_count: bool,
    in_file_order: Container[Hashable] | None = None,
) -> Iterator[Pair]:
    """Yield the pairs in the gold's order. A sentence that only the system has follows the one before it there.

    A caller that pairs several systems with one gold passes `texts_in_file_order` of them all as `in_file_order`.
    """
    golds, systems = (side if isinstance(side, Side) else Side(side) for side in (gold, system))
    if in_file_order is None:
        in_file_order = texts_in_file_order(golds, systems)
    if golds.keys and systems.keys:
        unify_keys(golds, systems, items_of, ignore_case_and_quotes=notices is not None)
    gold_places, system_places = places(golds.keys), places(systems.keys)
    pair_records = partial(pair_copies, items_of=items_of, first_copies_count=first_copies_count)
    later: Spool[Pair] = Spool()
    due: dict[int, int] = {}

    def lone_systems_after(at: int) -> Iterator[Pair]:
        while (at := at + 1) < len(systems.keys) and systems.keys[at] not in gold_places:
            if lone := system_places.pop(systems.keys[at], None):
                yield from (Pair(None, None, pair.gold) for pair in _alone(lone, systems))

    previous = [-1]
    for position, key in enumerate(golds.keys):
        own, other = gold_places[key], system_places.get(key, [])
        if position != own[0]:
            yield from [later[due.pop(position)]] if position in due else []
            continue
        if other:
            yield from (pair for at in previous for pair in lone_systems_after(at))
            previous = other
        by_order = len(own) == len(other) and golds.loose_keys[position] in in_file_order
        copies = [([a], [b]) for a, b in zip(own, other, strict=True)] if by_order else [(own, other)]
        paired = (pair for each in copies for pair in _of_one_text(*each, golds, systems, notices, pair_records))
        pairs = paired if other else _alone(own, golds)
        for pair in pairs:
            if key in golds.guessed_keys or key in systems.guessed_keys:
                pair = pair._replace(guess=(pair.guess or Guess(position, 0))._replace(pairs=math.inf))
            if pair.position is None or pair.position == position:
                yield pair
            else:
                due[pair.position] = later.append(pair)
    yield from (pair for at in previous for pair in lone_systems_after(at))


def texts_in_file_order(*sides: Side) -> set[Hashable]:
    """Return the loose keys of the texts whose copies pair in file order, and not by agreement.

    In semantic XML, these are the texts that every side has equally often. Other sentences may have come or gone. But
    if these texts were shuffled, the order no longer tells their copies apart.
    """
    if not all(side.keys and side.records[0].traits.graphs for side in sides):
        return set()
    first, *others = (Counter(side.loose_keys) for side in sides)
    texts = {key for key, count in first.items() if all(other[key] == count for other in others)}
    orders = {tuple(key for key in side.loose_keys if key in texts) for side in sides}
    return texts if len(orders) == 1 else set()


def _alone(positions: list[int], side: Side) -> Iterator[Pair]:
    for members, sentence in as_sentences([side.records[at] for at in positions]):
        first, *rest = (positions[at] for at in members)
        yield Pair(first, sentence, None, False, tuple(rest))


def _of_one_text(
    own: list[int],
    other: list[int],
    gold: Side,
    system: Side,
    notices: Notices | None,
    pair_records: Callable[..., list[Pair]],
) -> Iterable[Pair]:
    golds, systems = [gold.records[at] for at in own], [system.records[at] for at in other]
    if len(golds) == len(systems) == 1:
        if carried := aligned_to(golds[0], systems[0], notices):
            return [make_pair(own[0], golds[0], with_targets_placed(carried, golds[0]))]
    elif alignable := _made_alignable(golds, systems):
        golds, systems = alignable
        if are_rows(golds) and any(map(has_quoted_targets, golds)):
            # The reader shares out the occurrences of a word only among rows that spell their text alike.
            golds = place_targets_together([join_records([row], golds[0]) for row in golds], [])
        return pair_records(own, golds, systems)
    return [*_alone(own, gold), *(Pair(None, None, pair.gold) for pair in _alone(other, system))]


def _made_alignable(
    golds: list[AnySentence], systems: list[AnySentence]
) -> tuple[list[AnySentence], list[AnySentence]] | None:
    """Return both sides such that all records can be aligned, or None. If need be, UNK is replaced by real words."""
    if _all_align(golds, systems):
        return golds, systems
    systems = _with_unknown_words_filled(systems, golds)
    if _all_align(golds, systems):
        return golds, systems
    golds = _with_unknown_words_filled(golds, systems)
    return (golds, systems) if _all_align(golds, systems) else None


def _with_unknown_words_filled(records: list[AnySentence], others: list[AnySentence]) -> list[AnySentence]:
    spellings = sorted(
        {other.text: other for other in others}.values(), key=lambda other: has_unknown_words(other.text)
    )
    return [
        next(filter(None, (aligned_to(other, record, None) for other in spellings)), record)
        if has_unknown_words(record.text)
        else record
        for record in records
    ]


def _all_align(golds: list[AnySentence], systems: list[AnySentence]) -> bool:
    """Check every two texts, because two texts with UNK may each match a third and not each other."""
    own, other = ({record.text: record for record in side}.values() for side in (golds, systems))
    carried = [*other] if golds[0].traits.graphs else [*own, *other]
    return all(aligned_to(text, record, None) for text in own for record in carried)
