"""The items of span annotation, by head words."""

from __future__ import annotations

from framecmp.convert.fillers import Anchor, Fillers
from framecmp.convert.graphs import Converter
from framecmp.graph.head_paths import filler_heads
from framecmp.graph.phrases import ENTITY_PREFIX, ROOT_ID
from framecmp.graph.sentence import SemanticSentence, pack_words
from framecmp.items.reduced import Reduced, WordSurface
from framecmp.items.spans import span_items, unplaced
from framecmp.model import ENTITY, FE, SUPPORT, Extent, Item, Items, Span, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair

_SUPPORTS_LEFT_OUT = "supports are left out of both sides, because the format of one has no place for them"


def reduce_by_heads(pair: Pair, converter: Converter, with_supports: bool, notices: Notices) -> Reduced:
    """Find the heads of both sides with the gold's words, tags and frames, so that equal spans get equal heads."""
    first = pair.sentence
    if isinstance(first, SemanticSentence):
        fillers, items = _from_graph(first, converter, notices)
    else:
        fillers = converter.fillers(first)
        items = _from_spans(first, fillers)
    sides = [items, {}] if pair.gold else [{}, items]
    if pair.gold and isinstance(pair.system, SpanSentence):
        sides[1] = _from_spans(pair.system, fillers)
    if not with_supports and any(item.kind == SUPPORT for side in sides for item in side):
        notices.add(_SUPPORTS_LEFT_OUT)
        sides = [{item: at for item, at in side.items() if item.kind != SUPPORT} for side in sides]
    words = first.packed_words if isinstance(first, SemanticSentence) else pack_words(fillers.numbered_words())
    return Reduced(WordSurface(words), sides[0], sides[1])


def _from_spans(sentence: SpanSentence, fillers: Fillers) -> Items:
    def words_of(span: Span) -> Extent:
        return fillers.cover(span) or unplaced(span, sentence.text)

    def by_heads(item: Item) -> Item:
        if item.kind != FE or not isinstance(item.filler, int):
            return item
        return item._replace(filler=fillers.element_heads(item.filler, item.target))

    # `convert` drops an entity that covers no word. Drop it here too, so that a file matches its own conversion.
    items: Items = {
        by_heads(item): None
        for item in span_items(sentence, words_of, words_of)
        if item.kind != ENTITY or not isinstance(item.target, str) or item.target.strip()
    }
    for annotation in sentence.annotations:
        support, target = fillers.cover(annotation.supports), fillers.cover(annotation.target)
        if support and target:
            items[Item(SUPPORT, "", support, "", fillers.frame_heads(target))] = None
    return items


def _from_graph(sentence: SemanticSentence, converter: Converter, notices: Notices) -> tuple[Fillers, Items]:
    items, heads = sentence.scored_items(notices), sentence.heads()
    fillers = converter.fillers_for_words(sentence)
    fillers.given_heads = filler_heads(heads)
    pointed_at = {ref for node, phrase in heads.phrases.items() if node != ROOT_ID for ref in phrase.marks}
    for node, phrase in heads.phrases.items():
        # A named entity stands for its words only if the gold's own graph uses it in that way.
        if phrase.frame and (node in pointed_at or not phrase.frame.startswith(ENTITY_PREFIX)):
            fillers.add_anchor(Anchor(node, heads.words(phrase.target), heads.of([node])))
    return fillers, items
