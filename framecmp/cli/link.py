"""framecmp link"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import options, terminal
from framecmp.errors import UsageError
from framecmp.report.tasks import link_lines, link_tsv
from framecmp.tasks.linking import LinkOptions, link


@options.command("link", LinkOptions)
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
@click.option("--tsv", is_flag=True, help="Print a tab-separated table, as neleval does.")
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
