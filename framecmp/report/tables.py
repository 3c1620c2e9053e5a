"""The styles of --table, and the file formats of --items."""

from __future__ import annotations

import csv
import io
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from itertools import chain
from typing import IO

from framecmp.errors import UsageError
from framecmp.files.output import written_whole
from framecmp.files.source import StrPath
from framecmp.layout import Table, printable

_MARKDOWN = str.maketrans({character: "\\" + character for character in "\\`*_{}[]<>|~&$!#"})
_LATEX = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {character: "{" + character + "}" for character in "[]*"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "±": r"$\pm$"}
)


def table_lines(tables: Iterable[Table], style: str) -> Iterator[str]:
    """Print tables that have the same columns. CSV can hold only one, so there they share a header."""
    for number, table in enumerate(tables):
        if style == "csv":
            stream = io.StringIO()
            _write_cells(stream, table.data[1:] if number else table.data)
            yield from stream.getvalue().splitlines()
        else:
            yield from [""] if number else []
            yield from _markdown_lines(table) if style == "markdown" else _latex_lines(table)


def _markdown_lines(table: Table) -> Iterator[str]:
    def line(row: Sequence[str], texts: int = table.names) -> str:
        return f"| {' | '.join([*(printable(cell).translate(_MARKDOWN) for cell in row[:texts]), *row[texts:]])} |"

    header, *rows = table.rows
    yield line(header, len(header))  # A heading may be the name of a system.
    yield "|---" * table.names + "|--:" * (len(header) - table.names) + "|"
    yield from map(line, rows)
    for note in (*(each.translate(_MARKDOWN) for each in table.notes), f"`{table.signature}`"):
        yield from ("", note)


def _latex_lines(table: Table) -> Iterator[str]:
    def line(row: Sequence[str], texts: int = table.names) -> str:
        cells = [*map(printable, row[:texts]), *(figure.replace("-", "--") for figure in row[texts:])]
        return " & ".join(cell.translate(_LATEX) for cell in cells) + r" \\"

    header, *rows = table.rows
    yield r"\begin{tabular}{" + "l" * table.names + "r" * (len(header) - table.names) + "}"
    yield from (r"\hline", line(header, len(header)), r"\hline", *map(line, rows), r"\hline", r"\end{tabular}")
    yield from (f"% {note}" for note in (*table.notes, table.signature))


@lru_cache(1024)
def _as_text(cell: str) -> str:
    """A spreadsheet runs a cell that starts with one of -+=@ as a formula. Some also split cells at semicolons."""
    return re.sub(r"(^|;)(?=\s*[-+=@])", r"\1'", printable(cell))


def _write_cells(stream: IO[str], rows: Iterable[Iterable[object]], delimiter: str = ",") -> None:
    cells = ([_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(cells)


_Rows = Iterable[Mapping[str, object]]


@contextmanager
def rows_file(path: StrPath, columns: Sequence[str], *inputs: object, force: bool) -> Iterator[Callable[[_Rows], None]]:
    """Open the file of --items, as `written_whole` does. Yield a function that writes rows, as the ending says."""
    ending = os.path.splitext(path)[1].lower()
    if ending not in (".csv", ".tsv", ".jsonl"):
        raise UsageError(f"--items is {os.fspath(path)!r}; name a file that ends in .csv, .tsv or .jsonl")

    def write(rows: _Rows) -> None:
        if ending == ".jsonl":
            stream.writelines(json.dumps(row) + "\n" for row in rows)
        else:
            _write_cells(stream, chain([columns], (row.values() for row in rows)), "," if ending == ".csv" else "\t")

    with written_whole(path, *inputs, force=force, is_replaceable=partial(_is_table_with, columns)) as stream:
        yield write


def _is_table_with(columns: Sequence[str], content: bytes) -> bool:
    """Whether a file has just these columns, as `rows_file` wrote them. A further one would be somebody's work."""
    with suppress(ValueError, TypeError, RecursionError):
        return all(list(json.loads(line)) == list(columns) for line in content.splitlines())
    lines = io.StringIO(content.decode("utf-8-sig", "replace"), newline="")
    with suppress(csv.Error, ValueError):
        header, *rows = csv.reader(lines, delimiter="\t" if b"\t" in content.partition(b"\n")[0] else ",")
        return header == list(columns) and all(len(row) <= len(header) for row in rows)
    return False
