"""Turn the answer to one question into annotation on the gold's sentence."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple, cast

from framecmp.assignment import by_key
from framecmp.errors import InputError
from framecmp.files.source import Source
from framecmp.formats.format import ReadOptions
from framecmp.formats.json import sentence_from
from framecmp.formats.json.jsonl import SentenceBuilder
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
    Span,
    SpanSentence,
    piece_text,
)
from framecmp.notices import Notices
from framecmp.pairing.by_id import pair_of_one_id
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.outcome import MISSING, READ, UNREADABLE, Frame, Outcome, Reading
from framecmp.pairing.texts import comparable
from framecmp.pairing.texts.targets import with_targets_placed
from framecmp.questions import replies
from framecmp.questions.answer_file import CFN_TASKS, Answer, AnswerFile
from framecmp.questions.gold import Question
from framecmp.questions.replies import markup
from framecmp.questions.replies.envelopes import Reply

_ABSENT = "that are not in their sentence, and so wrong"


class Answered(NamedTuple):
    """A question that has met its answer, or has found none."""

    question: Question
    answer: Answer | None
    outcome: Outcome
    frames: list[Annotation]


class Vocabulary:
    """The names that answers may stand for: the lexicon's, or without one the gold's."""

    def __init__(self, lexicon: Lexicon | None, gold: Iterable[SpanSentence], notices: Notices) -> None:
        self.lexicon, self.notices = lexicon, notices
        self._of_gold: dict[str, set[str]] = {}
        for frame in (each for sentence in gold for each in sentence.annotations):
            self._of_gold.setdefault(frame.frame, set()).update([role for role, _ in frame.labels])
        known: Mapping[str, Collection[str]] = lexicon.frames if lexicon else self._of_gold
        self.frames = Names(known)
        self.roles = cache(lambda frame: Names(known.get(frame, self._of_gold.get(frame, ()))))

    def frame(self, written: str, answer: Answer) -> str:
        # The gold may be of another release than the lexicon. Its own spelling must never be made wrong.
        return written if written in self._of_gold else self._respelled(written, self.frames, "frame", answer)

    def role(self, frame: str, written: str, answer: Answer) -> str:
        is_right = written in self._of_gold.get(frame, ()) or written == ANY_ROLE
        return written if is_right else self._respelled(written, self.roles(frame), "role", answer)

    def _respelled(self, written: str, names: Names, kind: str, answer: Answer) -> str:
        if (meant := names.meant_by(written)) != written:
            what = "were respelled as" if meant else "stand for none"
            whose = "lexicon" if self.lexicon else "gold"
            self.notices.count(f"{kind} names in answers that {what} in the {whose}", answer.place)
        return meant or written


class AnswerReader(NamedTuple):
    """Reads the answers of one file. Each gives frames with quoted texts, which are then respelled and placed."""

    file: AnswerFile
    names: Vocabulary
    part: GoldPart

    def answered(self, question: Question) -> Answered:
        ask, name = self.file.ask, question.own_id if self.file.own_ids else question.id
        answer, given = self.file.by_id.get(name), None if ask == ASK_ALL else question.given
        reply = answer.reply if answer else None
        reading = reply and self._reading(reply, question)
        if answer and not (reading and reading.frames is None):
            status, frames = READ, self._frames(answer, reading, question)
        else:
            status = UNREADABLE if answer else READ if ask in CFN_TASKS else MISSING
            # A frame that was given is still there, without roles.
            frames = [Annotation(given.frame, given.target, [], 0)] if given and ask in (ASK_ROLES, *CFN_TASKS) else []
        return Answered(
            question, answer, Outcome(name, ask, given, status, reply.text if reply else "", reading), frames
        )

    def _frames(self, answer: Answer, reading: Reading | None, question: Question) -> list[Annotation]:
        ask, text = self.file.ask, question.sentence.text
        if reading:
            frames = _as_quoted(reading.frames or [], text, ask)
        else:
            frames = _from_tuples(answer, ask, text) if ask in CFN_TASKS else self._from_record(answer, question)
        for each in frames:
            each.frame = (
                question.given.frame if ask in (ASK_ROLES, *CFN_TASKS) else self.names.frame(each.frame, answer)
            )
        if ask == ASK_ALL:
            return self._on_own_targets(frames, question.sentence, answer)
        target = question.given.target
        return [self._placed(each, target, question.gold_frames(each.frame), text, answer) for each in frames]

    def _reading(self, reply: Reply, question: Question) -> Reading:
        """Read a reply by the rules. They see the question, and nothing of the gold's answer."""
        ask, names, text = self.file.ask, self.names, question.sentence.text
        if ask == ASK_ALL:
            return replies.read(reply, markup.Question(ask, text, names.frames, names.roles))
        given, units = question.given, names.lexicon.frames_of_unit if names.lexicon else {}
        target = " ".join(piece_text(text, piece) for piece in given.target)
        shown = ((), given.frame) if ask == ASK_ROLES else (units.get(given.lu.lower(), ()), "")
        return replies.read(reply, markup.Question(ask, text, names.frames, names.roles, target, given.lu, *shown))

    def _from_record(self, answer: Answer, question: Question) -> list[Annotation]:
        """Read the record as one of jsonl, with the text and what else was given filled in."""
        fields, ask = self.file.fields, self.file.ask
        keys = {ASK_ALL: ["frames"], ASK_FRAMES: ["frame"], ASK_ROLES: ["elements"], ASK_BOTH: ["frame", "elements"]}
        record = {} if ask == ASK_ALL else {"frame": question.given.frame, "target": None, "elements": None}
        record |= {"text": question.sentence.text} | {key: answer.parsed.get(fields[key]) for key in keys[ask]}
        builder = SentenceBuilder(ReadOptions(fields=fields, may_lack_target=True), keeps_quotes=True)
        # Its warnings are dropped, since it knows nothing of the gold's pieces.
        source, renamed = Source(answer.file, Notices()), {fields[key]: value for key, value in record.items()}
        sentence = sentence_from(renamed, source, answer.line, builder.build)
        return [each for each in sentence.annotations if each.frame != NO_FRAME]

    def _on_own_targets(self, frames: list[Annotation], gold: SpanSentence, answer: Answer) -> list[Annotation]:
        """Place the targets as those of any system, and then the roles by the gold's frames on those targets."""
        system = SpanSentence(file=answer.file, line=answer.line, text=gold.text, annotations=frames)
        # A parsed record may leave out a target, as in jsonl. That can raise an error, which a reply never may.
        found = with_targets_placed(system, gold) if answer.reply else pair_of_one_id(0, gold, [system], Notices())[2]
        golds = by_key(((each.frame, *each.target), each) for each in gold.annotations)
        placed = []
        for each in self.part.with_quotes_on_finished(cast("SpanSentence", found), gold).annotations:
            there = golds.get(key := (each.frame, *each.target), [])
            golds[key] = there[1:] + there[:1]  # If the gold has this frame twice, the next answer takes the other.
            frame = self._placed(each, each.target, there, gold.text, answer)
            # The targets of a parsed record stay quoted, and get the checks of any jsonl file.
            placed.append(frame if answer.reply else replace(frame, quoted=each.quoted, lu=each.lu))
            if answer.reply and str in map(type, each.target):
                self.names.notices.count(f"targets in replies {_ABSENT}", answer.place)
        return placed

    def _placed(
        self, frame: Annotation, target: Span, golds: Iterable[Annotation], text: str, answer: Answer
    ) -> Annotation:
        """A quoted role is the gold's piece of that role if it has its text, and else the one nearest the target."""
        assert frame.quoted is not None
        in_gold = (label for gold in golds for label in gold.labels) if frame.quoted.labels else ()
        gold_pieces = by_key(((role, comparable(piece_text(text, piece))), piece) for role, piece in in_gold)
        labels: list[tuple[str, Piece]] = []
        for written, value in frame.quoted.labels:
            role = self.names.role(frame.frame, written, answer)
            if not isinstance(value, Quote):
                piece: Piece = value
            elif equal := gold_pieces.get((role, comparable(value.text))):
                piece = equal.pop(0) if equal[1:] else equal[0]
            elif isinstance(piece := nearest(_spans_of(text).target(value.text, warn=False)[0], target), str):
                self.names.notices.count(f"quoted spans {_ABSENT}", answer.place)
            labels.append((role, piece))
        return Annotation(frame.frame, target, labels, answer.line)


def _as_quoted(frames: list[Frame], text: str, ask: str) -> list[Annotation]:
    annotations = []
    for number, (name, words, roles) in enumerate(frames, 1):
        # Frames without a target are numbered, so that each of them is a wrong item of its own.
        target = _spans_of(text).target(words or f"(no target: frame {number})", warn=False) if ask == ASK_ALL else []
        quoted = Quoted(target, [(role, Quote(piece or "(not text)", [])) for role, piece in roles])
        annotations.append(Annotation(name, [], [], 0, quoted=quoted))
    return annotations


def _from_tuples(answer: Answer, task: str, text: str) -> list[Annotation]:
    quoted, size = Quoted([], []), len(text)
    for line, first, last, role in answer.parsed[task]:
        if not 0 <= first <= last < size:
            problem = f"the offsets {first} and {last} are reversed, or outside the sentence's {size} characters"
            raise InputError(answer.file, line, f"{problem}; count characters from 0, with the end included")
        quoted.labels.append((role, (first, last + 1)))
    return [Annotation("", [], [], 0, quoted=quoted)]


@lru_cache(1)  # The questions about one sentence follow each other.
def _spans_of(text: str) -> TextSpans:
    return TextSpans(text, Source("", Notices()), 0)
