"""framecmp wsd"""

from __future__ import annotations

from typing import Any

import click

from framecmp.cli import options, terminal
from framecmp.report.tasks import wsd_lines
from framecmp.tasks.senses import WsdOptions, wsd


@options.command("wsd", WsdOptions)
@click.argument("gold")
@click.argument("system")
@options.json_flag
def command(gold: str, system: str, as_json: bool, **flags: Any) -> None:
    """Score word sense disambiguation.

    GOLD and SYSTEM have lines of `item instance tag...` (senseval) or `id tag...` (unified). GOLD may also be
    lexical-sample XML.
    """
    result = wsd(gold, system, **flags)
    terminal.show_result(result, wsd_lines(result), as_json)
