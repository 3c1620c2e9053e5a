"""Make commands and their flags. Most flags come from the options' declarations."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from framecmp.errors import refuse_if
from framecmp.options import COMMON, Declaration, Options, flag_of


class _Flag(click.Option):
    section = COMMON


class _Command(click.Command):
    """A command whose --help lists its flags in sections, with the common ones first."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {COMMON: []}
        for each in sorted(self.get_params(ctx), key=lambda flag: (not flag.required, "--verbose" not in flag.opts)):
            if isinstance(each, click.Option) and (record := each.get_help_record(ctx)):
                sections.setdefault(getattr(each, "section", COMMON), []).append(record)
        for title, records in sections.items():
            with formatter.section(title if len(sections) > 1 else "Options"):
                formatter.write_dl(records)

    def invoke(self, ctx: click.Context) -> Any:
        given = ctx.params.get
        refuse_if((given("table") and given("as_json"), "--table and --json both set the output; keep one"))
        return super().invoke(ctx)


def command(name: str, job: type[Options] = Options) -> Callable[[Callable[..., Any]], click.Command]:
    """Return the decorator that makes a command with the job's options as its flags, for `job(**flags)`."""
    return click.command(name, cls=_Command, params=[_flag(*each) for each in job.offered().items()])


def _joined(context: object, flag: object, values: tuple[str, ...]) -> str | None:
    return ",".join(values) or None


def _flag(name: str, about: Declaration) -> click.Option:
    default, metavar = about.default, "N" if about.is_count else about.metavar
    how: dict[str, Any]
    if default is False:
        how = {"is_flag": True}
    elif about.is_list or about.repeats:
        how = {"multiple": True, "callback": _joined if about.is_list else None}
    else:
        how = {
            "type": click.Choice(about.choices) if about.choices else int if metavar == "N" else None,
            "default": about.on_command_line() if about.on_command_line else default,
            "show_default": default is not None and not about.on_command_line,
        }
    flag = _Flag(list(filter(None, [about.short, flag_of(name)])), metavar=metavar, help=about.help, **how)
    flag.section = about.section
    return flag


json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
table_flag = click.option(
    "--table", type=click.Choice(["markdown", "latex", "csv"]), help="Print only the table, in this form."
)
