"""Read the sheets of an Excel workbook as rows of text, as if they had been saved as CSV."""

from __future__ import annotations

import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import IO, Any, NamedTuple
from weakref import WeakKeyDictionary

from framecmp import limits
from framecmp.errors import FramecmpError
from framecmp.files.source import SizeLimit, Source, library
from framecmp.files.spool import Spool

Row = tuple[int, list[str]]  # Its number in the sheet, and its cells.
_Range = tuple[int, int, int, int]  # The first column and row, and the last column and row.

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")
_ARRAY_FORMULA = re.compile(
    rb"""<(?:\w+:)?f (?=[^<>]*\bt=["']array)[^<>]*\bref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"""
)
_WITHOUT_VALUE = re.compile(
    rb"""\br=["']([A-Z]{1,3}\d{1,7})["'][^<>]{0,200}>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[\w:]+>)\s*</"""
)
_SAVED_UNCALCULATED = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)|calcOnSave\s*=\s*["'](?:0|false)""")
_LONGEST_FORMULA = 1 << 16  # In bytes of XML.
_ESCAPE = re.compile(r"_x(00[01][0-9A-F])_")  # How Excel stores a control character.
_BLOCK = 1 << 20
_sheets: WeakKeyDictionary[Source, dict[str, Spool[Row]]] = WeakKeyDictionary()


class LostCell(str):
    """A cell of a workbook whose text cannot be known. It says why, for the error if its column is read."""


_NOT_CALCULATED = LostCell("a formula without its result; save the workbook in Excel, or as CSV")


class _Scan(NamedTuple):
    """What openpyxl does not tell of a sheet when it streams."""

    has_formulas: bool
    merged: list[_Range]
    arrays: list[_Range]  # The cells that an array formula fills. Only the first holds the formula.
    without_value: set[str]  # Formulas that store no value, which openpyxl takes for an empty text.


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
        # XlsxWriter stores 0 for each formula, and sets one of these marks. openpyxl reports the first even if absent.
        no_result = (None, 0) if _SAVED_UNCALCULATED.search(archive.read("xl/workbook.xml")) else (None,)

    def load(formulas: bool) -> Any:
        return openpyxl.load_workbook(stream, read_only=True, data_only=not formulas, keep_links=False)

    found, limit, with_formulas = {}, SizeLimit(source, size), None
    for sheet in load(formulas=False).worksheets:
        if sheet.sheet_state == "visible":
            scan = _scan(openpyxl, sheet)
            if scan.has_formulas:
                with_formulas = with_formulas or load(formulas=True)
            as_written = with_formulas[sheet.title] if scan.has_formulas and with_formulas else None
            rows = _filled_down(_rows(sheet, as_written, scan, no_result, source, limit), scan.merged, limit)
            found[sheet.title] = Spool(row for row in rows if "".join(row[1]).strip())
    return found


def _scan(openpyxl: Any, sheet: Any) -> _Scan:
    has_formulas, text = False, b""
    found: dict[re.Pattern[bytes], set[str]] = {_MERGED: set(), _ARRAY_FORMULA: set(), _WITHOUT_VALUE: set()}
    with sheet._get_source() as xml:
        while block := xml.read(_BLOCK):
            text = text[-_LONGEST_FORMULA:] + block
            has_formulas = has_formulas or bool(_FORMULA.search(text))
            for pattern in found if has_formulas else [_MERGED]:
                found[pattern].update(each.decode() for each in pattern.findall(text))
    merged, arrays = (list(map(openpyxl.utils.range_boundaries, found[each])) for each in (_MERGED, _ARRAY_FORMULA))
    return _Scan(has_formulas, merged, arrays, found[_WITHOUT_VALUE])


def _rows(
    sheet: Any, with_formulas: Any, scan: _Scan, no_result: tuple[int | None, ...], source: Source, limit: SizeLimit
) -> Iterator[Row]:
    """`with_formulas` is the same sheet, with formulas in place of their results, or None if it has none.

    `no_result` lists the stored values that show that a formula was never calculated.
    """
    for each in filter(None, (sheet, with_formulas)):
        each.reset_dimensions()  # The size that a sheet states may be wrong.
    formulas = with_formulas.iter_rows() if with_formulas else repeat(())
    arrays = {(first, column): (last, last_column) for column, first, last_column, last in scan.arrays}
    lost_until: dict[int, int] = {}  # By column: the last row of a formula without its result.
    for number, (cells, as_written) in enumerate(zip(sheet.iter_rows(), formulas, strict=False), 1):
        if number > limits.SHEET_ROWS:
            raise source.error(number, f"this sheet is past the limit of {limits.SHEET_ROWS:,} rows; save it as CSV")
        size = sum(len(cell.value) for cell in cells if isinstance(cell.value, str))
        if size > limits.RECORD_CHARACTERS:
            raise source.too_long(number, "this row")
        limit.add(size, len(cells))
        for column, (cell, written) in enumerate(zip(cells, as_written, strict=False), 1):
            # A formula whose result is the empty text has the type "str".
            if written.data_type == "f" and (
                (cell.data_type == "n" and cell.value in no_result) or written.coordinate in scan.without_value
            ):
                last, last_column = arrays.get((number, column), (number, column))
                limit.add(0, last_column - column)
                lost_until.update(dict.fromkeys(range(column, last_column + 1), last))
        texts = list(map(_text, cells))
        lost_until = {column: last for column, last in lost_until.items() if last >= number}
        for column in lost_until if cells else ():
            limit.add(0, 1)
            texts += [""] * (column - len(texts))
            texts[column - 1] = _NOT_CALCULATED
        yield number, texts


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return LostCell(f"the error {value}; correct the cell")
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    if isinstance(value, bool) or not isinstance(value, int | float) or "%" in cell.number_format:
        return LostCell(f"{value}, which Excel made of what was typed; format the column as text, and type it again")
    return str(int(value) if value == int(value) else value)


def _filled_down(rows: Iterator[Row], ranges: list[_Range], limit: SizeLimit) -> Iterator[Row]:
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
