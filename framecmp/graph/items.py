"""The items of a semantic graph."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from sys import intern

from framecmp.graph.heads import HeadWords
from framecmp.graph.phrases import ENTITY_PREFIX
from framecmp.model import ENTITY, FE, FRAME, SUPPORT, Items, Origin, new_item


def graph_items(heads: HeadWords, nodes: Iterable[str] = ()) -> Items:
    """Return the items of these phrases, or by default of all."""
    items: Items = {}
    for node in nodes or heads.phrases:
        phrase = heads.phrases[node]
        if phrase.frame:
            frame, target, on_target = intern(phrase.frame), heads.words(phrase.target), _origin(node, *phrase.target)
            if frame.startswith(ENTITY_PREFIX):
                items[new_item((ENTITY, intern(frame.removeprefix(ENTITY_PREFIX)), target, "", 0, 0, 0))] = on_target
            else:
                items[new_item((FRAME, frame, target, "", 0, 0, 0))] = on_target
                for name in phrase.denoted:
                    items[new_item((FE, frame, target, intern(name), target, 0, 0))] = on_target
                for name, refs in phrase.elements:
                    items[new_item((FE, frame, target, intern(name), heads.of(refs), 0, 0))] = _origin(node, *refs)
            # An E with Supp makes the same item as a P that names the E's words in Supp and has this frame as daughter.
            for value, refs in phrase.edge_supports:
                words = heads.of(refs)
                adds_nothing = value == ["True"] or split_support(value, heads.positions) == (words, "")
                rest = "" if adds_nothing else ", ".join(sorted(set(value)))
                items[new_item((SUPPORT, rest, words, "", heads.of([node]), 0, 0))] = _origin(node, *refs)
        if phrase.supp:
            words, rest = split_support(phrase.supp, heads.positions)
            daughters = heads.head_daughters(node)
            items[new_item((SUPPORT, rest, words, "", heads.of(daughters), 0, 0))] = _origin(node, *daughters)
    return items


def split_support(value: Iterable[str], positions: Mapping[str, int]) -> tuple[int, str]:
    """Split a Supp value into the set of words that it names, and the text of its other parts."""
    parts = set(value)
    words = sum(1 << positions[part] for part in parts if part in positions)
    return words, ", ".join(sorted(part for part in parts if part not in positions))


@lru_cache(4096)
def _origin(node: str, *refs: str) -> Origin:
    """Most sentences use the same few IDs, so they can share these tuples."""
    return node, refs
