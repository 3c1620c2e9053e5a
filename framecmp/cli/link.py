"""framecmp link"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import terminal
from framecmp.cli.flags import task_flags
from framecmp.errors import UsageError
from framecmp.report.tasks import link_lines, link_tsv
from framecmp.tasks.linking.scoring import GROUPINGS, link


@click.command("link")
@click.option(
    "-m",
    "--measure",
    "measures",
    multiple=True,
    metavar="NAME",
    help="A measure, or tac09, tac11 or tac14. Repeatable. Default: all 19.",
)
@click.option("--by", type=click.Choice(GROUPINGS), help="Add the scores of each document or type.")
@click.option("--gold-queries", metavar="XML", help="TAC queries; GOLD is then a link table.")
@click.option("--system-queries", metavar="XML", help="The system's own TAC queries.")
@click.option("--tac-year", type=int, metavar="YEAR", help="2009 to 2014. In 2011 the end offset is excluded.")
@click.option("--tsv", is_flag=True, help="Print neleval's table.")
@task_flags
def command(gold: str, system: str, tsv: bool, as_json: bool, **flags: Any) -> None:
    """Score entity linking, in neleval's format or TAC KBP's."""
    if tsv and (as_json or flags["verbose"]):
        raise UsageError("--tsv prints neleval's table alone; drop it, or --json and -v")
    result = link(gold, system, **flags)
    if tsv:
        terminal.write(link_tsv(result))
        terminal.warn(result.warnings)
    else:
        terminal.show_result(result, link_lines, as_json)
