"""A file of answers: its records by ID, and what they answer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, Malformed, UsageError
from framecmp.files.source import Source
from framecmp.formats.format import NO_SENTENCE, Fields, listed
from framecmp.formats.json import sentence_from
from framecmp.formats.json.answers import ANSWER_KEYS, BATCH_ID, CfnSpans, asked_by, batch_key, names_predictions
from framecmp.formats.json.jsonl_checks import check_has_no_roles
from framecmp.formats.values import Record, id_text, is_absent
from framecmp.model import ASK_ALL, ASK_BOTH, ASK_CFN_ROLES, ASK_CFN_SPANS, ASK_FRAMES, ASK_PIPELINE, ASK_ROLES
from framecmp.notices import quote
from framecmp.questions.replies.envelopes import Reply, has_error, unwrap, unwrap_batch

CFN_TASKS = (ASK_CFN_ROLES, ASK_CFN_SPANS)


class Answer(NamedTuple):
    """One record of the file: a reply, or what the user parsed. One with neither stands for a request that failed."""

    file: str
    line: int
    id: str
    frame: str  # What the record has under "frame", whatever else it holds.
    reply: Reply | None
    parsed: Record  # The record, under the file's own keys. Empty for a request.

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"

    def error(self, problem: str) -> InputError:
        return InputError(self.file, self.line, problem)


def answers_in(corpus: Corpus, ask: str | None = None) -> Iterator[Answer]:
    """Yield the answers of each file in turn. A file that has none is an error."""
    build = partial(_answer_from, corpus.options.fields, ask)
    for number, source in enumerate(corpus.sources):
        read = (corpus.format_of(source) if number else corpus.format).read_answers
        if read is None:
            raise source.error(1, f"{corpus.name} mixes answers with sentences; keep them apart")
        if not (found := [sentence_from(record, source, line, build) for line, record in read(source, corpus.options)]):
            raise source.error(1, NO_SENTENCE)
        yield from found


def _answer_from(fields: Fields, ask: str | None, record: Record, source: Source, line: int) -> Answer:
    of_batch, asked = batch_key(record, fields), asked_by(id_text(record.get(fields["id"])))
    key = fields["id"] if asked else of_batch or fields.get("id", BATCH_ID if BATCH_ID in record else "id")
    if is_absent(record.get(key)):
        raise Malformed(fields.lacking("id", record) if key not in record else f'"{key}" is empty; give the ID')
    frame, response, prompt = record.get(fields["frame"]), fields["response"], record.get("prompt")
    answer = partial(Answer, source.name, line, id_text(record[key]), frame.strip() if isinstance(frame, str) else "")
    if of_batch and (response in record or "result" in record or record.get("error")):
        reply = unwrap_batch({**record, "response": record[response]} if response in record else record)
    elif response in record and not names_predictions(fields, asked or ask):
        reply = unwrap(record[response])
        if reply and not reply.text and has_error(record):
            reply = None  # In a table, the row of a failed request still has a cell for the reply.
    elif key == BATCH_ID and "body" in record:
        raise Malformed("this is a request, with no reply; give the batch's output file instead")
    else:
        return answer(None, record)
    return answer(reply._replace(prompt=prompt) if reply and isinstance(prompt, str) else reply, {})


class AnswerFile:
    """Reads a corpus of answers once, and checks that they fit together.

    Attributes:
        asked: What they answer: one of ASKS, ASK_PIPELINE, ASK_BOTH, or one of CFN_TASKS.
        own_ids: Whether they have the gold's own IDs, and not those of questions.
        by_id: The answers.
        failed: The IDs of failed requests.
        frames_from: In a pipeline, the answers that chose the frames.
    """

    def __init__(self, corpus: Corpus, ask: str | None, allow_unclear: bool) -> None:
        self.name, self.fields, self.allow_unclear = corpus.name, corpus.options.fields, allow_unclear
        self.is_table = corpus.format.name == "table"
        # Under --ask, a copy of the gold looks like parsed answers, unless the user has said where those are.
        self.may_be_the_gold = bool(ask) and "response" not in self.fields and not names_predictions(self.fields, ask)
        self.frames_from: AnswerFile | None = None
        answers = list(answers_in(corpus, ask))
        by_ids = _asked_by_ids(answers, ask)
        self.own_ids = not by_ids
        self.failed: set[str] = set()
        if all(each.parsed for each in answers):
            self.asked, answers = _parsed_answers(answers, by_ids, ask, self.fields)
        elif asked := by_ids or ask:
            # Beside replies, a record without one has failed. It may still hold a copy of the gold.
            self.asked, self.failed = asked, {each.id for each in answers if not each.reply}
            answers = [each for each in answers if each.reply]
        else:
            raise answers[0].error(
                "the IDs of these replies do not say what was asked; pass --ask frames, --ask roles or --ask all. "
                f"If the records also hold parsed frames, and you mean those, pass {self.fields.flag} response="
            )
        self.by_id: dict[str, Answer] = {}
        for answer in answers:
            if (earlier := self.by_id.setdefault(answer.id, answer)) is not answer:
                raise answer.error(
                    f"the ID {quote(answer.id)} has an answer already, at {earlier.place}. "
                    "Was a run resumed, or does the file hold several runs? Keep one answer for each question"
                )

    @property
    def ask(self) -> str:
        """What this file's own questions asked for. In a pipeline, which asks twice, that is roles."""
        return ASK_ROLES if self.asked == ASK_PIPELINE else self.asked


def _asked_by_ids(answers: list[Answer], ask: str | None) -> str:
    """Return what the IDs say was asked, or "" if they are the gold's own."""
    kinds = [(asked, each) for each in answers if (asked := asked_by(each.id))]
    first = kinds[0][0] if kinds else ""
    for asked, answer in kinds:
        if asked != first:
            problem = f"this answers a question for {asked}, and {kinds[0][1].place} one for {first}"
            raise answer.error(f"{problem}; score each kind from a file of its own")
    if first and ask and first != ask and (first, ask) != (ASK_PIPELINE, ASK_ROLES):
        raise UsageError(f"the IDs say that the questions asked for {first}; drop --ask {ask}")
    return first


def _parsed_answers(records: list[Answer], by_ids: str, ask: str | None, fields: Fields) -> tuple[str, list[Answer]]:
    """Return what the records answer, and those that hold an answer. If nothing else says it, their keys do."""
    keys, stated = dict.fromkeys(key for each in records for key in each.parsed), by_ids or ask
    for key in ("response", *ANSWER_KEYS.values()):
        if fields.get(key) and fields[key] not in keys:
            raise records[0].error(fields.lacking(key, keys))
    for task in filter(keys.__contains__, CFN_TASKS):
        are_tuples = [isinstance(each.parsed.get(task), CfnSpans) for each in records]
        if all(are_tuples) and stated in (None, ASK_ROLES):
            return task, records
        if any(are_tuples):
            raise UsageError("the shared task's tuples answer one task; drop --ask, and keep each task in its own file")
    for each in () if stated else records:
        _check_keys_show_the_task(each, fields)
    # A question for roles has a "frame" of its own, which is no answer.
    wanted = {fields[key] for asked, key in ANSWER_KEYS.items() if stated in (None, asked)}
    if not (answers := [each for each in records if not wanted.isdisjoint(each.parsed)]):
        raise records[0].error(
            f'no record holds an answer: there is no "{fields["response"]}" among {listed(keys)}. '
            f"Are these the questions? Otherwise name the key of the replies with {fields.flag} response=KEY"
        )
    asked = stated or next(each for each in (ASK_ALL, ASK_FRAMES, ASK_ROLES) if fields[ANSWER_KEYS[each]] in keys)
    has_roles_too = asked == ASK_FRAMES and not ask and fields["elements"] in keys
    return ASK_BOTH if has_roles_too else asked, answers


def _check_keys_show_the_task(answer: Answer, fields: Fields) -> None:
    """Only the keys say what this record answers. A frame or roles under another key would change the task unseen."""
    record = answer.parsed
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
