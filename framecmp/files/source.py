"""The one place where input files are opened."""

from __future__ import annotations

import gzip
import io
import os
import re
import shutil
import sys
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import IO, Any, TypeGuard

from framecmp import limits
from framecmp.errors import Fault, FileAccessError, InputError, UsageError
from framecmp.files.decoding import Undecodable, decode
from framecmp.files.overwrite_guard import check_input
from framecmp.notices import Notices, quote, shell_command

StrPath = str | os.PathLike[str]
Location = Path | zipfile.Path

TEXT, PARQUET, EXCEL, MEMORY = "text", "Parquet", "Excel", "memory"  # How an input is stored.

_BLOCK = 1 << 16
_LONGEST_PATH = 1000
_NOT_TEXT = {
    b"PK\x03\x04": "this is a zip archive; unpack it and name the file inside",
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Office file; save it as .xlsx without a password, or as CSV",
}
_DAMAGED = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, NotImplementedError)
_INTEGER = re.compile(rf"\s*[+-]?[0-9]{{1,{limits.NUMBER_DIGITS}}}\s*")
_INNER_BYTE_ORDER_MARK = re.compile("(?<=\n)\ufeff")


class Source:
    """An input that can be read as text any number of times, even if it is a pipe."""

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
        self.share_read = 0.0
        self.checked = False  # A Parquet file's sizes have been checked against the limits.
        self._copy: str | None = None
        self.held: bytes | None = None  # A batch of an XML file, in UTF-8. If set, it is read in place of the file.
        self.lines_before = 0  # The lines of the file before that batch.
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

    @contextmanager
    def without_warnings(self) -> Iterator[None]:
        """Drop warnings and faults during an extra pass over the file, so that none is reported twice."""
        kept = self.notices, self.faults
        self.notices, self.faults = Notices(), None if self.faults is None else []
        try:
            yield
        finally:
            self.notices, self.faults = kept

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

    def chunks(self, forgiving: bool = False) -> Iterator[str]:
        """Yield the text in pieces of bounded size, with every line end turned into a line feed."""
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        line = 1
        previous = "\n"
        try:
            for text in decode(self._blocks(), lambda problem: self.notices.add(f"{self.name}: {problem}"), forgiving):
                text = newlines.decode(text)
                if "\ufeff" in text:
                    # Joining files leaves their byte-order marks at the start of lines.
                    text = _INNER_BYTE_ORDER_MARK.sub("", previous + text)[1:]
                if "\0" in text:
                    line += text.count("\n", 0, text.index("\0"))
                    raise Undecodable("this is a binary file, not text; check the path")
                if line == 1 and text.startswith("version https://git-lfs"):
                    raise Undecodable("this is a Git LFS pointer, not the data; fetch it with `git lfs pull`")
                line += text.count("\n")
                if text:
                    previous = text[-1]
                    yield text
            if tail := newlines.decode("", final=True):
                yield tail
        except Undecodable as error:
            raise self.error(line, str(error)) from None

    def lines(self, keep_blank: bool = False) -> Iterator[tuple[int, str]]:
        """Yield each line with its number, counted from 1."""
        number = 0
        rest = ""
        for chunk in self.chunks():
            *whole, last = chunk.split("\n")
            if whole:
                whole[0], rest = rest + whole[0], ""
            rest += last
            if len(whole[0] if whole else rest) > limits.RECORD_CHARACTERS:
                raise self.too_long(number + 1, "this line")
            for text in whole:
                number += 1
                if keep_blank or text.strip():
                    yield number, text
        if rest.strip():
            yield number + 1, rest

    def first_character(self) -> str:
        """Return the first character that is not white space, or "" if there is none."""
        return next((chunk.lstrip()[0] for chunk in self.chunks() if chunk.strip()), "")

    @cached_property
    def storage(self) -> str:
        """TEXT, PARQUET or EXCEL, by the file's first bytes. Records in memory have MEMORY."""
        try:
            with self.binary() as (raw, _):
                head = raw.read(_BLOCK)
                if head.startswith(b"PAR1") and b"\0" in head:
                    return PARQUET
                return EXCEL if head.startswith(b"PK\x03\x04") and _is_workbook(raw, head) else TEXT
        except _DAMAGED:
            return TEXT  # Reading it as text gives the error.

    @contextmanager
    def binary(self) -> Iterator[tuple[IO[bytes], int]]:
        """Open the file, and give its size too."""
        try:
            raw, size = self._open()
            with raw:
                yield raw, size
        except gzip.BadGzipFile:
            raise
        except FileNotFoundError:
            raise FileAccessError(f"{self.name}: no such file; check the path") from None
        except OSError as error:
            raise FileAccessError(f"{self.name}: cannot be read: {error.strerror or error}") from None

    def _blocks(self) -> Iterator[bytes]:
        try:
            with self.binary() as (raw, size):
                magic = raw.read(4)
                raw.seek(0)
                if magic in (b"PAR1", b"PK\x03\x04") and self.storage != TEXT:
                    raise Undecodable(f"{self.storage} cannot be read here; check the path and the format")
                if magic in _NOT_TEXT:
                    raise Undecodable(_NOT_TEXT[magic])
                stream = gzip.GzipFile(fileobj=raw) if magic[:2] == b"\x1f\x8b" else raw
                unpacked = 0
                while block := stream.read(_BLOCK):
                    unpacked += len(block)
                    self.share_read = min(1.0, raw.tell() / max(size, 1))
                    packed = min(raw.tell(), size)
                    if unpacked > max(limits.COMPRESSION_GRACE_BYTES, packed * limits.COMPRESSION_RATIO):
                        raise Undecodable(
                            f"unpacks to over {limits.COMPRESSION_RATIO} times its size, which is past the "
                            "limit; unpack it yourself if you trust it"
                        )
                    yield block
        except _DAMAGED as error:
            raise Undecodable(f"the compressed data is damaged or cut short ({error})") from None

    @property
    def plain_path(self) -> str | None:
        """A path at which another process can open this input. A pipe has one only after it has been read."""
        return None if self._member else os.path.realpath(self._copy or self.path)

    def _open(self) -> tuple[IO[bytes], int]:
        if self._member is not None:
            try:
                return self._member.open("rb"), self._member.root.getinfo(self._member.at).compress_size
            except RuntimeError as error:
                raise OSError(str(error)) from None
        if self._copy is None and (self.path == "-" or Path(self.path).is_fifo()):
            self._copy_stream()
        path = self._copy or self.path
        return open(path, "rb"), os.path.getsize(path)

    def _copy_stream(self) -> None:
        handle, self._copy = tempfile.mkstemp(prefix="framecmp-")
        weakref.finalize(self, Path(self._copy).unlink, missing_ok=True)
        with open(handle, "wb") as copy:
            if self.path == "-":
                shutil.copyfileobj(sys.stdin.buffer, copy)
            else:
                with open(self.path, "rb") as pipe:
                    shutil.copyfileobj(pipe, copy)


def library(module: str, source: Source, what: str) -> Any:
    """Import a module of the extra `tables`. `what` names the kind of file, for the error if it is missing."""
    try:
        return import_module(module)
    except ImportError as error:
        raise FileAccessError(
            f"{source.name}: reading {what} needs {module.partition('.')[0]} ({error}); "
            f"install it with: {shell_command('pip', 'install', 'framecmp[tables]')}"
        ) from None


class SizeLimit:
    """Adds up what a file unpacks to, and refuses the file once that is out of proportion to its size."""

    def __init__(self, source: Source, packed_bytes: int) -> None:
        self._source = source
        self._limit = max(limits.TABLE_GRACE_BYTES, packed_bytes * limits.COMPRESSION_RATIO)
        self._total = 0

    def add(self, unpacked_bytes: int, cells: int = 0) -> None:
        self._total += unpacked_bytes + cells * limits.TABLE_BYTES_PER_CELL
        if self._total > self._limit:
            raise self._source.error(
                1,
                f"unpacks to over {limits.COMPRESSION_RATIO} times its size, which is past the limit; "
                "save it as jsonl or CSV if you trust it",
            )


def _is_workbook(archive: IO[bytes], head: bytes) -> bool:
    try:
        with zipfile.ZipFile(archive) as members:
            return "xl/workbook.xml" in members.namelist()
    except (*_DAMAGED, OSError, ValueError):
        # The list of members stands at the end. If that is cut off, the first members still show a workbook.
        return b"xl/" in head and any(name in head for name in (b"docProps/", b"[Content_Types].xml"))


def is_path(data: object) -> TypeGuard[StrPath]:
    """Tell a path from records in memory."""
    return isinstance(data, str | os.PathLike)


def check_one_stdin(*inputs: object) -> None:
    if sum(isinstance(data, str) and data == "-" for data in inputs) > 1:
        raise UsageError("only one input can be standard input; name a file for the other")


def name_of(data: object, otherwise: str) -> str:
    """Return what reports call an input: its path, or `otherwise` for records in memory."""
    return os.fspath(data) if is_path(data) else otherwise
