"""Items that only moved from one copy of a text to another."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from framecmp.changes.differences import Difference
from framecmp.items.item import Item
from framecmp.items.surface import Extent, Surface
from framecmp.pairing.texts.alignment import comparable


class _Changed(NamedTuple):
    """A removed or added item, with the `removed` or `added` that holds it."""

    item: Item
    holder: dict[Item, bool | None]
    is_right: bool


def drop_moves(copies: Sequence[Difference]) -> None:
    """Forget each item that one copy lost and another gained, unless the moves change how many items are right.

    Copies that are paired by agreement can often be paired in several ways that are equally good. The old and the new
    version may have been paired in different ones, which is no change.
    """
    by_item: dict[Hashable, tuple[list[_Changed], list[_Changed]]] = {}
    for copy in copies:
        for side, (holder, version) in enumerate(((copy.removed, copy.old), (copy.added, copy.new))):
            for item, is_right in holder.items():
                sides = by_item.setdefault(_in_any_spacing(item, version.surface), ([], []))
                sides[side].append(_Changed(item, holder, bool(is_right)))
    turned: list[tuple[_Changed, _Changed]] = []
    for removed, added in by_item.values():
        for is_right in (True, False):
            alike = ([each for each in side if each.is_right == is_right] for side in (removed, added))
            _drop(list(zip(*alike, strict=False)))
        left = ([each for each in side if each.item in each.holder] for side in (removed, added))
        turned += zip(*left, strict=False)
    if sum(new.is_right - old.is_right for old, new in turned) == 0:
        _drop(turned)


def _drop(moves: list[tuple[_Changed, _Changed]]) -> None:
    for old, new in moves:
        del old.holder[old.item], new.holder[new.item]


def _in_any_spacing(item: Item, surface: Surface) -> Hashable:
    """Copies may differ in white space, so count positions without it."""

    def place(extent: Extent) -> Hashable:
        edges = (edge for part in surface.ranges(extent) for edge in part)
        return tuple(len(comparable(surface.text[:edge])) for edge in edges) or extent

    return item.kind, item.frame, place(item.target), item.name, place(item.filler)
