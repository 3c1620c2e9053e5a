"""framecmp metrics"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.metrics import MetricsJob, metrics
from framecmp.cli import options, terminal
from framecmp.errors import UsageError
from framecmp.report.presets import definition_lines
from framecmp.scoring.presets import PRESETS


@options.command("metrics", MetricsJob)
@click.argument("gold", required=False)
@click.argument("system", required=False)
@options.table_flag
@options.json_flag
def command(gold: str | None, system: str | None, table: str | None, as_json: bool, **flags: Any) -> None:
    """Score SYSTEM against GOLD under every published convention. Without files, list the conventions."""
    if gold is not None and system is not None:
        with terminal.progress("Scoring"):
            found = metrics(gold, system, **flags)
        terminal.show_report(found, table, as_json)
    elif gold is not None or table:
        raise UsageError("name both GOLD and SYSTEM, or nothing to list the presets")
    elif as_json:
        listed = {name: {"source": p.source, "given": p.given, "counts": p.counts} for name, p in PRESETS.items()}
        terminal.show_json({"presets": listed})
    else:
        terminal.show(definition_lines())
