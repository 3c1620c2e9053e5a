"""List what a file means."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from framecmp.api.inputs import OF_A_SECOND_INPUT, Inputs
from framecmp.changes.listing import Listing, listing
from framecmp.changes.versions import Version
from framecmp.errors import UsageError
from framecmp.files.source import StrPath
from framecmp.files.spool import Spool
from framecmp.notices import Notices, plural
from framecmp.options import option
from framecmp.pairing.repeats.rows import joined_rows


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ShowJob(Inputs):
    without = (*OF_A_SECOND_INPUT, "jobs")

    why: bool = option(
        False, "For semantic XML, show the path from each FE to its head words, with the rule at each node."
    )
    sentence: int | None = option(None, "Show only this sentence. The first is 1.", metavar="N")


def show_job(path: StrPath, job: ShowJob) -> tuple[Iterator[Listing], list[str]]:
    """Return the sentences and the warnings. The whole file is read first, so that a fault leaves no partial output."""
    notices = Notices()
    (corpus,) = job.corpora(path, [], notices, with_tags=False)
    if job.why and not corpus.traits.graphs:
        raise UsageError(
            f"--why follows the graphs of semantic XML, and {corpus.name} has spans; "
            "run `framecmp convert --to semantic` first"
        )
    kept: Spool[Listing] = Spool()
    records = 0
    for positions, sentence in joined_rows(Version([corpus])):
        records += len(positions)
        if job.sentence is None or job.sentence - 1 in positions:
            kept.append(listing(sentence, positions[0] + 1, job.why, notices))
    if job.sentence is not None and not kept:
        raise UsageError(f"--sentence is {job.sentence}, but {corpus.name} has {plural(records, 'sentence')}, from 1")
    return iter(kept), notices.lines()
