"""framecmp lexsub"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import options, terminal
from framecmp.report.tasks import lexsub_lines
from framecmp.tasks.substitution import LexsubOptions, lexsub


@options.command("lexsub", LexsubOptions)
@click.argument("gold")
@click.argument("system")
@options.json_flag
def command(gold: str, system: str, as_json: bool, **flags: Any) -> None:
    """Score lexical substitution, as in SemEval-2007 and EVALITA 2009.

    GOLD has lines such as `calm.a 1 :: still 3;quiet 1`. SYSTEM has lines such as `calm.a 1 :: still;flat`.
    """
    result = lexsub(gold, system, **flags)
    terminal.show_result(result, lexsub_lines(result), as_json)
