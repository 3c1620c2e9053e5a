"""The options for a language model's answers, and the opening of their files."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, cast

from framecmp.api.inputs import Inputs
from framecmp.corpus.corpus import Corpus, Data, is_output
from framecmp.errors import UsageError
from framecmp.formats.format import SYSTEM, Fields, ReadOptions
from framecmp.model import ASK_FRAMES, ASK_PIPELINE, ASK_ROLES, ASKS
from framecmp.notices import Notices
from framecmp.options import input_option, option

if TYPE_CHECKING:
    from framecmp.questions.answer_file import AnswerFile

_SECTION = "A language model's answers"


class Replies(Inputs):
    """The options for reading answers that `questions` shares with the commands that score them."""

    section = _SECTION

    frames_from: Data | Sequence[Data] | None = input_option(
        "For a pipeline: the model's answers for frames, on which its questions for roles are built.", repeats=True
    )
    allow_unclear: bool = option(False, "Go on if many replies are unclear, and count them as answered with nothing.")

    @property
    def files_of_frames(self) -> Sequence[Data]:
        """`frames_from` as a list of inputs. A list of records is one input."""
        given = self.frames_from
        if isinstance(given, list | tuple) and (any(map(is_output, given)) or given == ()):
            return given
        return [] if given is None else [cast("Data", given)]

    def frame_answers(self, notices: Notices) -> list[AnswerFile]:
        """Open each file of --frames-from."""
        # --system-fields also names the keys of roles, but those are for the other file.
        named = {key: own for key, own in Fields(self.system_fields).items() if key in ("id", "response", "frame")}
        options = ReadOptions(fields=Fields(named, "--system-fields"), side=SYSTEM, asked=True)
        files = []
        for data in self.files_of_frames:
            corpus = Corpus(data, notices, options=options, name="<frames_from>")
            answers = None
            with suppress(UsageError):  # They answer another kind of question.
                answers = self._answer_file(corpus, ASK_FRAMES) if corpus.holds_answers else None
            if answers is None:
                raise UsageError(f"--frames-from takes answers for frames, and {corpus.name} has none")
            files.append(answers)
        return files

    def _answer_file(self, corpus: Corpus, ask: str | None) -> AnswerFile:
        from framecmp.questions.answer_file import AnswerFile

        return AnswerFile(corpus, ask, self.allow_unclear)


class Answering(Replies):
    """The options of a command whose systems may be files of answers."""

    section = _SECTION

    ask: str | None = option(None, "What a model was asked, if its answers have the gold's own IDs.", ASKS)

    def answer_files(
        self, systems: Sequence[Corpus], notices: Notices, may_share: bool = False
    ) -> dict[Corpus, AnswerFile]:
        """Open each system that is a file of answers. If `may_share`, one file of --frames-from can serve all."""
        files = {corpus: self._answer_file(corpus, self.ask) for corpus in systems if corpus.holds_answers}
        if self.ask and not files:
            raise UsageError(
                '--ask is for answers, which are records with an "id", but no system is such a file; drop it'
            )
        given = self.frame_answers(notices)
        # Question IDs show that a file is a pipeline's. With the gold's own IDs, only a spare --frames-from shows it.
        pipelines = [each for each in files.values() if each.asked == ASK_PIPELINE]
        if len(given) > len(pipelines):
            pipelines = [
                each for each in files.values() if each in pipelines or (each.own_ids and each.asked == ASK_ROLES)
            ]
        if may_share and len(given) == 1 and pipelines:
            given *= len(pipelines)
        if given and not pipelines:
            raise UsageError(
                "--frames-from is for answers to `questions --ask roles --frames-from`, but no system is such a file. "
                "Drop it, or add --ask roles if the answers have the gold's own IDs"
            )
        if len(given) != len(pipelines):
            raise UsageError(
                f"{' and '.join(each.name for each in pipelines)}: these answers are about the frames that "
                "a model chose. Pass --frames-from FILE with its answers for frames"
                + (", once for each file of roles and in their order" if given or len(pipelines) > 1 else "")
            )
        for roles, frames in zip(pipelines, given, strict=True):
            roles.asked, roles.frames_from = ASK_PIPELINE, frames
        return files
