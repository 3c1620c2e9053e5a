"""framecmp convert"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.converting import TARGETS, convert
from framecmp.api.job import Job
from framecmp.cli import options, terminal


class _ConvertJob(Job):
    without = frozenset(name for name, _, _ in Job.declared()) - {
        "framenet",
        "parses",
        "split",
        "format",
        "fields",
        "sentences",
    }


@options.command("convert", _ConvertJob)
@click.argument("source", metavar="IN")
@click.argument("out")
@click.option("--to", required=True, type=click.Choice(TARGETS), help="The format to write.")
def command(source: str, out: str, to: str, **flags: Any) -> None:
    """Write IN, a file, a folder or a FrameNet release, to the file OUT (- for standard output)."""
    with terminal.progress("Converting"):
        warnings = convert(source, out, to, Job(**flags))
    terminal.warn(warnings)
