import json

import pytest

import framecmp
from tests.helpers import annotations, frame, jsonl, record, triple

TEXT = "他把信寄出去了"
ROW = {
    "sentence_id": 12,
    "text": TEXT,
    "frame": "发送",
    "target": {"start": 3, "end": 3, "pos": "v"},
    "cfn_spans": [{"start": 0, "end": 0, "fe_name": "发送者"}, {"start": 1, "end": 2, "fe_name": "转移体"}],
}


def cfn(*changes):
    return json.dumps([{**ROW, **change} for change in changes], indent=1)


def test_offsets_include_their_end(write):
    path = write(cfn({}))
    assert annotations(path) == [[("发送", "寄", {"发送者": "他", "转移体": "把信"})]]
    assert [sentence.id for sentence in framecmp.read(path)] == ["12"]


def test_a_target_may_be_a_list_of_pieces(write):
    path = write(cfn({"target": [{"start": 1, "end": 1}, {"start": 3, "end": 5}], "cfn_spans": []}))
    assert annotations(path) == [[("发送", "把+寄出去", {})]]


def test_the_records_of_one_text_are_one_sentence(score):
    second = {"sentence_id": 13, "frame": "位移", "target": {"start": 4, "end": 5}, "cfn_spans": []}
    system = record(TEXT, frame("发送", "寄", 发送者="他"), frame("位移", "出去"))
    result = score(cfn({}, second), jsonl(system), uniform=True)
    assert triple(result) == (3, 4, 3)
    assert result.to_dict()["sentences"]["scored"] == 1


def test_a_target_without_a_frame_is_unanswered(score):
    blank = cfn({"frame": "", "cfn_spans": []})
    assert triple(score(cfn({}), blank, uniform=True)) == (0, 3, 0)
    assert triple(score(cfn({}), blank, uniform=True, only="targets")) == (1, 1, 1)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"target": {"start": 3, "end": 7}}, "outside the sentence's 7 characters"),
        ({"target": {"start": 3, "end": 2}}, "reversed"),
        ({"frame": ""}, '"frame" is empty'),
        ({"target": None}, '"target"'),
        ({"sentence_id": None}, '"sentence_id"'),
        ({"cfn_spans": [{"start": 0, "end": 0}]}, '"fe_name"'),
    ],
)
def test_errors(write, change, words):
    with pytest.raises(framecmp.InputError, match=f":2: .*{words}"):
        annotations(write(cfn(change)))
