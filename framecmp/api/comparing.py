"""Score several systems against one gold."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import cast

from framecmp.analysis.statistics.comparison import Comparison, SentenceCounts, compare_counts, shared_units
from framecmp.api.job import Job
from framecmp.errors import UsageError
from framecmp.files.source import StrPath
from framecmp.notices import Notices, OnProgress, plural, progress_of_part
from framecmp.scoring.result import Result
from framecmp.scoring.run import Run


def compare(gold: StrPath, systems: Sequence[StrPath], job: Job, on_progress: OnProgress) -> Comparison:
    job, sampling, notices = job.with_preset_options(), job.sampling(), Notices()
    (gold_corpus, *corpora), resources = job.open(gold, systems, notices)
    gold_corpus.cache()
    run = Run(job, resources, lambda planned: [*job.checks(planned), SentenceCounts()])
    counts, results = [], []
    for number, corpus in enumerate(corpora):
        own = corpus.redirect_notices()
        report = progress_of_part(on_progress, number, len(corpora))
        planned, tally = run.score(gold_corpus, corpus, own, report)
        counts.append(cast("SentenceCounts", tally.views[-1]))
        results.append(Result(planned.signature(**sampling.signed()), tally))
    if len({result.signature for result in results}) > 1:
        raise UsageError("these systems' formats are scored in different ways; convert them to one format")
    names = [os.fspath(system) for system in systems]
    warnings = notices.lines()
    warnings += [
        f"{name}: {warning}" for name, result in zip(names, results, strict=True) for warning in result.warnings
    ]
    units, dropped = shared_units(counts)
    shared = len(units)
    if dropped:
        warnings.append(f"left out for all systems, because one skips them: {plural(dropped, 'sentence')}")
    if not shared:
        raise UsageError("no sentence was scored for all of these systems, so there is nothing to compare")
    return Comparison(
        results[0].signature,
        shared,
        gold_corpus.sentences_read - sum(map(len, units)),
        compare_counts(names, counts, units, sampling),
        warnings,
    )
