"""A sentence as items: of a graph, of spans, or of the heads of spans."""

from __future__ import annotations

from framecmp.items.item import Reduce
from framecmp.items.spans import reduce_spans
from framecmp.model import Traits
from framecmp.notices import Notices


def reducer(traits: Traits, notices: Notices) -> Reduce:
    """By the published rules, for sentences of one kind."""
    if not traits.graphs:
        return reduce_spans
    # Imported late: span formats never need networkx.
    from framecmp.items.graphs import reduce_graphs

    return lambda pair: reduce_graphs(pair, notices)
