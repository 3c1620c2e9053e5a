"""List what a file means."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from framecmp.api.reading import Inputs
from framecmp.changes.listing import Listing, listing
from framecmp.changes.packed import Packed
from framecmp.changes.versions import Version
from framecmp.errors import UsageError
from framecmp.files.source import StrPath
from framecmp.notices import Notices, OnProgress, plural
from framecmp.options import option


@dataclass(frozen=True, kw_only=True)
class ShowJob(Inputs):
    why: bool = option(False, "Add the way from each FE to its head words, with the rule at each node.")
    sentence: int | None = option(None, "Only this sentence, counted from 1.", metavar="N")


def show_job(path: StrPath, job: ShowJob, on_progress: OnProgress) -> tuple[Iterator[Listing], list[str]]:
    """The sentences and the warnings. All is read first, so that a fault leaves no partial output."""
    notices = Notices()
    (corpus,) = job.corpora(path, [], notices, with_tags=False)
    if job.why and not corpus.traits.graphs:
        raise UsageError(
            f"--why follows the graphs of semantic XML, and {corpus.name} has spans; "
            "run `framecmp convert --to semantic` first"
        )
    kept, number = [], 0
    for number, sentence in enumerate(Version([corpus]), 1):
        if job.sentence in (None, number):
            kept.append(Packed(listing(sentence, number, job.why, notices)))
        on_progress(corpus.share_read)
    if job.sentence is not None and not kept:
        raise UsageError(f"--sentence is {job.sentence}, but {corpus.name} has {plural(number, 'sentence')}, from 1")
    return map(Packed.unpacked, kept), notices.lines()
