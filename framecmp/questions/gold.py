"""The questions about a gold, and their IDs.

An ID such as roles-3fa29c1d07b4e865-9c1d07b4-1 has what is asked, a hash of the sentence, a hash of the target, and the
number of the copy. A question about a whole sentence has no target. One in a pipeline also has a hash of the frame that
the model chose. People keep answers for years, so IDs may never change, and a test pins them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple, cast

from framecmp.assignment import by_key
from framecmp.errors import InputError, UsageError
from framecmp.graph.sentence import AnySentence
from framecmp.model import ASK_ALL, ASK_PIPELINE, ASK_ROLES, NO_FRAME, UNFINISHED, Annotation, SpanSentence, Traits
from framecmp.pairing.by_id import one_sentence
from framecmp.pairing.gold_part import WHOLE, GoldPart
from framecmp.pairing.repeats import sentences_of
from framecmp.pairing.texts import sentence_hash, short_hash, target_hash
from framecmp.pairing.texts.targets import place_targets_together

_Rows = dict[int, SpanSentence]  # Records by their position in the gold.


@dataclass(eq=False, slots=True)
class Question:
    """A question about one gold frame, or about all frames of a sentence."""

    id: str
    own_id: str  # That of the gold's record.
    sentence: SpanSentence
    frames: list[Annotation]  # What it asks about. Empty if the options leave it out.
    originals: list[Annotation]  # The frames in the gold's records, before rows were joined.

    @property
    def given(self) -> Annotation:
        """The frame whose target the model is given."""
        return self.frames[0]

    def gold_frames(self, name: str) -> Iterator[Annotation]:
        """Yield the gold's frames of this name on the given target, which may have several frames."""
        frames = self.frames if self.given.frame == name else self.sentence.annotations
        return (each for each in frames if each.frame == name and each.target == self.given.target)

    def for_roles_of(self, frame: str) -> Question:
        """Return the question that follows in a pipeline, if this one is answered with that frame."""
        _, sentence, target, copy = self.id.split("-")
        labels = next((each.labels for each in self.gold_frames(frame)), [])
        name = "-".join([ASK_PIPELINE, sentence, target, short_hash(frame)[:8], copy])
        return replace(self, id=name, frames=[replace(self.given, frame=frame, labels=labels)])


class GoldSentence(NamedTuple):
    sentence: SpanSentence
    positions: list[int]  # Of the records that it was joined from, counted from 0.
    questions: list[Question]


def check_gold(traits: Traits) -> None:
    if traits.graphs:
        raise UsageError("questions and answers are about spans, which semantic XML lacks; use a gold in a span format")
    if traits.targets_only:
        raise UsageError("the gold has targets but no frames, so no question has an answer; use a gold with frames")


def questions_about(gold: Iterable[AnySentence], ask: str, part: GoldPart = WHOLE) -> list[Question]:
    """Return the questions about this part of the gold, in its order."""
    return [each for asked in with_question_ids(gold, ask, part) for each in asked.questions if each.frames]


def with_question_ids(gold: Iterable[AnySentence], ask: str, part: GoldPart) -> list[GoldSentence]:
    """Return the gold's sentences in order. The rows of a sentence are joined, wherever they stand."""
    sentences = [
        _asked(rows, ids, ask, part)
        for text_hash, records in _grouped(_records(gold), lambda record: sentence_hash(record.text)).items()
        for rows, ids in _sentences_of_one_text(records, ask, str(text_hash))
    ]
    return sorted(sentences, key=lambda each: each.positions)


def with_own_ids(gold: Iterable[AnySentence], ask: str, part: GoldPart) -> list[GoldSentence]:
    """Return the gold's sentences for answers that use the gold's own IDs. Records with one ID are one sentence."""
    by_id = _grouped(_records(gold), lambda record: record.id or object()).values()
    return [_asked(rows, [], ask, part) for rows in by_id]


def _records(gold: Iterable[AnySentence]) -> _Rows:
    """Return copies of the gold's records, which have nothing but their frames."""
    records = {}
    for position, record in enumerate(cast("Iterable[SpanSentence]", gold)):
        if record.misfit:
            raise InputError(record.file, *record.misfit)
        frames = [each for each in record.annotations if each.target and each.frame != NO_FRAME]
        records[position] = replace(record, annotations=frames, entities=[])
    return records


def _grouped(records: _Rows, key: Callable[[SpanSentence], Hashable]) -> dict[Hashable, _Rows]:
    return {name: dict(own) for name, own in by_key((key(each[1]), each) for each in records.items()).items()}


def _joined(rows: _Rows) -> SpanSentence:
    first, *others = records = list(rows.values())
    if not others:
        return first
    sentence = one_sentence(records)
    # Rows with one ID share out the occurrences of a quoted target, even if they are not neighbours.
    is_one_id = first.id and first.id == others[-1].id
    return cast("SpanSentence", place_targets_together([sentence], [])[0] if is_one_id else sentence)


def _asked(rows: _Rows, ids: list[str], ask: str, part: GoldPart) -> GoldSentence:
    """Join the rows of one sentence, and make its questions. Without `ids`, they have the gold's own."""
    sentence = _joined(rows)
    own_ids = [row.id for row in rows.values() for _ in row.annotations]
    originals = [each for row in rows.values() for each in row.annotations]
    is_kept, skipped = part.has_text(sentence.text), part.statuses & {UNFINISHED}
    size = len(originals) if ask == ASK_ALL else 1
    questions = []
    for at in range(0, len(originals), size or 1):
        frames = [each for each in sentence.annotations[at : at + size] if is_kept and each.status not in skipped]
        questions.append(Question((ids or own_ids)[at], own_ids[at], sentence, frames, originals[at : at + size]))
    return GoldSentence(sentence, list(rows), questions)


def _sentences_of_one_text(records: _Rows, ask: str, text_hash: str) -> Iterator[tuple[_Rows, list[str]]]:
    """Group the records of one text into sentences. Yield each with the IDs of its questions."""
    parts = list(_grouped(records, lambda record: (record.file, record.id) if record.id else object()).values())
    joined = list(map(_joined, parts))
    # A target that is not in the text has always started a copy if it came again, in whatever line. IDs rest on that.
    groups = sentences_of([replace(each, file="", line=0) for each in joined]) if parts[1:] else [[0]]
    if ask == ASK_ALL:
        framed = [first for first, *_ in groups if joined[first].annotations]
        ids = {first: [f"{ask}-{text_hash}-{copy}"] for copy, first in enumerate(framed, 1)}
    else:
        in_order = iter(_ids_of_frames(joined, ask, text_hash))
        ids = {at: list(islice(in_order, len(each.annotations))) for at, each in enumerate(joined)}
    for group in groups:
        rows = {position: row for at in group for position, row in parts[at].items()}
        yield rows, [name for at in group for name in ids.get(at, ())]


def _ids_of_frames(sentences: list[SpanSentence], ask: str, text_hash: str) -> list[str]:
    """Number the copies of each target in the order of the file.

    A question for roles shows its frame, so those are first sorted by frame. An answer about one frame is then never
    taken for another, in whatever order the gold lists them.
    """
    ids = [f"{ask}-{text_hash}-{target_hash(own.text, each.target)}" for own in sentences for each in own.annotations]
    shown = [each.frame if ask == ASK_ROLES else "" for own in sentences for each in own.annotations]
    copies: Counter[str] = Counter()
    for at in sorted(range(len(ids)), key=shown.__getitem__):
        copies[ids[at]] += 1
        ids[at] += f"-{copies[ids[at]]}"
    return ids


def target_in(question_id: str) -> tuple[str, ...]:
    """Return the parts of an ID that both questions of a pipeline have: the sentence, the target and the copy."""
    parts = question_id.split("-")
    return *parts[1:3], parts[-1]
