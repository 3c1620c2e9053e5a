"""Items: what a sentence is reduced to before it is matched."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from framecmp.items.surface import Extent, Surface
from framecmp.pairing.pair import Pair

if TYPE_CHECKING:
    from framecmp.graph.heads import HeadWords

FRAME, FE, SUPPORT, ENTITY = "frame", "fe", "support", "entity"
TARGET = "target"  # The kind under which frames are reported when only their targets are scored.


class Item(NamedTuple):
    """Two items match if they are equal.

    `name` and `filler` are those of an FE. For a named entity, `frame` is its type. For a support, `target` is the
    words that its Supp value names, `frame` is the rest of that value, and `filler` is the supported head words.
    """

    kind: str
    frame: str
    target: Extent
    name: str = ""
    filler: Extent = 0
    never_matches: int = 0  # Not 0 for an item that counts in its side's total but never matches.
    copy: int = 0  # Numbers equal items, for the presets that count each repeat.


# A sentence's items, in order. For a semantic graph, each item's value is the node and the Refs that it came from.
Items = dict[Item, tuple[str, Sequence[str]] | None]


Graphs: TypeAlias = "tuple[HeadWords | None, HeadWords | None]"  # Of the gold and of the system.


class Reduced(NamedTuple):
    """A pair of sentences, reduced to the items of each side."""

    surface: Surface
    gold: Items
    system: Items
    graphs: Graphs = (None, None)


Reduce = Callable[[Pair], Reduced]
