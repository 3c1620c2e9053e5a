import csv
import json

import pytest

import framecmp
from tests.helpers import frame, jsonl, record, run

TEXT = "=1+1\tleft @Oslo;-2"
GOLD = [record(TEXT, {**frame("Departing", [5, 9], Theme=[0, 4], Source=[10, 15]), "lu": "Leave.v"}, id="+7")]
SYSTEM = [record(TEXT, frame("Departing", [5, 9], Goal=[10, 15]))]


def test_a_mistake_is_one_row():
    rows = framecmp.score(GOLD, SYSTEM, uniform=True, verbose=True).item_rows()
    assert [row["status"] for row in rows] == ["matched", "wrong", "missed"]
    assert rows[1] == {
        "sentence": 1,
        "id": "+7",
        "document": "<gold>",
        "text": TEXT,
        "lu": "leave.v",
        "kind": "core_fe",
        "status": "wrong",
        "cause": "fe_wrong_role",
        "gold_frame": "Departing",
        "gold_name": "Source",
        "gold_target": "left",
        "gold_filler": "@Oslo",
        "system_frame": "Departing",
        "system_name": "Goal",
        "system_target": "left",
        "system_filler": "@Oslo",
        "matched": 0,
        "gold": 1,
        "system": 1,
    }
    assert (rows[0]["cause"], rows[0]["gold_filler"], rows[2]["system_name"]) == (None, None, None)


def test_rows_need_verbose_and_are_numbered_on_when_results_add_up():
    with pytest.raises(framecmp.UsageError, match="verbose=True"):
        framecmp.score(GOLD, SYSTEM, uniform=True).item_rows()
    result = framecmp.score(GOLD, SYSTEM, uniform=True, verbose=True)
    assert [row["sentence"] for row in (result + result).item_rows()] == [1, 1, 1, 2, 2, 2]


def test_the_file_has_every_row_whatever_is_shown(tmp_path):
    path = tmp_path / "items.jsonl"
    framecmp.score(GOLD, SYSTEM, uniform=True, errors_only=True, frame="Giving", items=path)
    written = list(map(json.loads, path.read_text().splitlines()))
    assert written == framecmp.score(GOLD, SYSTEM, uniform=True, verbose=True).item_rows()


@pytest.mark.parametrize(("name", "delimiter"), [("items.csv", ","), ("items.TSV", "\t")])
def test_no_cell_is_a_formula(write, tmp_path, name, delimiter):
    assert (
        run("score", write(jsonl(*GOLD)), write(jsonl(*SYSTEM)), "--uniform", "--items", tmp_path / name).exit_code == 0
    )
    *_, row = csv.DictReader((tmp_path / name).read_text().splitlines(), delimiter=delimiter)
    assert (row["id"], row["text"], row["gold_filler"]) == ("'+7", r"'=1+1\tleft @Oslo;'-2", "'=1+1")
    assert (row["system_name"], row["gold"]) == ("", "1.0")


def test_a_run_that_fails_writes_nothing(write, tmp_path):
    gold, train, earlier = write(jsonl(*GOLD), "gold.jsonl"), write(jsonl(*GOLD), "train.jsonl"), write("x", "old.csv")
    other = write(jsonl(*GOLD, record("More", frame("Age", [0, 4]))))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for words, *more in (
        ("is an input", gold, "--items", gold),
        ("is an input", gold, "--items", train, "--train", train),
        ("ends in .csv", gold, "--items", tmp_path / "items.xlsx"),
        ("the same file", gold, "--items", earlier, "--html", earlier),
        ("--force", gold, "--items", earlier),
        ("--force", gold, "--html", earlier),
        ("cannot be written", gold, "--items", tmp_path / "absent/items.csv"),
        ("More", other, "--items", earlier, "--force"),
    ):
        result = run("score", gold, *more, "--uniform")
        assert (result.exit_code, words in result.stderr) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(("name", "delimiter"), [("items.csv", ","), ("items.tsv", "\t")])
def test_a_note_beside_a_row_is_not_overwritten(write, tmp_path, name, delimiter):
    gold, out = write(jsonl(*GOLD)), tmp_path / name
    assert run("score", gold, gold, "--uniform", "--items", out).exit_code == 0
    out.write_text(edited := out.read_text("utf-8").removesuffix("\n") + f"{delimiter}my note\n", "utf-8")
    assert (run("score", gold, gold, "--uniform", "--items", out).exit_code, out.read_text("utf-8")) == (2, edited)


@pytest.mark.parametrize("name", ["items.csv", "items.tsv", "items.jsonl", "page.html"])
def test_an_earlier_output_is_replaced_unless_somebody_added_a_column(write, tmp_path, name):
    gold, out = write(jsonl(*GOLD)), tmp_path / name
    flags = "--uniform", "--html" if name == "page.html" else "--items", out
    assert run("score", gold, gold, *flags).exit_code == 0
    perfect = out.read_text("utf-8")
    assert run("score", gold, write(jsonl(record(GOLD[0]["text"]))), *flags).exit_code == 0
    assert out.read_text("utf-8") != perfect
    edited = '{"checked": true, ' + perfect[1:] if name == "items.jsonl" else "checked," + perfect
    out.write_text(edited, "utf-8")
    assert (run("score", gold, gold, *flags).exit_code, out.read_text("utf-8")) == (2, edited)
    assert (run("score", gold, gold, *flags, "--force").exit_code, out.read_text("utf-8")) == (0, perfect)
