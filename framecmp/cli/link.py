"""framecmp link"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import options, terminal
from framecmp.errors import UsageError
from framecmp.report.tasks import link_lines, link_tsv
from framecmp.tasks.linking import GROUPINGS, link


@options.command("link")
@click.argument("gold")
@click.argument("system")
@click.option(
    "-m",
    "--measure",
    "measures",
    multiple=True,
    metavar="NAME",
    help="A measure such as b_cubed, or the group tac09, tac11 or tac14. Repeat it for more. Default: all 19 measures.",
)
@click.option("--by", type=click.Choice(GROUPINGS), help="Add the scores of each document or entity type.")
@click.option("--gold-queries", metavar="XML", help="The queries of TAC 2009 to 2014. GOLD is then a link table.")
@click.option("--system-queries", metavar="XML", help="The system's own queries, if it does not use the gold's.")
@click.option(
    "--tac-year",
    type=int,
    metavar="YEAR",
    help="The year of the queries. 2011's end offsets are exclusive. By default the names' lengths tell.",
)
@click.option("--tsv", is_flag=True, help="Print a tab-separated table, as neleval does.")
@options.task_verbose_flag
@options.json_flag
def command(gold: str, system: str, tsv: bool, as_json: bool, **flags: Any) -> None:
    """Score entity linking.

    GOLD and SYSTEM are in neleval's format or TAC KBP's. In neleval's, a line has a mention's document, start, end,
    entity ID, score and type, separated by tabs.
    """
    if tsv and (as_json or flags["verbose"]):
        raise UsageError("--tsv cannot be combined with --json or -v; drop one")
    result = link(gold, system, **flags)
    if tsv:
        terminal.write(link_tsv(result))
        terminal.warn(result.warnings)
    else:
        terminal.show_result(result, link_lines(result), as_json)
