"""A file of answers: its records by ID, and what they answer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, UsageError
from framecmp.files.records import Malformed, is_absent
from framecmp.files.source import Source
from framecmp.formats.format import NO_SENTENCE, Fields, listed
from framecmp.formats.json.answers import ANSWER_KEYS, BATCH_ID, PIECE, asked_by, batch_key, names_predictions
from framecmp.formats.json.jsonl_checks import check_has_no_roles
from framecmp.formats.json.sentences import Record, id_text, sentence_from
from framecmp.model import ASK_ALL, ASK_BOTH, ASK_CFN_ROLES, ASK_CFN_SPANS, ASK_FRAMES, ASK_PIPELINE, ASK_ROLES, Range
from framecmp.notices import quote
from framecmp.questions.replies.envelopes import Reply, has_error, unwrap, unwrap_batch

CFN_TASKS = (ASK_CFN_ROLES, ASK_CFN_SPANS)

_REPLY = "reply"


class Answer(NamedTuple):
    """One record of the file. It is no sentence until it has met its question.

    It has a reply, a parsed record or a piece. One that has none of them stands for a request that failed.
    """

    file: str
    line: int
    id: str
    reply: Reply | None = None
    parsed: Record | None = None  # The record, under the file's own keys.
    piece: tuple[str | None, Range] | None = None  # A tuple of the shared task: its role, if it has one, and its span.
    frame: str = ""  # What the record has under "frame", whatever else it holds.

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"

    def error(self, problem: str) -> InputError:
        return InputError(self.file, self.line, problem)

    @property
    def failed(self) -> bool:
        return self.reply is None and self.parsed is None and self.piece is None


def answers_in(corpus: Corpus, ask: str | None = None) -> Iterator[Answer]:
    """Yield the answers of each file in turn. A file that has none is an error."""
    build = partial(_answer_from, corpus.options.fields, ask)
    for number, source in enumerate(corpus.sources):
        read = (corpus.format_of(source) if number else corpus.format).read_answers
        if read is None:
            raise source.error(1, f"{corpus.name} mixes answers with sentences; keep them apart")
        found = (sentence_from(record, source, line, build) for line, record in read(source, corpus.options))
        if (first := next(found, None)) is None:
            raise source.error(1, NO_SENTENCE)
        yield first
        yield from found


def _answer_from(fields: Fields, ask: str | None, record: Record, source: Source, line: int) -> Answer:
    of_batch, asked = batch_key(record, fields), asked_by(id_text(record.get(fields["id"])))
    key = fields["id"] if asked else of_batch or fields.get("id", BATCH_ID if BATCH_ID in record else "id")
    if is_absent(record.get(key)):
        raise Malformed(fields.lacking("id", record) if key not in record else f'"{key}" is empty; give the ID')
    frame, response = record.get(fields["frame"]), fields["response"]
    answer = Answer(source.name, line, id_text(record[key]), frame=frame.strip() if isinstance(frame, str) else "")
    if of_batch and (response in record or "result" in record or record.get("error")):
        reply = unwrap_batch({**record, "response": record[response]} if response in record else record)
    elif response in record and not names_predictions(fields, asked or ask):
        reply = unwrap(record[response])
        if reply and not reply.text and has_error(record):
            return answer  # The request failed. In a table, such a row still has a cell for the reply.
    elif key == BATCH_ID and "body" in record:
        raise Malformed("this is a request, with no reply; give the batch's output file instead")
    else:
        return answer._replace(piece=record[PIECE]) if PIECE in record else answer._replace(parsed=record)
    prompt = record.get("prompt")
    return answer._replace(reply=reply._replace(prompt=prompt) if reply and isinstance(prompt, str) else reply)


FirstAnswers = dict[str, Answer]  # The first answer of each kind in a file.


class AnswerFile:
    """Reads a corpus of answers once, and checks that they fit together.

    Attributes:
        asked: What they answer: one of ASKS, ASK_PIPELINE, ASK_BOTH, or one of CFN_TASKS.
        own_ids: Whether they have the gold's own IDs, and not those of questions.
        has_replies: Whether they are a model's raw replies.
        by_id: For each ID, its answers. Only the Chinese shared task has several.
        failed: The IDs of failed requests.
        frames_from: In a pipeline, the answers that chose the frames.
    """

    def __init__(self, corpus: Corpus, ask: str | None, allow_unclear: bool = False) -> None:
        self.name = corpus.name
        self.fields = fields = corpus.options.fields
        self.allow_unclear = allow_unclear
        self.by_id: dict[str, list[Answer]] = {}
        self.failed: set[str] = set()
        self.frames_from: AnswerFile | None = None
        # Under --ask, a copy of the gold looks like parsed answers, unless the user has said where those are.
        self.may_be_the_gold = bool(ask) and "response" not in fields and not names_predictions(fields, ask)
        self.is_table = corpus.format.name == "table"
        answers = list(answers_in(corpus, ask))
        self.has_replies = any(each.reply for each in answers)
        is_of_requests = self.has_replies or any(each.failed for each in answers)
        by_question: FirstAnswers = {}  # By what the ID says was asked. The gold's own IDs say nothing: "".
        by_content: FirstAnswers = {}  # By what the record holds. See `_contents`.
        first_empty = None
        keys: dict[str, None] = {}  # Of all parsed records.
        for answer in answers:
            question = asked_by(answer.id)
            by_question.setdefault(question, answer)
            # Beside replies, a record without one has failed. It may still hold a copy of the gold.
            if is_of_requests and answer.reply is None:
                self.failed.add(answer.id)
                continue
            if fields.get("response") and answer.parsed:
                raise answer.error(fields.lacking("response", answer.parsed))
            keys.update(dict.fromkeys(answer.parsed or ()))
            if answer.parsed and not (question or ask):
                _check_keys_show_the_task(answer, fields)
            if contents := _contents(answer, question or ask, fields):
                self._add(answer)
                for content in contents:
                    by_content.setdefault(content, answer)
            else:
                first_empty = first_empty or answer
        if first_empty and not by_content:
            raise _no_answers(first_empty, fields)
        for key in ANSWER_KEYS.values():
            if keys and fields.get(key) and fields[key] not in keys:
                first = next(iter(by_question.values()))
                raise first.error(fields.lacking(key, keys))
        self.own_ids = [*by_question] == [""]
        self.asked = _asked(by_question, by_content, ask, fields)

    @property
    def asked_last(self) -> str:
        """What this file's own questions asked for. In a pipeline, which asks twice, that is roles."""
        return ASK_ROLES if self.asked == ASK_PIPELINE else self.asked

    def of(self, name: str) -> list[Answer]:
        return self.by_id.get(name, [])

    def _add(self, answer: Answer) -> None:
        if answer.id in self.by_id and not answer.piece:
            problem = (
                f"the ID {quote(answer.id)} has an answer already, at {self.of(answer.id)[0].place}. "
                "Was a run resumed, or does the file hold several runs? Keep one answer for each question"
            )
            raise answer.error(problem)
        self.by_id.setdefault(answer.id, []).append(answer)


def _contents(answer: Answer, asked: str | None, fields: Fields) -> list[str]:
    """Return what a record holds: a reply, a tuple, or parsed keys. A record that holds nothing is no answer."""
    if answer.reply is not None:
        return [_REPLY]
    if answer.piece:
        return [ASK_CFN_SPANS if answer.piece[0] is None else ASK_CFN_ROLES]
    keys = [key for key in dict.fromkeys(ANSWER_KEYS.values()) if fields[key] in (answer.parsed or ())]
    # A question for roles has a "frame" of its own, which is no answer.
    return keys if not asked or ANSWER_KEYS[asked] in keys else []


def _check_keys_show_the_task(answer: Answer, fields: Fields) -> None:
    """Only the keys say what this record answers. A frame or roles under another key would change the task unseen."""
    record = answer.parsed or {}
    if fields["frames"] in record:
        return
    try:
        if fields["elements"] and not record.get(fields["elements"]):
            check_has_no_roles(record, "", fields)
        if fields["frame"] not in record and "frame" not in fields:
            for key in (str(key) for key in record if key != fields["elements"] and "frame" in str(key).lower()):
                raise Malformed(f"{quote(key)} seems to hold the frame, but {fields.lacking('frame', record)}")
    except Malformed as error:
        raise answer.error(f"{error}. To ignore that key, say what was asked with --ask") from None


def _asked(by_question: FirstAnswers, by_content: FirstAnswers, ask: str | None, fields: Fields) -> str:
    """Work out what was asked from the IDs, else from --ask, else from the keys of the records."""
    questions = [each for each in by_question if each]
    if questions[1:]:
        first, second = (by_question[each] for each in questions[:2])
        problem = f"this answers a question for {questions[1]}, and {first.place} one for {questions[0]}"
        raise second.error(f"{problem}; score each kind from a file of its own")
    if questions and ask and questions[0] != ask and (questions[0], ask) != (ASK_PIPELINE, ASK_ROLES):
        raise UsageError(f"the IDs say that the questions asked for {questions[0]}; drop --ask {ask}")
    stated = questions[0] if questions else ask
    if tuples := [each for each in CFN_TASKS if each in by_content]:
        if len(by_content) > 1 or stated not in (None, ASK_ROLES):
            raise UsageError("the shared task's tuples answer one task; drop --ask, and keep each task in its own file")
        return tuples[0]
    if stated is None and (_REPLY in by_content or not by_content):
        first = by_content.get(_REPLY) or by_question[""]
        problem = (
            "the IDs of these replies do not say what was asked; pass --ask frames, --ask roles or --ask all. "
            f"If the records also hold parsed frames, and you mean those, pass {fields.flag} response="
        )
        raise first.error(problem)
    asked = stated or next((each for each in (ASK_ALL, ASK_FRAMES) if ANSWER_KEYS[each] in by_content), ASK_ROLES)
    has_roles_too = asked == ASK_FRAMES and "elements" in by_content and _REPLY not in by_content and not ask
    return ASK_BOTH if has_roles_too else asked


def _no_answers(first: Answer, fields: Fields) -> InputError:
    problem = (
        f'no record holds an answer: there is no "{fields["response"]}" among {listed(first.parsed or ())}. '
        f"Are these the questions? Otherwise name the key of the replies with {fields.flag} response=KEY"
    )
    return first.error(problem)
