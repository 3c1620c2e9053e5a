import datetime
import json
import random
import re
import subprocess
import sys
import zipfile

import pytest

import framecmp
from framecmp import limits
from tests.helpers import ROOT, annotations, run, triple, warned

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")
openpyxl = pytest.importorskip("openpyxl")

ROW = {"text": "Ships left", "frame": "Departing", "target": "left", "elements": '{"Theme": "Ships"}'}
HEADER, CELLS = list(ROW), list(ROW.values())
READ = [("Departing", "left", {"Theme": "Ships"})]


@pytest.fixture
def parquet(tmp_path):
    def save(table, **options):
        path = tmp_path / "table.parquet"
        pq.write_table(pa.Table.from_pylist(table) if isinstance(table, list) else table, path, **options)
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    def save(*rows, hidden=(), **more_sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, content in {"First": rows, **more_sheets}.items():
            sheet = book.create_sheet(name)
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for row in content:
                sheet.append(row)
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return save


@pytest.fixture(params=["parquet", "xlsx"])
def table(request, parquet, workbook):
    return parquet([ROW]) if request.param == "parquet" else workbook(HEADER, CELLS)


def rewritten(path, change, part="xl/worksheets/sheet1.xml"):
    """Pass the XML of the workbook's first sheet, or of another part, through `change`."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members[part] = change(members[part])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def test_it_is_known_by_its_content_wherever_it_is(table, tmp_path):
    (folder := tmp_path / "folder").mkdir()
    renamed = table.rename(folder / "no-suffix")
    assert annotations(renamed) == annotations(renamed, format="table") == annotations(folder) == [READ]
    assert "valid table, 1 sentence" in run("validate", "-", stdin=renamed.read_bytes()).output


def test_another_format_is_refused(table):
    with pytest.raises(framecmp.FramecmpError, match="cannot be read"):
        annotations(table, format="sesame")


def test_without_the_extra_the_error_gives_the_command(table, monkeypatch):
    for name in ("pyarrow", "openpyxl"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(framecmp.FileAccessError, match=r"pip install 'framecmp\[tables\]'"):
        annotations(table)


def test_pandas_is_not_imported(parquet, workbook):
    dated = pa.Table.from_pylist([ROW]).append_column("at", pa.array([1], pa.timestamp("ns")))
    paths = str(parquet(dated)), str(workbook(HEADER, CELLS))
    code = f"import sys, framecmp; framecmp.score(*{paths}, uniform=True); assert 'pandas' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_a_file_that_is_cut_short(table):
    whole = table.read_bytes()
    for size in (len(whole) // 2, len(whole) - 30):
        table.write_bytes(whole[:size])
        with pytest.raises(framecmp.InputError, match=r":1: this .* is damaged"):
            annotations(table)


def test_a_changed_byte_gives_no_traceback(table):
    whole, chance, refused = table.read_bytes(), random.Random(0), 0
    for _ in range(100):
        at = chance.randrange(len(whole))
        table.write_bytes(whole[:at] + bytes([chance.randrange(256)]) + whole[at + 1 :])
        try:
            annotations(table)
        except framecmp.FramecmpError:
            refused += 1
    assert refused > 10


def test_a_parquet_checksum_is_verified(parquet):
    path = parquet([ROW], compression="none", write_page_checksum=True, write_statistics=False)
    path.write_bytes(path.read_bytes().replace(b"Departing", b"Deporting"))
    with pytest.raises(framecmp.InputError, match="damaged"):
        annotations(path)


def test_errors_name_the_row(parquet, workbook):
    with pytest.raises(framecmp.InputError, match=r"parquet:2: the offsets"):
        annotations(parquet([ROW, ROW | {"target": "[6, 99]"}]))
    with pytest.raises(framecmp.InputError, match=r"xlsx:4: the offsets"):
        annotations(workbook(HEADER, CELLS, [], ["Ships left", "Departing", "[6, 99]"]))


@pytest.mark.parametrize("kind", ["large_string", "dictionary", "string_view"])
def test_types_of_arrow(parquet, kind):
    if kind == "string_view":
        pytest.importorskip("pyarrow", minversion="21")  # The first release that writes this type to Parquet.
    kind = pa.dictionary(pa.int8(), pa.string()) if kind == "dictionary" else getattr(pa, kind)()
    roles = pa.array([[("Theme", [0, 5])]], pa.map_(pa.string(), pa.list_(pa.int16(), 2)))
    columns = {name: pa.array([ROW[name]], kind) for name in ("text", "frame", "target")}
    assert annotations(parquet(pa.table({**columns, "elements": roles}))) == [READ]


@pytest.mark.parametrize(
    ("column", "options"),
    [
        (lambda: pa.array(["a" * 2_000_000]), {}),
        (lambda: pa.nulls(300_000, pa.int8()), {}),
        (lambda: pa.array([[0] * 300_000]), {}),
        (lambda: pa.array(["a" * 5000] * 1000), {}),
        (lambda: pa.array([[{"name": "a" * 5000}] * 1000]), {}),
        (lambda: pa.array(["a" * 5000] * 1000), {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}),
    ],
    ids=["one text", "rows", "a list", "a repeated text", "a repeated text in a list", "repeated prefixes"],
)
def test_parquet_that_unpacks_too_far_is_refused_before_its_first_row(parquet, monkeypatch, column, options):
    monkeypatch.setattr(limits, "TABLE_GRACE_BYTES", 1_000_000)
    with pytest.raises(framecmp.InputError, match="500 times its size, which is past the limit"):
        annotations(parquet(pa.table({"note": column()}), compression="zstd", **options))


def test_true_and_false_in_a_workbook(workbook):
    (sentence,) = framecmp.read(workbook([*HEADER, "finished"], [*CELLS, False]))
    assert sentence.annotations[0].status == "UNANN"


@pytest.mark.parametrize(
    ("limit", "value", "rows", "words"),
    [
        ("TABLE_GRACE_BYTES", 1000, b" " * 9_000_000, "500 times its size"),
        ("TABLE_GRACE_BYTES", 1000, b'<row><c r="XFD9"/></row>' * 100, "500 times its size"),
        ("WORKBOOK_BYTES", 50_000, b" " * 50_000, "the limit of 50,000 bytes"),
        ("SHEET_ROWS", 1000, b'<row r="999999999"/>', "the limit of 1,000 rows"),
    ],
    ids=["spaces", "far columns", "bytes", "a far row"],
)
def test_limits_of_a_workbook(workbook, monkeypatch, limit, value, rows, words):
    monkeypatch.setattr(limits, limit, value)
    path = rewritten(workbook(HEADER, CELLS), lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))
    with pytest.raises(framecmp.InputError, match=words):
        annotations(path)


def test_a_sheet_as_people_keep_it(workbook):
    header = [None, *(name.title() for name in HEADER), "checked"]
    rows = [None, *CELLS, datetime.date(2020, 1, 2), "a note"], [None, "In 1990", "Age", 1990]
    assert annotations(workbook(["Third run"], [], header, *rows)) == [READ, [("Age", "1990", {})]]


def test_a_sheet_that_misstates_its_size(workbook):
    path = rewritten(workbook(HEADER, CELLS, CELLS), lambda xml: xml.replace(b'ref="A1:D3"', b'ref="A1:C2"'))
    assert annotations(path) == [READ, READ]


@pytest.mark.parametrize(
    ("cell", "words"), [(datetime.date(2020, 1, 2), "2020-01-02"), ("=A1", "a formula"), ("#REF!", "#REF!")]
)
def test_a_cell_whose_text_is_lost(workbook, cell, words):
    with pytest.raises(framecmp.InputError, match=f':2: the cell under "frame" holds {words}'):
        annotations(workbook(HEADER, ["Ships left", cell, "left"]))


def test_a_formula_is_read_as_its_result(workbook):
    def as_excel_saves_it(xml):
        start = xml.index(b'<c r="B2"')
        return xml[:start] + b'<c r="B2" t="str"><f>Z1</f><v>Departing</v>' + xml[xml.index(b"</c>", start) :]

    assert annotations(rewritten(workbook(HEADER, CELLS), as_excel_saves_it)) == [READ]


def with_cells(path, **cells):
    """Give these cells other XML. Like XlsxWriter, openpyxl marks a workbook to be calculated when it is loaded."""

    def change(xml):
        for name, content in cells.items():
            xml = re.sub(rf'<c r="{name}".*?</c>'.encode(), f'<c r="{name}"{content}</c>'.encode(), xml)
        return xml

    return rewritten(path, change)


@pytest.mark.parametrize(
    "cells",
    [
        {"C2": "><f>MID(A2,1,1)</f><v>0</v>"},
        {"C2": "><f>MID(A2,1,1)</f><v></v>"},
        {"C2": ' t="str"><f>MID(A2,1,1)</f>'},
        {"B2": '><f t="array" ref="B2:C2">Y2:Z2</f><v>0</v>', "C2": "><v>0</v>"},
    ],
    ids=["as XlsxWriter saves it", "empty", "no value", "array formula"],
)
def test_a_formula_that_was_never_calculated(workbook, cells):
    path = with_cells(workbook(["text", "note", "target", "frame"], ["0 ships", "x", "x", "Age"]), **cells)
    with pytest.raises(framecmp.InputError, match=':2: the cell under "target" holds a formula without its result'):
        annotations(path)


def test_a_zero_that_was_typed_or_calculated(workbook):
    zero = "><f>1-1</f><v>0</v>"
    path = with_cells(workbook(["text", "note", "target", "frame"], ["0 ships", "x", 0, "Age"]), B2=zero)
    assert annotations(path) == [[("Age", "0", {})]]
    rewritten(with_cells(path, C2=zero), lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""), "xl/workbook.xml")
    assert annotations(path) == [[("Age", "0", {})]]


def test_a_zero_in_a_workbook_that_is_calculated_by_hand(workbook):
    path = with_cells(workbook(["text", "target", "frame"], ["0 ships", 0, "Age"]), B2="><f>1-1</f><v>0</v>")
    rewritten(path, lambda xml: xml.replace(b'fullCalcOnLoad="1"', b'calcOnSave="0"'), "xl/workbook.xml")
    with pytest.raises(framecmp.InputError, match="a formula without its result"):
        annotations(path)


def test_the_folders_above_what_was_named_give_no_column(tmp_path):
    (folder := tmp_path / "frames=gold" / "target=gold").mkdir(parents=True)
    pq.write_table(pa.Table.from_pylist([{"id": "a", "frame": "Departing"}]), folder / "frames.parquet")
    gold = [{"id": "a", "text": "Ships left", "frame": "Departing", "target": "left"}]
    for system in folder, folder / "frames.parquet":
        assert triple(framecmp.score(gold, system, uniform=True)) == (1, 1, 1)


def test_a_folder_as_spark_writes_it(tmp_path, write):
    rows = [ROW, ROW | {"frame": "A/b c", "target": "Ships"}, dict.fromkeys(ROW) | {"text": "Hello"}]
    table = pa.Table.from_pylist([row | {"run": 1} for row in rows])
    pq.write_to_dataset(table, folder := tmp_path / "out", partition_cols=["run", "frame"])
    pq.write_table(table.slice(0, 0), folder / "run=1/part-00001-a.snappy.parquet")
    for name in ("_SUCCESS", "_common_metadata", "_committed_12", "run=1/part-00002-a.json"):
        write(b"", f"out/{name}")
    for gold, system in ((rows, folder), (folder, rows)):
        result = framecmp.score(gold, system, uniform=True)
        assert (triple(result), result.warnings) == ((4, 4, 4), [])
    pq.write_to_dataset(table, again := tmp_path / "again", partition_cols=["frame"])
    assert not framecmp.diff(folder, again)


def test_only_known_names_are_passed_over_in_a_folder(workbook, write):
    folder = write(workbook(HEADER, CELLS).read_bytes(), "runs/_first.xlsx").parent
    write(b"\x03Ada\0", "runs/~$_first.xlsx")
    assert annotations(folder) == [READ]


def test_several_sheets(workbook):
    with pytest.raises(framecmp.InputError, match='the sheets "First" and "Second" have columns in common'):
        annotations(workbook(HEADER, CELLS, Second=[HEADER, CELLS]))
    assert annotations(workbook(HEADER, CELLS, Second=[HEADER], hidden=["Second"])) == [READ]
    assert annotations(workbook(["Read me"], Second=[HEADER, CELLS])) == [READ]
    result = framecmp.score([ROW], workbook(HEADER, CELLS, Notes=[["seed", "model"]]), uniform=True)
    assert triple(result) == (2, 2, 2)
    assert warned(result, 'only the sheet "First" was read, and not "Notes"')
    with pytest.raises(framecmp.InputError, match="holds no table"):
        annotations(workbook())


def test_gold_and_prediction_side_by_side(parquet):
    path = parquet([ROW | {"guess": "Departing"}, ROW | {"target": "Ships", "guess": "Age"}])
    output = run("score", path, path, "--system-fields", "frame=guess", "--only", "frames", "--uniform", "--json")
    assert json.loads(output.stdout)["total"]["f1"] == 0.5


def test_diff_takes_the_parts_that_duckdb_writes_as_one_table(tmp_path):
    for name in "old", "new":
        table = pa.Table.from_pylist([ROW | {"frame": name}])
        pq.write_to_dataset(table, tmp_path / name, partition_cols=["frame"], basename_template="data_{i}.parquet")
    assert framecmp.diff(tmp_path / "old", tmp_path / "new").to_dict()["sentences"] == {"compared": 1, "changed": 1}
