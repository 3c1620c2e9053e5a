"""Judge graphs by a gold of spans, as `score` does: an FE is right if its head words lie within the gold's span."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, fields, replace
from typing import cast

from framecmp.assignment import best_pairs
from framecmp.changes.differences import Difference
from framecmp.changes.records import RIGHT, STILL_RIGHT, WRONG, Meaning
from framecmp.graph.sentence import AnySentence
from framecmp.items.reduced import lies_within
from framecmp.items.spans import characters
from framecmp.items.within import as_spans, role_of
from framecmp.model import FE, SUPPORT, Extent, Item, Span, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.texts import aligned_to

_Placed = dict[Item, Item]  # Each item, with its words turned into characters of the gold's text.


@dataclass(kw_only=True, eq=False)
class GraphAsSpans(SpanSentence):
    """Stands for a graph while it is paired with the gold."""

    graph: AnySentence

    @classmethod
    def of(cls, graph: AnySentence) -> GraphAsSpans:
        spans = as_spans(graph, Notices())
        return cls(**{each.name: getattr(spans, each.name) for each in fields(spans)}, graph=graph)

    @property
    def frame_count(self) -> int:
        """A graph is a whole sentence, so it must never be taken for a row and joined with another."""
        return max(2, super().frame_count)


def marks_by_spans(difference: Difference, gold: Meaning, side: int) -> dict[Item, str]:
    """Return what the gold says of the items of the old version (side 0) or the new one. Supports are not judged."""
    if not isinstance(gold.sentence, SpanSentence):
        return {item: WRONG for item in (difference.old.items, difference.shifted)[side] if item.kind != SUPPORT}
    olds, news = (_on_text(version, gold.sentence) for version in (difference.old, difference.new))
    versions = olds, {item: news[own] for item, own in difference.shifted.items() if own in news}
    # For each frame, entity or role: the gold's items, this version's, and the other version's.
    roles: dict[Hashable, tuple[_Placed, _Placed, _Placed]] = {}
    for at, items in enumerate(({item: item for item in gold.items}, versions[side], versions[1 - side])):
        for item, placed in items.items():
            roles.setdefault((placed.kind, role_of(placed)), ({}, {}, {}))[at][item] = placed
    marks: dict[Item, str] = {}
    for golds, own, other in roles.values():
        # The items that stayed come first, so that a changed one is right only if it adds a match.
        right = _matching(golds, {item: own[item] for item in sorted(own, key=lambda item: item not in other)}, ())
        changed = {item: own[item] for item in right if item not in other}
        unreplaced = _matching(golds, changed, other.values())
        marks |= dict.fromkeys(own, WRONG) | dict.fromkeys(right, RIGHT)
        marks |= {item: STILL_RIGHT for item in changed if item not in unreplaced}
    return marks


def _on_text(version: Meaning, gold: SpanSentence) -> _Placed:
    """The words are carried over as the entities of a sentence, so that they move just as they did in pairing."""
    items = [item for item in version.items if item.kind != SUPPORT]
    extents = list({extent for item in items for extent in (item.target, item.filler)})
    spans: list[tuple[str, Span]] = [("", [*version.surface.ranges(extent)]) for extent in extents]
    own = replace(gold, text=version.surface.text, annotations=[], entities=spans, format="")
    carried, measure = cast("SpanSentence", (items and aligned_to(gold, own, None)) or own), characters(gold.text)
    placed: dict[Extent, Extent] = {
        one: measure(span) for one, (_, span) in zip(extents, carried.entities, strict=True)
    }
    return {item: item._replace(target=placed[item.target], filler=placed[item.filler]) for item in items}


def _matching(golds: Collection[Item], items: _Placed, given: Iterable[Item]) -> Collection[Item]:
    """Return those of `items` that each add a match, if the `given` ones and those before them are matched first."""

    def holders(item: Item) -> list[frozenset[Hashable]]:
        return [frozenset(gold for gold in golds if item.kind != FE or lies_within(gold.filler, item.filler))]

    def matches(some: list[list[frozenset[Hashable]]]) -> int:
        if len(golds) < 2:
            return any(each[0] for each in some)
        return len(best_pairs([[frozenset([gold])] for gold in golds], some))

    taken, found = list(map(holders, given)), set()
    count = matches(taken)
    for item, placed in items.items():
        if count < len(golds) and matches([*taken, holders(placed)]) > count:
            taken.append(holders(placed))
            found.add(item)
            count += 1
    return found
