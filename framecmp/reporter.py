"""How a reader reports what is wrong with its input: by an error, a warning, or a finding of `validate`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from framecmp import limits
from framecmp.errors import Fault, InputError
from framecmp.notices import Notices, quote

_INTEGER = re.compile(rf"\s*[+-]?[0-9]{{1,{limits.NUMBER_DIGITS}}}\s*")


class Reporter:
    """Names an input and a line in each report. docs/architecture.md compares the methods."""

    def __init__(self, name: str, notices: Notices) -> None:
        self.name, self.base_name = name, os.path.basename(name)
        self.notices = notices
        self.faults: list[Fault] | None = None  # `validate` sets a list, to collect faults instead of raising them.
        self.counts_losses = False  # `convert` sets this, to hear of the annotation that no score needs.

    def error(self, line: int, problem: str) -> InputError:
        return InputError(self.name, line, problem)

    def fault(self, line: int, problem: str, subject: str = "") -> None:
        """Report something that stops a score, but that `validate` can read past."""
        self.report(Fault(line, problem, subject))

    def report(self, fault: Fault) -> None:
        if self.faults is None:
            raise self.error(fault.line, fault.problem)
        self.faults.append(fault)

    @contextmanager
    def record(self) -> Iterator[None]:
        """Wrap the reading of one record. `validate` lists an error in it, and goes on to the next record."""
        try:
            yield
        except InputError as error:
            if error.file != self.name:
                raise
            self.fault(error.line, error.problem)

    def flaw(self, line: int, problem: str, counted_as: str) -> None:
        """Report something that is only a warning in a score, but a fault for `validate`."""
        if self.faults is None:
            self.count(line, counted_as)
        else:
            self.faults.append(Fault(line, problem))

    def count(self, line: int, what: str) -> None:
        self.notices.count(what, f"{self.name}:{line}")

    def leave_out(self, line: int, what: str, number: int = 1) -> None:
        """Report annotation that is not read. It is no loss to a score, so only `convert` warns of it."""
        for _ in range(number if self.counts_losses else 0):
            self.count(line, f"{what}, which were left out")

    def integer(self, text: str | None, line: int, what: str) -> int:
        if text is None or not _INTEGER.fullmatch(text):
            found = "nothing" if text is None else quote(text)
            expected = f"a whole number of at most {limits.NUMBER_DIGITS} digits"
            raise self.error(line, f"expected {expected} for {what}, found {found}")
        return int(text.strip())

    def check_size(self, line: int, size: int, limit: int, what: str) -> None:
        if size > limit:
            raise self.error(line, f"this sentence is past the limit of {limit:,} {what}; split it")

    def too_long(self, line: int, what: str) -> InputError:
        return self.error(line, f"{what} is past the limit of {limits.RECORD_CHARACTERS:,} characters; split it")
