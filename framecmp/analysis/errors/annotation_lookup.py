"""What the files say about an item that the item itself does not: its lexical unit, its gold frame, its whole span."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from framecmp.graph.phrases import ENTITY_PREFIX, split_list, standard_names
from framecmp.graph.sentence import AnySentence, SemanticSentence
from framecmp.items.reduced import WordSurface
from framecmp.items.spans import Measure, characters
from framecmp.model import ANY_ROLE, FE, FRAME, NO_FRAME, Extent, Item, Span, SpanSentence, piece_text
from framecmp.scoring.matching import ScoredSentence


class GoldFrame(NamedTuple):
    name: str = ""
    lu: str = ""  # In lower case.


def frame_names(sentence: AnySentence | None) -> Iterator[str]:
    if isinstance(sentence, SemanticSentence):
        return (name for name, _ in _graph_frames(sentence))
    return (each.frame for each in (sentence.annotations if sentence else ()) if each.target)


def _graph_frames(sentence: SemanticSentence) -> Iterator[tuple[str, str]]:
    """Yield each frame's name and its Target attribute."""
    for written, line, _ in sentence.nodes:
        attributes = standard_names(written, line, lambda _: None)
        if (name := attributes.get("Frame", "").strip()) and not name.startswith(ENTITY_PREFIX):
            yield name, attributes.get("Target", "")


class AnnotationLookup:
    """Leads from the items of one sentence back to its annotation, under any way of counting."""

    def __init__(self, scored: ScoredSentence) -> None:
        self.scored = scored

    def gold_frame(self, item: Item) -> GoldFrame:
        """Return the first gold frame on the target of a frame or an FE. It is empty if there is none."""
        if item.kind not in (FRAME, FE):
            return GoldFrame()
        target = self._measured(item.target)
        found = self._gold_frames.get(target)
        if found is None and item in self.scored.gold_items:  # Some presets count each word of a target.
            found = next((each for whole, each in self._gold_frames.items() if _overlap(whole, target)), None)
        return found or GoldFrame()

    def length(self, item: Item) -> int:
        """Return the number of words in an FE. It is 0 for other items, and where a file has only head words."""
        pair, surface = self.scored.pair, self.scored.surface
        side = pair.gold if item in self.scored.gold_items else pair.system
        if item.kind != FE or not isinstance(side, SpanSentence) or _lacks_spans(side) or _lacks_spans(pair.sentence):
            return 0
        if isinstance(item.filler, str):
            return len(item.filler.replace(" + ", " ").split())
        if not isinstance(surface, WordSurface) and item.name != ANY_ROLE:
            return sum(len(surface.text[start:end].split()) for start, end in surface.ranges(item.filler))
        # The item is only a part of its role: the head words, or one character.
        span, text = self._role(item, side), pair.sentence.text
        return sum(len(piece_text(text, piece).split()) for piece in span)

    def _role(self, item: Item, side: SpanSentence) -> Span:
        """Return the span of the role that an item came from. Of several, it is the first that holds its filler."""
        spans = [
            span
            for each in side.annotations
            if self._measure(each.target) == item.target
            for name, span in each.fillers()
            if item.name == ANY_ROLE or (each.frame, name) == (item.frame, item.name)
        ]
        return max(spans, key=lambda span: _overlap(self._measure(span), item.filler), default=[])

    @cached_property
    def _gold_frames(self) -> dict[Extent, GoldFrame]:
        gold = self.scored.pair.gold
        found: dict[Extent, GoldFrame] = {}
        if isinstance(gold, SemanticSentence):
            positions = gold.word_positions()
            for name, target in _graph_frames(gold):
                words = {positions[word] for word in split_list(target) if word in positions}
                found.setdefault(sum(1 << word for word in words), GoldFrame(name))
        elif gold:
            for each in gold.annotations:
                if each.target:
                    frame = GoldFrame("" if each.frame == NO_FRAME else each.frame, each.lu.lower())
                    found.setdefault(self._measure(each.target), frame)
                    if each.first_target_layer:  # The legacy rules take it for the whole target.
                        found.setdefault(self._measure(each.first_target_layer), frame)
        return found

    def _measured(self, extent: Extent) -> Extent:
        """The legacy rules keep a target's pieces apart."""
        return self._measure(list(extent)) if isinstance(extent, tuple) else extent

    @cached_property
    def _measure(self) -> Measure:
        """Turns a span into characters, or into words if that is what the items are made of."""
        surface, as_characters = self.scored.surface, characters(self.scored.pair.sentence.text)
        if not isinstance(surface, WordSurface):
            return as_characters
        words = [as_characters([(int(start), int(end) + 1)]) for _, _, start, end in surface.word_list]

        def as_words(span: Span) -> Extent:
            covered = as_characters(span)
            return sum(1 << at for at, word in enumerate(words) if _overlap(word, covered)) or covered

        return as_words


def _lacks_spans(sentence: AnySentence) -> bool:
    return sentence.traits.graphs or sentence.traits.heads_only or sentence.traits.from_graph


def _overlap(one: Extent, other: Extent) -> bool:
    return isinstance(one, int) and isinstance(other, int) and bool(one & other)
