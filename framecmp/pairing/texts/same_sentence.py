"""Whether two records are of one sentence, and the one's annotation on the other's text."""

from __future__ import annotations

from dataclasses import replace

from framecmp.graph.sentence import AnySentence
from framecmp.model import Annotation, Span, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.pair import Pair
from framecmp.pairing.texts.alignment import align, align_loosely, align_tokens, carried, comparable


def are_numbered(gold: AnySentence, system: AnySentence) -> bool:
    return gold.traits.lossy_forms and system.traits.lossy_forms


def aligned_to(gold: AnySentence, system: AnySentence, notices: Notices | None) -> AnySentence | None:
    """The system's sentence with its offsets carried onto the gold's text, or None if it is another sentence.

    A sentence number outweighs a few differing words only if there are `notices` to say so in.
    """
    text = gold.text
    if system.text == text:
        return system
    if not isinstance(system, SpanSentence):
        return system if comparable(system.text) == comparable(text) else None
    by_token = align_tokens(system.text, text) if are_numbered(gold, system) else None
    if by_token and not by_token[1]:
        return carried(system, by_token[0], text)
    lossy = system.traits.lossy_forms, gold.traits.lossy_forms
    if alignment := align(system.text, text, *lossy) or align_loosely(system.text, text):
        return carried(system, alignment, text)
    if by_token and notices and gold.id == system.id and 2 * by_token[1] < len(text.split()):
        notices.count("sentences paired by number although some words differ", system.place)
        return carried(system, by_token[0], text)
    return None


def paired(position: int, gold: AnySentence, system: AnySentence) -> Pair:
    """The system's sentence must be on the gold's text."""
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
