"""An input: its bytes, and its text."""

from __future__ import annotations

import codecs
import gzip
import io
import json
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from framecmp import limits
from framecmp.errors import FileAccessError
from framecmp.files.output import check_input
from framecmp.notices import Notices, shell_command, shorten
from framecmp.reporter import Reporter

StrPath = str | os.PathLike[str]
Location = Path | zipfile.Path

TEXT, PARQUET, EXCEL, MEMORY = "text", "Parquet", "Excel", "memory"  # How an input is stored.

_BLOCK = 1 << 20
_HELD_UNMEASURED = 100_000_000  # What gzip may unpack to before its whole size is known.
_LINE = re.compile(r"(?!\Z)(.*)\n?")
_START_OF_XML = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*<")  # Behind a byte-order mark, and in UTF-16 too.
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
# A character of UTF-8, but for those whose bytes also spell the end of a word, as in Gruß“, CAFÉ» and café…».
_PARTLY_UTF8 = re.compile(rb"[\xc2-\xc6\xce-\xd1\xd7-\xd8][\x80-\xbf]|[\xe1-\xf0](?![\x85\xa0])[\x80-\xbf]{2}")
# Bytes that are no accents in a word of Windows-1252: a long run, a run with no letter beside it, or an unused byte.
_MAY_BE_FOREIGN = re.compile(
    rb"[\x80-\xff]{4}|(?<![A-Za-z\x80-\xff])[\x80-\xff]{2,}(?![A-Za-z\x80-\xff])|[\x81\x8d\x8f\x90\x9d]"
)
_NOT_TEXT = {
    b"PAR1\x15": "Parquet cannot be read here; check the path and the format",
    b"PK\x03\x04": "a zip archive or a workbook cannot be read here; check the path and the format, or unpack it",
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Office file; save it as .xlsx without a password, or as CSV",
    b"version https://git-lfs": "this is a Git LFS pointer, not the data; fetch it with `git lfs pull`",
}


class Source(Reporter):
    """A file, a pipe or a member of a zip archive. Every reader gets its input through this."""

    def __init__(self, path: StrPath | zipfile.Path, notices: Notices, subfolders: Sequence[str] = ()) -> None:
        self._member = path if isinstance(path, zipfile.Path) else None
        self.path = str(path) if isinstance(path, zipfile.Path) else os.fspath(path)
        super().__init__("<stdin>" if self.path == "-" else self.path, notices)
        self.subfolders = list(subfolders)  # Those on the way to it, below a folder that the user named.
        self.table: Any = None  # Records in memory, or Parquet or a workbook once it has been opened.
        check_input(self.path if self._member is None else self._member.root.filename or self.path)

    @property
    def is_file(self) -> bool:
        """Whether it is an ordinary file, which can be read again. To ask for `storage` would read it now."""
        return self.path != "-" and vars(self).get("storage") != MEMORY and os.path.isfile(self.path)

    @cached_property
    def data(self) -> bytes:
        """The input's bytes, unpacked. They are read once, so a pipe is as good as a file."""
        try:
            data = self._stored_bytes()
            return self._gunzip(data) if data.startswith(b"\x1f\x8b") else data
        except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError) as error:
            raise self.error(1, f"the compressed data is damaged or cut short ({error})") from None
        except OSError as error:  # The name is cut, since a caller may have passed a file's content for its path.
            problem = "no such file" if isinstance(error, FileNotFoundError) else f"cannot be read: {error.strerror}"
            raise FileAccessError(f"{shorten(self.name, 500)}: {problem}; check the path") from None

    def _stored_bytes(self) -> bytes:
        if self._member:
            stated = self._member.root.getinfo(self._member.at)
            self._check_unpacked(stated.file_size, stated.compress_size)
            return self._member.read_bytes()
        if self.is_file:
            self._check_unpacked(os.path.getsize(self.path))
            return Path(self.path).read_bytes()
        held = io.BytesIO()
        with nullcontext(sys.stdin.buffer) if self.path == "-" and sys.stdin else open(self.path, "rb") as pipe:
            while held.write(pipe.read(_BLOCK)):
                self._check_unpacked(held.tell())
        return held.getvalue()

    def _gunzip(self, data: bytes) -> bytes:
        """gzip does not state its size. So a large file is unpacked twice, the first time only to be measured."""
        packed, held = io.BytesIO(data), io.BytesIO()
        with gzip.GzipFile(fileobj=packed) as stream:
            while block := stream.read(_BLOCK):
                self._check_unpacked(stream.tell(), packed.tell())
                if stream.tell() <= _HELD_UNMEASURED:
                    held.write(block)
            return held.getvalue() if held.tell() == stream.tell() else gzip.decompress(data)

    def check_table_size(self, size: int) -> None:
        """Refuse Parquet or a workbook whose cells unpack to this many bytes, if that is too many."""
        self._check_unpacked(size, len(self.data), limits.TABLE_GRACE_BYTES)

    def _check_unpacked(self, size: int, packed: int = 0, grace: int = limits.COMPRESSION_GRACE_BYTES) -> None:
        """Up to the size `grace`, an input may be packed as tightly as it likes."""
        if size > limits.INPUT_BYTES:
            raise self.error(1, f"this input is past the limit of {limits.INPUT_BYTES / 1e9:g} GB, unpacked; split it")
        if packed and size > max(grace, packed * limits.COMPRESSION_RATIO):
            problem = f"unpacks to over {limits.COMPRESSION_RATIO} times its size, which is past the limit"
            raise self.error(1, f"{problem}; if you trust it, unpack it, or save a table as CSV")

    @cached_property
    def text(self) -> str:
        """The input's text, with a line feed for every line end."""
        return self.decoded().replace("\r\n", "\n").replace("\r", "\n")

    def decoded(self, forgiving: bool = False) -> str:
        """Return the text with its line ends as written. If `forgiving`, a stray byte in UTF-8 becomes U+FFFD."""
        for start, problem in _NOT_TEXT.items():
            if self.data.startswith(start):
                raise self.error(1, problem)
        text = self._decode(self.data, forgiving)
        if "\0" in text:
            raise self.error(text.count("\n", 0, text.index("\0")) + 1, "this is a binary file; check the path")
        # Joining files, or saving one twice, leaves byte-order marks at the start of lines.
        return re.sub("(?<![^\r\n])\ufeff+", "", text) if "\ufeff" in text else text

    def _decode(self, data: bytes, forgiving: bool) -> str:
        declared = stated_encoding(data)
        # Editors save in a new encoding and leave the old declaration standing.
        if declared and not data.isascii():
            with suppress(UnicodeDecodeError):
                text = data.decode()
                self.notices.add(f"{self.name}: declares {declared} but looks like UTF-8, and was read so")
                return text
        encoding = declared or json.detect_encoding(data)  # That tells UTF-8, UTF-16 and UTF-32 apart.
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            mended, problem = data.decode(encoding, "replace"), f"are not {(declared or error.encoding).upper()} text"
            if encoding == "utf-8" and _is_windows_1252(data):
                self.notices.add(f"{self.name}: not UTF-8, so read as Windows-1252; save it as UTF-8 if that is wrong")
                return data.decode("cp1252")
            if forgiving:
                self.notices.add(f"{self.name}: bytes that {problem} were read as \ufffd; save the file as UTF-8")
                return mended
            advice = "was it cut off?" if error.reason == "unexpected end of data" else "save the file as UTF-8"
            raise self.error(data.count(b"\n", 0, error.start) + 1, f"these bytes {problem}; {advice}") from None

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

    def library(self, module: str) -> Any:
        """Import a module of the extra `tables`, to read this input with."""
        try:
            return import_module(module)
        except ImportError as error:
            advice = f"install it with: {shell_command('pip', 'install', 'framecmp[tables]')}"
            raise FileAccessError(f"{self.name}: reading {self.storage} needs {module} ({error}); {advice}") from None

    def release(self) -> None:
        """Free the content, if it can be read again."""
        if "data" in vars(self) and (self._member or self.is_file):
            vars(self).pop("text", None)
            del self.data
            self.table = None


def _is_windows_1252(data: bytes) -> bool:
    from charset_normalizer import from_bytes

    if _PARTLY_UTF8.search(data):  # The library would garble those parts, and shift their offsets.
        return False
    if not _MAY_BE_FOREIGN.search(data):  # The library would refuse a short "Hyvää päivää" or "A ação começou".
        return True
    # It would pass a few Chinese or Korean characters amid JSON. Unlike accents, their bytes all come in pairs.
    has_lone_byte = not re.sub(rb"[\xa1-\xfe]{2}", b"", data).isascii()
    return has_lone_byte and bool(from_bytes(data, cp_isolation=["cp1252"], preemptive_behaviour=False))


def stated_encoding(data: bytes) -> str | None:
    """Return the legacy encoding that XML declares. Pass over an unknown one, and one that these bytes cannot be in."""
    with suppress(LookupError, UnicodeError):
        if declared := _DECLARED.match(data):
            encoding = codecs.lookup(declared[1].decode()).name
            keeps_ascii = b"<?xml \\u0041+-".decode(encoding) == "<?xml \\u0041+-"
            return encoding if keeps_ascii and not encoding.startswith(("ascii", "utf")) else None
    return None
