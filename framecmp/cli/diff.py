"""framecmp diff"""

from __future__ import annotations

import sys
from typing import Any

import click

from framecmp.api.diffing import DiffJob, diff_job
from framecmp.cli import options, terminal
from framecmp.cli.flags import json_flag
from framecmp.errors import UsageError


@click.command("diff")
@click.argument("old")
@click.argument("new")
@options.all_of(DiffJob)
@json_flag
def command(old: str, new: str, as_json: bool, **flags: Any) -> None:
    """Show what changed in meaning from OLD to NEW, two files or two folders.

    Node IDs, order and restructuring are ignored. Exit 0: the same. 1: changed. 2: unusable input.

    The input flags hold for every file. Their --system- twins hold for NEW, and with --gold for OLD too.
    """
    if flags["html"] == "-":
        raise UsageError("--html takes a file name, since the changes go to standard output")
    with terminal.progress("Comparing") as on_progress:
        found = diff_job(old, new, DiffJob(**flags), on_progress)
    if as_json:
        terminal.show_json(found._described())
    elif found:
        terminal.show(found._lines())
    terminal.warn(found.warnings)
    sys.exit(1 if (found.verdict.worse if found.verdict else found) else 0)
