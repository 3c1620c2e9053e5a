"""Complete a record from the other side's: place what it quotes, and widen what its format gives only in part."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeGuard

from framecmp.assignment import Parts, best_pairs, in_file_order, places
from framecmp.formats.quoted_text import GoldTarget, TargetPlacer, lemma_of, on_target
from framecmp.graph.sentence import AnySentence
from framecmp.lexicon import folded
from framecmp.model import Annotation, Piece, Quote, Range, Span, SpanSentence, piece_start, piece_text
from framecmp.pairing.pair import Pair, Records, annotations_of
from framecmp.pairing.texts import comparable, covered

_GoldFrame = tuple[GoldTarget, Annotation]


def make_pair(position: int, gold: AnySentence, system: AnySentence, later_rows: Sequence[int] = ()) -> Pair:
    """Make a pair of two sentences. The system's offsets must already refer to the gold's text."""
    if gold.traits != system.traits:
        gold = completed(gold, system, is_gold=True)
    return Pair(position, gold, completed(system, gold), False, tuple(later_rows))


def completed(sentence: AnySentence, other: AnySentence, is_gold: bool = False) -> AnySentence:
    """Return the sentence with what its record leaves open taken from the other side's sentence."""
    if not (isinstance(sentence, SpanSentence) and isinstance(other, SpanSentence)):
        return sentence
    own, others = sentence.traits, other.traits
    if own.target_starts and not others.target_starts:
        sentence = _from_starts(sentence, other)
    if own.lost_backquotes and not others.lost_backquotes and "``" in other.text:
        sentence = _with_backquotes(sentence, other)
    if not is_gold and any(each.quoted_labels for each in sentence.annotations):
        sentence = _with_roles_placed(sentence, other)
    return sentence


def has_quoted_targets(sentence: AnySentence | None) -> TypeGuard[SpanSentence]:
    return isinstance(sentence, SpanSentence) and sentence.has_quoted_targets


def with_targets_placed(system: AnySentence, gold: AnySentence, target_was_given: bool = False) -> AnySentence:
    """Return the system's sentence with its quoted targets placed. It must be on the gold's text."""
    if not has_quoted_targets(system):
        return system
    return place_targets_together([on_target_of_row(system, gold, target_was_given)], [gold])[0]


def on_target_of_row(system: AnySentence, gold: AnySentence, target_was_given: bool = False) -> AnySentence:
    """If the gold record has one frame, give its target to a system row that quotes it.

    If `target_was_given`, also give it to each frame that has no target.
    """
    if not has_quoted_targets(system) or len(frames := _gold_frames([gold])) != 1:
        return system
    ((target, _),) = frames
    placer, is_row = TargetPlacer([target], comparable), len(system.annotations) == 1
    annotations = [
        on_target(each, list(target.span), is_certain=True)
        if each.quoted and ((is_row and placer.has_gold_target(each)) if each.quoted.target else target_was_given)
        else each
        for each in system.annotations
    ]
    return replace(system, annotations=annotations)


def place_targets_together(records: Records, copies: Records) -> list[AnySentence]:
    """Let the records share out the occurrences in their text, starting with the targets of the gold's copies.

    All must be on one spelling of the text.
    """
    if not any(map(has_quoted_targets, records)):
        return list(records)
    spans = [record for record in records if isinstance(record, SpanSentence)]
    written = [each for record in spans for each in record.annotations]
    targets = _gold_frames(copies, in_file_order=_follows_the_golds_units(written, copies))
    if len(spans) == 1 and not spans[0].is_row and len(targets) > 1:
        targets = _agreeing_first(targets, spans[0])
    annotations = iter(TargetPlacer([target for target, _ in targets], comparable).place_all(written))
    return [replace(record, annotations=list(islice(annotations, len(record.annotations)))) for record in spans]


def _follows_the_golds_units(annotations: Sequence[Annotation], copies: Records) -> bool:
    """Whether the frames have only lexical units, and name them in the order of the gold's file and not of the text."""
    if not all(each.quoted and not each.quoted.target for each in annotations):
        return False
    in_file, in_text = ([lemma_of(each.lu) for each, _ in _gold_frames(copies, order)] for order in (True, False))
    return [lemma_of(each.lu) for each in annotations] == in_file != in_text


def _gold_frames(copies: Records, in_file_order: bool = False) -> list[_GoldFrame]:
    """Return the gold's frames copy after copy, and within a copy in the order of the sentence."""
    found = []
    for gold in copies:
        annotations = [each for each in annotations_of(gold) if each.target]
        # A gold that quotes its targets was placed in the order of its file. A system that equals it must be too.
        if not (in_file_order or has_quoted_targets(gold)):
            annotations.sort(key=lambda each: min(map(piece_start, each.target)))
        found += [
            (GoldTarget(tuple(each.target), words_of(gold.text, each.target), each.lu), each) for each in annotations
        ]
    return found


def words_of(text: str, span: Span) -> str:
    return " ".join(piece_text(text, piece) for piece in sorted(span, key=piece_start))


def quoted_words(annotation: Annotation) -> str:
    """Return the `comparable` text by which a frame gives its target, or "" if it gives offsets or none."""
    pieces = annotation.quoted.target if annotation.quoted else []
    return comparable("".join(piece.text for piece in pieces if isinstance(piece, Quote)))


def _agreeing_first(golds: list[_GoldFrame], system: SpanSentence) -> list[_GoldFrame]:
    """Reorder the gold's frames for a sentence that quotes a word less often than the gold has it as a target.

    The quotes take the gold's frames in order, so those on which most items agree are put first.
    """

    def items(annotation: Annotation) -> list[Parts]:
        frame = folded(annotation.frame)
        roles = ((frame, folded(name), comparable(piece_text(system.text, piece))) for name, piece in annotation.labels)
        return [frozenset([frame, *roles])]

    quotes = [each for each in system.annotations if each.quoted and not each.quoted.is_certain]
    taken = {tuple(each.target) for each in system.annotations if not each.quoted or each.quoted.is_certain}
    with_words = places(None if target.span in taken else comparable(target.words) for target, _ in golds)
    first = []
    for words, own in places(map(quoted_words, quotes)).items():
        if len(own) < len(rivals := with_words.get(words, [])):
            partner = best_pairs([items(quotes[at]) for at in own], [items(golds[at][1]) for at in rivals])
            partner = in_file_order(partner, range(len(own)), range(len(rivals)))
            first += [rivals[partner[number]] for number in range(len(own))]
    return [golds[at] for at in dict.fromkeys([*first, *range(len(golds))])]


def _with_roles_placed(system: SpanSentence, gold: SpanSentence) -> SpanSentence:
    """A quoted role is the gold's piece of the same role, frame and target, if that has its text."""

    def keys(frame: Annotation) -> list[Hashable]:
        where = folded(frame.frame), covered(gold.text, frame.target) or tuple(frame.target)
        return [(where, folded(name), comparable(piece_text(gold.text, piece))) for name, piece in frame.labels]

    in_gold: dict[Hashable, dict[Piece, None]] = {}  # Ordered sets.
    for frame in gold.annotations:
        for key, (_, piece) in zip(keys(frame), frame.labels, strict=True):
            in_gold.setdefault(key, {})[piece] = None

    def placed(frame: Annotation) -> Annotation:
        labels, quoted, taken = [], set(frame.quoted_labels), set[tuple[str, Piece]]()
        free: dict[Hashable, Iterator[Piece]] = {}  # Kept, so that each of the gold's pieces is tried only once.
        for at, (key, (name, piece)) in enumerate(zip(keys(frame), frame.labels, strict=True)):
            equal = in_gold.get(key) if at in quoted else None
            # If the role has this text in several pieces, each quote takes another.
            if equal and (piece not in equal or (name, piece) in taken):
                untaken = (each for each in free.setdefault((key, name), iter(equal)) if (name, each) not in taken)
                piece = next(untaken, piece if piece in equal else next(iter(equal)))
            labels.append((name, piece))
            taken.add((name, piece))
        return frame if labels == frame.labels else replace(frame, labels=labels)

    return replace(system, annotations=list(map(placed, system.annotations)))


def with_full_predicates(pair: Pair) -> Pair:
    """Let each one-word predicate of a format such as conll2009 stand for the other side's whole target."""
    gold, system = pair.gold, pair.system
    if isinstance(gold, SpanSentence) and isinstance(system, SpanSentence):
        if gold.traits.heads_only and not system.traits.heads_only:
            return pair._replace(gold=_from_predicates(gold, system))
        if system.traits.heads_only and not gold.traits.heads_only:
            return pair._replace(system=_from_predicates(system, gold))
    return pair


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
    targets = {covered(other.text, annotation.target): annotation.target for annotation in other.annotations}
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
