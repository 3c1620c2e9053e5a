"""Hand out the gold's test items as questions for a language model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from framecmp.api.answering import Replies
from framecmp.api.inputs import PartOfGold, training_sentences
from framecmp.corpus.corpus import Corpus, Data
from framecmp.errors import UsageError, check_choice, refuse_if
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath
from framecmp.lexicon import Lexicon
from framecmp.lexicon.find import find_definitions, find_lexicon
from framecmp.model import ASK_ALL, ASK_ROLES, ASKS
from framecmp.notices import Notices
from framecmp.options import ON_MISMATCH, documents_keywords, input_option, option
from framecmp.pairing.mismatches import Mismatches
from framecmp.questions.builder import Examples, JsonObject, QuestionBuilder
from framecmp.questions.by_question import ByQuestion
from framecmp.questions.gold import Question, check_gold, questions_about
from framecmp.questions.prompts import Template, as_batch, as_line, as_messages, holds_only_questions, request_settings


class QuestionJob(Replies, PartOfGold):
    without = ("system_format", "pair_by", "jobs")

    framenet: StrPath | None = input_option(
        "The lexicon, for candidates and definitions. Default: the release being read, $FRAMECMP_FRAMENET, or NLTK's.",
        "PATH",
    )
    schema: bool = option(False, "Add a JSON Schema of the reply, for constrained decoding, and ask for that shape.")
    shots: int | None = option(None, "Put N solved examples from --train in each prompt.", metavar="N")
    train: Data | None = input_option(
        "The corpus that examples come from. Of a release, its training documents.", "PATH"
    )
    template: StrPath | None = input_option("Make the prompts with this Jinja2 template.")
    with_answers: bool = option(False, 'Add the gold\'s reply to each question, as "answer".')
    messages: bool = option(False, 'Write only "id" and "messages", for chat templates and trainers.')
    batch: str | None = option(None, "Write requests for this model, in OpenAI's batch format.", metavar="MODEL")
    request: str | Mapping[str, Any] | None = option(
        None, 'Add this to the body of each request of --batch, as in {"temperature": 0}.', metavar="JSON"
    )
    on_mismatch: str | None = option(
        None, "Go on if --frames-from lacks an answer. That target then gets no question.", ON_MISMATCH
    )

    force: bool = option(False, "Replace the output file, even if it holds more than questions.")

    def records(self, gold: Data, ask: str, notices: Notices) -> Iterator[JsonObject]:
        """Return the questions in the layout that the options ask for."""
        check_choice("--ask", ask or "", ASKS)
        self.check_one_stdin(gold)
        self._check_for(ask)
        asked = self._questions(gold, ask, notices)
        if self.batch is not None:
            return as_batch(asked, self.batch, request_settings(self.request, self.schema), notices)
        return map(as_messages, asked) if self.messages else asked

    def _check_for(self, ask: str) -> None:
        is_pipeline = bool(self.files_of_frames)
        is_batch, has_shots, has_train = self.batch is not None, self.shots is not None, self.train is not None
        refuse_if(
            (
                is_batch and self.with_answers,
                "a batch request has no place for the answer; drop --batch or --with-answers",
            ),
            (is_batch and not str(self.batch).strip(), "--batch is empty; give the name of the model"),
            (is_batch and self.messages, "--batch and --messages both set the layout; keep one"),
            (self.request is not None and not is_batch, "--request adds to batch requests; add --batch MODEL"),
            (has_shots and (type(self.shots) is not int or self.shots < 0), "--shots takes a whole number, 0 or more"),
            (self.shots and not has_train, "--shots takes its examples from a training corpus; add --train PATH"),
            (has_train and not self.shots, "--train gives a prompt's examples; drop it, or pass --shots 1 or more"),
            (is_pipeline and ask != ASK_ROLES, "--frames-from makes questions for roles; pass --ask roles"),
            (self.files_of_frames[1:], "--frames-from is given twice; write the questions for each file by itself"),
            (self.system_fields and not is_pipeline, "--system-fields names the keys of --frames-from; use --fields"),
        )

    def _questions(self, gold: Data, ask: str, notices: Notices) -> Iterator[JsonObject]:
        template = Template(ask, self.template, notices)
        if self.shots and "examples" not in template.uses:
            raise UsageError('the template never uses "examples"; add them to it, or drop --shots and --train')
        (corpus,) = self.corpora(gold, [], notices, with_tags=False)
        corpus.options = replace(corpus.options, with_entities=False)
        check_gold(corpus.traits)
        lexicon = None if ask == ASK_ALL else find_lexicon(self.framenet, notices, corpus)
        if not lexicon and ask != ASK_ALL:
            notices.add(f"no lexicon was found, so the questions list no {ask}; name one with --framenet PATH")
        builder = QuestionBuilder(ask, lexicon, find_definitions(lexicon, notices) if lexicon else {}, self.schema)
        asked, examples = self._asked(corpus, ask, lexicon, notices), None
        if self.shots and self.train is not None:
            examples = Examples(training_sentences(self.train, notices, self.fields), corpus, ask, self.shots, notices)
        ignored = Notices()  # The warnings count questions, not examples.
        for question in asked:
            record = builder.record(question, notices)
            if shown := examples.chosen_for(question) if examples else []:
                record["examples"] = [
                    builder.record(each, ignored) | {"answer": builder.answer(each)} for each in shown
                ]
            record["prompt"] = template.render(record, question, shown)
            yield record | {"answer": builder.answer(question)} if self.with_answers else record

    def _asked(self, gold: Corpus, ask: str, lexicon: Lexicon | None, notices: Notices) -> list[Question]:
        part = self.part_of(gold, notices)
        for frames in self.frame_answers(notices):
            mismatches = Mismatches(None if self.on_mismatch == "stop" else self.on_mismatch, notices, part)
            if found := ByQuestion(frames, lexicon, mismatches).questions_for_roles(gold):
                return found
            raise UsageError(f"no answer in {frames.name} names a frame, so there is nothing to ask")
        if found := questions_about(gold, ask, part):
            return found
        raise gold.sources[0].error(1, "the gold has no frame, so there is nothing to ask; is it the right file?")


class Questions(list[dict[str, Any]]):
    """A list of questions, each a dict.

    Attributes:
        warnings: What the command would print as warnings, such as the number of targets without candidates.
    """

    warnings: list[str]


@documents_keywords(QuestionJob)
def questions(gold: Data, ask: str, **options: Any) -> Questions:
    """Make a question for each test item of the gold, for a language model to answer.

    >>> asked = framecmp.questions("samples/spans/gold.xml", ask="roles", framenet="samples/lexicon")
    >>> asked[0]["target_text"], asked[0]["frame"]
    ('handed', 'Giving')

    Give each "prompt" to a model, and pass records with the "id" and the model's "response" to `score`.

    `schema` adds a JSON Schema for constrained decoding. `shots` and `train` put solved examples in each prompt.
    `frames_from` asks for the roles of the frames that a model chose, and not of the gold's.
    `messages` and `batch` give the questions as chat messages or as batch requests.

    Args:
        gold: A file in any span format, a folder of such files, a FrameNet release, or records in memory.
        ask: "frames" asks for the frame of each target, and "roles" for the roles of each frame.
            "all" asks for everything in each sentence.

    Returns:
        A list with a dict for each question, as `framecmp questions` writes them. The list also has `warnings`.

    Raises:
        InputError: The gold, the training corpus, the template or `frames_from` is ill-formed.
            It is a `MismatchError` if `frames_from` does not answer the gold's questions.
        FileAccessError: A file cannot be read.
        LexiconError: `framenet` names no lexicon.
        UsageError: The options contradict each other, or the gold is semantic XML.
    """
    notices = Notices()
    found = Questions(QuestionJob(**options).records(gold, ask, notices))
    found.warnings = notices.lines()
    return found


def write_questions(gold: Data, out: StrPath, ask: str, job: QuestionJob) -> list[str]:
    """Write one question on each line of `out`, and return the warnings."""
    notices = Notices()
    is_replaceable = partial(holds_only_questions, with_answers=job.with_answers)
    with written_whole(out, *job.inputs(gold), force=job.force, is_replaceable=is_replaceable) as stream:
        stream.writelines(map(as_line, job.records(gold, ask, notices)))
    return notices.lines()
