"""What `score`, `Scorer` and `compare` set up alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from framecmp.analysis.errors.breakdown import Breakdown
from framecmp.analysis.errors.causes import Causes
from framecmp.analysis.errors.details import Details, Selection, SentenceView
from framecmp.analysis.errors.groupings import GROUPINGS, Frequencies
from framecmp.analysis.errors.item_rows import ItemRows
from framecmp.analysis.given import Given, RepliesBesideGold
from framecmp.analysis.statistics.interval import SAMPLES, Interval, Sampling
from framecmp.analysis.target_checks import QuotedTargetChecks
from framecmp.analysis.warnings import Warnings
from framecmp.api.answering import Answering
from framecmp.api.inputs import PartOfGold
from framecmp.corpus.corpus import Corpus, Data
from framecmp.errors import FramecmpError, UsageError, check_choice, check_count
from framecmp.files.source import Source, StrPath, check_one_stdin
from framecmp.items.pieces import Measurer
from framecmp.lexicon.find import find_lexicon
from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import Notices
from framecmp.options import Options, option
from framecmp.pairing.choice import Sides
from framecmp.scoring.plan import Plan, Resources, finds_heads
from framecmp.scoring.presets import NOTHING, PRESETS
from framecmp.scoring.result import Result, Tally
from framecmp.scoring.settings import Settings
from framecmp.scoring.view import View
from framecmp.workers import usable_cores

if TYPE_CHECKING:
    from framecmp.convert.parses import Parses

MakeSentenceView = Callable[[Selection, Lexicon | None], SentenceView]


def load_parses(path: StrPath | None, notices: Notices) -> Parses | None:
    if path is None:
        return None
    from framecmp.convert.parses import Parses

    return Parses(Source(path, notices))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Workers(Options):
    jobs: int = option(
        1,
        "Worker processes for large XML files. Default: one for each core, up to 4; in Python, 1.",
        metavar="N",
        on_command_line=usable_cores,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.jobs is not True:  # Release 0.3.0 took True for 1.
            check_count("--jobs", self.jobs)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Job(Workers, Answering, PartOfGold, Settings):
    """All options, named as their flags."""

    framenet: StrPath | None = option(
        None,
        "The lexicon: a FrameNet release or its zip. Default: $FRAMECMP_FRAMENET, the release being read, or NLTK's.",
        metavar="PATH",
    )
    parses: StrPath | None = option(None, "Take heads from these CoNLL-U trees.", metavar="FILE")
    verbose: bool = option(False, "Show each sentence with its items.", short="-v")
    errors_only: bool = option(False, "Show each sentence that has errors, without the items that matched.")
    worst: int | None = option(None, "Show only the N sentences that lose most, worst first.", metavar="N")
    frame: str | None = option(None, "Show only the sentences that have this frame, on either side.", metavar="NAME")
    by: str | Sequence[str] | None = option(
        None,
        f"Add the scores of each group. Give one or more of: {', '.join(GROUPINGS)}.",
        metavar="GROUP",
        is_list=True,
    )
    train: Data | None = option(
        None, "The corpus in which --by counts frequencies. Of a release, its training documents.", metavar="PATH"
    )
    analyze: bool = option(False, "Give every lost point a cause.")
    ci: bool = option(False, "Add a 95% bootstrap interval of F1.")
    samples: int = option(SAMPLES, "The number of resamples for intervals and tests.")
    seed: int = option(0, "The seed for resampling.")
    html: StrPath | None = option(None, "Also write a report for the browser.", metavar="FILE")
    items: StrPath | None = option(None, "Also write a row for each item, as .csv, .tsv or .jsonl.", metavar="FILE")
    percent: bool = option(False, "Show the ratios in tables as percentages, such as 76.6. JSON stays as it is.")

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in self.groupings:
            check_choice("--by", name, tuple(GROUPINGS))
        if self.worst is not None:
            check_count("--worst", self.worst)
        if not isinstance(self.frame, str | None):
            raise UsageError(f"--frame is {self.frame!r}; give the name of one frame")

    @property
    def groupings(self) -> list[str]:
        """The names in --by, each once."""
        if not self.by:
            return []
        given = self.by if isinstance(self.by, list | tuple) else str(self.by).split(",")
        return list(dict.fromkeys(str(name).strip() for name in given))

    @property
    def shows_sentences(self) -> bool:
        return self.verbose or self.errors_only or self.worst is not None or self.frame is not None

    def frequencies(self, notices: Notices) -> Frequencies | None:
        """Read the training corpus, if a grouping needs it."""
        needing = [name for name in self.groupings if GROUPINGS[name].needs_training]
        if not needing:
            if self.train is not None:
                notices.add("--train was not read, since only --by lu-frequency and --by frame-frequency use it")
            return None
        if self.train is None:
            raise UsageError(f"--by {needing[0]} counts frames in a training corpus; add --train PATH")
        # Imported late, to save start-up time.
        from framecmp.api.training import training_frequencies

        return training_frequencies(self.train, notices, self.fields, needs_units="lu-frequency" in needing)

    def sampling(self) -> Sampling:
        return Sampling(self.samples, self.seed)

    def open(
        self, gold: Data, systems: Sequence[Data], notices: Notices, names: Sequence[str] = ()
    ) -> tuple[list[Corpus], Resources]:
        """Return the gold and then each system as corpora, and what their plans need."""
        check_one_stdin(gold, *systems, *self.files_of_frames, self.sentences, self.parses, self.train)
        corpora = self.corpora(
            gold, systems, notices, with_tags=self.match == "heads", asked=bool(self.ask), names=names
        )
        for corpus in corpora:
            corpus.options = replace(corpus.options, may_misfit=True)
        converts = any(finds_heads(self, Sides.of(corpora[0], corpus)) for corpus in corpora[1:])
        answers = self.answer_files(corpora[1:], notices)
        resources = self.resources(notices, converts or bool(answers), corpora[0])
        return corpora, resources._replace(answers=answers, part=self.part_of(corpora[0], notices))

    def resources(self, notices: Notices, uses_lexicon: bool, gold: Corpus | None = None) -> Resources:
        """Head words, names in answers and the causes of errors use a lexicon if there is one, but need none."""
        wanted = self.needs_lexicon or uses_lexicon or self.analyze or self.html
        lexicon = find_lexicon(self.framenet, notices, gold) if wanted else None
        resources = Resources(lexicon, load_parses(self.parses, notices))
        if self.preset and not wanted:
            with suppress(FramecmpError):  # The score does not depend on this lexicon, so its faults must not stop it.
                found = find_lexicon(self.framenet, Notices(), gold)
                return resources._replace(names=found.frames if found else None)
        return resources

    def checks(self, plan: Plan) -> list[View]:
        """Return the views that every run has. They warn, or stop the run."""
        given = PRESETS[self.preset].given if self.preset else NOTHING
        views: list[View] = [QuotedTargetChecks(plan), RepliesBesideGold(), Warnings(plan)]
        if given != NOTHING and not plan.asked:
            views.append(Given(given, Measurer() if self.span_preset else None))
        return views

    def views(
        self,
        plan: Plan,
        lexicon: Lexicon | None,
        training: Frequencies | None,
        sentence_view: MakeSentenceView = Details,
    ) -> list[View]:
        """Return the checks, and the views that the options ask for."""
        views = self.checks(plan)
        if self.shows_sentences:
            views.append(sentence_view(Selection(self.errors_only, self.worst, self.frame), lexicon))
        # The command draws sentences in its own way, and never calls `item_rows`.
        if self.items is not None or (self.shows_sentences and sentence_view is Details):
            views.append(ItemRows(lexicon))
        views += [Breakdown(name, training) for name in self.groupings]
        if self.analyze:
            views.append(Causes(lexicon))
        if self.ci:
            views.append(Interval(self.sampling()))
        return views

    def result(self, plan: Plan, tally: Tally) -> Result:
        resampling = self.sampling().signature_parts() if self.ci else {}
        return Result(plan.signature(**resampling), tally, self.percent)
