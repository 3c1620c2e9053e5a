"""Score several systems against one gold."""

from __future__ import annotations

import os
from collections.abc import Sequence

from framecmp.analysis.comparison import Comparison, SentenceCounts, compare_counts, shared_positions
from framecmp.api.job import Job, OnProgress, load_parses
from framecmp.errors import UsageError
from framecmp.formats.source import StrPath
from framecmp.notices import Notices, plural
from framecmp.scoring.result import Result
from framecmp.scoring.run import Run


def compare(gold: StrPath, systems: Sequence[StrPath], job: Job, on_progress: OnProgress) -> Comparison:
    settings, sampling, notices = job.settings(), job.sampling(), Notices()
    gold_corpus, *corpora = job.corpora(gold, systems, notices)
    converts = any(settings.converts(gold_corpus.is_semantic, corpus.is_semantic) for corpus in corpora)
    lexicon = job.lexicon(notices, converts)
    parses = load_parses(job.parses, notices)
    counts, results = [], []
    for number, corpus in enumerate(corpora):
        run = Run(settings, lexicon, Notices(), parses=parses)
        counts.append(SentenceCounts())
        run.on_scored = counts[-1].observe

        def report(share: float, done: int = number) -> None:
            on_progress((done + share) / len(corpora))

        if number:
            # The gold's own warnings were counted on the first pass.
            gold_corpus.divert_notices()
        run.score_corpora(gold_corpus, corpus, report)
        results.append(Result(job.signature(run, True), run.tally))
    if len({result.signature for result in results}) > 1:
        raise UsageError("these systems' formats are scored in different ways; convert them to one format")
    names = [os.fspath(system) for system in systems]
    warnings = notices.lines()
    warnings += [
        f"{name}: {warning}" for name, result in zip(names, results, strict=True) for warning in result.warnings
    ]
    shared = len(shared_positions(counts))
    dropped = len(set().union(*(each.counts for each in counts))) - shared
    if dropped:
        warnings.append(f"left out for all systems, because one skips them: {plural(dropped, 'sentence')}")
    if not shared:
        raise UsageError("no sentence was scored for all of these systems, so there is nothing to compare")
    return Comparison(
        results[0].signature,
        shared,
        gold_corpus.sentences_read - shared,
        compare_counts(names, counts, sampling),
        warnings,
    )
