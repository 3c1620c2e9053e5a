"""Which gold belongs to each pair of an old and a new sentence."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from framecmp.changes.differences import meaning
from framecmp.changes.versions import Version
from framecmp.changes.words import same_words
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.items.item import Item
from framecmp.notices import Notices
from framecmp.pairing.by_text import with_pairs
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.rows import with_empty_partner
from framecmp.pairing.texts.alignment import loosely_comparable

T = TypeVar("T")
PairWithGold = tuple[Pair, list[AnySentence]]  # The rows of one sentence may have different gold records.


def pairs_with_gold(old: Version, new: Version, gold: Version, notices: Notices) -> tuple[int, Iterator[PairWithGold]]:
    """The number of pairs, and each with its gold.

    Files in one order settle that by position. Otherwise the two versions may match the copies of a text to the gold's
    in different ways. Both are judged by the way with which most of their items agree.
    """
    with old.without_warnings():
        by_old, gold_in_order = _paired(old, gold, notices, _GoldOfRecords)
    pairs, new_in_order = _paired(old, new, notices, lambda pairs: Spool(_apart_if_words_differ(pairs)), strictly=True)
    if gold_in_order and new_in_order and all(pair.gold for pair in pairs):
        return len(pairs), ((pair, by_old.to(_records(pair))) for pair in pairs)
    with gold.without_warnings():
        by_new, _ = _paired(_NewSides(pairs), gold, Notices(), _GoldOfRecords)

    def both_ways() -> Iterator[tuple[Pair, list[AnySentence], list[AnySentence]]]:
        position = 0
        for pair in pairs:
            yield pair, by_old.to(_records(pair)), by_new.to([position] if pair.system else [])
            position += pair.system is not None

    # For each text, how much better the new version's way fits.
    lead: dict[int, tuple[int, int]] = {}
    for pair, one, other in both_ways():
        text = _text(pair)
        items, answered = lead.get(text, (0, 0))
        lead[text] = items + _gain(pair, one, other), answered + bool(other) - bool(one)
    chosen = ((pair, other if lead[_text(pair)] > (0, 0) else one) for pair, one, other in both_ways())
    return len(pairs), ((pair, records or by_old.to_surplus(pair)) for pair, records in chosen)


def items_of(records: Sequence[AnySentence], notices: Notices) -> set[Item]:
    return {item for record in records for item in meaning(record, notices).items}


class _GoldOfRecords:
    def __init__(self, pairs: Iterable[Pair]) -> None:
        """Each pair holds a version's sentence first, and second the gold with its offsets carried onto that text."""
        self._sentences: Spool[AnySentence] = Spool()
        self._of_record: dict[int, int] = {}
        self._texts: set[int] = set()
        for pair in pairs:
            if pair.system:
                self._texts.add(_text(pair))
            gold = with_empty_partner(pair).system
            if pair.gold and gold and same_words(pair.gold, gold):
                self._of_record.update(dict.fromkeys(_records(pair), self._sentences.append(gold)))

    def to_surplus(self, pair: Pair) -> list[AnySentence]:
        """Return an empty gold for an extra row of a text that the gold has, so that its items count as wrong."""
        bare = with_empty_partner(Pair(0, pair.sentence, None, pair.text_is_shared)).system
        return [bare] if bare and _text(pair) in self._texts else []

    def to(self, records: Iterable[int]) -> list[AnySentence]:
        found = {self._of_record[record] for record in records if record in self._of_record}
        return [self._sentences[at] for at in sorted(found)]


@dataclass
class _NewSides:
    pairs: Spool[Pair]

    def __iter__(self) -> Iterator[AnySentence]:
        return (pair.system for pair in self.pairs if pair.system)


def _paired(
    one: Iterable[AnySentence],
    other: Iterable[AnySentence],
    notices: Notices,
    consume: Callable[[Iterator[Pair]], T],
    strictly: bool = False,
) -> tuple[T, bool]:
    """Return what `consume` makes of the pairs, and whether both sides were in the same order."""
    starts = 0

    def counted(pairs: Iterator[Pair]) -> T:
        nonlocal starts
        starts += 1
        return consume(pairs)

    return with_pairs(one, other, notices, counted, plain_items, strictly), starts == 1


def _apart_if_words_differ(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """Split a pair whose words differ, since one gold sentence cannot fit both of its versions."""
    for pair in pairs:
        if pair.gold and pair.system and not same_words(pair.gold, pair.system):
            yield from (pair._replace(system=None), Pair(None, None, pair.system))
        else:
            yield pair


def _records(pair: Pair) -> list[int]:
    return [] if pair.position is None else [pair.position, *pair.later_rows]


def _text(pair: Pair) -> int:
    return hash(loosely_comparable(pair.sentence.text))


def _gain(pair: Pair, one: list[AnySentence], other: list[AnySentence]) -> int:
    """How many more items of both versions the other gold has."""
    before, after = items_of(one, Notices()), items_of(other, Notices())
    sides = (pair.gold, pair.system) if before != after else ()
    return sum((item in after) - (item in before) for side in sides for item in meaning(side, Notices()).items)
