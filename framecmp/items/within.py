"""The items of a semantic graph, to be matched with a gold of spans.

The graph is first rewritten as span annotation in which each FE covers only its head words. It then pairs with the
gold as any span format does.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import cast

from framecmp.assignment import by_key
from framecmp.graph.items import graph_items
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items import plain_items
from framecmp.items.reduced import HeadsInSpans, Reduced, WordSurface, pairs_within
from framecmp.items.spans import characters, reduce_spans
from framecmp.model import ENTITY, FE, FRAME, Annotation, Extent, Item, Span, SpanSentence, Traits
from framecmp.notices import Notices
from framecmp.pairing.pair import FrameKey, Pair

_Role = tuple[str, Extent, str]  # Frame, target and FE.


@dataclass(slots=True)
class _GraphFrame(Annotation):
    """In a graph, two FEs with one name stay two, and a Path with several head words stays one."""

    sizes: list[tuple[str, int]] = field(default_factory=list)  # Each FE's name, and how many of the labels it has.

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


def items_within(gold: AnySentence, sentence: AnySentence) -> dict[FrameKey | None, list[Hashable]]:
    """Return the items by which the copies of a text are paired. `gold` has the annotation of all its copies.

    Copies are compared by equal items. So the gold's FEs with one name in one frame are numbered, and a graph gets
    as many of these numbers as it can match FEs there.
    """
    grouped = {
        key: [item for item in items if cast("Item", item).kind != FE]
        for key, items in plain_items(gold, sentence).items()
    }
    for role, fillers in _fillers_by_role(sentence):
        matches = {fillers: len(fillers)}
        if sentence.traits.from_graph:
            around = {spans: len(pairs_within([*spans], [*fillers])) for spans in _gold_fillers(gold).get(role, ())}
            matches = around if any(around.values()) else matches
        grouped[role[:2]] += [(role, spans, number) for spans, count in matches.items() for number in range(count)]
    return grouped


def _fillers_by_role(sentence: AnySentence) -> Iterator[tuple[_Role, frozenset[Extent]]]:
    measure = characters(sentence.text)
    for frame in cast("SpanSentence", sentence).annotations:
        for name, spans in by_key(frame.fillers() if frame.target else ()).items():
            yield (frame.frame, measure(frame.target), name), frozenset(map(measure, spans))


@lru_cache(1)
def _gold_fillers(gold: AnySentence) -> dict[_Role, list[frozenset[Extent]]]:
    return by_key(dict.fromkeys(_fillers_by_role(gold)))
