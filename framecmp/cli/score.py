"""framecmp score"""

from __future__ import annotations

import sys
from typing import Any

import click

from framecmp.api.scoring import ScoreJob, score
from framecmp.cli import options, terminal
from framecmp.errors import UsageError

_ROUNDING = 1e-12


@options.command("score", ScoreJob)
@click.argument("gold")
@click.argument("system")
@options.table_flag
@options.json_flag
@click.option("--fail-under", type=float, metavar="F1", help="Exit 1 if F1, from 0 to 1, is lower.")
def command(gold: str, system: str, table: str | None, as_json: bool, fail_under: float | None, **flags: Any) -> None:
    """Score SYSTEM against GOLD: weighted precision, recall and F1.

    Each is a file, a folder, a FrameNet release, or - for standard input.
    """
    if fail_under is not None and not 0 <= fail_under <= 1:
        raise UsageError("--fail-under takes an F1 from 0 to 1, such as 0.75")
    if flags["html"] == "-":
        raise UsageError("--html takes a file name, since the score goes to standard output")
    job = ScoreJob(**flags)
    if table and (job.shows_sentences or job.analyze):
        raise UsageError("--table prints only tables of scores; for sentences and causes, drop it or use --items")
    if table == "csv" and job.ci:
        raise UsageError("--table csv has no place for the interval; drop --ci, or use --json")
    with terminal.progress("Scoring"):
        result = score(gold, system, **flags)
    terminal.show_report(result, table, as_json)
    if fail_under is not None and result.total.f1 < fail_under - _ROUNDING:
        terminal.complain(f"F1 is {result.total.f1:.6f}, under {fail_under}")
        sys.exit(1)
