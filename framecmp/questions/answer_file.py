"""A file of answers as a whole: what it answers, and its records by ID."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from framecmp.corpus.corpus import Corpus
from framecmp.errors import InputError, UsageError
from framecmp.files.spool import Spool
from framecmp.formats.fields import Fields, listed
from framecmp.formats.json.answers import QUESTION_ID, Answer
from framecmp.model import ASK_ALL, ASK_FRAMES, ASK_ROLES
from framecmp.notices import quote

# What a file can answer besides the three questions: frames together with their roles, and the two tasks of the
# Chinese shared task that give only the target.
ASK_BOTH, ASK_CFN_ROLES, ASK_CFN_SPANS = "frames+roles", "cfn-roles", "cfn-spans"
TUPLES = (ASK_CFN_ROLES, ASK_CFN_SPANS)

_KEY_OF = {ASK_FRAMES: "frame", ASK_ROLES: "elements", ASK_ALL: "frames"}


class _Survey(NamedTuple):
    """The first answer of each kind in a file."""

    by_question: dict[str, Answer]  # By what its ID says was asked. The gold's own IDs are under "".
    by_content: dict[str, Answer]  # By what it holds: "reply", a key of parsed records, or one of TUPLES.


class AnswerFile:
    """Reads a corpus of answers once, and checks that they fit together.

    Attributes:
        asked: What they answer: one of ASKS, ASK_BOTH, or one of TUPLES.
        own_ids: Whether they have the gold's own IDs, and not those of questions.
        has_replies: Whether some are a model's raw replies.
        positions: For each ID, the positions of its answers. Only tuples may be several.
        failed: The IDs of failed requests.
    """

    def __init__(self, corpus: Corpus, ask: str | None) -> None:
        self.name = corpus.name
        self.fields = corpus.options.fields
        self.positions: dict[str, list[int]] = {}
        self.failed: set[str] = set()
        self._answers: Spool[Answer] = Spool()
        survey = _Survey({}, {})
        for answer in cast("Iterator[Answer]", corpus):
            if not isinstance(answer, Answer):
                raise InputError(answer.file, answer.line, f"{self.name} mixes answers with sentences; keep them apart")
            question = QUESTION_ID.fullmatch(answer.id)
            survey.by_question.setdefault(question[1] if question else "", answer)
            if answer.failed:
                self.failed.add(answer.id)
                continue
            for content in _contents(answer, self.fields):
                survey.by_content.setdefault(content, answer)
            self._add(answer)
        self.has_replies = "reply" in survey.by_content
        self.own_ids = [*survey.by_question] == [""]
        self.asked = _asked(survey, ask, self.fields)

    def of(self, name: str) -> list[Answer]:
        return [self._answers[position] for position in self.positions.get(name, ())]

    def _add(self, answer: Answer) -> None:
        if answer.id in self.positions and not answer.piece:
            problem = (
                f"the ID {quote(answer.id)} has an answer already, at {self.of(answer.id)[0].place}. "
                "Was a run resumed, or does the file hold several runs? Keep one answer for each question"
            )
            raise InputError(answer.file, answer.line, problem)
        self.positions.setdefault(answer.id, []).append(self._answers.append(answer))


def open_answers(systems: Sequence[Corpus], ask: str | None) -> dict[Corpus, AnswerFile]:
    """Read each system that is a file of answers, and record in its traits what it answers."""
    files = {corpus: AnswerFile(corpus, ask) for corpus in systems if corpus.traits.answers}
    if ask and not files:
        raise UsageError('--ask is for answers, which are records with an "id", but no system is such a file; drop it')
    for corpus, file in files.items():
        traits = corpus.format.traits._replace(asked=file.asked, replies=file.has_replies)
        corpus.format = corpus.format._replace(traits=traits)
    return files


def _contents(answer: Answer, fields: Fields) -> list[str]:
    if answer.reply is not None:
        return ["reply"]
    if answer.piece:
        return [ASK_CFN_SPANS if answer.piece[0] is None else ASK_CFN_ROLES]
    return [key for key in _KEY_OF.values() if fields[key] in answer.parsed] or ["nothing"]


def _asked(survey: _Survey, ask: str | None, fields: Fields) -> str:
    """Work out what was asked from the IDs, else from --ask, else from the keys of the records."""
    by_question, content = survey
    questions = [each for each in by_question if each]
    if questions[1:]:
        first, second = (by_question[each] for each in questions[:2])
        problem = f"this answers a question for {questions[1]}, and {first.place} one for {questions[0]}"
        raise InputError(second.file, second.line, f"{problem}; score each kind from a file of its own")
    if questions and ask and questions[0] != ask:
        raise UsageError(f"the IDs say that the questions asked for {questions[0]}; drop --ask {ask}")
    stated = questions[0] if questions else ask
    if tuples := [each for each in TUPLES if each in content]:
        if content.keys() - tuples[:1] or stated not in (None, ASK_ROLES):
            raise UsageError("the shared task's tuples answer one task; drop --ask, and keep each task in its own file")
        return tuples[0]
    first = next(iter(content.values() or by_question.values()))
    if stated is None and ("reply" in content or not content):
        problem = (
            "these replies have the gold's own IDs, which do not say what was asked; "
            "pass --ask frames, --ask roles or --ask all"
        )
        if content:
            problem += f". To score frames that stand beside the replies instead, pass {fields.flag} response="
        raise InputError(first.file, first.line, problem)
    asked = stated or next((each for each in (ASK_ALL, ASK_FRAMES) if _KEY_OF[each] in content), ASK_ROLES)
    # Questions with some replies added still have their given "frame", but they are not parsed answers.
    if content and "reply" not in content and _KEY_OF[asked] not in content:
        raise unanswered(first, asked, fields)
    if asked == ASK_FRAMES and "elements" in content and not ask and "reply" not in content:
        return ASK_BOTH
    return asked


def unanswered(answer: Answer, asked: str, fields: Fields) -> InputError:
    key = _KEY_OF.get(asked, "frame")
    problem = (
        f'there is no "{fields["response"]}" and no "{fields[key]}" among {listed(answer.parsed)}. '
        f"Are these the questions? Otherwise name the key of the replies with {fields.flag} response=KEY"
    )
    return InputError(answer.file, answer.line, problem)


def is_answered(answer: Answer, asked: str, fields: Fields) -> bool:
    """Whether a parsed record has the key that holds its answer."""
    return fields[_KEY_OF.get(asked, "frame")] in answer.parsed
