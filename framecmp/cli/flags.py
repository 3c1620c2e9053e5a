"""Flags that the three task commands share. They are kept apart so that those start without the frame scorer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from framecmp.options import RULES, F


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def flag(*names: str, help: str) -> Callable[[F], F]:
    return click.option(*names, is_flag=True, help=help)


json_flag = flag("--json", "as_json", help="Print one JSON object.")
task_rules = click.option(
    "--rules",
    type=click.Choice(RULES),
    default="spec",
    help="spec, the default, follows the task's description. legacy copies its official scorer's quirks.",
)
task_flags = stacked(
    click.argument("gold"),
    click.argument("system"),
    flag("-v", "--verbose", help="Also print a line for each item."),
    json_flag,
)
