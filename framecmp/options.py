"""An option is one dataclass field. The command line, the Python keywords and the signature follow it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, fields
from inspect import cleandoc
from textwrap import fill
from typing import Any, ClassVar, NamedTuple, TypeVar

from framecmp.errors import check_choice, check_count

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T", bound="Options")

RULES = ("spec", "legacy")
ON_MISMATCH = ("stop", "zero", "skip")
COMMON = "Common"  # The first section of each command's --help.


class Declaration(NamedTuple):
    help: str
    choices: tuple[str, ...] = ()
    metavar: str | None = None
    short: str | None = None
    section: str | None = None  # Its heading in --help, if that is not the one of its class.
    # How an option that can change a score appears in the signature: "key", or "key:value" for an on/off flag.
    signature_key: str | None = None
    is_count: bool = False  # The value is a whole number from 1 up.
    is_list: bool = False  # The value is a comma-separated list, and the flag may be repeated.
    repeats: bool = False  # The flag may be repeated, and the value is a tuple.
    on_command_line: Callable[[], object] | None = None  # Gives the command line's default, if Python's differs.


def option(default: Any, help: str, choices: tuple[str, ...] = (), **more: Any) -> Any:
    return field(default=default, metadata={"declared": Declaration(help, choices, **more)})


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Options:
    """Each command has a subclass, whose fields are its flags and the keywords of its Python function."""

    section: ClassVar[str] = COMMON  # The heading in --help of the options that this very class declares.
    without: ClassVar[Collection[str]] = ()  # Inherited options that the command does not take.

    def __post_init__(self) -> None:
        for name, default, declared in self.declared():
            value = getattr(self, name)
            if declared.choices and value is not default and value is not False:
                check_choice(flag_of(name), str(value), declared.choices)
            if declared.is_count and value is not default:
                check_count(flag_of(name), value)

    @classmethod
    def declared(cls) -> Iterator[tuple[str, Any, Declaration]]:
        """Yield each option's name, default and declaration."""
        return ((each.name, each.default, each.metadata["declared"]) for each in fields(cls))

    @classmethod
    def names(cls) -> frozenset[str]:
        return frozenset(each.name for each in fields(cls))

    @classmethod
    def offered(cls) -> Iterator[tuple[str, Any, Declaration]]:
        """Yield the options that the command takes, each with its section filled in."""
        for name, default, about in cls.declared():
            if name not in cls.without:
                declaring = next(vars(base) for base in cls.__mro__ if name in vars(base))
                yield name, default, about._replace(section=about.section or declaring.get("section", COMMON))

    @classmethod
    def from_keywords(cls: type[T], caller: str, keywords: Mapping[str, Any]) -> T:
        """Take the keywords of a call to the function `caller`. Raise `TypeError` for an unknown one."""
        for name in keywords.keys() - cls.names().difference(cls.without):
            raise TypeError(f"{caller}() got an unexpected keyword argument {name!r}")
        return cls(**keywords)

    @classmethod
    def taken_from(cls: type[T], options: Options) -> T:
        """Take only this class's options from those of a subclass."""
        return cls(**{name: getattr(options, name) for name in cls.names()})

    def signature_parts(self) -> dict[str, str]:
        parts = {}
        for name, _, declared in self.declared():
            value = getattr(self, name)
            if declared.signature_key and value:
                key, _, value_if_on = declared.signature_key.partition(":")
                parts[key] = value_if_on or value
        return parts


def documents_keywords(options: type[Options]) -> Callable[[F], F]:
    """Return a decorator that ends a docstring with these options, each with the help text of its flag."""

    def decorate(function: F) -> F:
        lines = [cleandoc(function.__doc__ or ""), "", "Keyword Args:"]
        for name, _, about in options.offered():
            choices = f" One of {', '.join(about.choices)}." if about.choices and not about.metavar else ""
            lines.append(fill(f"{name}: {about.help}{choices}", 100, initial_indent=" " * 4, subsequent_indent=" " * 8))
        function.__doc__ = "\n".join(lines)
        return function

    return decorate
