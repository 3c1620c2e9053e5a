"""framecmp convert"""

from __future__ import annotations

import click

from framecmp.api.converting import TARGETS, convert
from framecmp.cli import options, terminal


@click.command("convert")
@click.argument("source", metavar="IN")
@click.argument("out")
@click.option("--to", required=True, type=click.Choice(TARGETS), help="The format to write.")
@options.framenet
@options.parses
@options.split
@options.input_format
@options.sentences
def command(source: str, out: str, to: str, **flags: str | None) -> None:
    """Write IN, a file, a folder or a FrameNet release, to the file OUT (- for standard output)."""
    with terminal.progress("Converting") as on_progress:
        warnings = convert(source, out, to, on_progress, **flags)
    terminal.warn(warnings)
