"""Records in memory go wherever a path goes."""

import enum
import subprocess
import sys
from collections import namedtuple
from dataclasses import make_dataclass

import numpy as np
import pytest

import framecmp
import framecmp.testing
from tests.helpers import LEXICON, ROOT, SAMPLES, frame, jsonl, record, triple

GOLD = [
    record("Ships left Oslo", frame("Departing", [6, 10], Theme=[0, 5], Source=[11, 15]), id="a"),
    record("Ada gave maps", frame("Giving", [4, 8], Donor=[0, 3]), id="b"),
]
ROWS = [
    {"text": "Ships left Oslo", "frame": "Departing", "target": "left", "elements": {"Theme": "Ships"}},
    {"text": "Ada gave maps", "frame": "Giving", "target": "gave", "elements": {"Donor": "Ada"}},
]
SCORE = (4, 5, 4)  # The rows lack Source.


def scored(gold, system, **options):
    return triple(framecmp.score(gold, system, uniform=True, **options))


def refilled():
    row = {"elements": {}}
    for each in ROWS:
        row["elements"].clear()
        row["elements"].update(each["elements"])
        row.update({key: each[key] for key in ("text", "frame", "target")})
        yield row


@pytest.mark.parametrize(
    "make",
    [
        lambda: ROWS,
        lambda: tuple(ROWS),
        lambda: reversed(ROWS),
        refilled,
        lambda: np.array(ROWS),
        lambda: [namedtuple("Row", row)(**row) for row in ROWS],
        lambda: [make_dataclass("Row", list(row))(**row) for row in ROWS],
        lambda: {key: [row[key] for row in ROWS] for key in ROWS[0]},
        lambda: [row | {"frame": enum.Enum("Frame", {"IT": row["frame"]}, type=str).IT} for row in ROWS],
        lambda: [row | {"model": object(), "logits": np.zeros((2, 2))} for row in ROWS],
    ],
)
def test_kinds_of_collection_and_record(make):
    assert scored(GOLD, make()) == SCORE


@pytest.mark.parametrize(
    "span", [(0, 5), np.array([0, 5]), np.array([[0.0, 5.0]]), [np.int32(0), np.uint8(5)], np.str_("Ships")]
)
@pytest.mark.parametrize("nothing", [None, float("nan"), np.float32("nan"), np.array([])])
def test_numpy_values(span, nothing):
    assert scored(GOLD, [ROWS[0] | {"elements": {"Theme": span, "Time": nothing}}, ROWS[1]]) == SCORE


def test_the_records_are_not_changed():
    before = repr((GOLD, ROWS))
    scored(GOLD, ROWS)
    assert repr((GOLD, ROWS)) == before


def test_a_record_that_holds_itself():
    row = dict(ROWS[0])
    row["parent"] = row
    assert scored(GOLD, [row, ROWS[1]]) == SCORE


def test_fields_and_ids():
    guesses = [{"key": "b", "guess": "Giving"}, {"key": "a", "guess": "Age"}]
    assert scored(GOLD, guesses, system_fields={"id": "key", "frame": "guess"}, only="frames") == (1, 2, 2)


def test_replies():
    asked = framecmp.questions(iter(GOLD), "roles", with_answers=True, framenet=LEXICON)
    replies = ({"id": question["id"], "response": question["answer"]} for question in asked)
    assert scored(GOLD, replies, framenet=LEXICON) == (3, 3, 3)


@pytest.mark.parametrize("kind", [list, iter])
def test_one_object_on_both_sides_pairs_each_record_with_itself(kind):
    # Paired by text, the two rows would swap partners, and both would be right.
    both = kind(
        [
            {"text": "Ada left", "target": "leave", "frame": "Departing", "guess": "Quitting"},
            {"text": "Ada left", "target": "leave", "frame": "Quitting", "guess": "Departing"},
        ]
    )
    assert scored(both, both, system_fields="frame=guess", only="frames") == (0, 2, 2)


def test_one_generator_on_both_sides_without_fields():
    both = iter(GOLD)
    assert scored(both, both) == (5, 5, 5)


@pytest.mark.parametrize(
    ("gold", "system"),
    [("gold.xml", "system.xml"), ("spans/gold.xml", "spans/system.conll"), ("spans/gold.xml", "spans/system.fst.json")],
)
def test_sentences_score_as_their_files(gold, system):
    paths = SAMPLES / gold, SAMPLES / system
    expected = framecmp.score(*paths, framenet=LEXICON).to_dict()
    golds, systems = (list(framecmp.read(path)) for path in paths)
    for _ in range(2):  # Scoring must not change them.
        found = framecmp.score(golds, iter(systems), framenet=LEXICON, jobs=2).to_dict()
        assert (found["total"], found["signature"]) == (expected["total"], expected["signature"])


def test_sentences_of_two_kinds_or_with_fields_are_refused():
    graphs = list(framecmp.read(SAMPLES / "gold.xml"))
    with pytest.raises(framecmp.InputError, match="mixes semantic XML with span formats"):
        list(framecmp.read([*graphs, *ROWS]))
    with pytest.raises(framecmp.UsageError, match="give no format or fields"):
        list(framecmp.read(graphs, fields="text=sent"))


def test_another_json_format():
    lome = [{"tokens": ["Ada", "gave", "maps"], "annotations": [{"span": (1, 1), "label": "Giving", "children": []}]}]
    assert scored(GOLD[1:], lome) == (1, 2, 1)
    with pytest.raises(framecmp.UsageError, match="cannot be read as sesame"):
        scored(GOLD, lome, system_format="sesame")


def test_every_function_gives_what_it_gives_for_files(write, tmp_path):
    gold, rows = write(jsonl(*GOLD)), write(jsonl(*ROWS))
    calls = [
        lambda a, b: framecmp.score(a(), b(), framenet=LEXICON, html=tmp_path / "a.html").to_dict()["by_kind"],
        lambda a, b: framecmp.metrics(a(), b(), framenet=LEXICON).default.total,
        lambda a, b: framecmp.agree(a(), b()).to_dict()["roles"],
        lambda a, b: framecmp.compare(a(), {"x": a(), "y": b()}, uniform=True).to_dict()["signature"],
        lambda a, b: framecmp.diff(a(), b(), html=tmp_path / "b.html").to_dict()["sentences"],
        lambda a, b: framecmp.diff(a(), b(), gold=a()).verdict.to_dict(),
        lambda a, b: [sentence.text for sentence in framecmp.read(b())],
    ]
    for call in calls:
        assert call(lambda: iter(GOLD), lambda: iter(ROWS)) == call(lambda: gold, lambda: rows)
    framecmp.testing.assert_same(gold, GOLD)
    with pytest.raises(AssertionError, match="Source"):
        framecmp.testing.assert_same(GOLD, iter(ROWS))


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (ROWS[1] | {"target": [4, 80]}, "the offsets"),
        (None, "expected a dict.* found NoneType"),
        ("system.jsonl", "expected a dict.* found str"),
    ],
)
def test_an_error_names_the_records_number(wrong, words):
    with pytest.raises(framecmp.InputError, match=f"<system>:2: {words}") as raised:
        scored(GOLD, [ROWS[0], wrong])
    assert raised.value.line == 2


def test_unknown_keys_are_listed_beside_those_of_jsonl():
    with pytest.raises(
        framecmp.InputError, match=r'keys "sent", "label"\. The nearest format is jsonl, which has "text"'
    ):
        scored(GOLD, [{"sent": "Ada left", "label": "Departing"}])


def test_what_is_no_collection_of_records():
    with pytest.raises(framecmp.InputError, match="<system>:1: there is no record"):
        scored(GOLD, iter([]))
    for wrong in (None, b"gold.xml", ROWS[0], next(framecmp.read(GOLD))):
        with pytest.raises(framecmp.UsageError, match=r"<system> is .*list"):
            scored(GOLD, wrong)


def test_no_table_library_is_imported():
    code = f"""
import sys, framecmp
assert framecmp.score({GOLD}, {ROWS}, uniform=True).total.matched == 4
framecmp.score("samples/spans/gold.xml", "samples/spans/system.csv", uniform=True)
assert not {{"pandas", "polars", "datasets", "pyarrow", "openpyxl"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


@pytest.mark.parametrize("column", [list, tuple, lambda cells: dict(enumerate(cells))])
def test_runs_that_are_each_a_dict_of_columns(column):
    def table(*frames):
        return {"text": column(["Ships left", "Ada left"]), "target": column(["left"] * 2), "frame": column(frames)}

    gold, half = table("Departing", "Departing"), table("Departing", "Giving")
    by_name = framecmp.compare(gold, {"runs": [gold, half], "lazy": iter([half, half]), "one": gold}, uniform=True)
    assert [system.f1_mean for system in by_name.systems] == [0.75, 0.5, 1]
    assert [system.f1_mean for system in framecmp.compare(gold, [gold, half], uniform=True).systems] == [1, 0.5]


def test_a_record_of_nothing_but_lists_is_no_run():
    frames = [{"id": name, "span": [at, at], "frameElements": []} for at, name in enumerate(["Vehicle", "Departing"])]
    records = [{"tokens": ["Ships", "left"], "frames": frames}]
    compared = framecmp.compare(records, {"a": records, "b": list(records)}, uniform=True)
    assert [system.f1_mean for system in compared.systems] == [1, 1]
