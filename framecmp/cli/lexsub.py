"""framecmp lexsub"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import terminal
from framecmp.cli.flags import task_flags, task_rules
from framecmp.report.tasks import lexsub_lines
from framecmp.tasks.substitution.scoring import TYPES, lexsub


@click.command("lexsub")
@click.option("--type", type=click.Choice(TYPES), help="Best, or out of ten. Default: oot if the answers use :::")
@click.option("--contexts", metavar="FILE", help="The task's input XML, for -v.")
@task_rules
@task_flags
def command(gold: str, system: str, as_json: bool, **flags: Any) -> None:
    """Score lexical substitution, as in SemEval-2007 and EVALITA 2009."""
    terminal.show_result(lexsub(gold, system, **flags), lexsub_lines, as_json)
