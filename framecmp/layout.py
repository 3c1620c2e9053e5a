"""Lines and tables for an 80-column terminal, and tables for a notebook."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

WIDTH = 80

CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class Styled(str):
    """A line that a terminal may show in a colour, or in bold."""

    style: str

    def __new__(cls, text: str, style: str) -> Styled:
        line = super().__new__(cls, text)
        line.style = style
        return line


def printable(text: str) -> str:
    """Spell out control characters, so that a word cannot steer the terminal."""
    return text if text.isprintable() else CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def columns(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def padded(text: str, width: int) -> str:
    return text + " " * (width - columns(text))


def elided(text: str, width: int) -> str:
    """Shorten a text by cutting out its middle, because spans usually differ at their ends."""
    if columns(text) <= width:
        return text
    keep = max((width - 5) // 2, 1)
    while keep > 1 and columns(text[:keep] + text[-keep:]) + 5 > width:
        keep -= 1
    head, tail = text[: keep + 1].rpartition(" ")[0], text[-keep - 1 :].partition(" ")[2]
    return f"{head or text[:keep]} ... {tail or text[-keep:]}"


def wrapped(text: str, indent: str = "", later_indent: str | None = None, width: int = WIDTH) -> list[str]:
    text = printable(" ".join(text.split()))
    if columns(text) > len(text):
        width = width * len(text) // columns(text)
    later = indent if later_indent is None else later_indent
    if max(map(len, text.split(" "))) + max(len(indent), len(later)) > width:
        return textwrap.wrap(text, width, initial_indent=indent, subsequent_indent=later, break_on_hyphens=False)
    # No word has to be split, so this gives what textwrap would, in a tenth of the time.
    lines, start = [], 0
    while len(indent) + len(text) - start > width:
        end = text.rindex(" ", start, start + width - len(indent) + 1)
        lines.append(indent + text[start:end])
        indent, start = later, end + 1
    return [*lines, indent + text[start:]] if text else []


def table(header: Sequence[str], rows: Sequence[Sequence[str]], bold_last: bool = False) -> Iterator[str]:
    """Lay out a column of names and columns of figures. A name that is too long gets a line of its own."""
    # Not by tabulate, whose import would add a quarter to the time of a small run.
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(columns(row[column]) for row in cells) for column in range(len(header))]
    room = max(WIDTH - sum(width + 2 for width in widths[1:]), 12)
    name_width = min(widths[0], room)
    for number, (name, *figures) in enumerate(cells):
        if columns(name) > name_width:
            yield name
            name = ""
        line = "  ".join([padded(name, name_width), *map(str.rjust, figures, widths[1:])]).rstrip()
        yield Styled(line, "bold") if number == 0 or (bold_last and number == len(rows)) else line


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]], notes: Iterable[str] = ()) -> str:
    """Return an HTML table, followed by a paragraph for each note. All text is escaped."""
    from html import escape

    from tabulate import tabulate

    laid_out = tabulate(list(rows), header, "html", disable_numparse=True, stralign=None)
    return laid_out + "".join(f"<p>{escape(note)}</p>" for note in notes)


def fraction(value: float) -> str:
    return f"{value:.4f}"


@lru_cache
def points(value: float) -> str:
    """Format points with one decimal, or with two where partial credit needs them."""
    return f"{value:.2f}".removesuffix("0")
