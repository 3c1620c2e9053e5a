"""Stream two corpora that have the same texts in the same order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from itertools import zip_longest

from framecmp.graph.sentence import AnySentence
from framecmp.model import SpanSentence
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.features import ItemsOf
from framecmp.pairing.repeats.rows import could_be_rows, row_keys
from framecmp.pairing.texts.alignment import comparable, loosely_comparable
from framecmp.pairing.texts.full_targets import make_pair
from framecmp.pairing.texts.quoted_targets import (
    has_quoted_targets,
    on_target_of_row,
    place_targets_together,
    with_targets_placed,
)
from framecmp.pairing.texts.same_sentence import aligned_to, are_numbered, join_records


def pair_in_order(
    gold: Iterable[AnySentence],
    system: Iterable[AnySentence],
    ignore_case_and_quotes: bool,
    items_of: ItemsOf,
    order_check: OrderCheck,
    position: int = 0,
) -> Iterator[Pair]:
    """Yield the pairs. They are right only if `order_check` is true at the end."""
    golds: list[AnySentence] = []
    systems: list[AnySentence] = []
    for own, other in zip_longest(gold, system):
        carried = aligned_to(own, other, None) if own and other else None
        if carried is None:
            order_check.has_failed = True
            return
        numbered = are_numbered(own, other)
        if numbered:
            order_check.compare("number", [own.id], [other.id])
        elif carried is not other and (ours := comparable(own.text)) != (theirs := comparable(other.text)):
            if not ignore_case_and_quotes and not (own.traits.lossy_forms or other.traits.lossy_forms):
                order_check.has_failed = True
                return
            order_check.compare(("spelling", loosely_comparable(own.text)), [ours], [theirs])
        if golds and (own.text != golds[0].text or (numbered and own.id != golds[0].id)):
            yield from _neighbours(position, golds, systems, items_of, order_check)
            position += len(golds)
            golds, systems = [], []
        golds.append(own)
        systems.append(carried)
    yield from _neighbours(position, golds, systems, items_of, order_check)


def _neighbours(
    position: int, golds: list[AnySentence], systems: list[AnySentence], items_of: ItemsOf, order_check: OrderCheck
) -> Iterable[Pair]:
    """Pair a run of neighbouring records with one text. Both sides have the same number of them."""
    if not golds:
        return []
    if golds[0].traits.graphs and systems[0].traits.graphs:  # Semantic XML has no rows, and pairs by position.
        order_check.note_text(golds[0].text, False)
        return map(make_pair, range(position, position + len(golds)), golds, systems)
    if any(map(has_quoted_targets, systems)):
        systems = _with_targets_placed(golds, systems)
    small = could_be_rows(golds), could_be_rows(systems)
    order_check.note_text(golds[0].text, any(small))
    if all(small):
        _compare_rows(golds, systems, order_check)
    if len(golds) == 1 or not any(small) or not any(record.has_frames for record in (*golds, *systems)):
        return map(make_pair, range(position, position + len(golds)), golds, systems)
    positions = range(position, position + len(golds))
    if _are_one_sentence(golds, systems):
        pair = make_pair(position, join_records(golds, golds[0]), join_records(systems, golds[0]))
        return [pair._replace(later_rows=tuple(positions[1:]))]
    # Imported late, to save start-up time where there are no such rows.
    from framecmp.pairing.repeats.copies import pair_copies

    return pair_copies(positions, golds, systems, items_of)


def _with_targets_placed(golds: list[AnySentence], systems: list[AnySentence]) -> list[AnySentence]:
    """A row that quotes the target of the gold row in its position takes that target. The others share out the rest."""
    if len(golds) > 1 and could_be_rows(golds) and could_be_rows(systems):
        return place_targets_together(list(map(on_target_of_row, systems, golds)), [join_records(golds, golds[0])])
    return list(map(with_targets_placed, systems, golds))


def _are_one_sentence(golds: list[AnySentence], systems: list[AnySentence]) -> bool:
    """Whether these are the usual rows, with each target once on each side. They need no assignment."""
    if not all(isinstance(row, SpanSentence) and row.frame_count == 1 for row in (*golds, *systems)):
        return False
    own, other = ([key for row in side for key in row_keys(row).targets] for side in (golds, systems))
    return len(set(own)) == len(own) == len(other) and set(own) == set(other)


def _compare_rows(golds: Sequence[AnySentence], systems: Sequence[AnySentence], order_check: OrderCheck) -> None:
    own, other = (
        [each for row in side if isinstance(row, SpanSentence) for each in row.annotations] for side in (golds, systems)
    )
    if own or other:
        text = golds[0].text
        order_check.compare(("targets", text), *([each.target for each in side] for side in (own, other)))
        whole = ([(each.frame, each.target, sorted(each.labels, key=str)) for each in side] for side in (own, other))
        order_check.compare(("frames", text), *whole)


class OrderCheck:
    """True as long as two corpora seem to be in one order. Once it is false, the pairs made so far must be discarded.

    It also detects records that differ from their partners only because records of one text have swapped places.
    For each topic, such as the targets of one text, it adds up the hashes of the gold's differing values and subtracts
    the system's. A sum of 0 means that both sides have the same values in another order.
    """

    def __init__(self) -> None:
        self.has_failed = False
        self._balances: dict[int, int] = {}
        # The first and the last text, and whether their records could be rows.
        self._edges: list[tuple[str, bool]] = []

    def compare(self, topic: object, gold: Sequence[object], system: Sequence[object]) -> None:
        if gold != system and (balance := sum(map(_digest, gold)) - sum(map(_digest, system))):
            key = _digest(topic)
            self._balances[key] = self._balances.get(key, 0) + balance

    def note_text(self, text: str, could_be_rows: bool) -> None:
        self._edges[1:] = [(text, could_be_rows)]

    def go_on(self, other: OrderCheck) -> bool:
        """Add the check of the next batch. Fail if that has, or if the cut between them splits a sentence's rows."""
        self.has_failed |= other.has_failed
        if self._edges and other._edges:
            (last, last_rows), (first, first_rows) = self._edges[-1], other._edges[0]
            self.has_failed |= last == first and (last_rows or first_rows)
        self._edges = other._edges
        for key, balance in other._balances.items():
            self._balances[key] = self._balances.get(key, 0) + balance
        return not self.has_failed

    def __bool__(self) -> bool:
        return not self.has_failed and 0 not in self._balances.values()


def _digest(value: object) -> int:
    """Unlike `hash`, the same in every process."""
    return int.from_bytes(blake2b(ascii(value).encode(), digest_size=7).digest(), "big")
