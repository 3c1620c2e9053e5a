"""Read an input's bytes, unpack them, and decode them in whatever encoding they were saved."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import sys
import zipfile
import zlib
from contextlib import nullcontext, suppress
from typing import IO

from framecmp import limits

_BLOCK = 1 << 20
_HELD_UNMEASURED = 100_000_000  # What gzip may unpack to before its whole size is known.
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_SAVE_AS_UTF8 = "this is no text in UTF-8, UTF-16 or Windows-1252; check the path, or save the file as UTF-8"
_NOT_TEXT = {
    b"PK\x03\x04": "this is a zip archive; unpack it and name the file inside",
    b"\xd0\xcf\x11\xe0": "this is an old or encrypted Office file; save it as .xlsx without a password, or as CSV",
    b"version https://git-lfs": "this is a Git LFS pointer, not the data; fetch it with `git lfs pull`",
}


class Unreadable(Exception):
    """The bytes cannot be unpacked, or are no text. `Source` adds the file's name."""

    def __init__(self, problem: str, line: int = 1) -> None:
        self.problem, self.line = problem, line


def read_bytes(file: str | zipfile.Path) -> bytes:
    """Return the content of a file, a pipe, a member of a zip archive or, for `-`, standard input. Unpack gzip."""
    try:
        data = _read_member(file) if isinstance(file, zipfile.Path) else _read_path(file)
        return _gunzip(data) if data.startswith(b"\x1f\x8b") else data
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError) as error:
        raise Unreadable(f"the compressed data is damaged or cut short ({error})") from None


def _read_member(member: zipfile.Path) -> bytes:
    stated = member.root.getinfo(member.at)
    _check_size(stated.file_size, stated.compress_size)
    return member.read_bytes()


def _read_path(path: str) -> bytes:
    if path == "-" and sys.stdin is None:
        raise OSError("it is closed")
    with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as stream:
        if path == "-" or not os.path.isfile(path):
            return _read_pipe(stream)
        _check_size(os.path.getsize(path))
        return stream.read()


def _read_pipe(pipe: IO[bytes]) -> bytes:
    held = io.BytesIO()
    while held.write(pipe.read(_BLOCK)):
        _check_size(held.tell())
    return held.getvalue()


def _gunzip(data: bytes) -> bytes:
    """gzip does not state its size. So a large file is unpacked twice, the first time only to be measured."""
    packed, held = io.BytesIO(data), io.BytesIO()
    with gzip.GzipFile(fileobj=packed) as stream:
        while block := stream.read(_BLOCK):
            _check_size(stream.tell(), packed.tell())
            if stream.tell() <= _HELD_UNMEASURED:
                held.write(block)
        return held.getvalue() if held.tell() == stream.tell() else gzip.decompress(data)


def _check_size(size: int, packed_size: int = limits.INPUT_BYTES) -> None:
    if size > limits.INPUT_BYTES:
        raise Unreadable(f"this input is past the limit of {limits.INPUT_BYTES / 1e9:g} GB, unpacked; split it")
    if size > max(limits.COMPRESSION_GRACE_BYTES, packed_size * limits.COMPRESSION_RATIO):
        raise Unreadable(
            f"unpacks to over {limits.COMPRESSION_RATIO} times its size, which is past the limit; "
            "unpack it yourself if you trust it"
        )


def decode(data: bytes, forgiving: bool = False) -> tuple[str, str]:
    """Return the text, and a warning or "". If `forgiving`, a stray byte in UTF-8 becomes U+FFFD."""
    for start, problem in _NOT_TEXT.items():
        if data.startswith(start):
            raise Unreadable(problem)
    text, warning = _decode(data, forgiving)
    if "\0" in text:
        raise Unreadable("this is a binary file, not text; check the path", text.count("\n", 0, text.index("\0")) + 1)
    # Joining files leaves their byte-order marks at the start of lines.
    return text.removeprefix("\ufeff").replace("\n\ufeff", "\n"), warning


def _decode(data: bytes, forgiving: bool) -> tuple[str, str]:
    """The library is told the family of encodings. Left to choose, it takes "café x" in Windows-1252 for UTF-16."""
    if data[:100].count(0) * 4 > len(data[:100]) or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        is_big_endian = data.startswith((b"\0", codecs.BOM_UTF16_BE))
        # At its usual threshold, it refuses JSON that has many symbols.
        return _guess(data, *(f"utf_{bits}_{'be' if is_big_endian else 'le'}" for bits in (16, 32)), threshold=1e6), ""
    declared = stated_encoding(data)
    with suppress(UnicodeDecodeError):
        text = data.decode()
        if not declared or not data.isascii():
            return text, f"declares {declared} but looks like UTF-8, and was read so" if declared else ""
    try:
        return data.decode(declared or "utf-8"), ""
    except UnicodeDecodeError as error:
        name, mended = (declared or "utf-8").upper(), data.decode(declared or "utf-8", "replace")
        # The library would take UTF-8 with one stray byte for Windows-1252.
        is_mostly_utf8 = len(mended) - len(mended.encode("ascii", "ignore")) > 2 * mended.count("\ufffd")
        if not declared and not is_mostly_utf8 and data[: error.start].isascii():
            return _windows_1252(data), "not UTF-8, so read as Windows-1252; save it as UTF-8 if that is wrong"
        if forgiving:
            return mended, f"bytes that are not {name} were read as \ufffd; save the file as UTF-8"
        problem = f"these bytes are not {name}; save the file as UTF-8"
        if error.reason == "unexpected end of data":
            problem = "the file ends inside a character; was it cut off?"
        raise Unreadable(problem, data.count(b"\n", 0, error.start) + 1) from None


def _windows_1252(data: bytes) -> str:
    """The library lets Chinese pass amid JSON's keys. But no Western language has most of its accents in long runs."""
    if sum(len(run) * (1 if len(set(run)) > 3 else -1) for run in _NOT_ASCII.findall(data)) > 0:
        raise Unreadable(_SAVE_AS_UTF8)
    return _guess(data, "cp1252")


def _guess(data: bytes, *encodings: str, threshold: float = 0.2) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=list(encodings), threshold=threshold, preemptive_behaviour=False).best()
    if best is None:
        raise Unreadable(_SAVE_AS_UTF8)
    return str(best)


def stated_encoding(data: bytes) -> str | None:
    """Return the legacy encoding that XML declares, if any."""
    declared = _DECLARED.match(data)
    if not declared:
        return None
    label = declared[1].decode()
    try:
        encoding = codecs.lookup(label).name
        keeps_ascii = b"<?xml \\u0041+-".decode(encoding, "replace") == "<?xml \\u0041+-"
    except (LookupError, UnicodeError):
        raise Unreadable(f"the declared encoding {label} is unknown; save the file as UTF-8") from None
    # Editors save in a new encoding and leave the old declaration standing.
    return encoding if keeps_ascii and encoding != "ascii" and not encoding.startswith("utf") else None
