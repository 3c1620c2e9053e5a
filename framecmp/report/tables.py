"""The styles of --table: Markdown, LaTeX and CSV."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from framecmp.report.layout import printable

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "±": r"$\pm$",
}


class Table(NamedTuple):
    rows: Sequence[Sequence[str]]  # The header first.
    names: int  # How many columns on the left hold names. The others hold figures.
    notes: Sequence[str]
    signature: str
    data: Sequence[Sequence[object]]  # The rows for CSV, which are unrounded and have their own header.


def markdown_lines(table: Table) -> Iterator[str]:
    for number, row in enumerate(table.rows):
        names = [re.sub(r"[\\`*_{}\[\]<>|~&$!#]", r"\\\g<0>", name) for name in row[: table.names]]
        yield f"| {' | '.join([*names, *row[table.names :]])} |"
        if not number:
            yield "|---" * table.names + "|--:" * (len(row) - table.names) + "|"
    for line in (*table.notes, f"`{table.signature}`"):
        yield from ("", line)


def latex_lines(table: Table) -> Iterator[str]:
    def line(row: Sequence[str]) -> str:
        cells = [*row[: table.names], *(figure.replace("-", "--") for figure in row[table.names :])]
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    header, *rows = table.rows
    yield r"\begin{tabular}{" + "l" * table.names + "r" * (len(header) - table.names) + "}"
    yield from (r"\hline", line(header), r"\hline", *map(line, rows), r"\hline", r"\end{tabular}")
    yield from (f"% {note}" for note in (*table.notes, table.signature))


def csv_lines(table: Table) -> Iterator[str]:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    for name, *rest in table.data:
        # A spreadsheet runs a cell that starts with one of -+=@ as a formula. Some also split cells at semicolons.
        writer.writerow([re.sub(r"(^|;)(?=\s*[-+=@])", r"\1'", printable(str(name))), *rest])
    yield from stream.getvalue().rstrip("\n").split("\n")


TABLES = {"markdown": markdown_lines, "latex": latex_lines, "csv": csv_lines}
