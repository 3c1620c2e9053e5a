"""Pairing by ID, and of one file with itself."""

import json
import re

import pytest

import framecmp
from tests.helpers import SAMPLES, frame, jsonl, record, run, triple

TEXT = "Ada gave Bo a book and left"
GAVE, LEFT = frame("Giving", [4, 8], Donor=[0, 3]), frame("Departing", [23, 27])
GOLD = jsonl(record(TEXT, GAVE, LEFT, id=7), record(TEXT, LEFT, id=8))


def row(name, target=None, **more):
    return {"frame": name, **({"target": target} if target else {}), **more}


def test_ids_decide_and_agreement_does_not(score):
    swapped = jsonl(record(TEXT, LEFT, id="7"), record(TEXT, GAVE, LEFT, id=8.0))
    result = score(GOLD, swapped, uniform=True, pair_by="id")
    assert (triple(result), result.warnings) == ((2, 4, 4), [])
    assert "|pairing:id|" in result.signature


def test_ids_are_ignored_unless_asked_for(score):
    result = score(GOLD, jsonl(record(TEXT, GAVE, LEFT, id="x"), record(TEXT, LEFT, id="y")), uniform=True)
    assert (triple(result), "pairing" in result.signature) == ((4, 4, 4), False)


def test_what_a_record_leaves_out_is_the_golds(score):
    rows = row("Departing", id=8), row("Giving", "gave", id=7, elements={"Donor": "Ada"}), row("Wrong", [23, 27], id=7)
    result = score(GOLD, jsonl(*rows), uniform=True)
    assert (triple(result), result.scored, "|pairing:id|" in result.signature) == ((3, 4, 4), 2, True)


def test_a_table_without_text(score):
    table = "key,frame,target\n7,Giving,gave\n7,Departing,left\n8,Departing,left\n"
    assert triple(score(GOLD, table, uniform=True, only="frames", system_fields="id=key")) == (3, 3, 3)


def test_a_framenet_sentence_has_an_id(write):
    numbers = iter(range(41, 50))
    xml = (SAMPLES / "spans/gold.xml").read_text("utf-8")
    gold = write(re.sub("<sentence", lambda _: f'<sentence ID="{next(numbers)}"', xml), "gold.xml")
    converted = [json.loads(line) for line in run("convert", gold, "-", "--to", "jsonl").stdout.splitlines()]
    assert [each["id"] for each in converted] == ["41", "42", "43", "44"]
    assert all(each["document"].startswith("gold.xml") for each in converted)
    system = write(jsonl(*converted[::-1]))
    for rules in ("spec", "legacy"):
        assert framecmp.score(gold, system, uniform=True, pair_by="id", rules=rules).total.f1 == 1


def test_convert_gives_each_sentence_an_id_of_its_own(write):
    records = record("a"), record("b", id=1), record("c", id="x"), record("c", id="x")
    lines = run("convert", write(jsonl(*records)), "-", "--to", "jsonl").stdout.splitlines()
    assert [json.loads(line)["id"] for line in lines] == ["1", "1-2", "x", "x"]


@pytest.mark.parametrize(
    ("system", "problem"),
    [
        ([record(TEXT, id=7), record(TEXT)], ":2: this record has no ID"),
        ([record(TEXT, id=7), record("Other", id=7)], ':2: the ID "7" has the text "Other"'),
        ([record(TEXT, id=7), record("a", id=9), record("b", id=9)], ':3: the ID "9" is also that of another'),
        ([row("Giving", id=7), row("Departing", id=8)], ":1: this frame has no target, and the gold has 2 frames"),
        ([row("Giving", [40, 80], id=7)], ":1: the offsets .* outside the sentence"),
    ],
)
def test_errors_that_no_flag_lifts(score, system, problem):
    with pytest.raises(framecmp.InputError, match=problem):
        score(GOLD, jsonl(*system), uniform=True, pair_by="id", on_mismatch="skip")


def test_an_id_on_one_side_is_a_mismatch(score):
    system = jsonl(row("Departing", id=8), row("Giving", [0, 3], id=9))
    with pytest.raises(framecmp.MismatchError, match=r'not in the system; the first is the ID "7".*the ID "9"'):
        score(GOLD, system, uniform=True)
    assert triple(score(GOLD, system, uniform=True, on_mismatch="zero")) == (1, 4, 2)
    assert triple(score(GOLD, system, uniform=True, on_mismatch="skip")) == (1, 1, 1)


def test_a_gold_needs_its_text(score):
    with pytest.raises(framecmp.InputError, match='no "text"'):
        score(jsonl(row("Departing", "left", id=8)), GOLD, uniform=True)


def test_semantic_xml_has_no_pairing_by_id():
    with pytest.raises(framecmp.UsageError, match="drop --pair-by"):
        framecmp.score(SAMPLES / "gold.xml", SAMPLES / "system.xml", uniform=True, pair_by="id")


def test_rows_with_ids_of_their_own_are_still_one_sentence(score):
    rows = jsonl(record(TEXT, GAVE, id=1), record("Bo left", frame("F", "left"), id=2), record(TEXT, LEFT, id=3))
    assert score(rows, rows, uniform=True, pair_by="id").scored == 2


BANKS = "The bank is on the river bank"


def side_by_side(write, table, fields="frame=gold", system_fields="frame=guess", **options):
    path = write(table)
    return framecmp.score(path, path, fields=fields, system_fields=system_fields, uniform=True, **options)


def test_each_record_pairs_with_itself(write):
    result = side_by_side(write, f"text,target,gold,guess\n{BANKS},bank,A,B\n{BANKS},bank,B,A\n")
    assert (triple(result), result.scored, result.warnings) == ((0, 2, 2), 1, [])


@pytest.mark.parametrize(("column", "cells"), [("target", ("be", "be")), ("lu", ("be.v", "be.v")), ("other", "xy")])
def test_the_target_may_be_a_lemma_or_absent(write, column, cells):
    text = "It is what it was"
    table = f"text,{column},gold,guess\n{text},{cells[0]},A,A\nSo,So,C,C\n{text},{cells[1]},B,A\n"
    result = side_by_side(write, table, preset="frame-id")
    assert (triple(result), result.scored, result.warnings) == ((2, 3, 3), 2, [])


def test_the_golds_roles_are_no_prediction(write):
    table = jsonl({"text": TEXT, "target": "gave", "gold": "A", "guess": "A", "elements": {"X": "Ada"}, "own": {}})
    with pytest.raises(framecmp.InputError, match=r":1: .*--system-fields elements=KEY"):
        side_by_side(write, table)
    assert triple(side_by_side(write, table, only="frames")) == (1, 1, 1)
    assert triple(side_by_side(write, table, system_fields="frame=guess,elements=own")) == (1, 2, 1)


@pytest.mark.parametrize("second", [f"{TEXT},left,B,C\n", f"{BANKS},bank,B,C\n"])
def test_several_runs_in_one_table_stop_the_run(write, second):
    one_run = f"{TEXT},gave,A,A\n{second}"
    with pytest.raises(framecmp.InputError, match=r":4: every target .* at \S+:2\. .*several runs or models"):
        side_by_side(write, "text,target,gold,guess\n" + one_run * 2)
    assert triple(side_by_side(write, f"text,target,gold,guess\n{one_run}{TEXT},gave,A,A\n")) == (2, 3, 3)


def test_several_runs_in_one_table_are_not_merged_by_id(write):
    table = jsonl(*(record(TEXT, GAVE, LEFT, id=1, guess=[each]) for each in (GAVE, LEFT)))
    with pytest.raises(framecmp.InputError, match=":2: every target"):
        side_by_side(write, table, None, "frames=guess", pair_by="id")


def test_a_word_that_occurs_twice_is_no_second_run(write):
    assert triple(side_by_side(write, "text,target,gold,guess\n" + f"{BANKS},bank,A,A\n" * 2)) == (2, 2, 2)


def test_one_file_pairs_row_by_row_also_if_ids_are_asked_for(write):
    table = "id,text,target,gold,guess\n1,It is what it was,be,A,B\n1,It is what it was,be,B,A\n"
    assert triple(side_by_side(write, table, pair_by="id")) == (0, 2, 2)


def test_the_golds_entities_are_no_prediction(write):
    table = jsonl(record(TEXT, LEFT, guess=[], entities=[{"name": "person", "span": "Ada"}]))
    assert triple(side_by_side(write, table, None, "frames=guess", entities=True)) == (0, 1.5, 0)


def test_gold_rows_that_stand_apart_share_out_a_repeated_word(score):
    def rows(one, other):
        texts = (BANKS, "A", one), ("So", "C", "So"), (BANKS, "B", other)
        return jsonl(*(row(name, target, text=text, id=name) for text, name, target in texts))

    result = score(rows("bank", "bank"), rows([4, 8], [25, 29]), uniform=True, pair_by="id")
    assert (triple(result), result.scored) == ((3, 3, 3), 2)
