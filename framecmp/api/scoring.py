"""Score a system against the gold."""

from __future__ import annotations

import os
from contextlib import ExitStack
from typing import Any

from framecmp.analysis.reporting import MORE
from framecmp.api.job import Job
from framecmp.corpus.corpus import Data
from framecmp.corpus.loading import without_collections
from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath
from framecmp.notices import Notices
from framecmp.options import documents_keywords, option
from framecmp.report.result import Result
from framecmp.scoring.plan import plan_for
from framecmp.scoring.run import score_corpora


class ScoreJob(Job):
    html: StrPath | None = option(None, "Also write a report for the browser.", metavar="FILE")
    items: StrPath | None = option(
        None, "Also write a row for each item, as .csv, .tsv or .jsonl.", metavar="FILE", section=MORE
    )
    plot: StrPath | None = option(
        None, "Also draw the tables of --by and --analyze, as .pdf, .svg or .png.", metavar="FILE", section=MORE
    )
    force: bool = option(False, "Replace an output file, even if framecmp did not write it.", section=MORE)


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
        FileAccessError: A file cannot be read, or `html`, `items` or `plot` cannot be written.
        LexiconError: The options need a FrameNet lexicon, and none was found.
        UsageError: The options contradict each other, or do not suit the files.
    """
    job, notices = ScoreJob(**options).with_preset_options(), Notices()
    paths = [os.path.realpath(path) for path in (job.html, job.items, job.plot) if path is not None]
    if len(set(paths)) < len(paths):
        raise UsageError("two of --html, --items and --plot name the same file; give each its own")
    if job.plot is not None and not (job.groupings or job.analyze):
        raise UsageError("--plot draws the table of --by or --analyze; add one of them")
    inputs = job.inputs(gold, system)
    with without_collections(), ExitStack() as outputs:
        if job.items is not None:
            from framecmp.analysis.errors.details import COLUMNS, item_rows
            from framecmp.report.tables import rows_file

            write_rows = outputs.enter_context(rows_file(job.items, COLUMNS, *inputs, force=job.force))
        if job.html is not None:
            from framecmp.report.html import is_page
            from framecmp.report.html.score_page import score_page

            html = outputs.enter_context(written_whole(job.html, *inputs, force=job.force, is_replaceable=is_page))
        if job.plot is not None:
            from framecmp.report.plots import figure_file, score_panels

            draw = outputs.enter_context(figure_file(job.plot, *inputs, force=job.force))
        # The page gives the causes of errors, as --analyze does.
        (golds, systems), resources = job.replace(analyze=job.analyze or bool(job.html)).open(gold, [system], notices)
        training = job.frequencies(notices)
        run = score_corpora(plan_for(job, golds, systems, resources, notices), golds, systems)
        result = Result(run, job, training)._checked()
        if job.plot is not None:
            result.warnings.extend(draw(score_panels(result), result.signature))
        if job.items is not None:
            write_rows(item_rows(run))
        if job.html is not None:
            html.writelines(score_page(result, golds.name, systems.name))
        return result
