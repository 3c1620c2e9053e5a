"""framecmp compare"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from framecmp.api.comparing import CompareJob, System, compare_job
from framecmp.assignment import by_key
from framecmp.cli import options, terminal
from framecmp.errors import UsageError
from framecmp.notices import plural


@options.command("compare", CompareJob)
@click.argument("gold")
@click.argument("paths", nargs=-1, required=True, metavar="A B...")
@click.option(
    "--names",
    multiple=True,
    metavar="NAME,...",
    help="A name for each file after GOLD. Files with the same name are runs of one system.",
)
@options.table_flag
@options.json_flag
def command(
    gold: str, paths: tuple[str, ...], names: tuple[str, ...], table: str | None, as_json: bool, **flags: Any
) -> None:
    """Score several systems on the same sentences, and test each against the first.

    For two runs of each of two systems, give the four files and --names old,old,new,new.
    """
    systems = _named(paths, ",".join(names)) if names else [System(path, [path]) for path in paths]
    with terminal.progress("Scoring"):
        comparison = compare_job(gold, systems, CompareJob(**flags))
    terminal.show_report(comparison, table, as_json)


def _named(paths: Sequence[str], listed: str) -> list[System]:
    names = [name.strip() for name in listed.split(",")]
    if "" in names:
        raise UsageError("--names has an empty name; give one name for each file after GOLD, as in old,old,new,new")
    if len(names) != len(paths):
        raise UsageError(
            f"--names has {plural(len(names), 'name')} for {plural(len(paths), 'file')}. "
            "Give one name for each file after GOLD, and repeat a name for the runs of one system"
        )
    return [System(*system) for system in by_key(zip(names, paths, strict=True)).items()]
