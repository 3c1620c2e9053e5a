"""A file of answers as a whole: what it answers, and its records by ID."""

from __future__ import annotations

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, UsageError
from framecmp.files.json_stream import Malformed
from framecmp.files.spool import Spool
from framecmp.formats.fields import Fields, listed
from framecmp.formats.json.answers import ANSWER_KEYS, asked_by, names_predictions
from framecmp.formats.json.stray_roles import check_has_no_roles
from framecmp.model import ASK_ALL, ASK_BOTH, ASK_CFN_ROLES, ASK_CFN_SPANS, ASK_FRAMES, ASK_PIPELINE, ASK_ROLES
from framecmp.notices import quote
from framecmp.questions.answer import Answer, answers_in

CFN_TASKS = (ASK_CFN_ROLES, ASK_CFN_SPANS)

_REPLY = "reply"

FirstAnswers = dict[str, Answer]  # The first answer of each kind in a file.


class AnswerFile:
    """Reads a corpus of answers once, and checks that they fit together.

    Attributes:
        asked: What they answer: one of ASKS, ASK_PIPELINE, ASK_BOTH, or one of CFN_TASKS.
        own_ids: Whether they have the gold's own IDs, and not those of questions.
        has_replies: Whether they are a model's raw replies.
        positions: For each ID, the positions of its answers. Only the Chinese shared task has several.
        failed: The IDs of failed requests.
        frames_from: In a pipeline, the answers that chose the frames.
    """

    def __init__(self, corpus: Corpus, ask: str | None, rules: str = "2") -> None:
        """`rules` is the number of the set of rules for replies."""
        self.name = corpus.name
        self.fields = fields = corpus.options.fields
        self.rules = rules
        self.positions: dict[str, list[int]] = {}
        self.failed: set[str] = set()
        self.frames_from: AnswerFile | None = None
        # Under --ask, a copy of the gold looks like parsed answers, unless the user has said where those are.
        self.may_be_the_gold = bool(ask) and "response" not in fields and not names_predictions(fields, ask)
        self.is_table = corpus.format.name == "table"
        self._answers: Spool[Answer] = Spool()
        self.has_replies = is_of_requests = False
        for answer in answers_in(corpus, ask):
            self._answers.append(answer)
            self.has_replies |= answer.reply is not None
            is_of_requests |= answer.reply is not None or answer.failed
        by_question: FirstAnswers = {}  # By what the ID says was asked. The gold's own IDs say nothing: "".
        by_content: FirstAnswers = {}  # By what the record holds. See `_contents`.
        first_empty = None
        keys: dict[str, None] = {}  # Of all parsed records.
        for position, answer in enumerate(self._answers):
            question = asked_by(answer.id)
            by_question.setdefault(question, answer)
            # Beside replies, a record without one has failed. It may still hold a copy of the gold.
            if is_of_requests and answer.reply is None:
                self.failed.add(answer.id)
                continue
            if fields.get("response") and answer.parsed:
                raise InputError(answer.file, answer.line, fields.lacking("response", answer.parsed))
            keys.update(dict.fromkeys(answer.parsed or ()))
            if answer.parsed and not (question or ask):
                _check_keys_show_the_task(answer, fields)
            if contents := _contents(answer, question or ask, fields):
                self._add(answer, position)
                for content in contents:
                    by_content.setdefault(content, answer)
            else:
                first_empty = first_empty or answer
        if first_empty and not by_content:
            raise _no_answers(first_empty, fields)
        for key in ANSWER_KEYS.values():
            if keys and fields.get(key) and fields[key] not in keys:
                first = next(iter(by_question.values()))
                raise InputError(first.file, first.line, fields.lacking(key, keys))
        self.own_ids = [*by_question] == [""]
        self.asked = _asked(by_question, by_content, ask, fields)

    @property
    def asked_last(self) -> str:
        """What this file's own questions asked for. In a pipeline, which asks twice, that is roles."""
        return ASK_ROLES if self.asked == ASK_PIPELINE else self.asked

    @property
    def rules_used(self) -> str | None:
        return self.rules if self.has_replies or (self.frames_from and self.frames_from.has_replies) else None

    def of(self, name: str) -> list[Answer]:
        return [self._answers[position] for position in self.positions.get(name, ())]

    def _add(self, answer: Answer, position: int) -> None:
        if answer.id in self.positions and not answer.piece:
            problem = (
                f"the ID {quote(answer.id)} has an answer already, at {self.of(answer.id)[0].place}. "
                "Was a run resumed, or does the file hold several runs? Keep one answer for each question"
            )
            raise InputError(answer.file, answer.line, problem)
        self.positions.setdefault(answer.id, []).append(position)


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
        raise InputError(
            answer.file, answer.line, f"{error}. To ignore that key, say what was asked with --ask"
        ) from None


def _asked(by_question: FirstAnswers, by_content: FirstAnswers, ask: str | None, fields: Fields) -> str:
    """Work out what was asked from the IDs, else from --ask, else from the keys of the records."""
    questions = [each for each in by_question if each]
    if questions[1:]:
        first, second = (by_question[each] for each in questions[:2])
        problem = f"this answers a question for {questions[1]}, and {first.place} one for {questions[0]}"
        raise InputError(second.file, second.line, f"{problem}; score each kind from a file of its own")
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
        raise InputError(first.file, first.line, problem)
    asked = stated or next((each for each in (ASK_ALL, ASK_FRAMES) if ANSWER_KEYS[each] in by_content), ASK_ROLES)
    has_roles_too = asked == ASK_FRAMES and "elements" in by_content and _REPLY not in by_content and not ask
    return ASK_BOTH if has_roles_too else asked


def _no_answers(first: Answer, fields: Fields) -> InputError:
    problem = (
        f'no record holds an answer: there is no "{fields["response"]}" among {listed(first.parsed or ())}. '
        f"Are these the questions? Otherwise name the key of the replies with {fields.flag} response=KEY"
    )
    return InputError(first.file, first.line, problem)
