"""framecmp show"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.showing import ShowJob, show_job
from framecmp.cli import options, terminal
from framecmp.cli.flags import json_flag
from framecmp.report.listing import listing_lines


@click.command("show")
@click.argument("file")
@options.all_of(ShowJob, but="system_")
@json_flag
def command(file: str, as_json: bool, **flags: Any) -> None:
    """Print what FILE means: each sentence's text, and its items.

    Without --why, the output has no path, line or ID, so it suits git's textconv.
    """
    job = ShowJob(**flags)
    with terminal.progress("Reading") as on_progress:
        listings, warnings = show_job(file, job, on_progress)
    if as_json:
        terminal.show_json({"sentences": (listing.to_dict() for listing in listings), "warnings": warnings})
    else:
        terminal.show(listing_lines(listings, job.why))
    terminal.warn(warnings)
