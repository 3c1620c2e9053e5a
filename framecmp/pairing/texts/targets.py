"""Complete a record from the other side's: place what it quotes, and widen what its format gives only in part."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import cycle, islice
from operator import attrgetter
from typing import TypeGuard, cast

from framecmp.assignment import Parts, best_pairs, holders, in_file_order, places
from framecmp.formats.quoted_text import NO_TARGET, TargetPlacer, is_open, lemma_of, on_target, written_target
from framecmp.graph.sentence import AnySentence
from framecmp.lexicon import folded
from framecmp.model import Annotation, Piece, Quote, Range, Span, SpanSentence, piece_start, piece_text
from framecmp.pairing.pair import Pair, Records, annotations_of
from framecmp.pairing.texts import comparable, covered

_QUOTES = attrgetter("quoted", "quoted_labels")


def make_pair(position: int, gold: AnySentence, system: AnySentence, later_rows: tuple[int, ...] = ()) -> Pair:
    """Make a pair of two sentences that complete each other. The system's must already be on the gold's text."""
    if gold.traits != system.traits or has_quotes(system):
        system = with_targets_placed(system, gold)
        gold = widened(gold, system)
        system = completed(system, gold)
    return Pair(position, gold, system, False, later_rows)


def has_quotes(sentence: AnySentence) -> bool:
    """Whether a target or a role is given without offsets."""
    return any(map(any, map(_QUOTES, annotations_of(sentence))))


def has_quoted_targets(sentence: AnySentence | None) -> TypeGuard[SpanSentence]:
    return isinstance(sentence, SpanSentence) and sentence.has_quoted_targets


def with_targets_placed(system: AnySentence, gold: AnySentence) -> AnySentence:
    """Return the system's sentence with its quoted targets placed. It must be on the gold's text."""
    return place_targets_together([on_target_of_row(system, gold)], [gold])[0]


def on_target_of_row(system: AnySentence, gold: AnySentence, target_was_given: bool = False) -> AnySentence:
    """If the gold record has one frame, give its target to a system row that quotes it.

    If `target_was_given`, also give it to each frame that has no target.
    """
    if not has_quoted_targets(system) or len(frames := _gold_frames([gold])) != 1:
        return system
    (own,) = frames

    def takes_it(frame: Annotation) -> bool:
        if not frame.quoted or frame.quoted.is_certain:
            return False
        if not frame.quoted.target:
            return target_was_given or (len(system.annotations) == 1 and lemma_of(frame.lu) == lemma_of(own.lu) != "")
        return len(system.annotations) == 1 and not _ways_to_give(gold.text, own).isdisjoint(_ways_given(frame))

    placed = (on_target(each, own.target, is_certain=True) if takes_it(each) else each for each in system.annotations)
    return replace(system, annotations=list(placed))


def place_targets_together(records: Records, copies: Records) -> list[AnySentence]:
    """Let the records share out the occurrences in their text, starting with the targets of the gold's copies.

    All must be on one spelling of the text.
    """
    frames = [each for record in records for each in annotations_of(record)]
    if not any(map(is_open, frames)):
        return list(records)
    spans, golds = cast("Sequence[SpanSentence]", records), _gold_frames(copies)
    if all(each.quoted and not each.quoted.target for each in frames):
        # Lexical units that are listed in the order of the gold's file, and not of the text, are taken in that order.
        in_file = _gold_frames(copies, in_file_order=True)
        listed, by_file, by_text = ([lemma_of(each.lu) for each in side] for side in (frames, in_file, golds))
        golds = in_file if listed == by_file != by_text else golds
    elif len(spans) == 1 and not spans[0].is_row:
        golds = _agreeing_first(golds, spans[0])
    targets, placer = _on_gold_targets(spans[0].text, frames, golds), TargetPlacer()
    for at, target in targets.items():
        placer.claim(frames[at].frame, target)
    placed = (
        (on_target(each, targets[at]) if at in targets else placer.place(each)) if is_open(each) else each
        for at, each in enumerate(frames)
    )
    return [replace(record, annotations=list(islice(placed, len(record.annotations)))) for record in spans]


def read_together(records: list[AnySentence]) -> list[AnySentence]:
    """Let rows of one text that were read one by one share out the occurrences of a word, in order, as a file's do."""
    if not records[1:] or any(each.text != records[0].text or len(annotations_of(each)) > 1 for each in records):
        return records
    placer = TargetPlacer()
    return [
        replace(each, annotations=placer.place_all(each.annotations)) if isinstance(each, SpanSentence) else each
        for each in records
    ]


def _on_gold_targets(text: str, frames: list[Annotation], golds: list[Annotation]) -> dict[int, Span]:
    """Return the targets that are known or are the gold's, by index. Each gold frame is taken once, in order."""
    index = holders(_ways_to_give(text, each) for each in golds)
    targets: dict[int, Span] = {}
    searches: dict[Hashable, tuple[list[int], Iterator[int]]] = {}  # The candidates, and those not yet tried.
    taken, used = set(), set()
    for at, frame in sorted(enumerate(frames), key=lambda each: is_open(each[1])):
        written = written_target(frame) if is_open(frame) else (None, *frame.target)
        if written not in searches:
            found = sorted({number for way in _ways_given(frame) for number in index.get(way, ())})
            searches[written] = found, iter(found)
        candidates, untried = searches[written]
        number = next((each for each in untried if each not in taken), None)
        if number is None and candidates and not any(quote.occurrences for quote in _quotes(frame)):
            # It is known only by its lexical unit, or by words that don't stand together. It has nowhere else to go.
            unused = (each for each in candidates if (frame.frame, *golds[each].target) not in used)
            number = next(unused, candidates[0])
        taken.add(number)
        if number is not None or not is_open(frame):
            targets[at] = frame.target if number is None else golds[number].target
            used.add((frame.frame, *targets[at]))
    return targets


def _ways_to_give(text: str, gold: Annotation) -> set[Hashable]:
    """Return the ways in which a record can give this gold frame's target."""
    words = comparable(words_of(text, gold.target))
    return {tuple(gold.target), ("words", words), ("lu", gold.lu.lower()), ("lemma", lemma_of(gold.lu))}


def _ways_given(frame: Annotation) -> list[Hashable]:
    """Return those of `_ways_to_give` that this frame may mean."""
    if not frame.quoted or frame.quoted.is_certain:
        return [tuple(frame.target)]
    if not frame.quoted.target:  # Either side may leave out the part of speech.
        unit = frame.lu.lower()
        return [("lu", unit), ("lemma", unit), ("lu", lemma_of(unit))] if unit else [(NO_TARGET,)]
    if len(quotes := _quotes(frame)) < len(frame.quoted.target):
        return []
    return [("words", quoted_words(frame)), *((each,) for each in quotes[0].occurrences if len(quotes) == 1)]


def _gold_frames(copies: Records, in_file_order: bool = False) -> list[Annotation]:
    """Return the gold's frames copy after copy, and within a copy in the order of the sentence."""
    found = []
    for gold in copies:
        frames = [each for each in annotations_of(gold) if each.target]
        # A gold that quotes its targets was placed in the order of its file. A system that equals it must be too.
        keeps_order = in_file_order or has_quoted_targets(gold)
        found += frames if keeps_order else sorted(frames, key=lambda each: min(map(piece_start, each.target)))
    return found


def words_of(text: str, span: Span) -> str:
    return " ".join(piece_text(text, piece) for piece in sorted(span, key=piece_start))


def _quotes(frame: Annotation) -> list[Quote]:
    return [piece for piece in (frame.quoted.target if frame.quoted else ()) if isinstance(piece, Quote)]


def quoted_words(frame: Annotation) -> str:
    """Return the `comparable` text by which a frame gives its target, or "" if it gives offsets or none."""
    return comparable("".join(quote.text for quote in _quotes(frame)))


def occurrences(frame: Annotation) -> int:
    """Return how often the sentence holds the frame's quoted target, or 0 if that is not quoted."""
    return max((len(quote.occurrences) for quote in _quotes(frame)), default=0)


def _agreeing_first(golds: list[Annotation], system: SpanSentence) -> list[Annotation]:
    """Reorder the gold's frames for a sentence that quotes a word less often than the gold has it as a target.

    The quotes take the gold's frames in order, so those on which most items agree are put first.
    """

    def items(annotation: Annotation) -> list[Parts]:
        frame = folded(annotation.frame)
        roles = ((frame, folded(name), comparable(piece_text(system.text, piece))) for name, piece in annotation.labels)
        return [frozenset([frame, *roles])]

    quotes = list(filter(is_open, system.annotations))
    taken = [each.target for each in system.annotations if not is_open(each)]
    with_words = places(
        None if each.target in taken else comparable(words_of(system.text, each.target)) for each in golds
    )
    first = []
    for words, own in places(map(quoted_words, quotes)).items():
        if len(own) < len(rivals := with_words.get(words, [])):
            partner = best_pairs([items(quotes[at]) for at in own], [items(golds[at]) for at in rivals])
            partner = in_file_order(partner, range(len(own)), range(len(rivals)))
            first += [rivals[partner[number]] for number in range(len(own))]
    return [golds[at] for at in dict.fromkeys([*first, *range(len(golds))])]


def completed(system: AnySentence, gold: AnySentence) -> AnySentence:
    """Return the system's sentence, whose targets are placed, with what else it leaves open taken from the gold."""
    system = widened(system, gold)
    if not isinstance(system, SpanSentence) or not any(each.quoted_labels for each in system.annotations):
        return system

    def keys(frame: Annotation) -> list[Hashable]:
        where = folded(frame.frame), covered(gold.text, frame.target) or tuple(frame.target)
        return [(where, folded(name), comparable(piece_text(gold.text, piece))) for name, piece in frame.labels]

    # A quoted role is the gold's piece of the same role, frame and target, if that has its text.
    in_gold: dict[Hashable, dict[Piece, None]] = {}
    for frame in annotations_of(gold):
        for key, (_, piece) in zip(keys(frame), frame.labels, strict=True):
            in_gold.setdefault(key, {})[piece] = None
    in_turn = {key: cycle(pieces) for key, pieces in in_gold.items()}  # If there are several, each quote takes another.

    def placed(frame: Annotation) -> Annotation:
        labels, own = list(frame.labels), keys(frame)
        for at in frame.quoted_labels:
            if own[at] in in_turn:
                labels[at] = labels[at][0], next(in_turn[own[at]])
        return frame if labels == frame.labels else replace(frame, labels=labels)

    return replace(system, annotations=list(map(placed, system.annotations)))


def widened(sentence: AnySentence, other: AnySentence) -> AnySentence:
    """Return the sentence with what frame-semantic-transformer leaves out of its spans taken from the other side."""
    if not (isinstance(sentence, SpanSentence) and isinstance(other, SpanSentence)):
        return sentence
    frames = sentence.annotations
    if sentence.traits.target_starts and not other.traits.target_starts:
        # A target stands for the other side's target that starts there, if possible that of its own frame.
        targets = {key: each.target for each in reversed(other.annotations) for key in _starts(each)}
        found = (next(filter(None, map(targets.get, _starts(each))), each.target) for each in frames)
        frames = [replace(each, target=target) for each, target in zip(frames, found, strict=True)]
    if sentence.traits.lost_backquotes and not other.traits.lost_backquotes and "``" in other.text:
        # A role stands for the other side's role that differs from it only by a `` at its start or end.
        full = {_bare(other.text, each, label): label for each in other.annotations for label in each.labels}
        labels = ([full.get(_bare(other.text, each, label), label) for label in each.labels] for each in frames)
        frames = [replace(each, labels=own) for each, own in zip(frames, labels, strict=True)]
    return sentence if frames is sentence.annotations else replace(sentence, annotations=frames)


def _starts(frame: Annotation) -> list[Hashable]:
    """Return where the frame's target starts, with and without the frame's name."""
    return [key for start, _ in sorted(_ranges(frame.target))[:1] for key in ((start, frame.frame), start)]


def _ranges(span: Span) -> list[Range]:
    return [piece for piece in span if not isinstance(piece, str)]


def _bare(text: str, frame: Annotation, label: tuple[str, Piece]) -> Hashable:
    """Return what a role is without the `` around it."""
    name, piece = label
    if not isinstance(piece, str):
        words = piece_text(text, piece).replace("``", "  ")
        piece = piece[1] - len(words.lstrip()), piece[0] + len(words.rstrip())
    return *_starts(frame)[1:], name, piece


def with_full_predicates(pair: Pair) -> Pair:
    """Let each one-word predicate of a format such as conll2009 stand for the other side's whole target."""
    gold, system = pair.gold, pair.system
    if isinstance(gold, SpanSentence) and isinstance(system, SpanSentence):
        if gold.traits.heads_only and not system.traits.heads_only:
            return pair._replace(gold=_from_predicates(gold, system))
        if system.traits.heads_only and not gold.traits.heads_only:
            return pair._replace(system=_from_predicates(system, gold))
    return pair


def _from_predicates(sentence: SpanSentence, other: SpanSentence) -> SpanSentence:
    """A predicate is one word. It stands for the other side's target that holds it, if exactly one does."""
    words = sorted({word for annotation in sentence.annotations for word in _ranges(annotation.target)})
    holder: dict[Hashable, Span | None] = {}  # None if several targets hold the word.
    for target in {covered(other.text, each.target): each.target for each in other.annotations}.values():
        for start, end in _ranges(target):
            for word in words[bisect_left(words, (start, 0)) : bisect_left(words, (end, 0))]:
                if word[1] <= end and holder.setdefault((word,), target) is not target:
                    holder[word,] = None
    annotations, taken = [], set()
    for frame in sentence.annotations:
        # Two predicates of one frame must not become one item, which would hide an error.
        if (whole := holder.get(tuple(frame.target))) and (frame.frame, *whole) not in taken:
            taken.add((frame.frame, *whole))
            frame = replace(frame, target=whole)
        annotations.append(frame)
    return replace(sentence, annotations=annotations)
