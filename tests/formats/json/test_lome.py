import json

import pytest

import framecmp
from tests import writers
from tests.helpers import annotations, jsonl, triple, warned

TOKENS = ["Ships", "left", "Oslo"]
GOLD = writers.jsonl([(TOKENS, [("Departing", [1], [("Source", 2, 2)])])])
EMPTY = {"label": "@@VIRTUAL_ROOT@@", "span": [-1, -1]}


def tree(source=(2, 2)):
    role = {"label": "Source", "span": source}
    return {**EMPTY, "children": [{"label": "Departing", "span": [1, 1], "children": [role]}]}


@pytest.mark.parametrize("dump", [jsonl, lambda *records: json.dumps(records, indent=1)])
@pytest.mark.parametrize(
    "shape",
    [
        lambda root: {"span": root, "sentence": TOKENS, "meta": {}},
        lambda root: {"prediction": root, "sentence": TOKENS, "meta": {}},
        lambda root: [root, TOKENS, {"sentence": "Ships left Oslo"}],
        lambda root: [root, TOKENS, None],
        lambda root: [root, TOKENS],
    ],
)
def test_what_the_predictor_writes(write, shape, dump):
    path = write(dump(shape(EMPTY), shape(tree()), shape(EMPTY)))
    assert annotations(path) == [[], [("Departing", "left", {"Source": "Oslo"})], []]


def test_a_predicted_span_is_cut_at_the_last_token(score):
    result = score(GOLD, jsonl([tree([2, 3]), TOKENS, {}]), uniform=True)
    assert triple(result) == (2, 2, 2)
    assert warned(result, "one past the last token")


def test_a_predicted_span_without_any_token_is_wrong(score):
    result = score(GOLD, jsonl([tree([3, 3]), TOKENS, {}]), uniform=True)
    assert triple(result) == (1, 2, 2)
    assert warned(result, "after the last token")


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ([tree([2, 4]), TOKENS, {}], "token 4 is outside"),
        ({"tokens": TOKENS, "annotations": [tree([2, 3])]}, "token 3 is outside"),
        ([tree()], 'a list for "sentence"'),
        ({"span": tree(), "sentence": "Ships left Oslo"}, 'a list for "sentence"'),
    ],
)
def test_errors(write, value, words):
    with pytest.raises(framecmp.InputError, match=f":2: .*{words}"):
        annotations(write(jsonl([tree(), TOKENS, {}], value)))
