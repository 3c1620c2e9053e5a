"""framecmp compare"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.comparing import compare
from framecmp.api.job import Job
from framecmp.cli import options, terminal
from framecmp.cli.flags import json_flag
from framecmp.errors import UsageError
from framecmp.report.comparison import paper_table, text_lines


@click.command("compare")
@click.argument("gold")
@click.argument("systems", nargs=-1, required=True, metavar="A B...")
@options.declared(*options.SCORING, "samples", "seed")
@options.table_flag
@json_flag
def command(gold: str, systems: tuple[str, ...], table: str | None, as_json: bool, **flags: Any) -> None:
    """Score several systems on the same sentences, and test each against the first."""
    if len(systems) < 2:
        raise UsageError("compare takes two systems or more; for one, use `framecmp score --ci`")
    style = options.table_style(table, as_json)
    with terminal.progress("Scoring") as on_progress:
        comparison = compare(gold, systems, Job(**flags), on_progress)
    terminal.show_result(comparison, lambda found: style(paper_table(found)) if style else text_lines(found), as_json)
