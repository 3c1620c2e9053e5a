"""A sentence as items: of a graph, of spans, or of the heads of spans."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial

from framecmp.assignment import by_key
from framecmp.graph.sentence import AnySentence
from framecmp.items.reduced import Reduce, Reduced, WordSurface
from framecmp.items.spans import reduce_spans
from framecmp.model import FE, FRAME, NO_FRAME, Item, Traits
from framecmp.notices import Notices
from framecmp.pairing.pair import FrameKey, ItemsOf, Pair


def reducer(traits: Traits, notices: Notices) -> Reduce:
    """Return the function that reduces a pair of this format's sentences to items, by the `spec` rules."""
    return partial(reduce_graphs, notices=notices) if traits.graphs else reduce_spans


def reduce_graphs(pair: Pair, notices: Notices) -> Reduced:
    gold, system = pair.graphs
    first = gold or system
    assert first is not None
    return Reduced(
        WordSurface(first.packed_words),
        gold.scored_items(notices) if gold else {},
        system.scored_items(notices, first) if system else {},
    )


def by_frame(reduce: Reduce) -> ItemsOf:
    """Return a function that gives a sentence's items, grouped by frame, for pairing the copies of a text.

    The warnings of `reduce` should be discarded, since scoring gives them again.
    """

    def items_of(gold: AnySentence, sentence: AnySentence) -> dict[FrameKey | None, list[Hashable]]:
        items = (
            reduce(Pair(0, sentence, None)).gold if sentence.traits.graphs else reduce(Pair(0, gold, sentence)).system
        )
        return by_key(((item.frame, item.target) if item.kind in (FRAME, FE) else None, item) for item in items)

    return items_of


plain_items = by_frame(lambda pair: reducer(pair.sentence.traits, Notices())(pair))


def targets_of(reduce: Reduce) -> Reduce:
    """Keep only the targets, whatever their frames."""

    def reduce_to_targets(pair: Pair) -> Reduced:
        reduced = reduce(pair)
        gold, system = (
            {Item(FRAME, NO_FRAME, item.target): at for item, at in items.items() if item.kind == FRAME}
            for items in (reduced.gold, reduced.system)
        )
        return reduced._replace(gold=gold, system=system)

    return reduce_to_targets
