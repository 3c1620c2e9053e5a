"""framecmp lexsub"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import terminal
from framecmp.cli.flags import task_flags, task_rules
from framecmp.report.tasks import lexsub_lines
from framecmp.tasks.substitution import TYPES, lexsub


@click.command("lexsub")
@click.option(
    "-t",
    "--type",
    type=click.Choice(TYPES),
    help="The measure: best, or oot for out of ten. By default it is oot if the answers use three colons.",
)
@click.option("--contexts", metavar="FILE", help="The task's input XML, from which -v shows each item's sentence.")
@task_rules
@task_flags
def command(gold: str, system: str, as_json: bool, **flags: Any) -> None:
    """Score lexical substitution, as in SemEval-2007 and EVALITA 2009.

    GOLD has lines such as `calm.a 1 :: still 3;quiet 1`. SYSTEM has lines such as `calm.a 1 :: still;flat`.
    """
    terminal.show_result(lexsub(gold, system, **flags), lexsub_lines, as_json)
