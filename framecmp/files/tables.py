"""Split tab-separated lines, and read tables with a header: CSV, TSV and Excel."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from framecmp.files.source import EXCEL, Source
from framecmp.notices import quote

_DELIMITERS = "\t,;"
_MOST_TITLE_LINES = 5
_BEFORE_THE_HEADER = re.compile(r'#|"?sep=.?"?\s*$|[\s,;]*$')  # A comment, Excel's hint, or an empty row.
# A line of TSV as a CSV writer quotes it. The last cell may stay open, and go on in the next line.
_INSIDE = r'[^"]*(?:""[^"]*)*'
_WELL_QUOTED = re.compile(rf'(?:(?:"{_INSIDE}"|[^"\t]*)\t)*(?:"{_INSIDE}" *|[^"\t]*|(?P<open>"){_INSIDE})')
_QUOTED = re.compile(rf'"{_INSIDE}"')


def is_quoted(field: str) -> bool:
    return field.startswith('"') and _QUOTED.fullmatch(field) is not None


def split_tabs(text: str) -> list[str]:
    """Split a line, and drop empty fields at its end. Quote marks are text, unless the first field is quoted."""
    fields = text.split("\t")
    if is_quoted(fields[0]):
        fields = [field[1:-1].replace('""', '"') if is_quoted(field) else field for field in fields]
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
    """Split a line at the delimiter that gives most columns."""
    candidates = [Header(line, ",", [])]
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            names = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
            candidates.append(Header(line, delimiter, [name.strip() for name in names]))
    return max(candidates, key=lambda header: len(header.names))


def _header_of_workbook(source: Source) -> Header:
    """Take the first sheet that has a table. If another has the same kind of table, either could be meant."""
    from framecmp.files.excel import sheets  # Imported late, to save start-up time.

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


def rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Yield each row with the line that it starts on. Leave out empty rows, repeated headers and a closing fence."""
    width = len(header.names)
    for line, cells in _sheet_rows(source, header) if source.storage == EXCEL else _text_rows(source, header):
        stripped = [cell.strip() for cell in cells]
        if any(stripped) and stripped not in (header.names, ["```"]):
            if len(cells) < width or any(stripped[width:]):
                problem = f"expected {width} cells, as in the header, found {len(cells)}"
                source.fault(line, f"{problem}; put quotes around a cell that holds the delimiter")
            else:
                yield line, cells[:width]


def _sheet_rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Cut or fill each row to the header's width. A note beside the table is in a column without a name."""
    from framecmp.files.excel import sheets

    filled, width = sheets(source)[header.sheet], len(header.names)
    for number, (line, cells) in enumerate(filled, 1):
        source.share_read = number / len(filled)
        if line > header.line:
            yield line, cells[:width] + [""] * (width - len(cells))


def _text_rows(source: Source, header: Header) -> Iterator[tuple[int, list[str]]]:
    if header.delimiter == "\t" and _has_bare_quotes(source, header):
        reader = csv.reader(_lines(source, header), delimiter="\t", quoting=csv.QUOTE_NONE)
    else:
        reader = csv.reader(_trimmed(_lines(source, header)), delimiter=header.delimiter, strict=True)
    line = header.line + 1
    try:
        for cells in reader:
            yield line, cells
            line = header.line + reader.line_num + 1
    except csv.Error as error:
        problem = f"ill-formed table: {error}; quote a cell that holds a quote mark, and double the marks inside"
        if "field limit" in str(error):
            problem = (
                f"a cell is past the limit of {csv.field_size_limit():,} characters; "
                "save the table as jsonl or Parquet, or close the cell's quote if it is left open"
            )
        raise source.error(line, problem) from None


def _lines(source: Source, header: Header) -> Iterator[str]:
    return (text for line, text in source.lines(keep_blank=True) if line > header.line)


def _has_bare_quotes(source: Source, header: Header) -> bool:
    """Check for a quote mark that no CSV writer would leave in a TSV. Then the file's quote marks are all text."""
    width = len(header.names)
    opening = None  # The line in which the open quote began.
    has_opened = has_doubled_marks = holds_row = False
    for text in _lines(source, header):
        if '"' not in text:
            holds_row = holds_row or bool(opening and _is_row(text, width))
        else:
            found = _WELL_QUOTED.fullmatch('"' + text if opening else text)
            if not found:
                return True
            has_doubled_marks = has_doubled_marks or '""' in text
            if found["open"]:
                opening, has_opened = opening or text, True
            elif opening:
                # A quotation from one whole row to another would hide the rows between, even if one is ill-formed.
                # A real cell in the last column also opens in a whole row, but then it ends with its line.
                may_end_row = _is_row(text, width) or not text.rstrip(" ").endswith('"')
                are_rows = may_end_row and _is_row(opening, width) + holds_row + _is_row(text, width) > 1
                if width > 2 and "\t" in opening and not has_doubled_marks and are_rows:
                    return True
                opening, holds_row = None, False
    return has_opened and all(_is_row(text, width) for text in _lines(source, header) if text.strip("` \t"))


def _is_row(text: str, width: int) -> bool:
    cells = text.split("\t")
    return len(cells) >= width and not "".join(cells[width:]).strip()


def _trimmed(lines: Iterable[str]) -> Iterator[str]:
    """Drop the spaces after a row's closing quote. Those at a line break inside a cell belong to the cell."""
    quote_marks = 0
    for text in lines:
        quote_marks += text.count('"')
        bare = text.rstrip(" ")
        yield (bare if bare.endswith('"') and not quote_marks % 2 else text) + "\n"
