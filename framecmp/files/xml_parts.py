"""Cut XML between its sentences, by bytes, into parts that are well-formed by themselves."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from framecmp import limits
from framecmp.files.decoding import stated_encoding
from framecmp.files.line_numbers import LAST_EXACT_LINE

_BLOCK = 1 << 20
_OPENING = 400
_START = re.compile(rb"<sentence[\s>]")
_END = b"</sentence"
_MARKUP = re.compile(rb"""<!--.*?-->|<\?.*?\?>|<(/?)([^\s<>/!?]+)(?:[^<>"']|"[^"<]*"|'[^'<]*')*>|<""", re.DOTALL)
_FIRST_WORDS = re.compile(rb"[^>]*>\s*(<text>[^<]{0,200}|.{0,200})", re.DOTALL)

_Tags = tuple[tuple[bytes, bytes], ...]  # The name and the start tag of each open element, outermost first.


class CannotCut(Exception):
    """The parts of this file would not read as the whole does."""


class Cut(NamedTuple):
    """The place in a file where a sentence starts."""

    offset: int
    lines_before: int
    open_tags: _Tags
    opening: bytes = b""  # The first bytes of the sentence.

    def repeats(self, previous: Cut) -> bool:
        """Whether the sentence seems to have the same words as the one before it."""
        return not previous.opening or _first_words(self.opening) == _first_words(previous.opening)


FILE_START = Cut(0, 0, ())


class Part(NamedTuple):
    """The sentences of a file between two cuts."""

    path: str
    start: Cut
    end: Cut | None  # None for the file's end.

    def read(self) -> bytes:
        """Return the part's bytes, inside the tags that enclose it in the file. Those tags add no line."""
        with open(self.path, "rb") as file:
            size = (self.end.offset if self.end else file.seek(0, os.SEEK_END)) - self.start.offset
            if size > limits.RECORD_CHARACTERS:
                raise CannotCut
            file.seek(self.start.offset)
            body = file.read(size)
        body = body if self.start.offset else body.removeprefix(codecs.BOM_UTF8)
        # Lone carriage returns, stray byte order marks and bytes that are not UTF-8 need the whole file's decoder.
        if b"\r" in body and body.count(b"\r") != body.count(b"\r\n"):
            raise CannotCut
        if not body.isascii() and (codecs.BOM_UTF8 in body or body.decode("utf-8", "ignore").encode() != body):
            raise CannotCut
        if (self.end.lines_before - self.start.lines_before if self.end else body.count(b"\n")) >= LAST_EXACT_LINE:
            raise CannotCut
        opening = b"".join(tag for _, tag in self.start.open_tags).replace(b"\r", b"").replace(b"\n", b" ")
        closing = b"".join(b"</%s>" % name for name, _ in reversed(self.end.open_tags if self.end else ()))
        return opening + body + closing


def cuts(path: str) -> Iterator[Cut]:
    """Yield a cut for each sentence, without parsing the XML. The first cut is the file's start.

    A cut can be wrong, as when a comment holds "<sentence>". That is noticed later, because the part is then
    ill-formed or has an unexpected number of sentences.
    """
    with open(path, "rb") as file:
        held = file.read(_BLOCK)
        first = _START.search(held)
        if first is None or stated_encoding(held) not in (None, "utf-8"):
            raise CannotCut
        yield FILE_START
        tags = _open_tags_after(held[: first.start()], ())
        dropped, at, lines = 0, first.start(), held.count(b"\n", 0, first.start())
        while True:
            end = held.find(_END, at)
            following = _START.search(held, end) if end >= 0 else None
            if following is None:
                if len(held) - at > limits.RECORD_CHARACTERS // 2:
                    raise CannotCut
                if not (more := file.read(_BLOCK)):
                    return
                held, dropped, at = held[at:] + more, dropped + at, 0
                continue
            start = following.start()
            if held.find(b"<", end + 1, start) >= 0:
                tags = _open_tags_after(held[end + 1 : start], tags)
            lines += held.count(b"\n", at, start)
            yield Cut(dropped + start, lines, tags, held[start : start + _OPENING])
            at = start


def _first_words(opening: bytes) -> bytes:
    found = _FIRST_WORDS.match(opening)
    return found[1].partition(b"</words>")[0] if found else b""


def _open_tags_after(between: bytes, tags: _Tags) -> _Tags:
    for found in _MARKUP.finditer(between):
        markup, closes, name = found[0], found[1], found[2]
        if markup == b"<" or (closes and (not tags or tags[-1][0] != name)):
            raise CannotCut  # A DOCTYPE, CDATA, or ill-formed XML.
        if name and not markup.endswith(b"/>"):
            tags = tags[:-1] if closes else (*tags, (name, markup))
    return tags
