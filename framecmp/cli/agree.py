"""framecmp agree"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.agreeing import agree_job
from framecmp.api.job import Job
from framecmp.cli import options, terminal
from framecmp.cli.flags import json_flag
from framecmp.report.agreement import agreement_lines


@click.command("agree")
@click.argument("a")
@click.argument("b")
@options.declared("on_mismatch", *options.INPUTS)
@click.option("--by", type=click.Choice(["frame"]), help="List the pairs of frames most often confused.")
@json_flag
def command(a: str, b: str, as_json: bool, **flags: Any) -> None:
    """Measure how far two annotations of the same text agree. Neither is the gold, and no lexicon is needed.

    The flags for the system's file are for B.
    """
    with terminal.progress("Comparing") as on_progress:
        found = agree_job(a, b, Job(**flags), on_progress)
    terminal.show_result(found, agreement_lines, as_json)
