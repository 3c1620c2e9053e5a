"""A pair of sentences, reduced to the items of each side."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from framecmp.graph.heads import HeadWords
from framecmp.graph.items import graph_items
from framecmp.graph.sentence import SemanticSentence
from framecmp.items.surface import Surface
from framecmp.model import ENTITY as ENTITY  # MOVED
from framecmp.model import FE as FE  # MOVED
from framecmp.model import FRAME as FRAME  # MOVED
from framecmp.model import SUPPORT as SUPPORT  # MOVED
from framecmp.model import TARGET as TARGET  # MOVED
from framecmp.model import Item as Item  # MOVED
from framecmp.model import Items as Items
from framecmp.pairing.pair import Pair


class PackedGraphs:
    """Stands for the tuple of a pair's two graphs. Only a report looks at one, and it is unpacked then."""

    __slots__ = ("_sentences",)

    def __init__(self, sentences: tuple[SemanticSentence | None, SemanticSentence | None]) -> None:
        self._sentences = sentences

    def __getitem__(self, side: int) -> HeadWords | None:
        sentence = self._sentences[side]
        return sentence and _unpacked(sentence, self._sentences[0] or sentence)

    def __iter__(self) -> Iterator[HeadWords | None]:
        return iter((self[0], self[1]))


@lru_cache(4)
def _unpacked(sentence: SemanticSentence, first: SemanticSentence) -> HeadWords:
    heads = sentence.heads(first.word_positions())
    graph_items(heads)  # So that it knows which nodes were followed.
    return heads


Graphs = tuple[HeadWords | None, HeadWords | None] | PackedGraphs  # Of the gold and of the system.


class Reduced(NamedTuple):
    surface: Surface
    gold: Items
    system: Items
    graphs: Graphs = (None, None)


Reduce = Callable[[Pair], Reduced]
