"""Keep line numbers right in long XML files.

libxml2 stores an element's line in 16 bits. Past line 65,534, the line can only be taken from the text next to the
element. So from there on, a space is put between tags that have no text between them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from framecmp import limits

LAST_EXACT_LINE = 65_534

_TOUCHING = re.compile(r">(?=</?(?:sentence|words|non-terminals|[WPE]|annotationSets?|layers?|labels?)[\s/>])")
_PLAIN_MARK = re.compile(r"<(?:(!--|!\[CDATA\[|!ENTITY|\?)|(/?)text(?=[\s/>]))")
_PREFIXED_MARK = re.compile(_PLAIN_MARK.pattern.replace("text", r"(?:[^\s<>:/]+:)?text"))  # Slower.
_REST_OF_EMPTY_TAG = re.compile(r"""(?:[^>"']|"[^"]*"|'[^']*')*/>""")
# What ends each construct. An entity's value may look like anything, so the rest of a file that declares one is left
# alone: its closer is a NUL, which XML never holds.
_CLOSERS = {"!--": "-->", "![CDATA[": "]]>", "?": "?>", "!ENTITY": "\0"}


def keeping_line_numbers(chunks: Iterable[str]) -> Iterator[str]:
    """Add the spaces. Nothing changes inside <text>, CDATA, a comment or a processing instruction."""
    scanner, line = _Scanner(), 1
    for piece in _cut_after_tags(chunks):
        if line <= LAST_EXACT_LINE:
            line += piece.count("\n")
        stretches = list(scanner.structure(piece))
        if line > LAST_EXACT_LINE and (piece[0] == "<" or "><" in piece):
            parts: list[str] = []
            done = 0
            for start, end in stretches:
                # Each stretch follows a ">".
                parts += piece[done:start], _TOUCHING.sub("> ", ">" + piece[start:end])[1:]
                done = end
            piece = "".join(parts) + piece[done:]
        yield piece


def _cut_after_tags(chunks: Iterable[str]) -> Iterator[str]:
    """Cut the chunks anew so that each ends in ">". Text past the size limit is passed on, for the parser to refuse."""
    rest = ""
    for chunk in chunks:
        rest += chunk
        if end := len(rest) if len(rest) > limits.RECORD_CHARACTERS else rest.rfind(">") + 1:
            yield rest[:end]
            rest = rest[end:]
    if rest:
        yield rest


class _Scanner:
    def __init__(self) -> None:
        self._closer = ""
        self._open_texts = 0

    def structure(self, piece: str) -> Iterator[tuple[int, int]]:
        """Yield the ranges of the next piece in which a space can be added without changing any text."""
        marks = _PREFIXED_MARK if ":text" in piece else _PLAIN_MARK
        at = 0
        while True:
            if self._closer:
                end = piece.find(self._closer, at)
                if end < 0:
                    return
                at, self._closer = end + len(self._closer), ""
            mark = marks.search(piece, at)
            if not self._open_texts:
                yield at, mark.start() if mark else len(piece)
            if mark is None:
                return
            at = mark.end()
            if mark[1]:
                self._closer = _CLOSERS[mark[1]]
            elif mark[2]:
                self._open_texts, self._closer = max(self._open_texts - 1, 0), ">"
            elif empty := _REST_OF_EMPTY_TAG.match(piece, at):
                at = empty.end()
            else:
                self._open_texts += 1
