"""Look up the answer to each question in one file, and check that the file as a whole is what it seems to be."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, MismatchError
from framecmp.files.source import Source
from framecmp.formats.format import KEYS, listed
from framecmp.formats.json.answers import QUESTION_ID
from framecmp.lexicon import Names
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_PIPELINE, ASK_ROLES, Annotation, SpanSentence, piece_text
from framecmp.notices import Notices, plural, quote
from framecmp.pairing.gold_part import GoldPart
from framecmp.pairing.outcome import MISSING, READ, REASON_NAMES, REMEDIES, UNCLEAR, UNREADABLE, Outcome, Reading
from framecmp.pairing.texts import comparable
from framecmp.questions.annotations import AnswerReader, Vocabulary
from framecmp.questions.answer_file import CFN_TASKS, Answer, AnswerFile
from framecmp.questions.gold import GoldSentence, frames_id_of, sentence_hash_in
from framecmp.questions.replies.envelopes import in_cell

_NEEDS_LEXICON = ". To find the name of a frame within a longer reply, name a lexicon with --framenet PATH"
_ADVICE = (
    "To go on, pass --on-mismatch zero (such a question counts as answered with nothing) "
    "or --on-mismatch skip (it is left out)"
)
_MORE_CHOICES = "responses with several choices, of which only the first is scored"
_FEWEST_UNCLEAR, _MOST_UNCLEAR = 5, 0.05  # So many unclear replies stop the run, if they are over this share.
_FEWEST_ENVELOPES = 10
_KEYS_OF_ANSWERS = frozenset(["answer", "elements", "frame", "frames", "roles"])
# Clients use these keys, and a few frames have roles of the same names.
_KEYS_OF_CLIENTS = frozenset("content data message name output response result role status text time type".split())
_NUMBER = re.compile(r"[-+]?[\d.]+(?:e[-+]?\d+)?", re.IGNORECASE)


class _Seen(NamedTuple):
    """An answer that has met its question."""

    answer: Answer
    reading: Reading | None
    frames: list[Annotation]
    golds: list[Annotation]
    text: str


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
        self._unused_ids = dict.fromkeys(answers.by_id)  # The IDs that no question has had so far.
        self._known: set[str] = set()  # The gold's own IDs, or the hashes of its sentences.
        self._ignored_frames_ids: set[str] = set()
        self._first_missing: tuple[str, SpanSentence] | None = None
        self._seen: list[_Seen] = []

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
            if self.answers.own_ids and name in self._known and name in self.answers.by_id and asked.origins:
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
        reply = records[0].reply if records else None
        return outcome._replace(status=status, reply=reply.text if reply else "", reading=reading), frames

    def read(self, records: Sequence[Answer], given: Annotation) -> tuple[Reading | None, list[Annotation]]:
        """Read one answer, and keep it for the checks on the whole file."""
        reading = self._reader.reading_of(records[0].reply, given) if records and records[0].reply else None
        frames = self._reader.annotations(records, reading, given)
        if records:
            answer = records[0]
            if answer.reply and answer.reply.has_more_choices:
                self._notices.count(_MORE_CHOICES, answer.place)
            if self._ask == ASK_ROLES:
                self._check_frame_beside(answer, given.frame)
            golds = self._gold.annotations if self._ask == ASK_ALL else [given]
            self._seen.append(_Seen(answer, reading, frames, golds, self._gold.text))
        return reading, frames

    def finish(self, gold: Corpus) -> None:
        """Raise the errors about the file as a whole, and give its warnings."""
        unknown = [name for name in self._unused_ids if not self._is_ignored(name)]
        if unknown:
            raise self._unknown_ids(unknown, gold)
        self._check_is_no_copy()
        self._check_is_no_envelope()
        if self._first_missing and not self._on_mismatch:
            raise self._missing(*self._first_missing, gold)
        if self._first_missing:
            outcome = "left out" if self._on_mismatch == "skip" else "counted as answered with nothing"
            place = self._first_missing[1].place
            self._notices.add(f"questions without an answer, {outcome}: {self._counts[MISSING]} (first: {place})")
        self._report_unreadable()

    def _is_ignored(self, name: str) -> bool:
        if self.answers.asked != ASK_PIPELINE or self.answers.own_ids or not QUESTION_ID.fullmatch(name):
            return False
        return frames_id_of(name) in self._ignored_frames_ids

    def _check_is_no_copy(self) -> None:
        """Stop if parsed answers only repeat the gold, and the model's reply seems to stand under another key."""
        answers, flag = self.answers, self.answers.fields.flag

        def roles(frame: Annotation, text: str) -> list[tuple[str, str]]:
            labels = [] if answers.asked == ASK_FRAMES else frame.labels
            return sorted((role, comparable(piece_text(text, piece))) for role, piece in labels)

        def is_copy(seen: _Seen) -> bool:
            sides = seen.frames, seen.golds
            own, gold = (sorted((each.frame, roles(each, seen.text)) for each in side) for side in sides)
            return own == gold

        def could_be_reply(value: object) -> bool:
            # In a CSV file even the number of a row is text.
            return any(text and not (answers.is_table and _NUMBER.fullmatch(text)) for text in _texts_in(value))

        if answers.has_replies or not answers.may_be_the_gold:
            return
        known = {answers.fields[key] for key in KEYS}
        records = (each.answer.parsed or {} for each in self._seen)
        keys = [[str(key) for key in record if key not in known and could_be_reply(record[key])] for record in records]
        # A few of the requests may have failed, and left no text.
        if 2 * sum(map(bool, keys)) > len(keys) and all(map(is_copy, self._seen)):
            likely = Counter(key for own in keys for key in own).most_common(5)
            raise self._seen[0].answer.error(
                "every record only repeats the gold, so the model's reply seems to be under another key. Pass "
                f"{' or '.join(f'{flag} response={key}' for key, _ in likely)}. "
                f"If the records are your predictions, pass {flag} response="
            )

    def _check_is_no_envelope(self) -> None:
        """Stop if the replies are JSON with keys in common, and most hold no answer, other than by accident."""
        suspects = [(each, _keys_of(each.answer)) for each in self._seen if each.reading and not self._is_answer(each)]
        suspects = [(each, keys) for each, keys in suspects if keys]
        if 2 * len(suspects) > len(self._seen) >= _FEWEST_ENVELOPES:
            first, keys = suspects[0]
            if set(keys).intersection(*(keys for _, keys in suspects)):
                raise first.answer.error(
                    f"{len(suspects)} of the {len(self._seen)} replies are JSON that is no answer for {self._ask}, and "
                    f"this one has the keys {listed(keys)}. That looks like the whole response of a client that "
                    "framecmp does not know; save only the model's text"
                )

    def _is_answer(self, seen: _Seen) -> bool:
        was_read = seen.reading is not None and seen.reading.frames is not None
        if was_read and (self._ask != ASK_ROLES or not seen.frames[0].labels):
            return True
        roles = self._vocabulary.roles(seen.golds[0].frame if self._ask == ASK_ROLES else "")
        named = {role for each in seen.frames for role, _ in each.labels if roles.meant_by(role)}
        if any(role.lower() not in _KEYS_OF_CLIENTS for role in named):
            return True
        keys = _keys_of(seen.answer)
        own = [key for key in keys if roles.meant_by(key) and (key in roles or key.lower() not in _KEYS_OF_CLIENTS)]
        is_quoted = any(not isinstance(piece, str) for each in seen.frames for _, piece in each.labels)
        return bool(own or (named and is_quoted) or _KEYS_OF_ANSWERS.intersection(map(str.lower, keys)))

    def _report_unreadable(self) -> None:
        """Stop if the score would measure the reading and not the model. Otherwise warn."""
        unread = [(each.answer, each.reading) for each in self._seen if each.reading and each.reading.frames is None]
        if not unread:
            return
        unclear = [(answer, reading) for answer, reading in unread if reading.how == UNCLEAR]
        is_many = len(unclear) >= _FEWEST_UNCLEAR and len(unclear) > _MOST_UNCLEAR * len(self._seen)
        if is_many and not self.answers.allow_unclear:
            shown = "; ".join(f"line {each.line}, {_quoted(each)} ({reading.why})" for each, reading in unclear[:3])
            raise unclear[0][0].error(
                f"{len(unclear)} of the {len(self._seen)} replies are unclear, so the score would be too low by an "
                "unknown amount. Ask again with `framecmp questions --schema`, or parse the replies yourself, or pass "
                f"--allow-unclear to count them as answered with nothing. The first three are at {shown}"
            )
        first, counts = unread[0][0], self._counts
        reason, _ = Counter(reading.how for _, reading in unread).most_common(1)[0]
        hint = _NEEDS_LEXICON if self._ask == ASK_FRAMES and not self._vocabulary.has_lexicon else ""
        if not counts[READ]:
            why = f" ({unclear[0][1].why})" if reason == UNCLEAR else ""
            raise first.error(
                f"no reply can be read as an answer for {self._ask}; this one is {_quoted(first)}. The commonest "
                f"reason is: {REASON_NAMES[reason]}{why}. Check what was asked, and {REMEDIES[reason]}{hint}"
            )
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
        raise answer.error(f"these roles stand beside the frame {quote(answer.frame)}, but {advice}")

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
                "Pass the same --frames-from and --framenet as to `framecmp questions`"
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
        return answer.error(problem)


def _quoted(answer: Answer) -> str:
    return quote(answer.reply.text if answer.reply else "")


def _keys_of(answer: Answer) -> list[str]:
    """Return the keys of a reply that is a JSON object, or a list that starts with one."""
    value = in_cell(answer.reply.text) if answer.reply else None
    while isinstance(value, list) and value:
        value = value[0]
    return list(map(str, value)) if isinstance(value, dict) else []


def _texts_in(value: object) -> Iterator[str]:
    """Yield the texts at any depth, as in a client's response, a list of samples or the error of a request."""
    stack = [value]
    while stack:
        value = stack.pop()
        if isinstance(value, str):
            yield value.strip()
        elif isinstance(value, dict | list):
            stack += value.values() if isinstance(value, dict) else value
