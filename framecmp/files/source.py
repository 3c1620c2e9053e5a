"""An input: its content, and the errors and warnings that name its lines."""

from __future__ import annotations

import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any, TypeGuard

from framecmp import limits
from framecmp.errors import Fault, FileAccessError, InputError, UsageError
from framecmp.files.decoding import Unreadable, decode, read_bytes
from framecmp.files.output import check_input
from framecmp.notices import Notices, quote, shell_command

StrPath = str | os.PathLike[str]
Location = Path | zipfile.Path

TEXT, PARQUET, EXCEL, MEMORY = "text", "Parquet", "Excel", "memory"  # How an input is stored.

_LONGEST_PATH = 1000
_INTEGER = re.compile(rf"\s*[+-]?[0-9]{{1,{limits.NUMBER_DIGITS}}}\s*")
_LINE = re.compile(r"(?!\Z)(.*)\n?")
_START_OF_XML = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*<")  # Behind a byte-order mark, and in UTF-16 too.


class Source:
    """A file, a pipe or a member of a zip archive. Every reader gets its input through this."""

    def __init__(self, path: StrPath | zipfile.Path, notices: Notices) -> None:
        self._member = path if isinstance(path, zipfile.Path) else None
        self.path = str(path) if isinstance(path, zipfile.Path) else os.fspath(path)
        if ("\n" in self.path or len(self.path) > _LONGEST_PATH) and not os.path.exists(self.path):
            start = quote(" ".join(self.path[:200].split()))
            raise FileAccessError(f"expected a path, found the text {start}; write it to a file, and give that path")
        self.name = "<stdin>" if self.path == "-" else self.path
        self.base_name = os.path.basename(self.name)
        self.subfolders: list[str] = []  # Those on the way to it, below a folder that the user named.
        self.notices = notices
        self.faults: list[Fault] | None = None  # `validate` sets a list, to collect faults instead of raising them.
        self.counts_losses = False  # `convert` sets this, to hear of the annotation that no score needs.
        self.table: Any = None  # Parquet or a workbook, as its library has opened it. That is slow, and so done once.
        check_input(self.path if self._member is None else self._member.root.filename or self.path)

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

    def check_table_size(self, size: int) -> None:
        """Refuse Parquet or a workbook whose cells unpack to this many bytes, if that is too many."""
        limit = min(max(limits.TABLE_GRACE_BYTES, len(self.data) * limits.COMPRESSION_RATIO), limits.INPUT_BYTES)
        if size > limit:
            what = "2 GB" if limit == limits.INPUT_BYTES else f"{limits.COMPRESSION_RATIO} times its size"
            raise self.error(1, f"unpacks to over {what}, which is past the limit; split it, or save it as CSV")

    def too_long(self, line: int, what: str) -> InputError:
        return self.error(line, f"{what} is past the limit of {limits.RECORD_CHARACTERS:,} characters; split it")

    @cached_property
    def data(self) -> bytes:
        """The input's bytes, unpacked. They are read once, so a pipe is as good as a file."""
        try:
            return read_bytes(self._member or self.path)
        except Unreadable as error:
            raise self.error(error.line, error.problem) from None
        except FileNotFoundError:
            raise FileAccessError(f"{self.name}: no such file; check the path") from None
        except OSError as error:
            raise FileAccessError(f"{self.name}: cannot be read: {error.strerror or error}") from None

    @cached_property
    def text(self) -> str:
        """The input's text, with a line feed for every line end."""
        return self.decoded().replace("\r\n", "\n").replace("\r", "\n")

    def decoded(self, forgiving: bool = False) -> str:
        """Return the text with its line ends as written. If `forgiving`, a stray byte in UTF-8 becomes U+FFFD."""
        if self.storage != TEXT:
            raise self.error(1, f"{self.storage} cannot be read here; check the path and the format")
        try:
            text, warning = decode(self.data, forgiving)
        except Unreadable as error:
            raise self.error(error.line, error.problem) from None
        if warning:
            self.notices.add(f"{self.name}: {warning}")
        return text

    def lines(self, keep_blank: bool = False) -> Iterator[tuple[int, str]]:
        """Yield each line with its number, counted from 1."""
        for number, found in enumerate(_LINE.finditer(self.text), 1):
            text = found[1]
            if len(text) > limits.RECORD_CHARACTERS:
                raise self.too_long(number, "this line")
            if keep_blank or text.strip():
                yield number, text

    def first_character(self) -> str:
        """Return the first character that is not white space, or "" if there is none. XML is not decoded for this."""
        if _START_OF_XML.match(self.data):
            return "<"
        found = re.search(r"\S", self.text)
        return found[0] if found else ""

    @cached_property
    def storage(self) -> str:
        """TEXT, PARQUET or EXCEL, by the file's first bytes. Records in memory have MEMORY."""
        if self.data.startswith(b"PAR1") and b"\0" in self.data:
            return PARQUET
        return EXCEL if self.data.startswith(b"PK\x03\x04") and b"xl/work" in self.data else TEXT

    def release(self) -> None:
        """Free the content, if it can be read again."""
        if self._member or (self.path != "-" and os.path.isfile(self.path)):
            for name in ("data", "text"):
                vars(self).pop(name, None)
            self.table = None


def library(module: str, source: Source, what: str) -> Any:
    """Import a module of the extra `tables`. `what` names the kind of file, for the error if it is missing."""
    try:
        return import_module(module)
    except ImportError as error:
        raise FileAccessError(
            f"{source.name}: reading {what} needs {module.partition('.')[0]} ({error}); "
            f"install it with: {shell_command('pip', 'install', 'framecmp[tables]')}"
        ) from None


def is_path(data: object) -> TypeGuard[StrPath]:
    """Tell a path from records in memory."""
    return isinstance(data, str | os.PathLike)


def check_one_stdin(*inputs: object) -> None:
    if sum(isinstance(data, str) and data == "-" for data in inputs) > 1:
        raise UsageError("only one input can be standard input; name a file for the other")


def name_of(data: object, otherwise: str) -> str:
    """Return what reports call an input: its path, or `otherwise` for records in memory."""
    return os.fspath(data) if is_path(data) else otherwise
