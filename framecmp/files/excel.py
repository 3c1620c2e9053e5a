"""Read the sheets of an Excel workbook as rows of text, as if they had been saved as CSV."""

from __future__ import annotations

import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import IO, Any
from weakref import WeakKeyDictionary

from framecmp import limits
from framecmp.errors import FramecmpError
from framecmp.files.source import SizeLimit, Source, library
from framecmp.files.spool import Spool

Row = tuple[int, list[str]]  # Its number in the sheet, and its cells.

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")
_ESCAPE = re.compile(r"_x(00[01][0-9A-F])_")  # How Excel stores a control character.
_BLOCK = 1 << 20
_sheets: WeakKeyDictionary[Source, dict[str, Spool[Row]]] = WeakKeyDictionary()


class LostCell(str):
    """A cell of a workbook whose text cannot be known. It says why, for the error if its column is read."""


def sheets(source: Source) -> dict[str, Spool[Row]]:
    """Return the filled rows of each visible sheet, by its name. A workbook is slow to parse, so it is parsed once."""
    if source not in _sheets:
        openpyxl = library("openpyxl", source, "an Excel workbook")
        with source.binary() as (stream, size), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and other parts that are not read.
            try:
                _sheets[source] = _read(openpyxl, source, stream, size)
            except FramecmpError:
                raise
            except Exception as error:  # For a damaged file, openpyxl passes on whatever its parts raise.
                reason = str(error.__cause__ or error).partition("\n")[0] or type(error).__name__
                raise source.error(1, f"this Excel workbook is damaged ({reason}); save it again") from None
    return _sheets[source]


def _read(openpyxl: Any, source: Source, stream: IO[bytes], size: int) -> dict[str, Spool[Row]]:
    with zipfile.ZipFile(stream) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
    SizeLimit(source, size).add(unpacked)
    if unpacked > limits.WORKBOOK_BYTES:
        raise source.error(1, f"unpacks to more than the limit of {limits.WORKBOOK_BYTES:,} bytes; save it as CSV")

    def load(formulas: bool) -> Any:
        return openpyxl.load_workbook(stream, read_only=True, data_only=not formulas, keep_links=False)

    found, limit, with_formulas = {}, SizeLimit(source, size), None
    for sheet in load(formulas=False).worksheets:
        if sheet.sheet_state == "visible":
            has_formulas, merged = _scan(sheet)
            if has_formulas:
                with_formulas = with_formulas or load(formulas=True)
            ranges = [openpyxl.utils.range_boundaries(each) for each in merged]
            rows = _rows(sheet, with_formulas[sheet.title] if has_formulas and with_formulas else None, source, limit)
            found[sheet.title] = Spool(row for row in _filled_down(rows, ranges, limit) if "".join(row[1]).strip())
    return found


def _scan(sheet: Any) -> tuple[bool, set[str]]:
    """Return whether a sheet has formulas, and its merged ranges. openpyxl tells neither when it streams."""
    has_formulas, tail = False, b""
    merged: set[str] = set()
    with sheet._get_source() as xml:
        while block := xml.read(_BLOCK):
            has_formulas = has_formulas or bool(_FORMULA.search(tail + block))
            merged.update(each.decode() for each in _MERGED.findall(tail + block))
            tail = block[-100:]
    return has_formulas, merged


def _rows(sheet: Any, with_formulas: Any, source: Source, limit: SizeLimit) -> Iterator[Row]:
    """`with_formulas` is the same sheet, with formulas in place of their results, or None if it has none."""
    for each in filter(None, (sheet, with_formulas)):
        each.reset_dimensions()  # The size that a sheet states may be wrong.
    formulas = with_formulas.iter_rows() if with_formulas else repeat(None)
    for number, (cells, as_written) in enumerate(zip(sheet.iter_rows(), formulas, strict=False), 1):
        if number > limits.SHEET_ROWS:
            raise source.error(number, f"this sheet is past the limit of {limits.SHEET_ROWS:,} rows; save it as CSV")
        size = sum(len(cell.value) for cell in cells if isinstance(cell.value, str))
        if size > limits.RECORD_CHARACTERS:
            raise source.too_long(number, "this row")
        limit.add(size, len(cells))
        yield number, list(map(_text, cells, as_written or cells))


def _text(cell: Any, as_written: Any) -> str:
    value = cell.value
    if value is None:
        # A formula whose result is the empty text has the type "str".
        is_lost = as_written.data_type == "f" and cell.data_type == "n"
        return LostCell("a formula without its result; save the workbook in Excel, or as CSV") if is_lost else ""
    if cell.data_type == "e":
        return LostCell(f"the error {value}; correct the cell")
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    if isinstance(value, bool) or not isinstance(value, int | float) or "%" in cell.number_format:
        return LostCell(f"{value}, which Excel made of what was typed; format the column as text, and type it again")
    return str(int(value) if value == int(value) else value)


def _filled_down(rows: Iterator[Row], ranges: list[tuple[int, int, int, int]], limit: SizeLimit) -> Iterator[Row]:
    """Repeat a merged cell in each of its rows. pandas merges equal neighbours in the columns of an index."""
    starting: dict[int, list[tuple[int, int]]] = {}
    for column, first, _, last in ranges:
        starting.setdefault(first, []).append((column - 1, last))
    merged: dict[int, tuple[str, int]] = {}  # By column: the text, and the last row that has it.
    for number, cells in rows:
        merged = {column: each for column, each in merged.items() if each[1] >= number}
        if cells:
            for column, (text, _) in merged.items():
                missing = max(0, column + 1 - len(cells))
                limit.add(len(text), 1 + missing)
                cells += [""] * missing
                cells[column] = text
        for column, last in starting.get(number, ()):
            merged[column] = (cells[column] if column < len(cells) else "", last)
        yield number, cells
