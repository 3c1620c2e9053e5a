"""framecmp wsd"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import options, terminal
from framecmp.report.tasks import wsd_lines
from framecmp.tasks.senses import GRAINS, GROUPINGS, wsd
from framecmp.tasks.senses.files import FORMATS


@options.command("wsd")
@click.argument("gold")
@click.argument("system")
@click.option("--sensemap", metavar="FILE", help="The hierarchy of senses, for --grain coarse or mixed.")
@click.option(
    "--grain",
    type=click.Choice(GRAINS),
    default="fine",
    show_default=True,
    help="fine needs the exact sense. coarse needs the same top-level sense. mixed also accepts a narrower sense, "
    "and gives part of the credit for a broader one.",
)
@click.option("--minimal", is_flag=True, help="Leave out the instances that have several correct tags.")
@click.option(
    "--format",
    type=click.Choice(FORMATS),
    help="Both files have lines of `item instance tag...` (senseval) or `id tag...` (unified). "
    "By default this is recognised.",
)
@click.option(
    "--by",
    type=click.Choice(GROUPINGS),
    multiple=True,
    help="Add a row for each part of speech, or each data set. Repeat it for both.",
)
@options.task_rules_flag
@options.task_verbose_flag
@options.json_flag
def command(gold: str, system: str, as_json: bool, **flags: Any) -> None:
    """Score word sense disambiguation.

    GOLD is a Senseval key, a unified all-words key, or lexical-sample XML. SYSTEM has a line for each answer, such as
    `bank.n b1 shore`.
    """
    result = wsd(gold, system, **flags)
    terminal.show_result(result, wsd_lines(result), as_json)
