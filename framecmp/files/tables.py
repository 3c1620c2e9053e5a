"""Split tab-separated lines, and read tables with a header: CSV, TSV and Excel."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from framecmp.files.source import EXCEL, Source
from framecmp.notices import quote

_DELIMITERS = "\t,;"
_MOST_TITLE_LINES = 5
_QUOTE_IT = "quote a cell that holds a quote mark, and double the marks inside"
_BEFORE_THE_HEADER = re.compile(r'#|"?sep=.?"?\s*$|[\s,;]*$')  # A comment, Excel's hint, or an empty row.
_QUOTED = re.compile(r'"[^"]*(?:""[^"]*)*"')


def is_quoted(field: str) -> bool:
    return field.startswith('"') and _QUOTED.fullmatch(field) is not None


def _unquoted(field: str) -> str:
    return field[1:-1].replace('""', '"') if is_quoted(field) else field


def split_tabs(text: str) -> list[str]:
    """Split a line, and drop empty fields at its end. Quote marks are text, unless the first field is quoted."""
    fields = text.split("\t")
    if is_quoted(fields[0]):
        fields = list(map(_unquoted, fields))
    while len(fields) > 1 and not fields[-1].strip():
        fields.pop()
    return fields


class Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]
    sheet: str = ""  # Its sheet's name, in a workbook.


def header_of(source: Source) -> Header:
    """Find the first line with several filled cells, so that a title or a Markdown fence may stand above it."""
    if source.storage == EXCEL:
        return _header_of_workbook(source)
    lines = ((line, text) for line, text in source.lines() if not _BEFORE_THE_HEADER.match(text))
    return _first_header(_as_header(line, text) for line, text in lines) or Header(1, ",", [])


def _first_header(candidates: Iterable[Header]) -> Header | None:
    return next((each for each in islice(candidates, _MOST_TITLE_LINES + 1) if sum(map(bool, each.names)) > 1), None)


def _as_header(line: int, text: str) -> Header:
    """Split a line at the delimiter that gives most columns. `csv.Sniffer` is misled by titles and cells of JSON."""
    candidates = [Header(line, ",", [])]
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            names = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
            candidates.append(Header(line, delimiter, [name.strip() for name in names]))
    return max(candidates, key=lambda header: len(header.names))


def _header_of_workbook(source: Source) -> Header:
    """Take the first sheet that has a table. If another has the same kind of table, either could be meant."""
    from framecmp.files.excel import sheets

    found = [
        header
        for name, rows in sheets(source).items()
        if (header := _first_header(Header(line, "", [cell.strip() for cell in cells], name) for line, cells in rows))
    ]
    if not found:
        raise source.error(1, "the workbook holds no table; put the columns' names in the first row of a sheet")
    first, *others = found
    for other in others:
        if len({name.lower() for name in first.names if name} & {name.lower() for name in other.names}) > 1:
            problem = f"the sheets {quote(first.sheet)} and {quote(other.sheet)} have columns in common"
            raise source.error(first.line, f"{problem}, so either could be meant; hide one, or move it to another file")
    if others:
        unread = ", ".join(quote(other.sheet) for other in others)
        source.notices.add(f"{source.name}: only the sheet {quote(first.sheet)} was read, and not {unread}")
    return first


def rows(source: Source, header: Header, checks: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Yield each row with the line that it starts on. Leave out empty rows, repeated headers and a closing fence.

    A row of the wrong width is a fault. A recogniser turns `checks` off, so that it is not reported twice.
    """
    width = len(header.names)
    for line, cells in _sheet_rows(source, header) if source.storage == EXCEL else _text_rows(source, header):
        stripped = [cell.strip() for cell in cells]
        if any(stripped) and stripped not in (header.names, ["```"]):
            if len(cells) >= width and not any(stripped[width:]):
                yield line, cells[:width]
            elif checks:
                problem = f"expected {width} cells, as in the header, found {len(cells)}"
                source.fault(line, f"{problem}; put quotes around a cell that holds the delimiter")


def _sheet_rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Cut or fill each row to the header's width. A note beside the table is in a column without a name."""
    from framecmp.files.excel import sheets

    width = len(header.names)
    for line, cells in sheets(source)[header.sheet]:
        if line > header.line:
            yield line, cells[:width] + [""] * (width - len(cells))


def _text_rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Read with `csv`, unless there are stray quote marks. From one of those to the next, `csv` would hide the rows."""
    lines = list(io.StringIO(source.decoded(), newline=""))
    dialect, lines = _Dialect(header, lines[header.line - 1]), lines[header.line :]
    parts = dialect.quoted_cell.split("".join(lines))
    has_bare_marks = any('"' in part for part in parts[::2])
    has_long_cells = any("\n" in cell or "\r" in cell for cell in parts[1::2])
    if (has_bare_marks and header.delimiter == "\t") or (
        (has_bare_marks or has_long_cells) and all(dialect.is_row(text) for text in lines if text.strip("`,;\t\r\n "))
    ):
        yield from enumerate(map(dialect.cells, lines), header.line + 1)
        return
    reader, done = csv.reader(io.StringIO("".join(parts), newline=""), delimiter=header.delimiter, strict=True), 0
    try:
        for cells in reader:
            line = header.line + done + 1
            if reader.line_num > done + 1 and dialect.hides_rows(lines[done : reader.line_num]):
                problem = f"a quote mark here would hide the rows down to line {header.line + reader.line_num}"
                raise source.error(line, f"{problem}; {_QUOTE_IT}")
            yield line, cells
            done = reader.line_num
    except csv.Error as error:
        problem = f"ill-formed table: {error}; {_QUOTE_IT}"
        if "field limit" in str(error):
            problem = (
                f"a cell is past the limit of {csv.field_size_limit():,} characters; "
                "save the table as jsonl or Parquet, or close the cell's quote if it is left open"
            )
        raise source.error(header.line + done + 1, problem) from None


class _Dialect:
    """Reads a line of a table by itself, so that a quote mark that is not closed on that line is text."""

    def __init__(self, header: Header, as_written: str) -> None:
        self._mark = mark = header.delimiter
        self._width = len(header.names)
        self._is_tight = mark != "\t" and f"{mark} " not in as_written
        self.quoted_cell = re.compile(rf"(?<![^{mark}\r\n])({_QUOTED.pattern}) *(?![^{mark}\r\n])")
        self._cell = re.compile(rf"(?:{self.quoted_cell.pattern}|([^{mark}]*)){mark}")

    def cells(self, text: str) -> list[str]:
        text = text.rstrip("\r\n")
        if self._mark == "\t":
            return text.split("\t")
        return [bare or _unquoted(quoted) for quoted, bare in self._cell.findall(text + self._mark)]

    def is_row(self, text: str) -> bool:
        """A comma with a space after it is prose, unless the header is typed so. A file may end inside a quote."""
        cells, is_cut_off = self.cells(text), not text.endswith(("\n", "\r")) and text.count('"') % 2
        is_prose = self._is_tight and f"{self._mark} " in self.quoted_cell.sub("", text)
        fits = len(cells) >= self._width and not "".join(cells[self._width :]).strip()
        return fits and not is_prose and not (is_cut_off and cells[-1].startswith('"'))

    def hides_rows(self, lines: list[str]) -> bool:
        """Whether a record of several lines is more likely rows. A real cell in the last column opens in a row too."""
        if (
            self._width < 3
            or self._mark not in lines[0]
            or any('""' in self.quoted_cell.sub("", text) for text in lines)
        ):
            return False
        may_end_row = self.is_row(lines[-1]) or not lines[-1].rstrip().endswith('"')
        return may_end_row and sum(map(self.is_row, lines)) > 1
