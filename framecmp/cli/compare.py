"""framecmp compare"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.comparing import compare
from framecmp.api.job import Job
from framecmp.cli import options, terminal
from framecmp.cli.flags import json_flag
from framecmp.errors import UsageError
from framecmp.report.comparison import TABLES, text_lines


@click.command("compare")
@click.argument("gold")
@click.argument("systems", nargs=-1, required=True, metavar="A B...")
@options.declared(*options.SCORING, "samples", "seed")
@click.option("--table", type=click.Choice(list(TABLES)), help="Print only the table, in this form.")
@json_flag
def command(gold: str, systems: tuple[str, ...], table: str | None, as_json: bool, **flags: Any) -> None:
    """Score several systems on the same sentences, and test each against the first."""
    if len(systems) < 2:
        raise UsageError("compare takes two systems or more; for one, use `framecmp score --ci`")
    if table and as_json:
        raise UsageError("--table and --json both set the output; keep one")
    with terminal.progress("Scoring") as on_progress:
        comparison = compare(gold, systems, Job(**flags), on_progress)
    terminal.show_result(comparison, TABLES[table] if table else text_lines, as_json)
