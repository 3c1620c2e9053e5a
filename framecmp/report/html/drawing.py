"""A sentence's words, items and graph, as the compact rows from which assets/unpack.js draws them.

A page holds every sentence and shows few, so all that can wait is left to the browser.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from framecmp.graph.head_paths import where_paths_diverge
from framecmp.graph.heads import HeadWords
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import Surface, WordSurface
from framecmp.model import FE, Extent, Item, Items

MOST_NODES_DRAWN = 300


def identity(position: int | None, sentence_id: str, *texts: str) -> dict[str, Any]:
    """Return what a reader can find a sentence by. In a diff, it may have two texts."""
    return {
        "number": None if position is None else position + 1,
        "id": sentence_id,
        "text": "\n".join(" ".join(text.split()) for text in dict.fromkeys(texts)),
    }


def surface_data(surface: Surface) -> object:
    """Return what the bits of an extent stand for: words, each with its ID, or the characters of a text."""
    return [word[:2] for word in surface.word_list] if isinstance(surface, WordSurface) else surface.text


def item_row(item: Item | None, origins: Items, surface: Surface) -> tuple[object, ...] | None:
    if item is None:
        return None
    target, filler = _extent_data(item.target, surface), _extent_data(item.filler, surface)
    return item.kind, item.frame, item.name, target, filler, origins.get(item)


def _extent_data(extent: Extent, surface: Surface) -> object:
    if isinstance(extent, int):
        return f"{extent:x}"  # A number of JSON has room for 53 bits only.
    if isinstance(extent, str):
        quotes = extent.split(" + ")
        return {"quotes": quotes, "why": _why_unplaced(quotes, surface.text)}
    return extent


def _why_unplaced(quotes: list[str], text: str) -> str:
    absent = [quote for quote in quotes if quote not in text]
    if absent and all(quote.casefold() in text.casefold() for quote in absent):
        return "the sentence has other letter case"
    if not absent and len(set(quotes)) < len(quotes):
        return "more often than in the sentence"
    return "not in the sentence" if len(absent) in (0, len(quotes)) else "not all in the sentence"


def graph_data(sentence: AnySentence | None, other_rules: HeadWords | None = None) -> dict[str, Any] | None:
    """Return a graph's phrases as they are written.

    Unpacking them here would double the time of a page, so the browser finds the paths by the published rules.
    With `other_rules`, it is told where those lead from each phrase.
    """
    if not isinstance(sentence, SemanticSentence):
        return None
    nodes = sentence.nodes
    if len(nodes) > MOST_NODES_DRAWN:
        return {"tooLarge": len(nodes)}
    if other_rules is None:
        return {"nodes": nodes}
    return {"nodes": nodes, "follows": [list(chain(*other_rules.rule(node))) for node in other_rules.phrases]}


def parting(
    items: Sequence[Item | None], origins: Sequence[Items], graphs: Iterable[HeadWords | None]
) -> list[str] | None:
    """If an FE has other head words in two graphs, return the node of each at which the paths part, as in `-v`.

    `graphs` is read only then, since it takes time to unpack them.
    """
    one, other = items
    if not (one and other) or one.kind != FE or one.filler == other.filler:
        return None
    (own_graph, other_graph), start, other_start = graphs, origins[0].get(one), origins[1].get(other)
    if not (own_graph and other_graph and start and other_start):
        return None
    steps = where_paths_diverge((own_graph, other_graph), (start, other_start), (one.name, other.name))
    return [step.node for step in steps]
