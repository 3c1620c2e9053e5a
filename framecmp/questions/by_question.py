"""Pair a gold with a model's answers: each sentence with what the answers to its questions say."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple, cast

from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError, UsageError
from framecmp.graph.sentence import AnySentence
from framecmp.lexicon import Lexicon
from framecmp.model import ASK_ALL, ASK_FRAMES, ASKS, UNANSWERED, Annotation, SpanSentence
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.gold_part import NOT_ANSWERED, GoldPart
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.outcome import MISSING
from framecmp.pairing.pair import Pair, Skipped
from framecmp.questions.annotations import Answered, AnswerReader, Vocabulary
from framecmp.questions.answer_checks import check_contents, check_readings
from framecmp.questions.answer_file import AnswerFile
from framecmp.questions.gold import GoldSentence, Question, check_gold, target_in, with_own_ids, with_question_ids

_LACKED_BY_OTHERS = "questions left out because another system has no answer to them"
_Steps = dict[Question, list[Answered]]  # For each question that counts: its answer, and in a pipeline that for roles.


class ByQuestion(NamedTuple):
    """The way of pairing for a system that is a file of answers."""

    answers: AnswerFile
    lexicon: Lexicon | None
    mismatches: Mismatches

    def pairs(self, gold: Corpus, system: Corpus | None = None) -> list[Pair | Skipped]:
        """Return each gold sentence, in order, with the annotation that the answers give it."""
        sentences, reader = self._sentences(gold), self._reader(gold)
        steps = self._steps(sentences, reader, gold)
        return self.mismatches.part.cut(self._pair(each, steps, reader) for each in sentences)

    def pair_sentences(self, position: int, gold: AnySentence, system: list[AnySentence]) -> list[Pair | Skipped]:
        raise UsageError("answers are scored all at once; pass them to framecmp.score")

    def questions_for_roles(self, gold: Corpus) -> list[Question]:
        """For answers to frames: return the questions that follow them in a pipeline."""
        reader = self._reader(gold)
        steps = self._steps(with_question_ids(gold, ASK_FRAMES, reader.part), reader, gold)
        return list(_follow_ups(steps, reader.names).values())

    def unanswered(self, gold: Corpus) -> list[Question]:
        steps = self._steps(self._sentences(gold), self._reader(gold), gold)
        return [question for question, found in steps.items() if found[-1].outcome.status == MISSING]

    @property
    def _by_own_ids(self) -> bool:
        """Each file of a pipeline may have either kind of ID. The questions for frames know both."""
        return self.answers.own_ids and not self.answers.frames_from

    def _sentences(self, gold: Corpus) -> list[GoldSentence]:
        check_gold(gold.traits)
        ask = self.answers.asked if self.answers.asked in ASKS else ASK_FRAMES
        return (with_own_ids if self._by_own_ids else with_question_ids)(gold, ask, self.mismatches.part)

    def _reader(self, gold: Corpus) -> AnswerReader:
        names = Vocabulary(self.lexicon, cast("Iterable[SpanSentence]", gold), self.mismatches.notices)
        return AnswerReader(self.answers, names, self.mismatches.part)

    def _steps(self, sentences: list[GoldSentence], reader: AnswerReader, gold: Corpus) -> _Steps:
        questions = [each for sentence in sentences for each in sentence.questions]
        counted, first = [each for each in questions if each.frames], self.answers.frames_from or self.answers
        _check_ids(first, questions, {each.id for each in questions}, gold)
        steps = {each.question: [each] for each in self._joined(counted, reader._replace(file=first), gold)}
        if self.answers.frames_from:
            follow_ups = _follow_ups(steps, reader.names)
            # Where the question for frames does not count or has no answer, the roles of any frame are ignored.
            ignored = {target_in(each.id) for each in questions if each not in steps or not steps[each][0].answer}
            spare = [name for name in self.answers.by_id if target_in(name) in ignored]
            _check_ids(self.answers, questions, {*spare, *(each.id for each in follow_ups.values())}, gold)
            for question, roles in zip(follow_ups, self._joined(follow_ups.values(), reader, gold), strict=True):
                steps[question].append(roles)
        return steps

    def _joined(self, questions: Iterable[Question], reader: AnswerReader, gold: Corpus) -> list[Answered]:
        """Read the answer to each question from one file, and check the file as a whole."""
        joined, on_mismatch = list(map(reader.answered, questions)), self.mismatches.on_mismatch
        check_contents(joined, reader.file, reader.names)
        if missing := [each for each in joined if each.outcome.status == MISSING]:
            if not on_mismatch:
                raise _missing(missing, len(joined), reader.file, gold)
            outcome = "left out" if on_mismatch == "skip" else "counted as answered with nothing"
            place = missing[0].question.sentence.place
            self.mismatches.notices.add(f"questions without an answer, {outcome}: {len(missing)} (first: {place})")
        check_readings(joined, reader.file, reader.names)
        return joined

    def _pair(self, asked: GoldSentence, steps: _Steps, reader: AnswerReader) -> Pair | Skipped:
        gold, (position, *later_rows), questions = asked
        system = SpanSentence(file=self.answers.name, line=1, id=gold.id, text=gold.text)
        kept, outcomes = [], []
        for question in filter(steps.__contains__, questions):
            last = steps[question][-1]
            is_skipped = self.mismatches.on_mismatch == "skip" and last.outcome.status == MISSING
            is_left_out = is_skipped or all(each.status == UNANSWERED for each in question.frames)
            if is_left_out and not is_skipped:
                self.mismatches.notices.count(_LACKED_BY_OTHERS, gold.place)
            outcomes += [each.outcome._replace(is_left_out=is_left_out) for each in steps[question]]
            if not is_left_out:
                kept.append(question.given)
                system.annotations += last.frames
        if outcomes and not kept:
            return Skipped(NOT_ANSWERED, len(asked.positions), tuple(outcomes))
        if first := next(filter(None, (self.answers.by_id.get(each.id) for each in outcomes)), None):
            system.file, system.line = first.file, first.line
        is_rows = self._by_own_ids and len(gold.annotations) <= len(asked.positions)
        if self.answers.asked != ASK_ALL:
            gold.annotations = list(map(_as_given, kept))
        elif not questions and reader.part.has_text(gold.text):
            # Nothing was asked here, but some presets count a system's frames on such a sentence.
            system.annotations = reader.answered(Question("", gold.id, gold, [], [])).frames
        return Pair(
            position, gold, system, later_rows=tuple(later_rows), gold_may_be_rows=is_rows, outcomes=tuple(outcomes)
        )


def leave_out_unanswered(
    gold: Corpus, files: Iterable[AnswerFile], lexicon: Lexicon | None, part: GoldPart
) -> tuple[GoldPart, int]:
    """Mark the gold's frames whose question one of the files lacks, so that they are left out for all systems.

    Return the part of the gold that is left, and the number of those frames.
    """
    ways = [ByQuestion(answers, lexicon, Mismatches("skip", Notices(), part)) for answers in files]
    frames = {id(each): each for way in ways for question in way.unanswered(gold) for each in question.originals}
    for frame in frames.values():
        frame.status = UNANSWERED
    return part._replace(statuses=part.statuses | {UNANSWERED}) if frames else part, len(frames)


def _follow_ups(steps: _Steps, names: Vocabulary) -> dict[Question, Question]:
    """Return the question for roles that follows each question whose answer names a frame."""
    chosen = {question: first.frames[0].frame for question, (first, *_) in steps.items() if first.frames}
    return {question: question.for_roles_of(frame) for question, frame in chosen.items() if frame in names.frames}


def _as_given(frame: Annotation) -> Annotation:
    """A gold frame may have only a lexical unit. That is usually an error, but here no target is compared with it."""
    return replace(frame, quoted=None) if frame.quoted and not frame.quoted.target else frame


def _check_ids(file: AnswerFile, questions: list[Question], question_ids: Collection[str], gold: Corpus) -> None:
    """Stop unless each answer has the ID of just one question, or that of a gold record without frames."""
    known = {each.id for each in gold} if file.own_ids else question_ids
    if unknown := [answer for name, answer in file.by_id.items() if name not in known]:
        cause = "Were the questions made from another split, or from another release?"
        if file.own_ids and not any(known):
            cause = 'The gold has no IDs. Give its records an "id", or use the IDs that `framecmp questions` writes'
        elif file.frames_from and not file.own_ids:
            cause += f" Or are they about frames that {file.frames_from.name} did not choose?"
            cause += " Pass the same --frames-from as to `framecmp questions`"
        more = f", and neither are {len(unknown) - 1} more" if unknown[1:] else ""
        problem = f"the ID {quote(unknown[0].id)} is no question of {gold.name}{more}. {cause}"
        raise MismatchError(unknown[0].file, unknown[0].line, problem)
    for name, count in Counter(each.own_id for each in questions if file.own_ids).items():
        if count > 1 and name in file.by_id:
            raise file.by_id[name].error(
                f"this frame has no target, and the gold has {count} frames with the ID {quote(name)}. Use the IDs "
                "that `framecmp questions` writes, or give each gold frame an ID of its own. "
                'A parsed record may give its "target" instead'
            )


def _missing(missing: list[Answered], asked: int, file: AnswerFile, gold: Corpus) -> MismatchError:
    name, sentence = missing[0].outcome.id, missing[0].question.sentence
    if name in file.failed:
        cause = "Its request failed; send it again, and add the result to the answers."
    else:
        flag = "--split" if gold.has_lexicon and not gold.is_split else "--subset"
        cause = f"Did the run stop early, or is {flag} missing?"
    problem = (
        f"{len(missing)} of the {plural(asked, 'question')} {'have' if missing[1:] else 'has'} no answer in "
        f"{file.name}; the first is {quote(name) if name else 'one without an ID'}, about {quote(sentence.text)}. "
        f"{cause} To go on, pass --on-mismatch zero (such a question counts as answered with nothing) "
        "or --on-mismatch skip (it is left out)"
    )
    return MismatchError(sentence.file, sentence.line, problem)
