"""Read the sheets of an Excel workbook as rows of text, as if they had been saved as CSV."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from typing import Any

from framecmp import limits
from framecmp.errors import FramecmpError
from framecmp.files.source import Source, library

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


class LostCell(str):
    """A cell of a workbook whose text cannot be known. That is an error if its column is read."""

    why: str


def _lost(shown: object, why: str) -> LostCell:
    cell = LostCell(shown)
    cell.why = why
    return cell


def sheets(source: Source) -> dict[str, list[Row]]:
    """Return the filled rows of each visible sheet, by its name."""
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
            self._fill(rows[first - 1 : last], column, [_lost("=", _NOT_CALCULATED)] * (last_column - column + 1))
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
        return _lost(value, f"the error {value}; correct the cell")
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    if isinstance(value, bool) or not isinstance(value, int | float) or "%" in cell.number_format:
        return _lost(
            value, f"{value}, which Excel made of what was typed; format the column as text, and type it again"
        )
    return str(int(value) if value == int(value) else value)
