"""The gold's sentences, each with the IDs of its questions. Writing questions and scoring answers both start here."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple, cast

from framecmp.errors import InputError, UsageError
from framecmp.files.spool import Spool
from framecmp.model import (
    ASK_ALL,
    ASK_ROLES,
    NO_FRAME,
    Annotation,
    Span,
    SpanSentence,
    Traits,
    piece_start,
)
from framecmp.notices import quote
from framecmp.pairing.repeats.rows import RowKeys, sentences_among
from framecmp.pairing.texts.hashes import sentence_hash, target_hash
from framecmp.pairing.texts.quoted_targets import place_targets_together
from framecmp.pairing.texts.same_sentence import join_records
from framecmp.questions.ids import question_id


class Origin(NamedTuple):
    """Where a gold frame is written."""

    position: int  # Of its record.
    number: int  # Among the record's frames.
    own_id: str


class GoldSentence(NamedTuple):
    sentence: SpanSentence
    positions: list[int]  # Of the records that it was joined from, counted from 0.
    ids: list[str]  # One for each annotation. For a question about the whole sentence, there is one in all.
    origins: list[Origin]  # One for each annotation.


_Records = Spool[SpanSentence] | list[SpanSentence]
_Outline = tuple[list[int], list[str]]  # A `GoldSentence` without its sentence, which takes less memory.


def check_gold(traits: Traits) -> None:
    if traits.graphs:
        raise UsageError("questions and answers are about spans, which semantic XML lacks; use a gold in a span format")
    if traits.targets_only:
        raise UsageError("the gold has targets but no frames, so no question has an answer; use a gold with frames")


def with_question_ids(gold: Iterable[SpanSentence], ask: str, in_memory: bool = False) -> Iterator[GoldSentence]:
    """Yield the gold's sentences in order. The rows of a sentence are joined, wherever they stand.

    A caller that keeps all sentences anyway saves time with `in_memory`.
    """
    records: _Records = [] if in_memory else Spool()
    by_text = _grouped(gold, lambda record: sentence_hash(record.text), records)
    outlines = [each for text, positions in by_text.items() for each in _outlines(records, positions, ask, str(text))]
    for positions, ids in sorted(outlines):
        rows = [records[position] for position in positions]
        yield GoldSentence(_joined(rows), positions, ids, _origins(positions, rows))


def with_own_ids(gold: Iterable[SpanSentence], per_sentence: bool) -> Iterator[GoldSentence]:
    """Yield the gold's sentences for answers that use the gold's own IDs. Records with one ID are one sentence."""
    records: _Records = Spool()
    for positions in _grouped(gold, lambda record: record.id or object(), records).values():
        first, *others = rows = [records[position] for position in positions]
        for other in others:
            if sentence_hash(other.text) != sentence_hash(first.text):
                problem = f"the ID {quote(first.id)} is also that of another sentence, at {first.place}"
                raise InputError(other.file, other.line, f"{problem}. Give each sentence an ID of its own")
        sentence = _joined(rows)
        count = len(sentence.annotations)
        ids = [first.id] * (min(count, 1) if per_sentence else count)
        yield GoldSentence(sentence, positions, ids, _origins(positions, rows))


def asked_frames(record: SpanSentence) -> list[Annotation]:
    return [each for each in record.annotations if each.target and each.frame != NO_FRAME]


def frame_named(sentence: SpanSentence, given: Annotation, name: str) -> Annotation:
    """Return the gold's frame of this name on the target of `given`, or else `given`. A target may have several."""
    on_target = (each for each in (given, *sentence.annotations) if each.target == given.target)
    return next((each for each in on_target if each.frame == name), given)


def _origins(positions: list[int], rows: list[SpanSentence]) -> list[Origin]:
    placed = zip(positions, rows, strict=True)
    return [Origin(position, number, row.id) for position, row in placed for number in range(len(row.annotations))]


def in_sentence_order(sentence: SpanSentence) -> list[Annotation]:
    """Return the frames in the order in which an answer's quoted targets take the gold's."""
    if sentence.has_quoted_targets:
        return sentence.annotations
    return sorted(sentence.annotations, key=lambda each: min(map(piece_start, each.target)))


def sorted_pieces(span: Span) -> Span:
    return sorted(span, key=piece_start)


def _grouped(
    gold: Iterable[SpanSentence], key: Callable[[SpanSentence], Hashable], records: _Records
) -> dict[Hashable, list[int]]:
    """Add the gold's records to `records`, with nothing but their frames, and group their positions by a key."""
    groups: dict[Hashable, list[int]] = {}
    for record in gold:
        if record.misfit:
            raise InputError(record.file, *record.misfit)
        groups.setdefault(key(record), []).append(len(records))
        records.append(replace(record, annotations=asked_frames(record), entities=[]))
    return groups


def _joined(rows: list[SpanSentence]) -> SpanSentence:
    if len(rows) == 1:
        return rows[0]
    sentence = join_records(rows, rows[0])
    # Rows with one ID share out the occurrences of a quoted target, even if they are not neighbours.
    is_one_id = rows[0].id and rows[0].id == rows[-1].id
    return cast("SpanSentence", place_targets_together([sentence], [])[0] if is_one_id else sentence)


def _outlines(records: _Records, positions: list[int], ask: str, text_hash: str) -> list[_Outline]:
    """Group the records of one text into sentences, and number the questions that would otherwise have one ID."""
    by_id: dict[Hashable, list[tuple[int, SpanSentence]]] = {}
    for position in positions:
        record = records[position]
        by_id.setdefault((record.file, record.id) if record.id else position, []).append((position, record))
    parts = [[position for position, _ in rows] for rows in by_id.values()]
    sentences = [_joined([record for _, record in rows]) for rows in by_id.values()]
    # Worked out only if needed: for a training corpus, the hashes take long.
    targets = cache(lambda: [[target_hash(each.text, own.target) for own in each.annotations] for each in sentences])
    groups = _copies(sentences, targets)
    if ask == ASK_ALL:
        framed = [group for group in groups if sentences[group[0]].annotations]
        ids = {group[0]: [question_id(ask, text_hash, copy=copy)] for copy, group in enumerate(framed, 1)}
    else:
        ids = _ids_of_frames(ask, text_hash, sentences, targets())
    return [
        ([each for at in group for each in parts[at]], [each for at in group for each in ids.get(at, ())])
        for group in groups
    ]


def _copies(sentences: list[SpanSentence], targets: Callable[[], list[list[str]]]) -> list[list[int]]:
    """Group the records of one text into copies of the sentence. `targets` returns the targets of each.

    If none has more than one frame they are rows, and a row starts a new copy only by repeating a target.
    """
    if any(len(each.annotations) > 1 for each in sentences):
        return [[at] for at in range(len(sentences))]
    return sentences_among([RowKeys(tuple(each), ()) for each in targets()])


def _ids_of_frames(
    ask: str, text_hash: str, sentences: list[SpanSentence], targets: list[list[str]]
) -> dict[int, list[str]]:
    """Number the copies of each target in the order of the file.

    A question for roles shows its frame, so those are first sorted by frame. An answer about one frame is then never
    taken for another, in whatever order the gold lists them.
    """
    places = [(at, number) for at, each in enumerate(targets) for number in range(len(each))]
    if ask == ASK_ROLES:
        places.sort(key=lambda place: sentences[place[0]].annotations[place[1]].frame)
    ids = {at: [""] * len(each) for at, each in enumerate(targets)}
    copies: Counter[str] = Counter()
    for at, number in places:
        target = targets[at][number]
        copies[target] += 1
        ids[at][number] = question_id(ask, text_hash, target, copy=copies[target])
    return ids
