"""Pair a gold with a model's answers: each sentence with what the answers to its questions say."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple, cast

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, MismatchError, UsageError
from framecmp.files.source import Source
from framecmp.formats.json.answers import QUESTION_ID
from framecmp.graph.sentence import AnySentence
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import ASK_ALL, ASK_FRAMES, Annotation, SpanSentence
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.mismatches import Mismatches
from framecmp.pairing.pair import MISSING, READ, UNREADABLE, Outcome, Pair, Skipped
from framecmp.pairing.passes import Pass
from framecmp.questions.annotations import AnswerReader
from framecmp.questions.answer import Answer
from framecmp.questions.answer_file import ASK_BOTH, CFN_TASKS, AnswerFile
from framecmp.questions.gold import GoldSentence, check_gold, with_own_ids, with_question_ids
from framecmp.questions.ids import sentence_hash_in
from framecmp.questions.vocabulary import Vocabulary

_NEEDS_LEXICON = ". To find the name of a frame within a longer reply, name a lexicon with --framenet PATH"
_NO_FRAME_NAMED = "A reply that is not JSON must name exactly one frame, spelt as in the lexicon"
_CUT_OFF = "A reply whose JSON is cut off is unreadable, so check the model's token limit"
_ADVICE = (
    "To go on, pass --on-mismatch zero (such a question counts as answered with nothing) "
    "or --on-mismatch skip (it is left out)"
)


class ByQuestion(NamedTuple):
    """The way of pairing for a system that is a file of answers."""

    answers: AnswerFile
    of_all_systems: Sequence[AnswerFile]  # Under --on-mismatch skip, a question is left out if any of them lacks it.
    lexicon: Lexicon | None
    mismatches: Mismatches

    def pairs(self, part: Pass) -> Iterator[Pair | Skipped]:
        return self.pairs_with(part.sides[0][0])

    def pairs_with(self, gold: Corpus) -> Iterator[Pair | Skipped]:
        """Yield each gold sentence, in order, with the annotation that the answers give it."""
        return _Pairs(self).pairs(gold)

    def pair_sentences(self, position: int, gold: AnySentence, system: AnySentence) -> Iterable[Pair | Skipped]:
        raise UsageError("answers are scored all at once; pass them to framecmp.score")


class _Pairs:
    def __init__(self, way: ByQuestion) -> None:
        self._counts: Counter[str] = Counter()
        self._answers = answers = way.answers
        self._lexicon = way.lexicon
        self._on_mismatch, self._notices = way.mismatches.on_mismatch, way.mismatches.notices
        kind = answers.asked, answers.own_ids
        self._others = [each for each in way.of_all_systems if (each.asked, each.own_ids) == kind]
        self._quiet = Source(answers.name, Notices())
        self._first_missing: tuple[str, SpanSentence] | None = None
        self._first_unreadable: Answer | None = None

    def pairs(self, gold: Corpus) -> Iterator[Pair | Skipped]:
        """Yield a pair for each gold sentence, in order. Errors about the answers as a whole are raised at the end."""
        check_gold(gold.traits)
        answers, names = self._answers, dict[str, set[str]]()
        records = _noting_names(cast("Iterable[SpanSentence]", gold), names)
        if answers.own_ids:
            sentences = with_own_ids(records, per_sentence=answers.asked == ASK_ALL)
        else:
            sentences = with_question_ids(records, ASK_FRAMES if answers.asked == ASK_BOTH else answers.asked)
        first = list(islice(sentences, 1))  # This reads the whole gold, and so fills `names`.
        vocabulary = Vocabulary(self._lexicon, names, self._notices)
        foreign = dict.fromkeys(answers.positions)
        known_sentences = set()
        for each in chain(first, sentences):
            for name in [each.sentence.id] if answers.own_ids else each.ids:
                foreign.pop(name, None)
                known_sentences.add(name if answers.own_ids else sentence_hash_in(name))
            yield self._pair(each, vocabulary)
        if foreign:
            raise self._foreign_ids(list(foreign), known_sentences, gold)
        self._check_counts(gold)

    def _pair(self, asked: GoldSentence, vocabulary: Vocabulary) -> Pair | Skipped:
        gold, (position, *later_rows), ids = asked
        answers = self._answers
        if answers.own_ids and len(ids) > 1 and gold.id in answers.positions:
            raise self._several_frames(gold)
        reader = AnswerReader(gold, answers, vocabulary, self._quiet)
        system = SpanSentence(file=answers.name, line=1, id=gold.id, text=gold.text)
        kept, outcomes = [], []
        for name, given in zip(ids, gold.annotations, strict=False):
            outcome, is_kept = self._add_answer(name, given, gold, system, reader)
            self._counts[outcome.status] += 1
            outcomes.append(outcome)
            kept += [given] if is_kept else []
        if ids and not kept:
            return Skipped("no answer", len(asked.positions), tuple(outcomes))
        if not ids and answers.asked == ASK_ALL and (records := answers.of(gold.id)):
            # Nothing was asked here, but some presets count a system's frames on such a sentence.
            system.annotations = reader.read(records, Annotation("", [], [], 0)) or []
        is_rows = len(gold.annotations) <= len(asked.positions) and answers.own_ids
        if answers.asked != ASK_ALL:
            gold.annotations = list(map(_as_given, kept))
        return Pair(
            position, gold, system, later_rows=tuple(later_rows), gold_may_be_rows=is_rows, outcomes=tuple(outcomes)
        )

    def _add_answer(
        self, name: str, given: Annotation, gold: SpanSentence, system: SpanSentence, reader: AnswerReader
    ) -> tuple[Outcome, bool]:
        """Add the answer to one question to `system`. Return what became of it, and whether the question counts."""
        records = self._answers.of(name)
        if not records and self._answers.asked not in CFN_TASKS:
            self._first_missing = self._first_missing or (name, gold)
            system.annotations += reader.nothing(given) if self._on_mismatch == "zero" else []
            return Outcome(MISSING), self._on_mismatch == "zero"
        frames = reader.read(records, given)
        status = UNREADABLE if frames is None else READ
        if frames is None:
            self._first_unreadable = self._first_unreadable or records[0]
        if self._on_mismatch == "skip" and records and any(_lacks(other, name) for other in self._others):
            self._notices.count("questions left out because another system has no answer to them", gold.place)
            return Outcome(status), False
        if records and not system.annotations:
            system.file, system.line = records[0].file, records[0].line
        system.annotations += reader.nothing(given) if frames is None else frames
        return Outcome(status, records[0].reply if records else None), True

    def _check_counts(self, gold: Corpus) -> None:
        counts = self._counts
        if self._first_missing and not self._on_mismatch:
            raise self._missing(*self._first_missing, gold)
        if self._first_missing:
            outcome = "left out" if self._on_mismatch == "skip" else "counted as answered with nothing"
            place = self._first_missing[1].place
            self._notices.add(f"questions without an answer, {outcome}: {counts[MISSING]} (first: {place})")
        if not (first := self._first_unreadable):
            return
        hint = _NEEDS_LEXICON if self._answers.asked == ASK_FRAMES and not self._lexicon else ""
        if not counts[READ]:
            problem = (
                f"no reply can be read as an answer for {self._answers.asked}; this one is {quote(first.reply or '')}. "
                f"Check what was asked, and that the replies are not cut short{hint}"
            )
            raise InputError(first.file, first.line, problem)
        asked, is_most = self._answers.asked, counts[UNREADABLE] > counts[READ]
        self._notices.add(
            f"unreadable replies, counted as answered with nothing: {counts[UNREADABLE]} (first: {first.place}); "
            f"`framecmp score -v` shows them{hint}. {_NO_FRAME_NAMED if asked == ASK_FRAMES else _CUT_OFF}"
            + (
                f". Most are unreadable; did the questions ask for {asked}?"
                if is_most and self._answers.own_ids
                else ""
            )
        )

    def _missing(self, name: str, sentence: SpanSentence, gold: Corpus) -> MismatchError:
        if name in self._answers.failed:
            cause = "Its request failed; send it again, and add the result to the answers."
        elif gold.has_lexicon and not gold.is_split:
            cause = "The gold is a whole release; is --split missing?"
        else:
            cause = "Did the run stop early, or was it given only some of the questions?"
        count, first = self._counts[MISSING], quote(name) if name else "one without an ID"
        problem = (
            f"{count} of the {plural(self._counts.total(), 'question')} {'has' if count == 1 else 'have'} no answer in "
            f"{self._answers.name}; the first is {first}, about {quote(sentence.text)}. {cause} {_ADVICE}"
        )
        return MismatchError(sentence.file, sentence.line, problem)

    def _foreign_ids(self, names: list[str], known_sentences: Collection[str], gold: Corpus) -> MismatchError:
        if self._answers.own_ids and not any(known_sentences):
            cause = 'The gold has no IDs. Give its records an "id", or use the IDs that `framecmp questions` writes'
        elif not self._answers.own_ids and not QUESTION_ID.fullmatch(names[0]):
            cause = "Other answers have the IDs of `framecmp questions`; was this one changed?"
        elif not self._answers.own_ids and sentence_hash_in(names[0]) in known_sentences:
            cause = "The gold has this sentence, but not this target or copy of it; is it of another release?"
        elif gold.absent_documents:
            cause = f"The gold lacks {gold.absent_documents[0]} of its split, which may be why"
        else:
            cause = "Were the questions made from another split, or from another release?"
        first = self._answers.of(names[0])[0]
        more = f", and neither are {len(names) - 1} more" if names[1:] else ""
        return MismatchError(
            first.file, first.line, f"the ID {quote(first.id)} is no question of {gold.name}{more}. {cause}"
        )

    def _several_frames(self, gold: SpanSentence) -> InputError:
        answer = self._answers.of(gold.id)[0]
        problem = (
            f"this frame has no target, and the gold has {plural(gold.frame_count, 'frame')} with the ID "
            f"{quote(gold.id)}, at {gold.place}. Use the IDs that `framecmp questions` writes, or give each gold "
            'frame an ID of its own. A parsed record may give its "target" instead'
        )
        return InputError(answer.file, answer.line, problem)


def _as_given(frame: Annotation) -> Annotation:
    """A gold frame may have only a lexical unit. That is usually an error, but here no target is compared with it."""
    return replace(frame, quoted=None) if frame.quoted and not frame.quoted.target else frame


def _lacks(answers: AnswerFile, name: str) -> bool:
    return answers.asked not in CFN_TASKS and name not in answers.positions


def _noting_names(records: Iterable[SpanSentence], names: dict[str, set[str]]) -> Iterator[SpanSentence]:
    """Pass the records on, and add their frames and roles to `names`."""
    for record in records:
        for annotation in record.annotations:
            names.setdefault(annotation.frame, set()).update([role for role, _ in annotation.labels])
        yield record
