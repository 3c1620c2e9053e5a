"""Pair a gold with a model's answers: each sentence with what the answers to its questions say."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, cast

from framecmp.corpus.corpus import Corpus
from framecmp.errors import UsageError
from framecmp.graph.sentence import AnySentence
from framecmp.lexicon import Lexicon
from framecmp.model import ASK_ALL, ASK_FRAMES, ASKS, UNANSWERED, UNFINISHED, Annotation, SpanSentence
from framecmp.notices import Notices
from framecmp.pairing.gold_part import NOT_ANSWERED, GoldPart
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.outcome import MISSING, Outcome
from framecmp.pairing.pair import Pair, Skipped
from framecmp.questions.annotations import Vocabulary
from framecmp.questions.answer_file import AnswerFile
from framecmp.questions.answer_lookup import AnswerLookup
from framecmp.questions.gold import (
    GoldSentence,
    Origin,
    asked_frames,
    check_gold,
    frame_named,
    pipeline_id,
    with_own_ids,
    with_question_ids,
)


class ByQuestion(NamedTuple):
    """The way of pairing for a system that is a file of answers."""

    answers: AnswerFile
    lexicon: Lexicon | None
    mismatches: Mismatches

    def pairs(self, gold: Corpus, system: Corpus) -> Iterable[Pair | Skipped]:
        return self.pairs_with(gold)

    def pairs_with(self, gold: Corpus) -> Iterable[Pair | Skipped]:
        """Yield each gold sentence, in order, with the annotation that the answers give it."""
        return self.mismatches.part.cut(_AnswerPairer(self, gold).pairs)

    def pair_sentences(self, position: int, gold: AnySentence, system: list[AnySentence]) -> list[Pair | Skipped]:
        raise UsageError("answers are scored all at once; pass them to framecmp.score")

    def chosen_frames(self, gold: Corpus) -> dict[str, str]:
        """For answers to frames: return the frame that the model chose, by the ID of each question that it answers."""
        return _AnswerPairer(self, gold, is_first_step=True).chosen


def leave_out_unanswered(
    gold: Corpus, files: Iterable[AnswerFile], lexicon: Lexicon | None, part: GoldPart
) -> tuple[GoldPart, int]:
    """Mark the gold's frames whose question one of the files lacks, so that they are left out for all systems.

    Return the part of the gold that is left, and the number of those frames.
    """
    unanswered: set[tuple[int, int]] = set()
    for answers in files:
        pairer = _AnswerPairer(ByQuestion(answers, lexicon, Mismatches("skip", Notices(), part)), gold)
        unanswered |= {(origin.position, origin.number) for origin in pairer.unanswered}
    if not unanswered:
        return part, 0

    for position, record in enumerate(cast("Iterable[SpanSentence]", gold)):
        for number, frame in enumerate(asked_frames(record)):
            if (position, number) in unanswered:
                frame.status = UNANSWERED
    return part._replace(statuses=part.statuses | {UNANSWERED}), len(unanswered)


class _AnswerPairer:
    """Goes once through the gold's questions, and pairs each sentence with its answers.

    Attributes:
        pairs: One for each gold sentence that counts.
        unanswered: The gold's frames that were skipped because their question has no answer.
        chosen: The frame that the model chose, by the ID of the question.
    """

    def __init__(self, way: ByQuestion, gold: Corpus, is_first_step: bool = False) -> None:
        """If `is_first_step`, the answers are the frames on which a pipeline will build its questions for roles."""
        check_gold(gold.traits)
        self.unanswered: list[Origin] = []
        self.chosen: dict[str, str] = {}
        self._on_mismatch, self._notices, self._part, _ = way.mismatches
        answers = way.answers
        names: dict[str, set[str]] = {}
        records = cast("Iterable[SpanSentence]", gold)
        for frame in (each for record in records for each in record.annotations):
            names.setdefault(frame.frame, set()).update(role for role, _ in frame.labels)
        # Each file of a pipeline may have either kind of ID. The questions for frames know both.
        self._by_own_ids = answers.own_ids and not (answers.frames_from or is_first_step)
        if self._by_own_ids:
            sentences = list(with_own_ids(records, per_sentence=answers.asked == ASK_ALL))
        else:
            sentences = with_question_ids(records, answers.asked if answers.asked in ASKS else ASK_FRAMES)
        self._vocabulary = Vocabulary(way.lexicon, names, self._notices)
        # A pipeline has two files, the frames and then the roles. Any other run has one.
        self._lookups = [
            AnswerLookup(each, self._vocabulary, self._on_mismatch, self._part)
            for each in (answers.frames_from, answers)
            if each
        ]
        self.pairs: list[Pair | Skipped] = []
        for asked in sentences:
            for lookup in self._lookups:
                lookup.start_sentence(asked)
            if self._part.has_text(asked.sentence.text):
                self.pairs.append(self._pair(asked))
            else:
                for name in asked.ids:
                    self._lookups[-1].ignore_roles_after(name)
        for lookup in self._lookups:
            lookup.finish(gold)

    def _pair(self, asked: GoldSentence) -> Pair | Skipped:
        gold, (position, *later_rows), ids, origins = asked
        last = self._lookups[-1]
        is_per_sentence = last.answers.asked == ASK_ALL
        system = SpanSentence(file=last.answers.name, line=1, id=gold.id, text=gold.text)
        kept, outcomes = [], []
        for name, given, origin in zip(ids, gold.annotations, origins, strict=False):
            about = gold.annotations if is_per_sentence else [given]
            if UNFINISHED in self._part.statuses and all(each.status == UNFINISHED for each in about):
                last.ignore_roles_after(name)
                continue
            found, frames = self._answer(name, gold, given, origin)
            if self._on_mismatch == "skip" and any(each.status == MISSING for each in found):
                self.unanswered += origins if is_per_sentence else [origin]
                outcomes += _left_out(found)
            elif all(each.status == UNANSWERED for each in about):
                self._notices.count("questions left out because another system has no answer to them", gold.place)
                outcomes += _left_out(found)
            else:
                kept.append(given)
                system.annotations += frames
                outcomes += found
        if outcomes and not kept:
            return Skipped(NOT_ANSWERED, len(asked.positions), tuple(outcomes))
        if is_per_sentence and not ids and (records := last.answers.of(gold.id)):
            # Nothing was asked here, but some presets count a system's frames on such a sentence.
            _, system.annotations = last.read(records, Annotation("", [], [], 0))
        first = next((record for each in outcomes for record in last.answers.of(each.id)), None)
        if first:
            system.file, system.line = first.file, first.line
        is_rows = len(gold.annotations) <= len(asked.positions) and self._by_own_ids
        if not is_per_sentence:
            gold.annotations = list(map(_as_given, kept))
        return Pair(
            position, gold, system, later_rows=tuple(later_rows), gold_may_be_rows=is_rows, outcomes=tuple(outcomes)
        )

    def _answer(
        self, name: str, gold: SpanSentence, given: Annotation, origin: Origin
    ) -> tuple[list[Outcome], list[Annotation]]:
        """Ask about one gold frame. In a pipeline, then ask for the roles of the frame that was chosen."""
        first, last = self._lookups[0], self._lookups[-1]
        outcome, frames = first.look_up(origin.own_id if first.answers.own_ids else name, given)
        is_chosen = bool(frames) and self._vocabulary.is_frame(frames[0].frame)
        if is_chosen:
            self.chosen[name] = frames[0].frame
        if outcome.status == MISSING:
            last.ignore_roles_after(name)
        if first is last or not is_chosen:
            return [outcome], frames
        chosen = replace(frame_named(gold, given, frames[0].frame), frame=frames[0].frame)
        second, frames = last.look_up(
            origin.own_id if last.answers.own_ids else pipeline_id(name, chosen.frame), chosen
        )
        return [outcome, second], frames


def _left_out(outcomes: list[Outcome]) -> list[Outcome]:
    return [each._replace(is_left_out=True) for each in outcomes]


def _as_given(frame: Annotation) -> Annotation:
    """A gold frame may have only a lexical unit. That is usually an error, but here no target is compared with it."""
    return replace(frame, quoted=None) if frame.quoted and not frame.quoted.target else frame
