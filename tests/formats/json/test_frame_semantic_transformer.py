import pytest

from tests import writers
from tests.helpers import frame, jsonl, record, run, triple

TEXT = "Ada read the `` Old Maps '' today"


def result(sentence, role):
    found = {"name": "Reading", "trigger_location": 4, "frame_elements": [{"name": "Text", "text": role}]}
    return jsonl({"sentence": sentence, "trigger_locations": [4], "frames": [found]})


@pytest.mark.parametrize("sentence", [TEXT, "Ada read the Old Maps'' today"])
@pytest.mark.parametrize(
    ("gold_role", "quoted", "matched"),
    [
        ("the `` Old Maps ''", "the Old Maps''", 2),
        ("the `` Old Maps ''", "the `` Old Maps ''", 2),
        ("`` Old Maps ''", "Old Maps''", 2),
        ("Old Maps ''", "Old Maps''", 2),
        ("the ``", "the", 2),
        ("`` Old Maps ''", "Old Maps", 1),
        ("the `` Old Maps ''", "Old Maps''", 1),
    ],
)
def test_backquotes_may_be_lost(score, sentence, gold_role, quoted, matched):
    gold = jsonl(record(TEXT, frame("Reading", "read", Text=gold_role)))
    assert triple(score(gold, result(sentence, quoted), uniform=True)) == (matched, 2, 2)


def test_convert_warns_that_a_trigger_becomes_one_word(write):
    path = write(writers.frame_semantic_transformer([(["Ships", "set", "off"], [("Departing", [1, 2], [])])]))
    converted = run("convert", path, "-", "--to", "jsonl")
    assert '"target": [6, 9]' in converted.stdout
    assert "each becomes a target of one word" in converted.stderr
