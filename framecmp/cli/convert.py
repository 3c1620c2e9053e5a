"""framecmp convert"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.converting import TARGETS, ConvertJob, convert
from framecmp.cli import options, terminal


@options.command("convert", ConvertJob)
@click.argument("source", metavar="IN")
@click.argument("out")
@click.option("--to", required=True, type=click.Choice(TARGETS), help="The format to write.")
def command(source: str, out: str, to: str, **flags: Any) -> None:
    """Write IN, a file, a folder or a FrameNet release, to the file OUT (- for standard output).

    --to tags writes training data: a row for each frame, with tokens and BIO tags.
    """
    with terminal.progress("Converting"):
        conversion = convert(source, out, to, **flags)
    terminal.warn(conversion.warnings)
