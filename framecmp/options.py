"""An option is one dataclass field. The command line, the Python keywords and the signature follow it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from framecmp.errors import check_choice

RULES = ("spec", "legacy")


class Declaration(NamedTuple):
    help: str
    choices: tuple[str, ...] = ()
    metavar: str | None = None
    short: str | None = None
    # For an option that can change a number: its key in the signature, and for a flag the value too.
    signed: str | None = None
    is_list: bool = False  # Of values between commas, so that the flag may be repeated.
    on_command_line: Callable[[], object] | None = None  # Gives the default there, if that is another.


def option(default: Any, help: str, choices: tuple[str, ...] = (), **more: Any) -> Any:
    return field(default=default, metadata={"declared": Declaration(help, choices, **more)})


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Options:
    def __post_init__(self) -> None:
        for name, _, declared in self.declared():
            if declared.choices and getattr(self, name) is not False:
                check_choice(flag_of(name), getattr(self, name), declared.choices)

    @classmethod
    def declared(cls) -> Iterator[tuple[str, Any, Declaration]]:
        """Each with its name and its default."""
        return ((each.name, each.default, each.metadata["declared"]) for each in fields(cls))

    def signed(self) -> dict[str, str]:
        given = ((declared.signed, getattr(self, name)) for name, _, declared in self.declared())
        return {key.partition(":")[0]: key.partition(":")[2] or value for key, value in given if key and value}
