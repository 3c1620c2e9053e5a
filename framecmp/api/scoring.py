"""Score a system against the gold."""

from __future__ import annotations

import os
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from framecmp.analysis.errors.details import COLUMNS, item_rows
from framecmp.analysis.reporting import MORE
from framecmp.api.job import Job
from framecmp.corpus.corpus import Data
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath
from framecmp.notices import Notices
from framecmp.options import documents_keywords, option
from framecmp.report.result import Result
from framecmp.report.tables import row_writer
from framecmp.scoring.plan import plan_for
from framecmp.scoring.run import score_corpora
from framecmp.scoring.view import observed


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ScoreJob(Job):
    html: StrPath | None = option(None, "Also write a report for the browser.", metavar="FILE")
    items: StrPath | None = option(
        None, "Also write a row for each item, as .csv, .tsv or .jsonl.", metavar="FILE", section=MORE
    )

    @property
    def explains_errors(self) -> bool:
        return self.analyze or self.html is not None


@documents_keywords(ScoreJob)
def score(gold: Data, system: Data, **options: Any) -> Result:
    """Score a system's frames, frame elements, supports and named entities against the gold.

    >>> result = framecmp.score("samples/gold.xml", "samples/system.xml", framenet="samples/lexicon")
    >>> result.total.matched, result.total.gold, result.total.system
    (11.0, 17.0, 16.0)

    Args:
        gold: A file in any frame format, a folder of such files, or a FrameNet release. Or records in memory:
            a list of dicts, a pandas or polars DataFrame, or a `datasets.Dataset`.
        system: The system's output, likewise. It may also be a language model's answers to `questions`.
            Against a gold of spans, an FE of semantic XML matches if its head words lie within the gold's span.

    Returns:
        A `Result` with precision, recall and F1, in all and by kind of item. Read its `warnings` too.
        What `verbose`, `by`, `analyze` and `ci` add is in its `to_dict()`. With `verbose`, it has `item_rows()`.
        For a model's answers, `to_dict()` also has `answers`, which counts how the replies were read.

    Raises:
        InputError: A file is ill-formed. It is a `MismatchError` if the two sides hold different sentences.
        FileAccessError: A file cannot be read, or `html` or `items` cannot be written.
        LexiconError: The options need a FrameNet lexicon, and none was found.
        UsageError: The options contradict each other, or do not suit the files.
    """
    return score_job(gold, system, ScoreJob.from_keywords("score", options))


def score_job(gold: Data, system: Data, job: ScoreJob) -> Result:
    """Score, and write the files that the job names."""
    job, notices = job.with_preset_options(), Notices()
    write_rows = None if job.items is None else row_writer(job.items)
    if job.html is not None and job.items is not None and os.path.realpath(job.html) == os.path.realpath(job.items):
        raise UsageError("--items and --html name the same file; give each its own")
    with ExitStack() as outputs:
        items, html = (
            None if path is None else outputs.enter_context(written_whole(path, job.framenet, job.train))
            for path in (job.items, job.html)
        )
        (golds, systems), resources = job.open(gold, [system], notices)
        training = job.frequencies(notices)
        run = score_corpora(plan_for(job, golds, systems, resources, notices), golds, systems, notices)
        result = Result(run, job, training)._checked()
        if items and write_rows:
            write_rows(items, COLUMNS, item_rows(run))
        if html:
            from framecmp.report.html.page import Page

            page = observed(Page(run.lexicon, run.sides.heads_within_spans), run.scored)
            html.writelines(page.pieces(result, golds.name, systems.name))
        return result
