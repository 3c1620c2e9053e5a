"""The items of span annotation, as the Perl scorer sees them."""

from __future__ import annotations

from framecmp.items.item import ENTITY, FE, FRAME, Item, Items, Reduced
from framecmp.items.spans import unplaced
from framecmp.items.surface import Extent, TextSurface
from framecmp.model import Annotation, Span, SpanSentence
from framecmp.pairing.pair import Pair


def reduce_spans(pair: Pair) -> Reduced:
    gold, system = (_items(side) if side else {} for side in pair.spans)
    return Reduced(TextSurface(pair.sentence.text), gold, system)


def _items(sentence: SpanSentence) -> Items:
    def pieces(span: Span) -> Extent:
        placed = [piece for piece in span if not isinstance(piece, str)]
        return tuple(sorted(placed)) if len(placed) == len(span) else unplaced(span, sentence.text)

    frame_on: dict[Extent, str] = {}  # Of two frames on one target, only the later is an item.
    holders: dict[tuple[Extent, str], Annotation] = {}  # The annotations whose FEs count, by target and frame.
    without_target = None
    for annotation in sentence.annotations:
        if annotation.target:
            target = pieces(annotation.first_target_layer or annotation.target)
            frame_on[target] = annotation.frame
            holders[target, annotation.frame] = annotation
        else:
            without_target = annotation
    if without_target:
        holders[(), without_target.frame] = without_target

    items: Items = dict.fromkeys(Item(FRAME, frame, target) for target, frame in frame_on.items())
    for (target, frame), annotation in holders.items():
        if annotation.first_target_layer is None:
            never_matches = frame_on.get(target) != frame
            for name, span in annotation.fillers():
                items[Item(FE, frame, target, name, pieces(span), never_matches)] = None
    for target, name in {pieces(span): name for name, span in sentence.entities}.items():
        items[Item(ENTITY, name, target)] = None
    return items
