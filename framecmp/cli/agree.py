"""framecmp agree"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.agreeing import AgreeJob, agree
from framecmp.cli import options, terminal
from framecmp.errors import UsageError


@options.command("agree", AgreeJob)
@click.argument("a")
@click.argument("others", nargs=-1, required=True, metavar="B...")
@options.table_flag
@options.json_flag
def command(a: str, others: tuple[str, ...], table: str | None, as_json: bool, **flags: Any) -> None:
    """Measure how far annotators of the same text agree. None of them is the gold, and no lexicon is needed.

    With three files or more, it gives each pair, and Krippendorff's alpha for all together.
    --format and --fields apply to A. --system-format and --system-fields apply to the other files.
    """
    if table and (flags["by"] or flags["verbose"]):
        raise UsageError("--table prints only the table of pairs; for the lists of --by and -v, use --json or --items")
    with terminal.progress("Comparing"):
        found = agree(a, *others, **flags)
    terminal.show_report(found, table, as_json)
