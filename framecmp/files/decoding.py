"""Decode a file's bytes, in whatever encoding it was saved."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator
from itertools import chain

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_FALLBACK = "windows-1252"  # A declared Windows-1252 is named "cp1252", so the two cases can be told apart.
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""")


class Undecodable(Exception):
    """The bytes cannot be read as text. All text before them has been yielded, so the caller knows the line."""


def decode(blocks: Iterator[bytes], warn: Callable[[str], None], forgiving: bool = False) -> Iterator[str]:
    """Yield the text of the blocks. If `forgiving`, an invalid byte becomes U+FFFD, with a warning."""
    first = next(blocks, b"")
    stated = stated_encoding(first)
    encoding = stated or "utf-8"
    decoder = codecs.getincrementaldecoder(encoding)()
    ascii_so_far = True
    for block in chain([first], blocks, [b""]):
        state, final, text = decoder.getstate(), not block, None
        while text is None:
            try:
                text = decoder.decode(block, final)
            except UnicodeError as error:
                whole = state[0] + block
                readable = whole[: getattr(error, "start", 0)]
                if not stated and ascii_so_far and readable.isascii() and not _is_mostly_utf8(whole):
                    warn("not UTF-8, so read as Windows-1252; save it as UTF-8 if that is wrong")
                    stated = encoding = _FALLBACK
                    decoder = codecs.getincrementaldecoder(encoding)()
                    state, block = decoder.getstate(), whole
                elif forgiving and decoder.errors == "strict":
                    warn(f"bytes that are not {encoding.upper()} were read as \ufffd; save the file as UTF-8")
                    decoder.errors = "replace"
                    decoder.setstate(state)
                else:
                    yield readable.decode(encoding, "ignore")
                    raise Undecodable(_problem(encoding, final)) from None
        if ascii_so_far and not text.isascii():
            ascii_so_far = False
            if not encoding.startswith("utf") and _looks_like_utf8(block):
                warn(f"declares {encoding} but looks like UTF-8; correct the declaration")
        yield text


def _problem(encoding: str, at_end: bool) -> str:
    if encoding == _FALLBACK:
        return "neither UTF-8 nor Windows-1252; is this a text file?"
    if at_end:
        return "the file ends inside a character; was it cut off?"
    return f"these bytes are not {encoding.upper()}; save the file as UTF-8"


def stated_encoding(head: bytes) -> str | None:
    """Return the encoding that a byte-order mark, the zero bytes of UTF-16 or an XML declaration shows, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:64:2], head[1:64:2]
    if odd and 0 not in even and odd.count(0) * 2 > len(odd):
        return "utf-16-le"
    if odd and 0 not in odd and even.count(0) * 2 > len(even):
        return "utf-16-be"
    declared = _DECLARED.match(head)
    if not declared:
        return None
    label = declared[1].decode()
    try:
        encoding = codecs.lookup(label).name
        keeps_ascii = b"<?xml \\u0041+-".decode(encoding, "replace") == "<?xml \\u0041+-"
    except (LookupError, UnicodeError):
        raise Undecodable(f"the declared encoding {label} is unknown; save the file as UTF-8") from None
    # Editors save in a new encoding and leave the old declaration standing.
    return encoding if keeps_ascii and encoding != "ascii" and not encoding.startswith("utf") else None


def _is_mostly_utf8(block: bytes) -> bool:
    """Check whether most non-ASCII characters are valid UTF-8. If so, Windows-1252 would garble them."""
    text = block.decode("utf-8", "replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd") + 1


def _looks_like_utf8(block: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(block).isascii()
    except UnicodeDecodeError:
        return False
