"""framecmp diff"""

from __future__ import annotations

import sys
from typing import Any

import click

from framecmp.api.diffing import DiffJob, diff
from framecmp.cli import options, terminal
from framecmp.errors import UsageError


@options.command("diff", DiffJob)
@click.argument("old")
@click.argument("new")
@options.json_flag
def command(old: str, new: str, as_json: bool, **flags: Any) -> None:
    """Show which frames and roles changed from OLD to NEW.

    OLD and NEW are two files or two folders. Node IDs and the order of nodes and sentences make no difference.
    With --gold, they can also be two files of a language model's answers. A gold of spans can judge semantic XML.

    The exit code is 0 if nothing changed, 1 if something did, and 2 if an input cannot be used. With --gold, it is 1
    only if a sentence got worse.

    --format and --fields apply to every file. Add --system-format or --system-fields if NEW is different. With --gold,
    these two --system- flags apply to both OLD and NEW.
    """
    if flags["html"] == "-":
        raise UsageError("--html takes a file name, since the changes go to standard output")
    with terminal.progress("Comparing"):
        found = diff(old, new, **flags)
    if as_json:
        terminal.show_json(found.to_dict())
    elif found:
        terminal.show(found._lines())
    terminal.warn(found.warnings)
    sys.exit(1 if (found.verdict.worse if found.verdict else found) else 0)
