"""Items: what a sentence is reduced to before it is matched."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from framecmp.items.surface import Extent, Surface
from framecmp.pairing.pair import Pair

if TYPE_CHECKING:
    from framecmp.graph.heads import HeadWords

FRAME, FE, SUPPORT, ENTITY = "frame", "fe", "support", "entity"
TARGET = "target"  # Where targets are counted, the frames are NO_FRAME and count as this kind.


class Item(NamedTuple):
    """Two items match if they are equal.

    For an entity, `frame` is its type. For a support, `target` is the words that its Supp value
    names, `frame` the rest of that value, and `filler` the head words that it supports.
    """

    kind: str
    frame: str
    target: Extent
    name: str = ""
    filler: Extent = 0
    never_matches: int = 0  # Not 0 for an item that counts in its side's total but never matches.
    copy: int = 0  # Tells repeats apart, where they are counted.


# Takes all seven fields, and half the time of Item().
new_item: Callable[[tuple[str, str, Extent, str, Extent, int, int]], Item] = partial(tuple.__new__, Item)

# An ordered set. The value is where the item stands in a semantic graph: its node and its Refs.
Items = dict[Item, tuple[str, Sequence[str]] | None]


Graphs: TypeAlias = "tuple[HeadWords | None, HeadWords | None]"  # Of the gold and of the system.


class Reduced(NamedTuple):
    surface: Surface
    gold: Items
    system: Items
    graphs: Graphs = (None, None)


Reduce = Callable[[Pair], Reduced]
