"""The items of span annotation, by head words."""

from __future__ import annotations

from framecmp.convert.graphs import Converter, Fillers, Frame
from framecmp.graph.head_paths import filler_heads
from framecmp.graph.phrases import ENTITY_PREFIX, ROOT_ID
from framecmp.graph.sentence import SemanticSentence, pack_words
from framecmp.items.reduced import Reduced, WordSurface
from framecmp.items.spans import span_items, unplaced
from framecmp.model import ENTITY, FE, SUPPORT, Extent, Item, Items, Span, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair

_Stated = dict[tuple[int, bool], int]  # An FE's heads, by its words and by whether they are its frame's target.


def reduce_by_heads(pair: Pair, converter: Converter, with_supports: bool, notices: Notices) -> Reduced:
    """Find the heads of both sides with the gold's words, tags and frames, so that equal spans get equal heads."""
    first, fillers = pair.sentence, converter.fillers(pair.sentence)
    stated: _Stated = {}
    if isinstance(first, SemanticSentence):
        words, items, stated = first.packed_words, first.scored_items(notices), _take_over(first, fillers)
    else:
        words, items = pack_words(fillers.numbered_words()), _from_spans(first, fillers, stated)
    sides = [items, {}] if pair.gold else [{}, items]
    if pair.gold and isinstance(pair.system, SpanSentence):
        sides[1] = _from_spans(pair.system, fillers, stated)
    if not with_supports and any(item.kind == SUPPORT for side in sides for item in side):
        notices.add("supports are left out of both sides, because the format of one has no place for them")
        sides = [{item: at for item, at in side.items() if item.kind != SUPPORT} for side in sides]
    return Reduced(WordSurface(words), sides[0], sides[1])


def _from_spans(sentence: SpanSentence, fillers: Fillers, stated: _Stated) -> Items:
    def words_of(span: Span) -> Extent:
        return fillers.cover(span) or unplaced(span, sentence.text)

    items: Items = {}
    for item in span_items(sentence, words_of, words_of):
        if item.kind == FE and isinstance(words := item.filler, int):
            is_denoted = words == item.target  # Then all its words are heads.
            heads = stated.get((words, is_denoted)) or (words if is_denoted else fillers.head_words(words))
            items[item._replace(filler=heads)] = None
        # `convert` drops an entity that covers no word. Drop it here too, so that a file matches its own conversion.
        elif item.kind != ENTITY or not isinstance(item.target, str) or item.target.strip():
            items[item] = None
    for annotation in sentence.annotations:
        if (support := fillers.cover(annotation.supports)) and (target := fillers.cover(annotation.target)):
            supported = fillers.frame_on(target)
            items[Item(SUPPORT, "", support, "", supported.heads if supported else target)] = None
    return items


def _take_over(sentence: SemanticSentence, fillers: Fillers) -> _Stated:
    """Give `fillers` the frames of a gold graph, and return the heads that it states."""
    heads = sentence.heads()
    pointed_at = {ref for node, phrase in heads.phrases.items() if node != ROOT_ID for ref in phrase.marks}
    for node, phrase in heads.phrases.items():
        # A named entity stands for its words only if the gold's own graph uses it in that way.
        if phrase.frame and (node in pointed_at or not phrase.frame.startswith(ENTITY_PREFIX)):
            fillers.add_frame(Frame(node, heads.words(phrase.target), heads.of([node])))
    return filler_heads(heads)
