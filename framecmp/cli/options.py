"""The flags of the frame commands, made from the options' declarations."""

from __future__ import annotations

from collections.abc import Callable, Container
from typing import Any

import click

from framecmp.api.inputs import Inputs
from framecmp.api.job import Job
from framecmp.cli.flags import flag, stacked
from framecmp.errors import UsageError
from framecmp.options import Declaration, F, Options, flag_of
from framecmp.report.tables import TABLES, Style
from framecmp.scoring.settings import Settings

INPUTS = tuple(name for name, _, _ in Inputs.declared())
OF_A_SECOND_INPUT = ("system_format", "system_fields", "pair_by")
OF_AN_EXPERIMENT = ("ask", "frames_from", "replies", "subset", "skip_unfinished")
SCORING = ("framenet", *(name for name, _, _ in Settings.declared()), "parses", *OF_AN_EXPERIMENT, *INPUTS)

# The sections of --help, with the common flags first. A flag that is not listed goes into the last.
_SECTIONS = {
    "Common": "framenet split preset uniform gold as_json verbose html fail_under",
    "What counts": "only no_entities skip_unannotated subset skip_unfinished partial rules match parses",
    "A language model's answers": "ask frames_from replies",
    "More in the report": "errors_only worst frame by train analyze items table percent ci samples seed",
    "Reading the files": "on_mismatch " + " ".join(INPUTS),
    "Other": "",
}


class Sectioned(click.Command):
    """A command whose --help lists its flags in sections."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        flags = (each for each in self.get_params(ctx) if isinstance(each, click.Option))
        left = {each.name: record for each in flags if (record := each.get_help_record(ctx))}
        for title, names in _SECTIONS.items():
            listed = names.split() or list(left)
            if records := [left.pop(name) for name in listed if name in left]:
                with formatter.section(title):
                    formatter.write_dl(records)


def declared(*names: str) -> Callable[[F], F]:
    """The flags of these options, or of all, for `Job(**flags)`."""
    known = {name: (default, about) for name, default, about in Job.declared()}
    return stacked(*(_flag(name, *known[name]) for name in names or dict.fromkeys([*SCORING, *known])))


def all_of(job: type[Options], but: Container[str] = ()) -> Callable[[F], F]:
    """A job's own flags, and then those of the inputs, without the options named in `but`."""
    known = sorted(job.declared(), key=lambda each: each[0] in INPUTS)
    return stacked(*(_flag(name, default, about) for name, default, about in known if name not in but))


def _joined(context: object, flag: object, values: tuple[str, ...]) -> str | None:
    return ",".join(values) or None


def _flag(name: str, default: object, about: Declaration) -> Callable[[Any], Any]:
    names = filter(None, [about.short, flag_of(name)])
    if default is False:
        return flag(*names, help=about.help)
    if about.is_list:
        return click.option(*names, multiple=True, callback=_joined, metavar=about.metavar, help=about.help)
    if about.repeats:
        return click.option(*names, multiple=True, metavar=about.metavar, help=about.help)
    kind = click.Choice(about.choices) if about.choices else int if about.metavar == "N" else None
    shown = default is not None and not about.on_command_line
    default = about.on_command_line() if about.on_command_line else default
    return click.option(*names, type=kind, default=default, show_default=shown, metavar=about.metavar, help=about.help)


table_flag = click.option("--table", type=click.Choice(list(TABLES)), help="Print only the table, in this form.")


def table_style(table: str | None, as_json: bool) -> Style | None:
    if table and as_json:
        raise UsageError("--table and --json both set the output; keep one")
    return TABLES[table] if table else None
