"""Flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from framecmp.analysis.interval import SAMPLES
from framecmp.formats.registry import READERS
from framecmp.formats.splits import SPLITS
from framecmp.scoring.settings import MATCH, ON_MISMATCH, ONLY, PRESETS, RULES

F = TypeVar("F", bound=Callable[..., Any])


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def flag(*names: str, help: str) -> Callable[[F], F]:
    return click.option(*names, is_flag=True, help=help)


def _format(name: str, help: str) -> Callable[[F], F]:
    return click.option(name, type=click.Choice(list(READERS)), metavar="NAME", help=help)


as_json = flag("--json", "as_json", help="Print one JSON object.")
framenet = click.option(
    "--framenet",
    metavar="PATH",
    help="A FrameNet release or its zip. Default: $FRAMECMP_FRAMENET, then NLTK's data.",
)
sentences = click.option("--sentences", metavar="FILE", help="The tokenised text of a frame-elements file.")
parses = click.option("--parses", metavar="FILE", help="Take heads from these CoNLL-U trees.")
split = click.option("--split", type=click.Choice(SPLITS), help="Take a release's standard documents.")
input_format = _format("--format", f"One of {', '.join(READERS)}. Default: recognised from the content.")

scoring = stacked(
    framenet,
    flag("--uniform", help="Weigh every FE 1. Needs no lexicon."),
    click.option("--rules", type=click.Choice(RULES), help="The published rules (default), or the Perl scorer's."),
    flag("--partial", help="Give partial credit for related frames and FEs."),
    click.option("--only", type=click.Choice(ONLY), help="Count frames alone, or FEs and supports alone."),
    flag("--no-entities", help="Leave named entities out."),
    flag("--skip-unannotated", help="Leave out sentences whose gold has no frame."),
    click.option(
        "--on-mismatch",
        type=click.Choice(ON_MISMATCH),
        help="For a sentence without a partner. Default: stop.",
    ),
    click.option("--preset", type=click.Choice(list(PRESETS)), help="The settings of a published convention."),
    click.option("--match", type=click.Choice(MATCH), help="Compare span files by span (default) or by head words."),
    parses,
    split,
    sentences,
    _format("--format", f"The gold's format: {', '.join(READERS)}. Default: recognised from the content."),
    _format("--system-format", "The system's format, likewise."),
)
sampling = stacked(
    click.option("--samples", type=int, default=SAMPLES, show_default=True, help="How often to resample."),
    click.option("--seed", type=int, default=0, show_default=True, help="The seed for resampling."),
)
