"""Turn the answer to one question into annotation on the gold's sentence."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import cast

from framecmp.errors import InputError
from framecmp.files.source import Source
from framecmp.formats.format import ReadOptions
from framecmp.formats.json.jsonl import SentenceBuilder
from framecmp.formats.json.sentences import Record, sentence_from
from framecmp.formats.quoted_text import TextSpans, nearest
from framecmp.lexicon import Lexicon, Names
from framecmp.model import (
    ANY_ROLE,
    ASK_ALL,
    ASK_BOTH,
    ASK_FRAMES,
    ASK_ROLES,
    NO_FRAME,
    Annotation,
    Piece,
    Quote,
    Quoted,
    Range,
    SpanSentence,
    piece_text,
)
from framecmp.notices import Notices
from framecmp.pairing.by_id import pair_of_one_id
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.outcome import Frame, Reading
from framecmp.pairing.texts import comparable
from framecmp.pairing.texts.targets import with_targets_placed
from framecmp.questions import replies
from framecmp.questions.answer_file import CFN_TASKS, Answer, AnswerFile
from framecmp.questions.replies.envelopes import Reply
from framecmp.questions.replies.markup import Question

_NOT_TEXT = "(not text)"

Labels = list[tuple[str, Quote | Range]]


class Vocabulary:
    """The names that answers may stand for: the lexicon's, or without one the gold's."""

    def __init__(self, lexicon: Lexicon | None, of_gold: Mapping[str, Collection[str]], notices: Notices) -> None:
        """`of_gold` has each frame of the whole gold, with the roles that it has anywhere."""
        self.has_lexicon = lexicon is not None
        self.notices = notices
        self._lexicon = lexicon
        self._of_gold = of_gold
        self._known: Mapping[str, Collection[str]] = lexicon.frames if lexicon else of_gold
        self._whose = "the lexicon" if lexicon else "the gold"
        self.frames = Names(self._known)
        self._roles: dict[str, Names] = {}

    def frame(self, written: str, place: str) -> str:
        return self._respelled(written, self.frames, self._of_gold, "frame", place)

    def is_frame(self, name: str) -> bool:
        return name in self._known

    def frames_of_unit(self, unit: str) -> Collection[str]:
        return self._lexicon.frames_of_unit.get(unit.lower(), ()) if self._lexicon else ()

    def role(self, frame: str, written: str, place: str) -> str:
        return self._respelled(written, self.roles(frame), self._of_gold.get(frame, ()), "role", place)

    def roles(self, frame: str) -> Names:
        if frame not in self._roles:
            self._roles[frame] = Names(self._known.get(frame, self._of_gold.get(frame, ())))
        return self._roles[frame]

    def _respelled(self, written: str, names: Names, of_gold: Collection[str], kind: str, place: str) -> str:
        # The gold may be of another release than the lexicon. Its own spelling must never be made wrong.
        meant = written if written in of_gold else names.meant_by(written)
        if meant is None:
            self.notices.count(f"{kind} names in answers that stand for none in {self._whose}", place)
        elif meant != written:
            self.notices.count(f"{kind} names in answers that were respelled as in {self._whose}", place)
        return meant or written


class AnswerReader:
    """Reads the answers about one gold sentence.

    A reply takes three steps. `reading_of` applies the rules for replies, and gives names and quoted texts.
    `_from_reading` makes annotations of those. `_placed` respells their names, and finds the texts in the sentence.
    An answer that the user parsed, or a tuple of the Chinese shared task, needs only the last step.
    """

    def __init__(
        self, gold: SpanSentence, part: GoldPart, answers: AnswerFile, vocabulary: Vocabulary, muted_source: Source
    ) -> None:
        """`muted_source` takes the warnings of the jsonl reader, which knows nothing of the gold's pieces."""
        self._gold = gold
        self._part = part
        self._asked = answers.asked_last
        self._fields = answers.fields
        self._vocabulary = vocabulary
        self._notices = vocabulary.notices
        self._muted_source = muted_source
        self._spans = TextSpans(gold.text, muted_source, gold.line)

    def reading_of(self, reply: Reply, given: Annotation) -> Reading:
        """Read a reply by the rules. They see the question, and nothing of the gold's answer."""
        names, asked = self._vocabulary, self._asked
        candidates = names.frames_of_unit(given.lu) if asked == ASK_FRAMES else ()
        frame = given.frame if asked == ASK_ROLES else ""
        text = self._gold.text
        target = "" if asked == ASK_ALL else " ".join(piece_text(text, piece) for piece in given.target)
        question = Question(asked, text, names.frames, names.roles, target, given.lu, candidates, frame)
        return replies.read(reply, question)

    def annotations(self, records: Sequence[Answer], reading: Reading | None, given: Annotation) -> list[Annotation]:
        """Return the frames of an answer: those of its `reading`, if it is a reply. `given` was asked about."""
        if self._asked in CFN_TASKS:
            return [self._placed(given.frame, given, list(map(self._from_tuple, records)), [given], records)]
        (answer,) = records
        if reading and reading.frames is None:
            return self.nothing(given)
        frames = self._from_reading(reading.frames or []) if reading else self._from_record(answer, given)
        if self._asked == ASK_ALL:
            return self._on_own_targets(frames, answer)
        return [self._placed(each.frame, given, _labels(each), [given], records) for each in frames]

    def nothing(self, given: Annotation) -> list[Annotation]:
        """Return the frames of an empty answer. A frame that was given is still there, without roles."""
        has_frame = self._asked in (ASK_ROLES, *CFN_TASKS)
        return [Annotation(given.frame, given.target, [], given.line)] if has_frame else []

    def _from_reading(self, frames: list[Frame]) -> list[Annotation]:
        annotations = []
        for number, (name, words, roles) in enumerate(frames, 1):
            # Frames without a target are numbered, so that each of them is a wrong item of its own.
            words = words or [f"(no target: frame {number})"]
            target = self._spans.target(words, warn=False) if self._asked == ASK_ALL else []
            labels: Labels = [(role, Quote(text or _NOT_TEXT, [])) for role, text in roles]
            annotations.append(Annotation(name, [], [], 0, quoted=Quoted(target, labels)))
        return annotations

    def _from_record(self, answer: Answer, given: Annotation) -> list[Annotation]:
        """Read the record as one of jsonl, with the text and what else was given filled in."""
        fields, asked, parsed = self._fields, self._asked, answer.parsed or {}
        record: Record = {fields["text"]: self._gold.text}
        if asked == ASK_ALL:
            record[fields["frames"]] = parsed.get(fields["frames"])
        else:
            record[fields["frame"]] = given.frame if asked == ASK_ROLES else parsed.get(fields["frame"])
            record[fields["target"]] = None
            record[fields["elements"]] = None if asked == ASK_FRAMES else parsed.get(fields["elements"])
        reader = SentenceBuilder(ReadOptions(fields=fields, may_lack_target=True), keeps_quotes=True)
        try:
            sentence = sentence_from(record, self._muted_source, answer.line, reader.build)
        except InputError as error:
            raise InputError(answer.file, error.line, error.problem) from None
        return [each for each in sentence.annotations if each.frame != NO_FRAME]

    def _from_tuple(self, answer: Answer) -> tuple[str, Range]:
        assert answer.piece is not None
        role, (start, end) = answer.piece
        if not 0 <= start < end <= len(self._gold.text):
            problem = (
                f"the offsets {start} and {end - 1} are reversed, or outside the sentence's {len(self._gold.text)} "
                "characters; count characters from 0, with the end included"
            )
            raise answer.error(problem)
        return role or ANY_ROLE, (start, end)

    def _on_own_targets(self, frames: list[Annotation], answer: Answer) -> list[Annotation]:
        """Place the targets as those of any system, and then the roles by the gold's frames on those targets."""
        for each in frames:
            each.frame = self._vocabulary.frame(each.frame, answer.place)
        system = SpanSentence(file=answer.file, line=answer.line, text=self._gold.text, annotations=frames)
        # A parsed record may leave out a target, as in jsonl. That can raise an error, which a reply never may.
        if answer.reply is None:
            on_targets = pair_of_one_id(0, self._gold, [system], Notices()).system
        else:
            on_targets = with_targets_placed(system, self._gold)
        golds: dict[tuple[Piece, ...], list[Annotation]] = {}
        for each in self._gold.annotations:
            golds.setdefault(tuple(each.target), []).append(each)
        finished = []
        for each in self._part.with_quotes_on_finished(cast("SpanSentence", on_targets), self._gold).annotations:
            there = sorted(golds.get(tuple(each.target), []), key=lambda gold: gold.frame != each.frame)
            # If the gold has this frame twice on the target, the next such answer starts with the other one.
            golds[tuple(each.target)] = there[1:] + there[:1]
            done = self._placed(each.frame, each, _labels(each), there, [answer])
            if answer.reply is None:
                done = replace(done, quoted=each.quoted, lu=each.lu)  # Its targets get the checks of any jsonl file.
            elif any(isinstance(piece, str) for piece in each.target):
                self._notices.count("targets in replies that are not in their sentence, and so wrong", answer.place)
            finished.append(done)
        return finished

    def _placed(
        self, frame: str, on: Annotation, labels: Labels, golds: list[Annotation], records: Sequence[Answer]
    ) -> Annotation:
        """Return the frame on the target of `on`, with its names respelled and its quoted roles placed."""
        place, line = (records[0].place, records[0].line) if records else ("", 0)
        if self._asked in (ASK_FRAMES, ASK_BOTH):
            frame = self._vocabulary.frame(frame, place)
        gold_pieces: dict[tuple[str, str], list[Piece]] = {}
        for role, piece in (label for gold in golds for label in gold.labels if labels):
            gold_pieces.setdefault((role, comparable(piece_text(self._gold.text, piece))), []).append(piece)
        pieces: list[tuple[str, Piece]] = []
        for written, value in labels:
            role = written if written == ANY_ROLE else self._vocabulary.role(frame, written, place)
            if not isinstance(value, Quote):
                pieces.append((role, value))
            elif equal := gold_pieces.get((role, comparable(value.text))):
                pieces.append((role, equal.pop(0) if equal[1:] else equal[0]))
            else:
                piece = nearest(self._spans.target(value.text, warn=False)[0], on.target)
                if isinstance(piece, str):
                    self._notices.count("quoted spans that are not in their sentence, and so wrong", place)
                pieces.append((role, piece))
        return Annotation(frame, on.target, pieces, line)


def _labels(annotation: Annotation) -> Labels:
    assert annotation.quoted is not None
    return annotation.quoted.labels
