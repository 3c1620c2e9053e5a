"""A sentence's words and graph, as the data from which a page draws them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from framecmp.convert.words import overlapping
from framecmp.graph.written import ROOT_ID
from framecmp.items.item import FE, SUPPORT, Item
from framecmp.items.surface import Surface, WordSurface
from framecmp.model import Range
from framecmp.pairing.texts.alignment import TOKEN
from framecmp.report.layout import printable

if TYPE_CHECKING:
    from framecmp.graph.heads import HeadWords

MOST_NODES_DRAWN = 300


def identity(position: int | None, sentence_id: str, *texts: str) -> dict[str, Any]:
    """Return what a reader can find a sentence by. In a diff, it may have two texts."""
    return {
        "number": None if position is None else position + 1,
        "id": printable(sentence_id),
        "text": "\n".join(printable(" ".join(text.split())) for text in dict.fromkeys(texts)),
    }


def word_ranges(surface: Surface, items: Iterable[Item]) -> list[Range]:
    """Split the text into words, and also wherever an item starts or ends, so that a boundary inside a word shows."""
    if isinstance(surface, WordSurface):
        return surface.word_ranges
    cuts = {edge for token in TOKEN.finditer(surface.text) for edge in token.span()}
    for item in items:
        cuts.update(edge for extent in (item.target, item.filler) for part in surface.ranges(extent) for edge in part)
    return [(start, end) for start, end in pairwise(sorted(cuts)) if surface.text[start:end].strip()]


def covered_words(item: Item, surface: Surface, words: list[Range]) -> list[int]:
    extent = item.filler if item.kind in (FE, SUPPORT) else item.target
    return sorted({at for part in surface.ranges(extent) for at in overlapping(words, *part)})


def graph_data(heads: HeadWords) -> dict[str, Any]:
    """Describe a graph. A node's `follows` lists where the head-word rule goes next, so the page needs no rule."""
    if len(heads.phrases) > MOST_NODES_DRAWN:
        return {"tooLarge": len(heads.phrases)}
    nodes = []
    for node, phrase in heads.phrases.items():
        if node == ROOT_ID and not phrase.frame and not heads.was_followed(node):
            continue
        own_words, daughters = heads.rule(node) if heads.was_followed(node) else ((), ())
        roles: dict[str, tuple[str, ...]] = {}
        for name, refs in phrase.elements:
            for ref in refs:
                roles[ref] = (*roles.get(ref, ()), name)
        for _, refs in phrase.edge_supports:
            for ref in refs:
                roles[ref] = (*roles.get(ref, ()), "Supp")
        marks = dict.fromkeys(roles, 0)
        for ref, mark in phrase.marks.items():
            if ref in heads.phrases or ref in heads.positions:
                marks[ref] = mark
        target = printable(", ".join(["target", *phrase.denoted])) if phrase.denoted else "target"
        edges = [(word, target, "target") for word in phrase.target]
        if phrase.supp:
            edges += [(word, "Supp", "target") for word in phrase.supp if word in heads.positions]
        for ref, mark in marks.items():
            edges.append((ref, *_label_and_kind(roles.get(ref, ()), mark)))
        label = phrase.frame or ("Support" if phrase.supp else node)
        nodes.append(
            {
                "id": node,
                "label": printable(label + (" (transparent)" if phrase.transparent else "")),
                "edges": edges,
                "follows": [*own_words, *daughters],
            }
        )
    return {"wordIds": list(heads.positions), "nodes": nodes}


@lru_cache(4096)
def _label_and_kind(roles: tuple[str, ...], mark: int) -> tuple[str, str]:
    # Imported late: span formats never need networkx.
    from framecmp.graph.head_paths import mark_names

    label = ", ".join([*roles, *mark_names(mark)])
    return printable(label or "part"), "marked" if mark else "role" if label else "plain"
