"""The items of a semantic graph, to be matched with a gold of spans.

The graph is first rewritten as span annotation in which each FE covers only its head words. It then pairs with the
gold as any span format does.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, fields
from functools import lru_cache
from itertools import islice
from typing import Any, cast

from framecmp.graph.items import graph_items
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import plain_items
from framecmp.items.item import Reduced
from framecmp.items.spans import reduce_spans
from framecmp.items.surface import HeadsInSpans, WordSurface, lies_within
from framecmp.model import ENTITY, FE, FRAME, Annotation, Item, Span, SpanSentence, Traits
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.pairing.repeats.features import FrameKey


@dataclass(slots=True)
class _GraphFrame(Annotation):
    """In a graph, two FEs with one name stay two, and a Path with several head words stays one."""

    sizes: list[tuple[str, int]] = field(default_factory=list)  # Each FE's name, and how many of the labels it has.

    def __reduce__(self) -> tuple[Any, ...]:
        return _GraphFrame, tuple(getattr(self, each.name) for each in fields(self))

    def fillers(self) -> Iterator[tuple[str, Span]]:
        pieces = (piece for _, piece in self.labels)
        return ((name, list(islice(pieces, size))) for name, size in self.sizes)


def as_spans(graph: AnySentence, notices: Notices) -> SpanSentence:
    """Return a graph's frames and entities on its text. Words are placed by their forms, so they need no offsets."""
    assert isinstance(graph, SemanticSentence)
    graph.scored_items(notices)  # For its warnings.
    heads, words = graph.heads(), WordSurface(graph.packed_words)
    sentence = SpanSentence(
        file=graph.file,
        line=graph.line,
        id=graph.id,
        document=graph.document,
        format=graph.format,
        traits=Traits(from_graph=True),
        text=words.text,
    )
    for node, phrase in heads.phrases.items():
        items = graph_items(heads, [node])
        for item in items:
            if item.kind == ENTITY:
                sentence.entities.append((item.frame, [*words.ranges(item.target)]))
            elif item.kind == FRAME:
                fillers = [(each.name, words.ranges(each.filler)) for each in items if each.kind == FE]
                frame = _GraphFrame(item.frame, [*words.ranges(item.target)], [], phrase.line)
                frame.labels += [(name, piece) for name, pieces in fillers for piece in pieces]
                frame.sizes += [(name, len(pieces)) for name, pieces in fillers]
                sentence.annotations.append(frame)
    return sentence


def reduce_within(pair: Pair) -> Reduced:
    surface, gold, system, _ = reduce_spans(pair)
    # An FE without a head word must not match a gold FE that covers only white space, although the two are equal.
    system = dict.fromkeys(
        item._replace(never_matches=1) if item.kind == FE and not item.filler and item in gold else item
        for item in system
    )
    return Reduced(HeadsInSpans(surface.text), gold, system)


def role_of(item: Item) -> Hashable:
    return item.frame, item.target, item.name


def items_within(gold: AnySentence, sentence: AnySentence) -> dict[FrameKey | None, list[Hashable]]:
    """Return the items by which the copies of a text are paired. `gold` has the annotation of all its copies.

    Copies are compared by equal items, so an FE of a graph stands for all the gold FEs that it lies within.
    """
    around = _elements_by_role(gold) if sentence.traits.from_graph else {}
    grouped: dict[FrameKey | None, list[Hashable]] = {}
    for key, some in plain_items(gold, sentence).items():
        items, grouped[key] = cast("list[Item]", some), []
        for item in items:
            holders = [each for each in around.get(role_of(item), ()) if lies_within(each.filler, item.filler)]
            grouped[key] += holders or [item]
        # One FE can stand for two with overlapping spans, but it can match only one. So repeats are compared too.
        grouped[key] += [(role, n) for role, count in Counter(map(role_of, items)).items() for n in range(1, count)]
    return grouped


@lru_cache(1)
def _elements_by_role(gold: AnySentence) -> dict[Hashable, list[Item]]:
    found: dict[Hashable, list[Item]] = {}
    for item in reduce_spans(Pair(0, gold, None)).gold:
        if item.kind == FE:
            found.setdefault(role_of(item), []).append(item)
    return found
