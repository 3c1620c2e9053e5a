"""Score two corpora, or sentence by sentence."""

from __future__ import annotations

import copy
from contextlib import nullcontext
from functools import partial
from typing import IO, TYPE_CHECKING, cast

from framecmp.analysis.causes import Causes
from framecmp.analysis.details import Details
from framecmp.api.job import Job
from framecmp.api.keywords import ScoreOptions, ScorerOptions, job_of
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath
from framecmp.lexicon.find import no_lexicon
from framecmp.lexicon.lexicon import Lexicon
from framecmp.model import Traits
from framecmp.notices import Notices, OnProgress
from framecmp.scoring.plan import Plan, Resources, plan
from framecmp.scoring.result import Result, Tally, View
from framecmp.scoring.run import Run

if TYPE_CHECKING:
    from typing_extensions import Unpack


def score(gold: StrPath, system: StrPath, **options: Unpack[ScoreOptions]) -> Result:
    """Score a system against the gold. Each is a file, a folder or a release; the keywords are the flags."""
    return score_job(gold, system, job_of("score", options, ScoreOptions), lambda _: None)


def score_job(gold: StrPath, system: StrPath, job: Job, on_progress: OnProgress) -> Result:
    with nullcontext() if job.html is None else written_whole(job.html, job.framenet) as html:
        return _score(gold, system, job.settled(), on_progress, html)


def _views(job: Job, lexicon: Lexicon | None, planned: Plan) -> list[View]:
    return job.views(planned, lexicon) + ([] if job.html is None else [Details()])


def _score(gold: StrPath, system: StrPath, job: Job, on_progress: OnProgress, html: IO[str] | None) -> Result:
    notices = Notices()
    (golds, systems), resources = job.open(gold, [system], notices)
    run = Run(job, resources, partial(_views, job, resources.lexicon))
    planned, tally = run.score(golds, systems, notices, on_progress, job.jobs)
    if html is None:
        return job.result(planned, tally)
    # Imported late: Jinja2 is slow to load.
    from framecmp.report.page import page

    kept = cast("Details", tally.views.pop()).sentences
    result = job.result(planned, tally)
    html.writelines(page(result, kept, Causes(resources.lexicon), golds.name, systems.name))
    return result


class Scorer:
    """Scores one pair of sentences at a time, with the lexicon loaded once."""

    def __init__(self, **options: Unpack[ScorerOptions]) -> None:
        self._job = job_of("Scorer", options, ScorerOptions).settled()
        self._setup_notices = Notices()
        self._resources = self._job.resources(self._setup_notices, self._job.match == "heads" or "framenet" in options)
        if self._job.needs_lexicon and self._resources.lexicon is None:
            raise no_lexicon()
        self.reset()

    def reset(self) -> None:
        """Forget all sentences, as between two epochs."""
        self._notices = copy.deepcopy(self._setup_notices)
        self._begun: tuple[Plan, Tally] | None = None
        self._kinds: list[tuple[bool, bool]] = []
        self._updates = self._paired = 0

    def update(self, gold: object, system: object) -> None:
        """Add a pair. Each is a sentence from `read` or NLTK, a jsonl dict, or frame-semantic-transformer's result."""
        # Imported late: the commands need none of the formats that it loads.
        from framecmp.formats.objects import sentence_of

        self._updates += 1
        own = sentence_of(gold, "<gold>", self._updates, self._notices)
        other = sentence_of(system, "<system>", self._updates, self._notices)
        kinds = [(side.traits.graphs, side.traits.targets_only) for side in (own, other)]
        if self._begun is None:
            self._begun, self._kinds = self._begin(own.traits, other.traits, self._resources), kinds
        elif kinds != self._kinds:
            raise UsageError("semantic XML, spans and bare targets give different scores; use one Scorer for each")
        planned, tally = self._begun
        for pair in planned.steps.pairing.two(self._paired, own, other):
            tally.add(planned.score(pair))
        self._paired += 1

    def result(self) -> Result:
        unknown = Traits(graphs=self._job.match == "heads")
        planned, tally = self._begun or self._begin(unknown, unknown, self._resources._replace(parses=None))
        return self._job.result(planned, copy.deepcopy(tally))

    def _begin(self, gold: Traits, system: Traits, resources: Resources) -> tuple[Plan, Tally]:
        planned = plan(self._job, gold, system, resources, self._notices)
        return planned, Tally(self._notices, self._job.views(planned, resources.lexicon))
