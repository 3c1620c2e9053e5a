"""Split tab-separated lines, and read tables with a header: CSV, TSV and Excel."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from framecmp import limits
from framecmp.errors import FramecmpError
from framecmp.files.source import EXCEL, Source, library
from framecmp.notices import quote

_DELIMITERS = "\t,;"
_MOST_TITLE_LINES = 5
_QUOTE_IT = "quote a cell that holds a quote mark, and double the marks inside"
_BEFORE_THE_HEADER = re.compile(r'#|"?sep=.?"?\s*$|[\s,;]*$')  # A comment, Excel's hint, or an empty row.
_QUOTED = re.compile(r'"[^"]*(?:""[^"]*)*"')

Row = tuple[int, list[str]]  # Its number in the sheet, and its cells.

# openpyxl takes a formula without a result for an empty cell, and its fast reader does not tell of merged cells.
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b([^<>]*?)(?:/>|>[^<]*</[\w:]+>)\s*(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?(?=<)"
)
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z0-9:]+)""")
_SAVED_UNCALCULATED = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)|calcOnSave\s*=\s*["'](?:0|false)""")
_ESCAPE = re.compile(r"_x(00[01][0-9A-F])_")  # How Excel stores a control character.
_NOT_CALCULATED = "a formula without its result; save the workbook in Excel, or as CSV"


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
    found = [
        header
        for name, rows in _sheets(source).items()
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
    width = len(header.names)
    for line, cells in _sheets(source)[header.sheet]:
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


class LostCell(str):
    """A cell of a workbook whose text cannot be known. That is an error if its column is read."""

    why: str

    def __new__(cls, shown: object, why: str) -> LostCell:
        cell = super().__new__(cls, shown)
        cell.why = why
        return cell


def _sheets(source: Source) -> dict[str, list[Row]]:
    """Return the filled rows of each visible sheet, by its name, as if they had been saved as CSV."""
    if source.table is None:
        openpyxl = library("openpyxl", source, "an Excel workbook")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and other parts that are not read.
            try:
                source.table = _Workbook(openpyxl, source).sheets()
            except FramecmpError:
                raise
            except Exception as error:  # For a damaged file, openpyxl passes on whatever its parts raise.
                reason = str(error.__cause__ or error).partition("\n")[0] or type(error).__name__
                raise source.error(1, f"this Excel workbook is damaged ({reason}); save it again") from None
    return dict(source.table)


class _Workbook:
    def __init__(self, openpyxl: Any, source: Source) -> None:
        self._source, self._size, self._range = source, 0, openpyxl.utils.range_boundaries
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            source.check_table_size(unpacked)
            if unpacked > limits.WORKBOOK_BYTES:
                raise source.error(1, f"unpacks to over the limit of {limits.WORKBOOK_BYTES:,} bytes; save it as CSV")
            # XlsxWriter stores 0 for each formula, and sets one of these marks.
            self._zero_is_no_result = bool(_SAVED_UNCALCULATED.search(archive.read("xl/workbook.xml")))
        self._book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False)

    def sheets(self) -> dict[str, list[Row]]:
        return {sheet.title: self._rows(sheet) for sheet in self._book.worksheets if sheet.sheet_state == "visible"}

    def _rows(self, sheet: Any) -> list[Row]:
        sheet.reset_dimensions()  # The size that a sheet states may be wrong.
        rows: list[list[str]] = []
        for cells in sheet.iter_rows():
            rows.append(self._counted(list(map(_text, cells))))
            if len(rows) > limits.SHEET_ROWS:
                raise self._source.error(len(rows), f"this sheet is past the limit of {limits.SHEET_ROWS:,} rows")
        xml = sheet._get_source().read()
        for place in self._not_calculated(xml):
            column, first, last_column, last = self._range(place)
            self._fill(rows[first - 1 : last], column, [LostCell("=", _NOT_CALCULATED)] * (last_column - column + 1))
        # pandas merges equal neighbours in the columns of an index.
        for column, first, _, last in (self._range(place.decode()) for place in _MERGED.findall(xml)):
            for top in rows[first - 1 : first]:
                self._fill(rows[first:last], column, top[column - 1 : column])
        return [(number, cells) for number, cells in enumerate(rows, 1) if "".join(cells).strip()]

    def _not_calculated(self, xml: bytes) -> list[str]:
        """Return the cells of the formulas that store no result. An array formula fills a range."""
        places = []
        for found in _FORMULA.finditer(xml):
            cell, formula = (dict(_ATTRIBUTE.findall(attributes)) for attributes in found.group(1, 2))
            is_void = found[3] == b"" or (found[3] in (b"0", b"0.0") and self._zero_is_no_result)
            if found[3] is None or (is_void and cell.get(b"t", b"n") == b"n"):
                if b"r" not in cell:
                    raise self._source.error(1, f"this workbook holds {_NOT_CALCULATED}")
                places.append((formula[b"ref"] if formula.get(b"t") == b"array" else cell[b"r"]).decode())
        return places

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
    if value is None:
        return ""
    if cell.data_type == "e":
        return LostCell(value, f"the error {value}; correct the cell")
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    if isinstance(value, bool) or not isinstance(value, int | float) or "%" in cell.number_format:
        return LostCell(value, f"{value}, which Excel made of what was typed; format the column as text, and retype it")
    return str(int(value) if value == int(value) else value)
