"""An option has one declaration. The command line, the Python keywords and the signature follow it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from copy import copy
from inspect import cleandoc
from textwrap import fill
from typing import Any, ClassVar, NamedTuple, TypeVar

from framecmp.errors import UsageError, check_choice

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T", bound="Options")

RULES = ("spec", "legacy")
ON_MISMATCH = ("stop", "zero", "skip")
COMMON = "Common"  # The first section of each command's --help.


class Declaration(NamedTuple):
    default: Any
    help: str
    choices: tuple[str, ...] = ()
    metavar: str | None = None
    short: str | None = None
    section: str = ""  # Its heading in --help, if that is not the one of its class.
    # How an option that can change a score appears in the signature: "key", or "key:value" for an on/off flag.
    signature_key: str | None = None
    is_input: bool = False  # The value names something to read.
    is_count: bool = False  # The value is a whole number from 1 up.
    is_list: bool = False  # The value is a comma-separated list, and the flag may be repeated.
    repeats: bool = False  # The flag may be repeated, and the value is a tuple.
    on_command_line: Callable[[], object] | None = None  # Gives the command line's default, if Python's differs.


def option(default: Any, help: str, choices: tuple[str, ...] = (), **more: Any) -> Any:
    return Declaration(default, help, choices, **more)


def input_option(help: str, metavar: str = "FILE", **more: Any) -> Any:
    return Declaration(None, help, metavar=metavar, is_input=True, **more)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


class Options:
    """Each command has a subclass, whose attributes are its flags and the keywords of its Python function."""

    section: ClassVar[str] = COMMON  # The heading in --help of the options that this very class declares.
    without: ClassVar[Collection[str]] = ()  # Inherited options that the command does not take.
    declared: ClassVar[dict[str, Declaration]] = {}

    def __init_subclass__(cls) -> None:
        bases: Any = reversed(cls.__bases__)
        cls.declared = {name: about for base in bases for name, about in base.declared.items()}
        for name, about in vars(cls).items():
            if isinstance(about, Declaration):
                cls.declared[name] = about._replace(section=about.section or vars(cls).get("section", COMMON))
                setattr(cls, name, about.default)

    def __init__(self, **keywords: Any) -> None:
        for name in keywords.keys() - self.offered():
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        vars(self).update(keywords)
        self.check()

    def check(self) -> None:
        """Raise `UsageError` for a value that its option does not take."""
        for name, about in self.declared.items():
            if (value := getattr(self, name)) is about.default:
                continue
            if about.choices and value is not False:
                check_choice(flag_of(name), str(value), about.choices)
            if about.is_count and (isinstance(value, bool) or not isinstance(value, int) or value < 1):
                raise UsageError(f"{flag_of(name)} is {value!r}; give a whole number from 1 up")

    def replace(self: T, **changes: Any) -> T:
        """Return a copy with these values. Options are never changed in place."""
        changed = copy(self)
        vars(changed).update(changes)
        changed.check()
        return changed

    @classmethod
    def offered(cls) -> dict[str, Declaration]:
        return {name: about for name, about in cls.declared.items() if name not in cls.without}

    @classmethod
    def taken_from(cls: type[T], options: Options) -> T:
        """Take only this class's options from those of a subclass."""
        return cls(**{name: getattr(options, name) for name in cls.declared})

    def inputs(self, *arguments: object) -> list[object]:
        """Return these arguments, and all that the options name to read."""
        found = list(arguments)
        for name, about in self.declared.items():
            value = getattr(self, name) if about.is_input else None
            found += value if about.repeats and isinstance(value, list | tuple) else [value]
        return found

    def check_one_stdin(self, *arguments: object) -> None:
        if sum(isinstance(each, str) and each == "-" for each in self.inputs(*arguments)) > 1:
            raise UsageError("only one input can be standard input; name a file for the other")

    def signature_parts(self) -> dict[str, str]:
        parts = {}
        for name, about in self.declared.items():
            if about.signature_key and (value := getattr(self, name)):
                key, _, value_if_on = about.signature_key.partition(":")
                parts[key] = value_if_on or value
        return parts


def documents_keywords(options: type[Options]) -> Callable[[F], F]:
    """Return a decorator that ends a docstring with these options, each with the help text of its flag."""

    def decorate(function: F) -> F:
        lines = [cleandoc(function.__doc__ or ""), "", "Keyword Args:"]
        for name, about in options.offered().items():
            choices = f" One of {', '.join(about.choices)}." if about.choices and not about.metavar else ""
            lines.append(fill(f"{name}: {about.help}{choices}", 100, initial_indent=" " * 4, subsequent_indent=" " * 8))
        function.__doc__ = "\n".join(lines)
        return function

    return decorate
