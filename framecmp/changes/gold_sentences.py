"""Pair the old and the new version with the gold, each in the way that `score` does.

A version that equals the gold is thus right in every item, whatever its order and layout.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, zip_longest
from typing import NamedTuple

from framecmp.changes.words import same_words
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.in_order import pair_in_order
from framecmp.pairing.repeats.order_check import OrderCheck, OutOfOrder
from framecmp.pairing.repeats.rows import could_be_rows
from framecmp.pairing.texts.alignment import loosely_comparable


class OneText(NamedTuple):
    """The sentences with one text, or one ID. Each pair holds a gold sentence and a version's."""

    old: list[Pair]
    new: list[Pair]
    by_agreement: bool  # Nothing but their items told which copy of the text the records belong to.


def texts_in_order(
    gold: Iterable[AnySentence],
    old: Iterable[AnySentence],
    new: Iterable[AnySentence],
    order_checks: tuple[OrderCheck, OrderCheck],
    position: int = 0,
) -> Iterator[OneText]:
    """Stream three corpora with the same texts in the same order, or raise `OutOfOrder`.

    The caller must run both order checks once all is read.
    """
    for _, neighbours in groupby(zip_longest(gold, old, new), lambda records: records[0] and records[0].text):
        golds, *versions = zip(*neighbours, strict=True)
        olds, news = (
            list(apart_if_words_differ(pair_in_order(golds, records, True, plain_items, order_check, position)))
            for records, order_check in zip(versions, order_checks, strict=True)
        )
        if any(not pair.gold and not pair.text_is_shared for pair in (*olds, *news)):
            raise OutOfOrder
        yield OneText(olds, news, len(golds) > 1 and any(map(could_be_rows, (golds, *versions))))
        position += len(golds)


class GroupedPairs:
    """One version's pairs with the gold, grouped by their text or their ID. They wait in a temporary file."""

    def __init__(self, pairs: Iterable[Pair], by_id: bool) -> None:
        self._pairs = Spool(apart_if_words_differ(pairs))
        self._indexes: dict[int, list[int]] = {}
        self.keys_in_gold: dict[int, None] = {}  # An ordered set.
        for index, pair in enumerate(self._pairs):
            key = hash(pair.sentence.id if by_id else loosely_comparable(pair.sentence.text))
            self._indexes.setdefault(key, []).append(index)
            if pair.gold or pair.text_is_shared:
                self.keys_in_gold[key] = None

    def take(self, key: int) -> list[Pair]:
        return [self._pairs[index] for index in self._indexes.pop(key, ())]

    def __iter__(self) -> Iterator[AnySentence]:
        """Yield the version's sentences that have not been taken."""
        left = sorted(index for indexes in self._indexes.values() for index in indexes)
        return (self._pairs[index].sentence for index in left)


def apart_if_words_differ(pairs: Iterable[Pair]) -> Iterator[Pair]:
    """Semantic XML may cut one text into other words. Its items cannot be compared then."""
    for pair in pairs:
        if pair.gold and pair.system and not same_words(pair.gold, pair.system):
            yield from (pair._replace(system=None), Pair(None, None, pair.system))
        else:
            yield pair
