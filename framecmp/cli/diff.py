"""framecmp diff"""

from __future__ import annotations

import sys

import click

from framecmp.api.diffing import diff_job
from framecmp.cli import options, terminal
from framecmp.cli.flags import json_flag


@click.command("diff")
@click.argument("old")
@click.argument("new")
@options.declared("format", "sentences")
@json_flag
def command(old: str, new: str, format: str | None, sentences: str | None, as_json: bool) -> None:
    """Show what changed in meaning from OLD to NEW, two files or two folders.

    Node IDs, order and restructuring are ignored. Exit 0: the same. 1: changed. 2: unusable input.
    """
    with terminal.progress("Comparing") as on_progress:
        found = diff_job(old, new, format, sentences, on_progress)
    terminal.show_result(found, lambda _: found._lines() if found else [], as_json)
    sys.exit(1 if found else 0)
