"""Flags that the neighbouring tasks share."""

from __future__ import annotations

import click

from framecmp.cli.options import as_json, flag, stacked
from framecmp.scoring.settings import RULES

rules = click.option(
    "--rules",
    type=click.Choice(RULES),
    default="spec",
    help="The published rules (default), or the official scorer's.",
)
shared = stacked(
    click.argument("gold"),
    click.argument("system"),
    flag("-v", "--verbose", help="A line for each item."),
    as_json,
)
