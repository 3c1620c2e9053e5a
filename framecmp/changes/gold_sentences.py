"""Gather the pairs that the old and the new version have with the gold, text by text."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from framecmp.changes.words import same_words
from framecmp.files.spool import Spool
from framecmp.graph.sentence import AnySentence
from framecmp.items import plain_items
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.in_order import OrderCheck, pair_in_order
from framecmp.pairing.repeats.rows import could_be_rows
from framecmp.pairing.texts.alignment import text_digest


class OneText(NamedTuple):
    """The sentences with one text, or one ID. Each pair holds a gold sentence and a version's."""

    old: list[Pair]
    new: list[Pair]
    by_agreement: bool  # Nothing but their items told which copy of the text the records belong to.


def texts_in_order(
    sides: Sequence[Iterable[AnySentence]], order_checks: Sequence[OrderCheck], position: int
) -> Iterator[OneText]:
    """Stream the gold, the old and the new version. The texts are right only if both checks are true at the end."""
    for _, neighbours in groupby(zip_longest(*sides), lambda records: records[0] and records[0].text):
        golds, *versions = zip(*neighbours, strict=True)
        olds, news = (
            list(apart_if_words_differ(pair_in_order(golds, records, True, plain_items, order_check, position)))
            for records, order_check in zip(versions, order_checks, strict=True)
        )
        order_checks[0].has_failed |= any(not pair.gold and not pair.text_is_shared for pair in (*olds, *news))
        if any(order_check.has_failed for order_check in order_checks):
            return
        are_copies_of_spans = len(golds) > 1 and not golds[0].traits.graphs
        yield OneText(olds, news, are_copies_of_spans and any(map(could_be_rows, (golds, *versions))))
        position += len(golds)


class GroupedPairs:
    """One version's pairs with the gold, grouped by their text or their ID. They wait in a temporary file."""

    def __init__(self, pairs: Iterable[Pair], by_id: bool) -> None:
        self._pairs = Spool(apart_if_words_differ(pairs))
        self._indexes: dict[Hashable, list[int]] = {}
        self.keys_in_gold: dict[Hashable, None] = {}  # An ordered set.
        for index, pair in enumerate(self._pairs):
            key = hash(pair.sentence.id) if by_id else text_digest(pair.sentence.text, loosely=True)
            self._indexes.setdefault(key, []).append(index)
            if pair.gold or pair.text_is_shared:
                self.keys_in_gold[key] = None

    def take(self, key: Hashable) -> list[Pair]:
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
