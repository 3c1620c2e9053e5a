"""The flags of the frame commands, made from the options' declarations."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from framecmp.api.job import Job
from framecmp.api.reading import Inputs
from framecmp.cli.flags import F, flag, stacked
from framecmp.options import Declared, flag_of
from framecmp.scoring.settings import Settings

SCORING = (
    "framenet",
    *(name for name, _, _ in Settings.declared()),
    "parses",
    *(name for name, _, _ in Inputs.declared()),
)


def declared(*names: str) -> Callable[[F], F]:
    """The flags of these options, or of all, for `Job(**flags)`."""
    known = {name: (default, about) for name, default, about in Job.declared()}
    return stacked(*(_flag(name, *known[name]) for name in names or dict.fromkeys([*SCORING, *known])))


def _flag(name: str, default: object, about: Declared) -> Callable[[Any], Any]:
    names = filter(None, [about.short, flag_of(name)])
    if default is False:
        return flag(*names, help=about.help)
    kind = click.Choice(about.choices) if about.choices else None
    return click.option(
        *names, type=kind, default=default, show_default=default is not None, metavar=about.metavar, help=about.help
    )
