"""The exceptions that the library raises."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple


class FramecmpError(Exception):
    """The base class of every error that framecmp raises on purpose. Its text says what is wrong and what to do."""


class UsageError(FramecmpError):
    """The options are wrong, or do not suit the input."""


class FileAccessError(FramecmpError):
    """A file cannot be read or written."""


class LexiconError(FramecmpError):
    """No usable FrameNet lexicon was found."""


class InputError(FramecmpError):
    """A file's content is wrong. The error reads `file:line: problem`.

    Attributes:
        file: The file's name.
        line: The line, counted from 1. For records in memory, it is the record's number.
        problem: What is wrong, and what to do.
    """

    def __init__(self, file: str, line: int, problem: str) -> None:
        super().__init__(f"{file}:{line}: {problem}")
        self.file = file
        self.line = line
        self.problem = problem

    def __reduce__(self) -> tuple[Any, ...]:
        # Lets the error cross a process boundary in a caller's worker pool.
        return type(self), (self.file, self.line, self.problem)


class MismatchError(InputError):
    """Gold and system do not hold the same sentences."""


class Malformed(Exception):
    """A value has the wrong shape. The reader makes an `InputError` of this, with file and line."""


class Fault(NamedTuple):
    """One finding of `validate`."""

    line: int
    problem: str
    subject: str = ""  # The XML attribute at fault. Findings with the same line and subject are shown once.


OnFault = Callable[[Fault], None]


def check_choice(option: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise UsageError(f"{option} is {value!r}; choose from {', '.join(choices)}")


def refuse_if(*cases: tuple[object, str]) -> None:
    """Each case is a condition and a message. Raise `UsageError` for the first whose condition holds."""
    for applies, problem in cases:
        if applies:
            raise UsageError(problem)
