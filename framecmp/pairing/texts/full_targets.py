"""Completing a target or a role of which a format gives only a part, from the other side's annotation."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

from framecmp.graph.sentence import AnySentence
from framecmp.model import Annotation, Piece, Range, Span, SpanSentence
from framecmp.pairing.pair import Pair


def make_pair(position: int, gold: AnySentence, system: AnySentence) -> Pair:
    """Make a pair of two sentences. The system's offsets must already refer to the gold's text."""
    if gold.traits != system.traits:
        gold, system = with_full_targets(gold, system), with_full_targets(system, gold)
    return Pair(position, gold, system)


def with_full_targets(sentence: AnySentence, other: AnySentence) -> AnySentence:
    """Return the sentence with what its format leaves out taken from the other side's sentence."""
    if not (isinstance(sentence, SpanSentence) and isinstance(other, SpanSentence)):
        return sentence
    own, others = sentence.traits, other.traits
    if own.target_starts and not others.target_starts:
        sentence = _from_starts(sentence, other)
    if own.lost_backquotes and not others.lost_backquotes and "``" in other.text:
        sentence = _with_backquotes(sentence, other)
    return sentence


def with_full_predicates(pair: Pair) -> Pair:
    """Let each one-word predicate of a format such as conll2009 stand for the other side's whole target."""
    gold, system = pair.gold, pair.system
    if not (isinstance(gold, SpanSentence) and isinstance(system, SpanSentence)):
        return pair
    if gold.traits.heads_only == system.traits.heads_only:
        return pair
    if gold.traits.heads_only:
        return pair._replace(gold=_from_predicates(gold, system))
    return pair._replace(system=_from_predicates(system, gold))


def _from_starts(sentence: SpanSentence, other: SpanSentence) -> SpanSentence:
    """A target that is known by its first character stands for the other side's target that starts there."""
    starting: dict[int | None, list[Annotation]] = {}
    for annotation in other.annotations:
        starting.setdefault(_start(annotation.target), []).append(annotation)
    starting.pop(None, None)

    def whole(annotation: Annotation) -> Annotation:
        there = starting.get(_start(annotation.target), [annotation])
        return replace(annotation, target=next((a for a in there if a.frame == annotation.frame), there[0]).target)

    return replace(sentence, annotations=list(map(whole, sentence.annotations)))


def _start(target: Span) -> int | None:
    return min((start for start, _ in _ranges(target)), default=None)


def _ranges(span: Span) -> list[Range]:
    return [piece for piece in span if not isinstance(piece, str)]


def _from_predicates(sentence: SpanSentence, other: SpanSentence) -> SpanSentence:
    """A predicate is one word. It stands for the other side's target that holds it, if exactly one does."""
    words = sorted({word for annotation in sentence.annotations for word in _ranges(annotation.target)})
    # Two holders of a word are enough to know that it stays as it is.
    holders: dict[Piece, list[Span]] = {word: [] for word in words}
    targets = {_joined_pieces(annotation.target, other.text): annotation.target for annotation in other.annotations}
    for target in targets.values():
        for start, end in _ranges(target):
            for word in words[bisect_left(words, (start, 0)) : bisect_left(words, (end, 0))]:
                if word[1] <= end and len(holders[word]) < 2 and target not in holders[word]:
                    holders[word].append(target)
    annotations, taken = [], set()
    for annotation in sentence.annotations:
        found = holders.get(annotation.target[0], []) if len(annotation.target) == 1 else []
        # Two predicates of one frame must not become one item, which would hide an error.
        if len(found) == 1 and (key := (annotation.frame, *found[0])) not in taken:
            taken.add(key)
            annotation = replace(annotation, target=found[0])
        annotations.append(annotation)
    return replace(sentence, annotations=annotations)


def _joined_pieces(target: Span, text: str) -> tuple[Range, ...]:
    """Return a target's pieces, joined where only white space parts them, so that equal targets compare equal."""
    joined: list[Range] = []
    for start, end in sorted(_ranges(target)):
        if joined and not text[joined[-1][1] : start].strip():
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return tuple(joined)


def _with_backquotes(sentence: SpanSentence, other: SpanSentence) -> SpanSentence:
    """A role stands for the other side's role that differs from it only by a `` at its start or end."""
    full = {
        (_start(annotation.target), name, _without_backquotes(piece, other.text)): piece
        for annotation in other.annotations
        for name, piece in annotation.labels
    }

    def whole(annotation: Annotation) -> Annotation:
        target = _start(annotation.target)
        labels = [
            (name, full.get((target, name, _without_backquotes(piece, other.text)), piece))
            for name, piece in annotation.labels
        ]
        return replace(annotation, labels=labels)

    return replace(sentence, annotations=list(map(whole, sentence.annotations)))


def _without_backquotes(piece: Piece, text: str) -> Piece:
    if isinstance(piece, str):
        return piece
    start, end = piece
    words = text[start:end].replace("``", "  ")
    return end - len(words.lstrip()), start + len(words.rstrip())
