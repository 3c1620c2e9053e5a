"""Score a system against the gold."""

from __future__ import annotations

import os
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, cast

from framecmp.analysis.errors.details import Details
from framecmp.analysis.errors.groupings import Frequencies
from framecmp.analysis.errors.item_rows import COLUMNS, ItemRows
from framecmp.api.job import Job, MakeSentenceView
from framecmp.api.keywords import ScoreOptions, documents_keywords, job_of
from framecmp.corpus.corpus import Data
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.lexicon.lexicon import Lexicon
from framecmp.notices import Notices, OnProgress
from framecmp.report.tables import row_writer
from framecmp.scoring.plan import Plan
from framecmp.scoring.result import Result
from framecmp.scoring.run import Run
from framecmp.scoring.view import View

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from framecmp.report.html.page import Page


@documents_keywords(ScoreOptions)
def score(gold: Data, system: Data, **options: Unpack[ScoreOptions]) -> Result:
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
    return score_job(gold, system, job_of("score", options, ScoreOptions), lambda _: None)


def score_job(
    gold: Data, system: Data, job: Job, on_progress: OnProgress, sentence_view: MakeSentenceView = Details
) -> Result:
    """Score, and write the files that the job names. With `-v`, a `sentence_view` draws the sentences."""
    if job.items is None:
        return _score(gold, system, job, on_progress, sentence_view)
    write = row_writer(job.items)
    if job.html is not None and os.path.realpath(job.html) == os.path.realpath(job.items):
        raise UsageError("--items and --html name the same file; give each its own")
    with written_whole(job.items, job.framenet, job.train) as stream:
        result = _score(gold, system, job, on_progress, sentence_view)
        write(stream, COLUMNS, cast("ItemRows", result._tally.view(ItemRows)).item_rows())
        return result


def _score(gold: Data, system: Data, job: Job, on_progress: OnProgress, sentence_view: MakeSentenceView) -> Result:
    with nullcontext() if job.html is None else written_whole(job.html, job.framenet, job.train) as html:
        job, notices = job.with_preset_options(), Notices()
        (golds, systems), resources = job.open(gold, [system], notices)
        training = job.frequencies(notices)
        job = replace(job, train=None)  # Workers get only its counts.
        run = Run(job, resources, partial(_views, job, resources.lexicon, training, sentence_view))
        planned, tally = run.score(golds, systems, notices, on_progress, job.jobs)
        if html is None:
            return job.result(planned, tally)
        page = cast("Page", tally.views.pop())
        result = job.result(planned, tally)
        html.writelines(page.pieces(result, golds.name, systems.name))
        return result


def _views(
    job: Job, lexicon: Lexicon | None, training: Frequencies | None, sentence_view: MakeSentenceView, planned: Plan
) -> list[View]:
    views = job.views(planned, lexicon, training, sentence_view)
    if job.html is not None:
        # Imported late: Jinja2 is slow to load.
        from framecmp.report.html.page import Page

        views.append(Page(lexicon, planned.sides.heads_within_spans))
    return views
