"""Measure the agreement of two annotators."""

from __future__ import annotations

import hashlib
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from framecmp.analysis.statistics.agreement import Agreement, Overlap, PairCounts, SameFrames, confusions
from framecmp.api.job import Job
from framecmp.api.keywords import AgreeOptions, job_of
from framecmp.corpus.corpus import Corpus
from framecmp.errors import MismatchError, check_choice
from framecmp.files.source import StrPath
from framecmp.notices import Notices, OnProgress
from framecmp.scoring.run import Run

if TYPE_CHECKING:
    from typing_extensions import Unpack


def agree(a: StrPath, b: StrPath, **options: Unpack[AgreeOptions]) -> Agreement:
    """How far two annotations of the same text agree in targets, frames and roles."""
    return agree_job(a, b, job_of("agree", options, AgreeOptions), lambda _: None)


def agree_job(a: StrPath, b: StrPath, job: Job, on_progress: OnProgress) -> Agreement:
    check_choice("--by", job.by, ("frame",))
    notices = Notices()
    job = replace(job, uniform=True, no_entities=True).with_preset_options()
    corpora = job.corpora(a, [b], notices)
    # Pairing treats one side as the gold. The content decides which, so that the order of the arguments can't matter.
    swapped = _rank(corpora[1]) < _rank(corpora[0])
    first, second = corpora[::-1] if swapped else corpora
    has_frames = not (first.traits.targets_only or second.traits.targets_only)
    resources = job.resources(notices, first.traits.graphs != second.traits.graphs)
    run = Run(job if has_frames else replace(job, only="targets"), resources, lambda _: [PairCounts()])
    try:
        planned, tally = run.score(first, second, notices, on_progress)
    except MismatchError as error:
        raise MismatchError(error.file, error.line, f"{error.problem}. (The gold here is {first.name})") from None
    shared = cast("PairCounts", tally.views[0])
    if not shared.targets.matched:
        notices.add("the files have no target in common, so the zeros for frames and roles mean nothing")
    elif has_frames and not shared.roles.gold + shared.roles.system:
        notices.add("the frames that both chose have no roles, so the zero for roles means nothing")
    return Agreement(
        planned.signature(),
        tally.scored,
        tally.skipped.total(),
        Overlap.of(shared.targets, swapped),
        SameFrames.of(shared.frames) if has_frames else None,
        Overlap.of(shared.roles, swapped) if has_frames else None,
        confusions(shared.frames) if job.by else None,
        notices.lines(),
    )


def _rank(corpus: Corpus) -> tuple[bool, bytes]:
    digest = hashlib.sha256()
    for source in corpus.sources:
        with source.without_warnings():
            for chunk in source.chunks():
                digest.update(chunk.encode("utf-8", "replace"))
    return not corpus.traits.graphs, digest.digest()
