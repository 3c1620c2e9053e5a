"""Score two corpora, or sentence by sentence."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any, TypedDict

from framecmp.analysis.causes import Causes
from framecmp.api.job import Job, OnProgress, load_parses
from framecmp.errors import UsageError
from framecmp.formats import json_stream, jsonl
from framecmp.formats.output import check_not_an_input, written_whole
from framecmp.formats.read_ahead import reading_ahead
from framecmp.formats.registry import AnySentence, check_spans
from framecmp.formats.source import Source, StrPath
from framecmp.notices import Notices
from framecmp.scoring.matching import ScoredSentence
from framecmp.scoring.result import Result
from framecmp.scoring.run import Run

if TYPE_CHECKING:
    from typing_extensions import Unpack


class ScorerOptions(TypedDict, total=False):
    framenet: StrPath | None
    uniform: bool
    rules: str | None
    partial: bool
    only: str | None
    no_entities: bool
    skip_unannotated: bool
    on_mismatch: str | None
    preset: str | None
    match: str | None
    parses: StrPath | None
    by: str | None
    analyze: bool
    ci: bool
    samples: int
    seed: int
    verbose: bool
    errors_only: bool


class ScoreOptions(ScorerOptions, total=False):
    split: str | None
    sentences: StrPath | None
    format: str | None
    system_format: str | None
    html: StrPath | None


def _job(caller: str, options: Mapping[str, Any], known: frozenset[str]) -> Job:
    for name in options.keys() - known:
        raise TypeError(f"{caller}() got an unexpected keyword argument {name!r}")
    return Job(**options)


def score(gold: StrPath, system: StrPath, **options: Unpack[ScoreOptions]) -> Result:
    """Score a system against the gold. Each is a file, a folder or a release; the keywords are the flags."""
    return score_job(gold, system, _job("score", options, ScoreOptions.__optional_keys__))


def score_job(
    gold: StrPath, system: StrPath, job: Job, on_progress: OnProgress | None = None, may_fork: bool = False
) -> Result:
    settings, notices = job.settings(), Notices()
    if job.html is not None:
        check_not_an_input(job.html, [gold, system, job.sentences, job.parses, job.framenet])
    gold_corpus, system_corpus = job.corpora(gold, [system], notices)
    converts = settings.converts(gold_corpus.is_semantic, system_corpus.is_semantic)
    kept: list[ScoredSentence] = []
    with reading_ahead(gold_corpus, system_corpus) if may_fork else nullcontext():
        lexicon = job.lexicon(notices, converts)
        run = Run(settings, lexicon, notices, job.views(lexicon), load_parses(job.parses, notices))
        run.on_scored = None if job.html is None else kept.append
        run.score_corpora(gold_corpus, system_corpus, on_progress)
    result = Result(job.signature(run, job.ci), run.tally)
    if job.html is not None:
        from framecmp.report.page import page

        with written_whole(job.html) as stream:
            stream.writelines(page(result, kept, Causes(lexicon), gold_corpus.name, system_corpus.name))
    return result


class Scorer:
    """Scores one pair of sentences at a time, with the lexicon loaded once."""

    def __init__(self, **options: Unpack[ScorerOptions]) -> None:
        self._job = _job("Scorer", options, ScorerOptions.__optional_keys__)
        self._setup_notices = Notices()
        self._lexicon = self._job.lexicon(self._setup_notices, self._job.match == "heads" or "framenet" in options)
        self._parses = load_parses(self._job.parses, self._setup_notices)
        self.reset()

    def reset(self) -> None:
        """Forget all sentences, as between two epochs."""
        notices = copy.deepcopy(self._setup_notices)
        self._run = Run(self._job.settings(), self._lexicon, notices, self._job.views(self._lexicon), self._parses)
        self._updates = 0

    def update(self, gold: AnySentence | Mapping[str, Any], system: AnySentence | Mapping[str, Any]) -> None:
        """Add a pair. Each is a sentence from `read`, or a dict in the jsonl format."""
        self._updates += 1
        self._run.score_two(self._sentence(gold, "<gold>"), self._sentence(system, "<system>"))

    def result(self) -> Result:
        return Result(self._job.signature(self._run, self._job.ci), copy.deepcopy(self._run.tally))

    def _sentence(self, given: AnySentence | Mapping[str, Any], name: str) -> AnySentence:
        if isinstance(given, AnySentence):
            return given
        if not isinstance(given, Mapping):
            raise UsageError(f"expected a sentence from framecmp.read or a dict, found {type(given).__name__}")
        source = Source(name, self._run.tally.notices)
        sentence = json_stream.sentence_from(json_stream.as_json(given), source, self._updates, jsonl.build)
        check_spans(sentence, source)
        return sentence
