"""Split tab-separated lines, and read tables with a header: CSV, TSV and Excel."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from framecmp import limits
from framecmp.errors import FramecmpError
from framecmp.files.source import EXCEL, Source
from framecmp.notices import quote

Row = tuple[int, list[str]]  # The line that it starts on, and its cells.

_MOST_TITLE_LINES = 5
_BEFORE_THE_HEADER = re.compile(r'#|"?sep=.?"?\s*$|[\s,;]*$')  # A comment, Excel's hint, or an empty row.
_QUOTED = re.compile(r'"[^"]*(?:""[^"]*)*"')
# openpyxl takes a formula without a result for an empty cell, and its fast reader does not tell of merged cells.
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b([^<>]*?)(?:/>|>[^<]*</[\w:]+>)\s*(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?(?=<)"
)
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z0-9:]+)""")
_SAVED_UNCALCULATED = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)|calcOnSave\s*=\s*["'](?:0|false)""")
_ESCAPE = re.compile(r"_x(00[01][0-9A-F])_")  # How Excel stores a control character.


class Header(NamedTuple):
    line: int
    names: list[str]
    delimiter: str = ""
    sheet: Sequence[Row] = ()  # In a workbook, the rows of its sheet.


class LostCell(str):
    """What a workbook holds in place of text: a date, an error or the like. That is an error if its column is read."""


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


def header_of(source: Source) -> Header:
    """Find the first line with several filled cells, so that a title or a Markdown fence may stand above it."""
    if source.storage == EXCEL:
        source.table = header = source.table or _header_of_workbook(source)
        return header
    lines = (_as_header(line, text) for line, text in source.lines() if not _BEFORE_THE_HEADER.match(text))
    return _first_header(lines) or Header(1, [], ",")


def _first_header(candidates: Iterable[Header]) -> Header | None:
    return next((each for each in islice(candidates, _MOST_TITLE_LINES + 1) if sum(map(bool, each.names)) > 1), None)


def _as_header(line: int, text: str) -> Header:
    """Split a line at the delimiter that gives most columns. `csv.Sniffer` is misled by titles and cells of JSON."""
    splits = {",": [""]}
    for delimiter in "\t,;":
        with suppress(csv.Error):
            splits[delimiter] = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    delimiter = max("\t,;", key=lambda each: len(splits.get(each, ())))
    return Header(line, [name.strip() for name in splits[delimiter]], delimiter)


def rows(source: Source, header: Header) -> Iterator[Row]:
    """Yield each row, but for empty ones, repeated headers and a closing fence. A sheet's get the header's width."""
    width = len(header.names)
    in_sheet = ((line, (cells + [""] * width)[:width]) for line, cells in header.sheet if line > header.line)
    for line, cells in in_sheet if header.sheet else _text_rows(source, header):
        stripped = [cell.strip() for cell in cells]
        if any(stripped) and stripped not in (header.names, ["```"]):
            yield line, cells if any(stripped[width:]) else cells[:width]


def _text_rows(source: Source, header: Header) -> Iterator[Row]:
    """Read with `csv`, unless there are stray quote marks. From one of those to the next, `csv` would hide the rows."""
    heading, *lines = islice(io.StringIO(source.decoded(), newline=""), header.line - 1, None)
    mark, width = header.delimiter, len(header.names)
    quoted_cell = re.compile(rf"(?<![^{mark}\r\n])({_QUOTED.pattern}) *(?![^{mark}\r\n])")
    any_cell = re.compile(rf"(?:{quoted_cell.pattern}|([^{mark}]*)){mark}")

    def split(text: str) -> list[str]:
        """Read a line by itself, so that a quote mark that is not closed on that line is text."""
        text = text.rstrip("\r\n")
        return text.split(mark) if mark == "\t" else [b or _unquoted(q) for q, b in any_cell.findall(text + mark)]

    def is_row(text: str) -> bool:
        """A comma with a space after it is prose, unless the header is typed so. A file may end inside a quote."""
        cells, is_cut_off = split(text), not text.endswith(("\n", "\r")) and text.count('"') % 2
        is_prose = mark != "\t" and f"{mark} " not in heading and f"{mark} " in quoted_cell.sub("", text)
        fits = len(cells) >= width and not "".join(cells[width:]).strip()
        return fits and not is_prose and not (is_cut_off and cells[-1].startswith('"'))

    def hides_rows(texts: list[str]) -> bool:
        """Whether a record of several lines is more likely rows. A real cell in the last column opens in a row too."""
        is_cell = width < 3 or mark not in texts[0] or any('""' in quoted_cell.sub("", text) for text in texts)
        may_end_row = is_row(texts[-1]) or not texts[-1].rstrip().endswith('"')
        return not is_cell and may_end_row and sum(map(is_row, texts)) > 1

    parts = quoted_cell.split("".join(lines))
    has_bare_marks = any('"' in part for part in parts[::2])
    is_doubtful = has_bare_marks or any("\n" in cell or "\r" in cell for cell in parts[1::2])
    filled = (text for text in lines if text.strip("`,;\t\r\n "))
    if (has_bare_marks and mark == "\t") or (is_doubtful and all(map(is_row, filled))):
        yield from enumerate(map(split, lines), header.line + 1)
        return
    reader, done = csv.reader(io.StringIO("".join(parts), newline=""), delimiter=mark, strict=True), 0
    try:
        for cells in reader:
            if reader.line_num > done + 1 and hides_rows(lines[done : reader.line_num]):
                raise csv.Error(f"a quote mark here would hide the rows down to line {header.line + reader.line_num}")
            yield header.line + done + 1, cells
            done = reader.line_num
    except csv.Error as error:
        malformed = f"ill-formed table: {error}; quote a cell that holds a quote mark, and double the marks inside"
        too_long = f"a cell is past the limit of {csv.field_size_limit():,} characters; close its quote, or use jsonl"
        raise source.error(header.line + done + 1, too_long if "field limit" in str(error) else malformed) from None


def _header_of_workbook(source: Source) -> Header:
    """Take the first sheet that has a table. If another has the same kind of table, either could be meant."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and other parts that are not read.
            found = {quote(name): header for name, header in _Workbook(source).headers() if header}
    except FramecmpError:
        raise
    except Exception as error:  # For a damaged file, openpyxl passes on whatever its parts raise.
        reason = str(error.__cause__ or error).partition("\n")[0] or type(error).__name__
        raise source.error(1, f"this Excel workbook is damaged ({reason}); save it again") from None
    if not found:
        raise source.error(1, "the workbook holds no table; put the columns' names in the first row of a sheet")
    first, *others = found
    for other in others:
        if len({*map(str.lower, found[first].names)} & {*map(str.lower, found[other].names)} - {""}) > 1:
            problem = f"the sheets {first} and {other} have columns in common, so either could be meant"
            raise source.error(found[first].line, f"{problem}; hide one, or move it to another file")
        source.notices.add(f"{source.name}: only the sheet {first} was read, and not {', '.join(others)}")
    return found[first]


class _Workbook:
    """Reads each visible sheet as if it had been saved as CSV, and counts what all of them unpack to."""

    def __init__(self, source: Source) -> None:
        self._source, self._size, self._openpyxl = source, 0, source.library("openpyxl")
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            source.check_table_size(unpacked := sum(member.file_size for member in archive.infolist()))
            if unpacked > limits.WORKBOOK_BYTES:
                raise source.error(1, f"unpacks to over the limit of {limits.WORKBOOK_BYTES:,} bytes; save it as CSV")
            # XlsxWriter stores 0 for each formula, and sets one of these marks.
            is_uncalculated = _SAVED_UNCALCULATED.search(archive.read("xl/workbook.xml"))
            self._no_results = [b"", b"0", b"0.0"] if is_uncalculated else [b""]

    def headers(self) -> Iterator[tuple[str, Header | None]]:
        file = io.BytesIO(self._source.data)
        for sheet in self._openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False).worksheets:
            rows = self._rows(sheet) if sheet.sheet_state == "visible" else []
            yield sheet.title, _first_header(Header(line, [*map(str.strip, cells)], "", rows) for line, cells in rows)

    def _rows(self, sheet: Any) -> list[Row]:
        sheet.reset_dimensions()  # The size that a sheet states may be wrong.
        rows = [self._counted(list(map(_text, cells))) for cells in islice(sheet.iter_rows(), limits.SHEET_ROWS + 1)]
        if len(rows) > limits.SHEET_ROWS:
            raise self._source.error(len(rows), f"this sheet is past the limit of {limits.SHEET_ROWS:,} rows")
        xml, corners = sheet._get_source().read(), self._openpyxl.utils.range_boundaries
        for found in _FORMULA.finditer(xml):
            cell, formula = (dict(_ATTRIBUTE.findall(attributes)) for attributes in found.group(1, 2))
            if found[3] is None or (found[3] in self._no_results and cell.get(b"t", b"n") == b"n"):
                place = formula[b"ref"] if formula.get(b"t") == b"array" else cell[b"r"]
                left, top, right, bottom = corners(place.decode())
                lost: list[str] = [LostCell("a formula without its result")] * (right - left + 1)
                self._fill(rows[top - 1 : bottom], left, lost)
        for left, top, _, bottom in (corners(place.decode()) for place in _MERGED.findall(xml)):
            for cells in rows[top - 1 : top]:  # pandas merges equal neighbours in the columns of an index.
                self._fill(rows[top:bottom], left, cells[left - 1 : left])
        return [(number, cells) for number, cells in enumerate(rows, 1) if "".join(cells).strip()]

    def _fill(self, rows: list[list[str]], column: int, texts: list[str]) -> None:
        for cells in filter(None, rows):
            cells += self._counted([""] * (column - 1 - len(cells)))
            cells[column - 1 : column - 1 + len(texts)] = self._counted(texts)

    def _counted(self, texts: list[str]) -> list[str]:
        """A workbook stores a repeated text once, and an empty cell not at all."""
        self._size += sum(map(len, texts)) + len(texts) * limits.TABLE_BYTES_PER_CELL
        self._source.check_table_size(self._size)
        return texts


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or (isinstance(value, str) and cell.data_type != "e"):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value or "")
    if type(value) not in (int, float) or "%" in cell.number_format:
        return LostCell(value)
    return str(int(value) if value == int(value) else value)
