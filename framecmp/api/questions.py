"""Hand out the gold's test items as questions for a language model."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from framecmp.api.inputs import Inputs
from framecmp.api.keywords import QuestionOptions, check_keywords, documents_keywords
from framecmp.corpus.corpus import Data
from framecmp.errors import UsageError, check_choice
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath, check_one_stdin
from framecmp.lexicon.find import find_definitions, find_lexicon
from framecmp.model import ASK_ALL, ASKS
from framecmp.notices import Notices
from framecmp.options import option
from framecmp.questions.prompts import Template
from framecmp.questions.records import LexiconLists, Question, batch_request, question_records

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class QuestionJob(Inputs):
    framenet: StrPath | None = option(
        None,
        "The lexicon, for candidates and definitions. Default: $FRAMECMP_FRAMENET, the gold's, NLTK's.",
        metavar="PATH",
    )
    with_answers: bool = option(False, 'Add the gold\'s reply to each question, as "answer".')
    template: StrPath | None = option(None, "Make the prompts with this Jinja2 template.", metavar="FILE")
    batch: str | None = option(None, "Write requests for this model, in OpenAI's batch format.", metavar="MODEL")

    def records(self, gold: Data, ask: str, notices: Notices) -> Iterator[Question]:
        check_choice("--ask", ask or "", ASKS)
        check_one_stdin(gold, self.sentences, self.template)
        if self.batch is not None and self.with_answers:
            raise UsageError("a batch request has no place for the answer; drop --batch or --with-answers")
        if self.batch is not None and not self.batch.strip():
            raise UsageError("--batch is empty; give the name of the model")
        template = Template(ask, self.template, notices)
        (corpus,) = self.corpora(gold, [], notices, with_tags=False)
        lists = None
        if ask != ASK_ALL:
            if lexicon := find_lexicon(self.framenet, notices, corpus):
                lists = LexiconLists(lexicon, find_definitions(lexicon, notices), notices)
            else:
                notices.add(f"no lexicon was found, so the questions list no {ask}; name one with --framenet PATH")
        question = None
        for question in question_records(corpus, ask, lists, template, self.with_answers):
            yield question if self.batch is None else batch_request(question, self.batch)
        if question is None:
            raise corpus.sources[0].error(1, "the gold has no frame, so there is nothing to ask; is it the right file?")


class Questions(list[dict[str, Any]]):
    """A list of questions, each a dict.

    Attributes:
        warnings: What the command would print as warnings, such as the number of targets without candidates.
    """

    warnings: list[str]


@documents_keywords(QuestionOptions, QuestionJob)
def questions(gold: Data, ask: str, **options: Unpack[QuestionOptions]) -> Questions:
    """Make a question for each test item of the gold, for a language model to answer.

    >>> asked = framecmp.questions("samples/spans/gold.xml", ask="roles", framenet="samples/lexicon")
    >>> asked[0]["target_text"], asked[0]["frame"]
    ('handed', 'Giving')

    Give each "prompt" to a model, and pass records with the "id" and the model's "response" to `score`.

    Args:
        gold: A file in any span format, a folder of such files, a FrameNet release, or records in memory.
        ask: "frames" asks for the frame of each target, and "roles" for the roles of each frame.
            "all" asks for everything in each sentence.

    Returns:
        A list with a dict for each question, as `framecmp questions` writes them. The list also has `warnings`.

    Raises:
        InputError: The gold or the template is ill-formed.
        FileAccessError: A file cannot be read.
        LexiconError: `framenet` names no lexicon.
        UsageError: The options contradict each other, or the gold is semantic XML.
    """
    check_keywords("questions", options, QuestionOptions)
    notices = Notices()
    found = Questions(QuestionJob(**options).records(gold, ask, notices))
    found.warnings = notices.lines()
    return found


def write_questions(gold: Data, out: StrPath, ask: str, job: QuestionJob) -> list[str]:
    """Write one question on each line of `out`, and return the warnings."""
    notices = Notices()
    with written_whole(out, job.framenet) as stream:
        stream.writelines(json.dumps(each, ensure_ascii=False) + "\n" for each in job.records(gold, ask, notices))
    return notices.lines()
