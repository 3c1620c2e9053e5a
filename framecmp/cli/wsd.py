"""framecmp wsd"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import terminal
from framecmp.cli.flags import task_flags, task_rules
from framecmp.report.tasks import wsd_lines
from framecmp.tasks.senses.layout import FORMATS
from framecmp.tasks.senses.scoring import GRAINS, wsd


@click.command("wsd")
@click.option("--sensemap", metavar="FILE", help="The hierarchy of senses.")
@click.option(
    "--grain", type=click.Choice(GRAINS), default="fine", show_default=True, help="How close a sense must be."
)
@click.option("--minimal", is_flag=True, help="Leave out instances with several key tags.")
@click.option("--format", type=click.Choice(FORMATS), help="That of both files. Default: recognised from them.")
@task_rules
@task_flags
def command(gold: str, system: str, as_json: bool, **flags: Any) -> None:
    """Score word senses. GOLD is a Senseval key, a unified all-words key, or lexical-sample XML."""
    terminal.show_result(wsd(gold, system, **flags), wsd_lines, as_json)
