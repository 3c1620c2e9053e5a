"""Look up the answer to each question in one file, and check that the file as a whole is what it seems to be."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, MismatchError
from framecmp.files.source import Source
from framecmp.formats.json.answers import QUESTION_ID
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_PIPELINE, ASK_ROLES, Annotation, SpanSentence
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.outcome import MISSING, READ, REASON_NAMES, REMEDIES, UNREADABLE, Outcome, Reading
from framecmp.questions.annotations import AnswerReader
from framecmp.questions.answer import Answer
from framecmp.questions.answer_file import CFN_TASKS, AnswerFile
from framecmp.questions.file_checks import EnvelopeCheck, GoldCopyCheck
from framecmp.questions.gold import GoldSentence
from framecmp.questions.ids import frames_id_of, sentence_hash_in
from framecmp.questions.vocabulary import Names, Vocabulary

_NEEDS_LEXICON = ". To find the name of a frame within a longer reply, name a lexicon with --framenet PATH"
_ADVICE = (
    "To go on, pass --on-mismatch zero (such a question counts as answered with nothing) "
    "or --on-mismatch skip (it is left out)"
)
_MORE_CHOICES = "responses with several choices, of which only the first is scored"


class AnswerLookup:
    """Call `start_sentence` for each gold sentence, then `look_up` for each of its questions, and `finish` last."""

    def __init__(self, answers: AnswerFile, vocabulary: Vocabulary, on_mismatch: str | None, part: GoldPart) -> None:
        self.answers = answers
        self._vocabulary = vocabulary
        self._on_mismatch = on_mismatch
        self._part = part
        self._notices = vocabulary.notices
        self._ask = answers.asked_last
        self._muted_source = Source(answers.name, Notices())
        self._counts: Counter[str] = Counter()  # Of the questions, by status.
        self._reasons: Counter[str] = Counter()  # Why replies were unreadable.
        self._unused_ids = dict.fromkeys(answers.positions)  # The IDs that no question has had so far.
        self._known: set[str] = set()  # The gold's own IDs, or the hashes of its sentences.
        self._ignored_frames_ids: set[str] = set()
        self._first_missing: tuple[str, SpanSentence] | None = None
        self._first_unreadable: Answer | None = None
        self._copy_check, self._envelope_check = GoldCopyCheck(answers), EnvelopeCheck(answers)

    def start_sentence(self, asked: GoldSentence) -> None:
        """Note the IDs that answers about this sentence may have, even if its questions do not count."""
        self._gold = gold = asked.sentence
        self._reader = AnswerReader(gold, self._part, self.answers, self._vocabulary, self._muted_source)
        if not self.answers.own_ids:
            names = asked.ids
        elif self._ask == ASK_ALL:
            names = [gold.id]
        else:
            names = [each.own_id for each in asked.origins] or [gold.id]
        for name in names:
            if self.answers.own_ids and name in self._known and name in self.answers.positions and asked.origins:
                raise self._several_frames(name, asked)
            self._unused_ids.pop(name, None)
            self._known.add(name if self.answers.own_ids else sentence_hash_in(name))

    def ignore_roles_after(self, frames_id: str) -> None:
        """In a pipeline, ignore any answer for roles that follows this question for frames."""
        self._ignored_frames_ids.add(frames_id)

    def look_up(self, name: str, given: Annotation) -> tuple[Outcome, list[Annotation]]:
        """Return what became of a question about the frame `given`, and the frames of its answer."""
        records = self.answers.of(name)
        self._unused_ids.pop(name, None)
        outcome = Outcome(name, self._ask, None if self._ask == ASK_ALL else given, MISSING)
        if not records and self._ask not in CFN_TASKS:
            self._counts[MISSING] += 1
            self._first_missing = self._first_missing or (name, self._gold)
            return outcome, self._reader.nothing(given)
        reading, frames = self.read(records, given)
        status = UNREADABLE if reading and reading.frames is None else READ
        self._counts[status] += 1
        if reading and status == UNREADABLE:
            self._reasons[reading.how] += 1
            self._first_unreadable = self._first_unreadable or records[0]
        reply = records[0].reply if records else None
        return outcome._replace(status=status, reply=reply.text if reply else "", reading=reading), frames

    def read(self, records: Sequence[Answer], given: Annotation) -> tuple[Reading | None, list[Annotation]]:
        """Read one answer, and show it to the checks on the whole file."""
        reading = self._reader.reading_of(records[0].reply, given) if records and records[0].reply else None
        frames = self._reader.annotations(records, reading, given)
        if records:
            answer = records[0]
            if answer.has_more_choices:
                self._notices.count(_MORE_CHOICES, answer.place)
            if self._ask == ASK_ROLES:
                self._check_frame_beside(answer, given.frame)
                self._envelope_check.observe(answer, frames, self._vocabulary.roles(given.frame))
            golds = self._gold.annotations if self._ask == ASK_ALL else [given]
            self._copy_check.observe(answer, frames, golds, self._gold.text)
        return reading, frames

    def finish(self, gold: Corpus) -> None:
        """Raise the errors about the file as a whole, and give its warnings."""
        unknown = [name for name in self._unused_ids if not self._is_ignored(name)]
        if unknown:
            raise self._unknown_ids(unknown, gold)
        self._copy_check.finish()
        self._envelope_check.finish()
        if self._first_missing and not self._on_mismatch:
            raise self._missing(*self._first_missing, gold)
        if self._first_missing:
            outcome = "left out" if self._on_mismatch == "skip" else "counted as answered with nothing"
            place = self._first_missing[1].place
            self._notices.add(f"questions without an answer, {outcome}: {self._counts[MISSING]} (first: {place})")
        if self._first_unreadable:
            self._report_unreadable(self._first_unreadable)

    def _is_ignored(self, name: str) -> bool:
        if self.answers.asked != ASK_PIPELINE or self.answers.own_ids or not QUESTION_ID.fullmatch(name):
            return False
        return frames_id_of(name) in self._ignored_frames_ids

    def _report_unreadable(self, first: Answer) -> None:
        counts = self._counts
        reason, _ = self._reasons.most_common(1)[0]
        hint = _NEEDS_LEXICON if self._ask == ASK_FRAMES and not self._vocabulary.has_lexicon else ""
        if not counts[READ]:
            problem = (
                f"no reply can be read as an answer for {self._ask}; "
                f"this one is {quote(first.reply.text if first.reply else '')}. "
                f"The commonest reason is: {REASON_NAMES[reason]}. Check what was asked, and {REMEDIES[reason]}{hint}"
            )
            raise InputError(first.file, first.line, problem)
        is_doubtful = counts[UNREADABLE] > counts[READ] and self.answers.own_ids
        self._notices.add(
            f"unreadable replies, counted as answered with nothing: {counts[UNREADABLE]} (first: {first.place}); "
            f"`framecmp score -v` shows them{hint}"
            + (f". Most are unreadable; did the questions ask for {self._ask}?" if is_doubtful else "")
        )

    def _check_frame_beside(self, answer: Answer, frame: str) -> None:
        """Stop if a record of roles also names a frame, and that is not the frame of its question."""
        if not answer.frame or answer.frame == frame or Names([frame]).meant_by(answer.frame):
            return
        if chosen_in := self.answers.frames_from:
            advice = f"{chosen_in.name} chose {quote(frame)}. Give --frames-from the answers that these were built on"
        else:
            advice = (
                f"the question gave the gold's, {quote(frame)}. If the model chose the frames, pass --frames-from FILE "
                f"with those answers. If that key is no prediction, pass {self.answers.fields.flag} frame="
            )
        raise InputError(
            answer.file, answer.line, f"these roles stand beside the frame {quote(answer.frame)}, but {advice}"
        )

    def _missing(self, name: str, sentence: SpanSentence, gold: Corpus) -> MismatchError:
        if name in self.answers.failed:
            cause = "Its request failed; send it again, and add the result to the answers."
        elif gold.has_lexicon and not gold.is_split:
            cause = "The gold is a whole release; is --split missing?"
        else:
            cause = "Did the run stop early, or were the questions written with a --subset that is missing here?"
        count, first = self._counts[MISSING], quote(name) if name else "one without an ID"
        problem = (
            f"{count} of the {plural(self._counts.total(), 'question')} {'has' if count == 1 else 'have'} no answer in "
            f"{self.answers.name}; the first is {first}, about {quote(sentence.text)}. {cause} {_ADVICE}"
        )
        return MismatchError(sentence.file, sentence.line, problem)

    def _unknown_ids(self, names: list[str], gold: Corpus) -> MismatchError:
        if self.answers.own_ids and not any(self._known):
            cause = 'The gold has no IDs. Give its records an "id", or use the IDs that `framecmp questions` writes'
        elif not self.answers.own_ids and not QUESTION_ID.fullmatch(names[0]):
            cause = "Other answers have the IDs of `framecmp questions`; was this one changed?"
        elif self.answers.frames_from and not self.answers.own_ids and sentence_hash_in(names[0]) in self._known:
            cause = (
                f"It is about a frame that {self.answers.frames_from.name} did not choose. "
                "Pass the same --frames-from, --framenet and --replies as to `framecmp questions`"
            )
        elif not self.answers.own_ids and sentence_hash_in(names[0]) in self._known:
            cause = "The gold has this sentence, but not this target or copy of it; is it of another release?"
        elif gold.absent_documents:
            cause = f"The gold lacks {gold.absent_documents[0]} of its split, which may be why"
        else:
            cause = "Were the questions made from another split, or from another release?"
        first = self.answers.of(names[0])[0]
        more = f", and neither are {len(names) - 1} more" if names[1:] else ""
        return MismatchError(
            first.file, first.line, f"the ID {quote(first.id)} is no question of {gold.name}{more}. {cause}"
        )

    def _several_frames(self, name: str, asked: GoldSentence) -> InputError:
        answer, count = self.answers.of(name)[0], max(2, sum(each.own_id == name for each in asked.origins))
        problem = (
            f"this frame has no target, and the gold has {plural(count, 'frame')} with the ID "
            f"{quote(name)}, at {asked.sentence.place}. Use the IDs that `framecmp questions` writes, "
            'or give each gold frame an ID of its own. A parsed record may give its "target" instead'
        )
        return InputError(answer.file, answer.line, problem)
