"""framecmp show"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.reading import ShowJob, show_job
from framecmp.cli import options, terminal
from framecmp.report.listing import listing_lines


@options.command("show", ShowJob)
@click.argument("file")
@options.json_flag
def command(file: str, as_json: bool, **flags: Any) -> None:
    """Print each sentence of FILE with its frames, roles, supports and named entities.

    These are the items that `score` and `diff` compare. Without --why, the output has no paths, lines or IDs, so git
    can use it to show changes in meaning (as a textconv filter).
    """
    job = ShowJob(**flags)
    with terminal.progress("Reading"):
        listings, warnings = show_job(file, job)
    if as_json:
        terminal.show_json({"sentences": [listing.to_dict() for listing in listings], "warnings": warnings})
    else:
        terminal.show(listing_lines(listings, job.why))
    terminal.warn(warnings)
