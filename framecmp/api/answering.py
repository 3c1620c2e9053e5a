"""The options for a language model's answers, and the opening of their files."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from framecmp.api.inputs import Inputs
from framecmp.corpus.corpus import Corpus, Data, is_output
from framecmp.errors import UsageError
from framecmp.formats.fields import Fields
from framecmp.formats.format import SYSTEM, ReadOptions
from framecmp.model import ASK_FRAMES, ASK_PIPELINE, ASK_ROLES, ASKS
from framecmp.notices import Notices
from framecmp.options import option

if TYPE_CHECKING:
    from framecmp.questions.answer_file import AnswerFile

_RULE_SETS = ("1", "2")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Replies(Inputs):
    frames_from: Data | Sequence[Data] | None = option(
        None,
        "For a pipeline: the model's answers for frames, on which its questions for roles are built.",
        metavar="FILE",
        repeats=True,
    )
    replies: str | int | None = option(
        None, "The set of rules by which replies are read. Default: 2. Release 0.3.0 had 1.", _RULE_SETS
    )

    def __post_init__(self) -> None:
        if type(self.replies) is int:
            object.__setattr__(self, "replies", str(self.replies))
        super().__post_init__()

    @property
    def files_of_frames(self) -> Sequence[Data]:
        given = self.frames_from
        if isinstance(given, list | tuple) and (any(map(is_output, given)) or given == ()):
            return given
        return [] if given is None else [cast("Data", given)]

    def frame_answers(self, notices: Notices) -> list[AnswerFile]:
        """Open each file of --frames-from."""
        # The keys of roles were named for the other file.
        named = {key: own for key, own in Fields(self.system_fields).items() if key in ("id", "response", "frame")}
        options = ReadOptions(fields=Fields(named, "--system-fields"), side=SYSTEM, asked=True)
        files = []
        for data in self.files_of_frames:
            corpus = Corpus(data, notices, options=options, name="<frames_from>")
            try:
                files.append(self._answer_file(corpus, ASK_FRAMES) if corpus.holds_answers else None)
            except UsageError:
                files.append(None)
            if files[-1] is None:
                raise UsageError(f"--frames-from takes answers for frames, and {corpus.name} has none")
        return list(filter(None, files))

    def _answer_file(self, corpus: Corpus, ask: str | None) -> AnswerFile:
        # Imported late, to save start-up time.
        from framecmp.questions.answer_file import AnswerFile

        return AnswerFile(corpus, ask, str(self.replies or _RULE_SETS[-1]))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Answering(Replies):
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
        # The IDs of a pipeline show that a file needs its frames. With the gold's own IDs, only the flag can.
        needing = [each for each in files.values() if each.asked == ASK_PIPELINE]
        if len(given) > len(needing):
            needing = [each for each in files.values() if each in needing or (each.own_ids and each.asked == ASK_ROLES)]
        given *= len(needing) if may_share and len(given) == 1 and needing else 1
        if given and not needing:
            raise UsageError(
                "--frames-from is for answers to `questions --ask roles --frames-from`, but no system is such a file. "
                "Drop it, or add --ask roles if the answers have the gold's own IDs"
            )
        if len(given) != len(needing):
            raise UsageError(
                f"{' and '.join(each.name for each in needing)}: these answers are about the frames that "
                "a model chose. Pass --frames-from FILE with its answers for frames"
                + (", once for each file of roles and in their order" if given or needing[1:] else "")
            )
        for roles, frames in zip(needing, given, strict=True):
            roles.asked, roles.frames_from = ASK_PIPELINE, frames
        return files
