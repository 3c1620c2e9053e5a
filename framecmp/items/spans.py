"""The items of span annotation."""

from __future__ import annotations

from collections.abc import Callable

from framecmp.items.reduced import Reduced, Surface
from framecmp.model import ENTITY, FE, FRAME, Extent, Items, Span, SpanSentence, new_item, piece_text
from framecmp.pairing.pair import Pair

Measure = Callable[[Span], Extent]  # Turns a span into the form in which spans are compared.

# A translation table that turns white space into "0" and any other character into "1".
_VISIBLE = bytes(ord("0" if chr(code).isspace() else "1") for code in range(256))


def span_items(sentence: SpanSentence, target_of: Measure, filler_of: Measure) -> Items:
    items: Items = {}
    for annotation in sentence.annotations:
        if annotation.target:
            frame, target = annotation.frame, target_of(annotation.target)
            items[new_item((FRAME, frame, target, "", 0, 0, 0))] = None
            for name, span in annotation.fillers():
                items[new_item((FE, frame, target, name, filler_of(span), 0, 0))] = None
    for name, span in sentence.entities:
        items[new_item((ENTITY, name, target_of(span), "", 0, 0, 0))] = None
    return items


def characters(text: str) -> Measure:
    """Return a function that gives the set of characters that a span covers, without white space."""
    if text.isascii():
        digits = text.encode().translate(_VISIBLE).decode()
    else:
        digits = "".join("0" if character.isspace() else "1" for character in text)
    visible = int(digits[::-1] or "0", 2)
    length = len(text)

    def measure(span: Span) -> Extent:
        mask = 0
        for piece in span:
            if isinstance(piece, str):
                return unplaced(span, text)
            start, end = piece
            if end > length:
                start, end = min(start, length), length
            mask |= (1 << end) - (1 << start)
        return mask & visible

    return measure


def unplaced(span: Span, text: str) -> str:
    """Return the text of a span that is not wholly in the sentence. It matches only a span with the same text."""
    return " + ".join(piece_text(text, piece) for piece in span)


def reduce_spans(pair: Pair) -> Reduced:
    text = pair.sentence.text
    measure = characters(text)
    gold, system = pair.spans
    return Reduced(
        Surface(text),
        span_items(gold, measure, measure) if gold else {},
        span_items(system, measure, measure) if system else {},
    )
