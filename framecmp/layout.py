"""Lines and tables for an 80-column terminal, and what a table for a paper or a notebook holds."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

WIDTH = 80

CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class Styled(str):
    """A line that a terminal may show in a colour, or in bold."""

    __slots__ = ("style",)
    style: str

    def __new__(cls, text: str, style: str) -> Styled:
        line = str.__new__(cls, text)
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
    # Unless a word has to be split, this gives what textwrap would, in a tenth of the time.
    lines, start, own = [], 0, indent
    while len(own) + len(text) - start > width:
        if (end := text.rfind(" ", start, start + max(width - len(own) + 1, 0))) < 0:
            return textwrap.wrap(text, width, initial_indent=indent, subsequent_indent=later, break_on_hyphens=False)
        lines.append(own + text[start:end])
        own, start = later, end + 1
    return [*lines, own + text[start:]] if text else []


def heading(label: str, place: str, sentence_id: str) -> str:
    """Return the line above a sentence. A long place loses its start."""
    place = f"{place}, ID {sentence_id}" if sentence_id else place
    room = WIDTH - len(label) - 4
    return Styled(f"{label}  ({place if len(place) <= room else '...' + place[3 - room :]})", "bold")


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


def html_table(rows: Sequence[Sequence[str]], notes: Iterable[str], warnings: Iterable[str] = ()) -> str:
    """Return an HTML table, whose first row is its header, and a paragraph for each note. All text is escaped."""
    from html import escape

    from tabulate import tabulate

    cells = [list(map(printable, row)) for row in rows]
    laid_out = tabulate(cells[1:], cells[0], "html", disable_numparse=True, stralign=None)
    return laid_out + "".join(f"<p>{escape(note)}</p>" for note in (*notes, *(f"warning: {each}" for each in warnings)))


class Table(NamedTuple):
    """What --table prints, in any style."""

    rows: Sequence[Sequence[str]]  # The header first.
    notes: Sequence[str]
    signature: str
    data: Sequence[Sequence[object]]  # The rows for CSV, which are unrounded and have their own header.
    names: int = 1  # How many columns on the left hold names. The others hold figures.


def scaled(ratios: Iterable[float | None], percent: bool) -> list[float | None]:
    """Return ratios for CSV, which rounds nothing."""
    return [100 * ratio if percent and ratio else ratio for ratio in ratios]


def fraction(value: float) -> str:
    return f"{value:.4f}"


@lru_cache
def points(value: float) -> str:
    """Format points with one decimal, or with two where partial credit needs them."""
    return f"{value:.2f}".removesuffix("0")
