"""framecmp questions"""

from __future__ import annotations

from typing import Any

import click

from framecmp.api.questions import QuestionJob, write_questions
from framecmp.cli import options, terminal
from framecmp.model import ASKS


@options.command("questions", QuestionJob)
@click.argument("gold")
@click.argument("out")
@click.option(
    "--ask",
    required=True,
    type=click.Choice(ASKS),
    help="Ask for the frame of each target, the roles of each frame, or everything in each sentence.",
)
def command(gold: str, out: str, ask: str, **flags: Any) -> None:
    """Write the test items of GOLD to OUT (- for standard output), as questions for a language model.

    Each line is a JSON object with an "id" and a "prompt". Save each reply as {"id": ..., "response": ...},
    and give that file to `framecmp score` as the system. If your service can force a reply's shape, add --schema.
    """
    terminal.warn(write_questions(gold, out, ask, QuestionJob(**flags)))
