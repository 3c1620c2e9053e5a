"""What pandas and datasets do to a record, without those libraries. test_saved_tables.py uses the real ones."""

import json

import pytest

import framecmp
from tests.helpers import annotations, jsonl

ROW = {"text": "Ships left in 1998", "frame": "Departing", "target": "left"}


def roles(elements, text=ROW["text"]):
    (((_, _, found),),) = annotations([ROW | {"text": text, "elements": elements}])
    return found


@pytest.mark.parametrize(
    "span", ["[0, 5]", "(0, 5)", "[0 5]", "array([0, 5])", "[np.int64(0), np.int64(5)]", ["[0, 5]"], ["0", "5"]]
)
def test_offsets_as_text(span):
    assert roles({"Theme": span}) == {"Theme": "Ships"}


@pytest.mark.parametrize("span", ["[0, 5]", "nan", "NaN", ["0", "5"]])
def test_what_the_sentence_holds_is_a_quote(span):
    words = span if isinstance(span, str) else "+".join(span)
    assert roles({"Theme": span}, "Ships left [0, 5] , nan and NaN") == {"Theme": words}


def test_a_wrong_quote_in_brackets_stays_a_wrong_quote():
    assert roles({"Time": "(1999)", "Theme": "[the ships]"}) == {"Time": "(1999)", "Theme": "[the ships]"}


def test_nan_inside_a_word_is_still_nothing():
    assert roles({"Theme": "nan"}, "Financial ships left") == {}


def test_a_number_is_a_quote_only_if_the_sentence_has_it():
    assert roles({"Time": 1998}) == roles({"Time": 1998.0}) == {"Time": "1998"}
    with pytest.raises(framecmp.InputError, match=r"expected \[start, end\]"):
        roles({"Time": 19})


def test_nan_in_a_file(write):
    nan = float("nan")
    content = jsonl(ROW | {"frame": nan, "target": nan, "elements": nan}, {"text": "Hi", "frames": nan})
    assert annotations(write(content)) == [[], []]


def test_an_object_of_lists():
    assert roles({"name": ["Theme", "Time"], "span": [[0, 5], "1998"]}) == {"Theme": "Ships", "Time": "1998"}
    assert roles({"name": [], "span": []}) == roles({"name": None, "span": None}) == {}
    with pytest.raises(framecmp.InputError, match="differ in length"):
        roles({"name": ["Theme", "Time"], "span": ["1998"]})


def test_an_object_of_lists_with_other_keys():
    row = ROW | {"elements": {"role": ["Theme"], "words": ["Ships"]}}
    with pytest.raises(framecmp.InputError, match="--fields name=KEY"):
        annotations([row])
    assert annotations([row], fields="name=role,span=words") == [[("Departing", "left", {"Theme": "Ships"})]]
    assert roles({"name": ["Ships"], "time": ["1998"]}) == {"name": "Ships", "time": "1998"}


def test_an_object_of_columns_numbers_its_records(write):
    columns = {key: {"7": value, "3": value} for key, value in ROW.items()}
    assert annotations(write(json.dumps(columns) * 2)) == [[("Departing", "left", {})]] * 4
    columns["target"]["3"] = [0, 99]
    with pytest.raises(framecmp.InputError, match=":2: the offsets"):
        annotations(write(json.dumps(columns)))


def test_an_array_that_numpy_shortened():
    with pytest.raises(framecmp.InputError, match="in place of some entries"):
        roles("{'Theme': array([[0, 5], ..., [6, 9]])}")


@pytest.mark.parametrize("elements", [{f"R{n}": "a" for n in range(10_000)}, {"Theme": ["a"] * 10_001}])
def test_labels_are_counted_before_any_is_searched_for(elements, monkeypatch):
    monkeypatch.delattr("framecmp.formats.quoted_text.TextSpans._occurrences")
    with pytest.raises(framecmp.InputError, match="the limit of 10,000 labels"):
        annotations([ROW | {"target": [6, 10], "elements": elements}])
