"""Tables with a header, as pandas and spreadsheets save them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from framecmp.files.source import Source

_DELIMITERS = "\t,;"
_MOST_TITLE_LINES = 5
_BEFORE_THE_HEADER = re.compile(r'#|"?sep=.?"?\s*$|[\s,;]*$')  # A comment, Excel's hint, or an empty row.


class Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]


def header_of(source: Source) -> Header:
    """The first line with several filled cells, so that a title or a Markdown fence may stand above it."""
    lines = ((line, text) for line, text in source.lines() if not _BEFORE_THE_HEADER.match(text))
    headers = (_as_header(line, text) for line, text in islice(lines, _MOST_TITLE_LINES + 1))
    return next((header for header in headers if sum(map(bool, header.names)) > 1), Header(1, ",", []))


def _as_header(line: int, text: str) -> Header:
    """The delimiter is the one that gives most columns."""
    candidates = [Header(line, ",", [])]
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            names = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
            candidates.append(Header(line, delimiter, [name.strip() for name in names]))
    return max(candidates, key=lambda header: len(header.names))


def rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Each with the line that it starts on, without empty rows, repeats of the header and a closing fence."""
    texts = (_trimmed(text) + "\n" for line, text in source.lines(keep_blank=True) if line > header.line)
    reader = csv.reader(texts, delimiter=header.delimiter, strict=True)
    line = header.line + 1
    try:
        for cells in reader:
            stripped = [cell.strip() for cell in cells]
            if any(stripped) and stripped not in (header.names, ["```"]):
                if len(cells) < len(header.names) or any(stripped[len(header.names) :]):
                    problem = f"expected {len(header.names)} cells, as in the header, found {len(cells)}"
                    source.fault(line, f"{problem}; put quotes around a cell that holds the delimiter")
                else:
                    yield line, cells[: len(header.names)]
            line = header.line + reader.line_num + 1
    except csv.Error as error:
        problem = f"ill-formed table: {error}; quote a cell that holds a quote mark, and double the marks inside"
        raise source.error(line, problem) from None


def _trimmed(text: str) -> str:
    """Without spaces after a closing quote."""
    bare = text.rstrip(" ")
    return bare if bare.endswith('"') else text
