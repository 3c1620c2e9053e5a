"""Completing a target of which a format gives only a part."""

from __future__ import annotations

from dataclasses import replace

from framecmp.graph.sentence import AnySentence
from framecmp.model import Annotation, Span, SpanSentence
from framecmp.pairing.pair import Pair


def paired(position: int, gold: AnySentence, system: AnySentence) -> Pair:
    """Make a pair of two sentences. The system's offsets must already refer to the gold's text."""
    if gold.traits.target_starts != system.traits.target_starts:
        gold, system = with_full_targets(gold, system), with_full_targets(system, gold)
    return Pair(position, gold, system)


def with_full_targets(sentence: AnySentence, other: AnySentence) -> AnySentence:
    """A target of which a format gives only the start stands for the other side's target that starts there."""
    if not sentence.traits.target_starts or not (
        isinstance(sentence, SpanSentence) and isinstance(other, SpanSentence)
    ):
        return sentence
    starting: dict[int | None, list[Annotation]] = {}
    for annotation in other.annotations:
        starting.setdefault(_start(annotation.target), []).append(annotation)
    starting.pop(None, None)

    def whole(annotation: Annotation) -> Annotation:
        there = starting.get(_start(annotation.target), [annotation])
        return replace(annotation, target=next((a for a in there if a.frame == annotation.frame), there[0]).target)

    return replace(sentence, annotations=list(map(whole, sentence.annotations)))


def _start(target: Span) -> int | None:
    return min((piece[0] for piece in target if not isinstance(piece, str)), default=None)
