"""The gold's sentences, and the IDs of the questions about them.

An ID such as roles-3fa29c1d07b4e865-9c1d07b4-1 has what is asked, a hash of the sentence, a hash of the target, and the
number of the copy. A question about a whole sentence has no target. One in a pipeline also has a hash of the frame that
the model chose. People keep answers for years, so IDs may never change, and a test pins them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple, cast

from framecmp.errors import InputError, UsageError
from framecmp.model import (
    ASK_ALL,
    ASK_FRAMES,
    ASK_PIPELINE,
    ASK_ROLES,
    NO_FRAME,
    Annotation,
    Span,
    SpanSentence,
    Traits,
    piece_start,
)
from framecmp.notices import quote
from framecmp.pairing.repeats import sentences_of
from framecmp.pairing.texts import join_records, sentence_hash, short_hash, target_hash
from framecmp.pairing.texts.targets import place_targets_together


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


_Rows = dict[int, SpanSentence]  # Records by their position.


def check_gold(traits: Traits) -> None:
    if traits.graphs:
        raise UsageError("questions and answers are about spans, which semantic XML lacks; use a gold in a span format")
    if traits.targets_only:
        raise UsageError("the gold has targets but no frames, so no question has an answer; use a gold with frames")


def with_question_ids(gold: Iterable[SpanSentence], ask: str) -> list[GoldSentence]:
    """Return the gold's sentences in order. The rows of a sentence are joined, wherever they stand."""
    by_text = _grouped(gold, lambda record: sentence_hash(record.text))
    sentences = (each for text, rows in by_text.items() for each in _of_one_text(rows, ask, str(text)))
    return sorted(sentences, key=lambda each: each.positions)


def with_own_ids(gold: Iterable[SpanSentence], per_sentence: bool) -> Iterator[GoldSentence]:
    """Yield the gold's sentences for answers that use the gold's own IDs. Records with one ID are one sentence."""
    for rows in _grouped(gold, lambda record: record.id or object()).values():
        first, *others = rows.values()
        for other in others:
            if sentence_hash(other.text) != sentence_hash(first.text):
                problem = f"the ID {quote(first.id)} is also that of another sentence, at {first.place}"
                raise InputError(other.file, other.line, f"{problem}. Give each sentence an ID of its own")
        count = sum(len(each.annotations) for each in rows.values())
        yield _gold_sentence(rows, [first.id] * (min(count, 1) if per_sentence else count))


def asked_frames(record: SpanSentence) -> list[Annotation]:
    return [each for each in record.annotations if each.target and each.frame != NO_FRAME]


def frame_named(sentence: SpanSentence, given: Annotation, name: str) -> Annotation:
    """Return the gold's frame of this name on the target of `given`, or else `given`. A target may have several."""
    on_target = (each for each in (given, *sentence.annotations) if each.target == given.target)
    return next((each for each in on_target if each.frame == name), given)


def in_sentence_order(sentence: SpanSentence) -> list[Annotation]:
    """Return the frames in the order in which an answer's quoted targets take the gold's."""
    if sentence.has_quoted_targets:
        return sentence.annotations
    return sorted(sentence.annotations, key=lambda each: min(map(piece_start, each.target)))


def sorted_pieces(span: Span) -> Span:
    return sorted(span, key=piece_start)


def _grouped(gold: Iterable[SpanSentence], key: Callable[[SpanSentence], Hashable]) -> dict[Hashable, _Rows]:
    """Group copies of the gold's records, which have nothing but their frames."""
    groups: dict[Hashable, _Rows] = {}
    for position, record in enumerate(gold):
        if record.misfit:
            raise InputError(record.file, *record.misfit)
        groups.setdefault(key(record), {})[position] = replace(record, annotations=asked_frames(record), entities=[])
    return groups


def _gold_sentence(rows: _Rows, ids: list[str]) -> GoldSentence:
    origins = [Origin(at, number, row.id) for at, row in rows.items() for number in range(len(row.annotations))]
    return GoldSentence(_joined([*rows.values()]), [*rows], ids, origins)


def _joined(rows: list[SpanSentence]) -> SpanSentence:
    if len(rows) == 1:
        return rows[0]
    sentence = join_records(rows, rows[0])
    # Rows with one ID share out the occurrences of a quoted target, even if they are not neighbours.
    is_one_id = rows[0].id and rows[0].id == rows[-1].id
    return cast("SpanSentence", place_targets_together([sentence], [])[0] if is_one_id else sentence)


def _of_one_text(records: _Rows, ask: str, text_hash: str) -> Iterator[GoldSentence]:
    """Group the records of one text into sentences, and number the questions that would otherwise have one ID."""
    by_id: dict[Hashable, _Rows] = {}
    for position, record in records.items():
        by_id.setdefault((record.file, record.id) if record.id else position, {})[position] = record
    parts = [*by_id.values()]
    sentences = [_joined([*rows.values()]) for rows in parts]
    # A target that is not in the text has always started a copy if it came again, in whatever line. IDs rest on that.
    groups = sentences_of([replace(each, file="", line=0) for each in sentences])
    if ask == ASK_ALL:
        framed = [group for group in groups if sentences[group[0]].annotations]
        ids = {group[0]: [question_id(ask, text_hash, copy=copy)] for copy, group in enumerate(framed, 1)}
    else:
        ids = _ids_of_frames(ask, text_hash, sentences)
    for group in groups:
        rows = {position: row for at in group for position, row in parts[at].items()}
        yield _gold_sentence(rows, [each for at in group for each in ids.get(at, ())])


def _ids_of_frames(ask: str, text_hash: str, sentences: list[SpanSentence]) -> dict[int, list[str]]:
    """Number the copies of each target in the order of the file.

    A question for roles shows its frame, so those are first sorted by frame. An answer about one frame is then never
    taken for another, in whatever order the gold lists them.
    """
    targets = [[target_hash(each.text, own.target) for own in each.annotations] for each in sentences]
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


def question_id(ask: str, *hashes: str, copy: int) -> str:
    return "-".join([ask, *hashes, str(copy)])


def sentence_hash_in(question: str) -> str:
    return question.split("-")[1]


def pipeline_id(frames_id: str, frame: str) -> str:
    """Return the ID of the question for roles that follows when a question for frames is answered with this frame."""
    _, sentence, target, copy = frames_id.split("-")
    return question_id(ASK_PIPELINE, sentence, target, short_hash(frame)[:8], copy=int(copy))


def frames_id_of(pipeline: str) -> str:
    _, *hashes, _, copy = pipeline.split("-")
    return "-".join([ASK_FRAMES, *hashes, copy])
