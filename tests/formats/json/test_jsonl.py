import pytest

import framecmp
from tests.helpers import annotations, frame, jsonl, record, run, triple

TEXT = "Ships left Oslo"
ROW = {"text": TEXT, "frame": "Departing", "target": "left"}
READ = [[("Departing", "left", {"Theme": "Ships"})]]
OWN = {"sent": TEXT, "guess": "Departing", "frame": "Giving", "trigger": "left", "found": {"Theme": "Ships"}}
OWN_FIELDS = "text=sent, frame=guess,target=trigger,elements=found"


@pytest.mark.parametrize("absent", [None, "", " ", [], [""], [None], float("nan")])
def test_a_role_that_is_null_or_empty_is_absent(write, absent):
    roles = {"Theme": "Ships", "Source": absent}
    for each in (record(TEXT, frame("Departing", "left", **roles)), {**ROW, "elements": roles}):
        assert annotations(write(jsonl(each))) == READ


def test_a_role_without_its_span_is_not_taken_for_absent(write):
    path = write(jsonl({**ROW, "elements": [{"role": "Theme", "words": "Ships"}]}))
    with pytest.raises(framecmp.InputError, match=r'no "span" among "role", "words".* --fields span=KEY'):
        annotations(path, fields="name=role")
    assert annotations(path, fields={"name": "role", "span": "words"}) == READ


def test_roles_as_json_in_a_string_and_a_row_without_a_frame(write):
    rows = {**ROW, "elements": '{"Theme": "Ships"}'}, {"text": "Rest", "frame": None}
    assert annotations(write(jsonl(*rows))) == [*READ, []]


def test_each_side_has_its_own_keys(score, write):
    gold = jsonl(record(TEXT, frame("Departing", "left", Theme="Ships")))
    assert triple(score(gold, jsonl(OWN), system_fields=OWN_FIELDS)) == (2, 2, 2)
    assert triple(score(jsonl(OWN), gold, fields=OWN_FIELDS)) == (2, 2, 2)
    assert run("validate", write(jsonl(OWN)), "--fields", OWN_FIELDS).exit_code == 0
    converted = run("convert", write(jsonl(OWN)), "-", "--to", "jsonl", "--fields", OWN_FIELDS).stdout
    assert annotations(write(converted)) == READ


def test_keys_inside_a_list_of_frames(write):
    found = {"label": "Departing", "target": "left", "elements": [{"name": "Theme", "span": "Ships"}]}
    path = write(jsonl({"text": TEXT, "frames": [], "predicted": [found]}))
    assert annotations(path, fields="frames=predicted,frame=label") == READ
    assert annotations(path, fields="frames=predicted,name=label") == READ


@pytest.mark.parametrize("key", ["guess", "trigger", "found"])
def test_a_misspelt_key_is_an_error(write, key):
    with pytest.raises(framecmp.InputError, match=r'no "typo" among .* check --fields'):
        annotations(write(jsonl(OWN)), fields=OWN_FIELDS.replace(key, "typo"))


@pytest.mark.parametrize("fields", ["text", "sent=text", "text=a,text=b"])
def test_ill_formed_fields(write, fields):
    with pytest.raises(framecmp.UsageError, match="KEY=YOURS"):
        annotations(write(jsonl(ROW)), fields=fields)


def test_fields_are_not_ignored_for_other_formats(write):
    with pytest.raises(framecmp.UsageError, match="is XML; drop it"):
        annotations(write("<corpus/>"), fields="text=sent")


@pytest.mark.parametrize(
    "more",
    [
        {"found": {"Theme": "Ships"}},
        {"found": [{"label": "Theme", "at": [0, 5]}]},
        {"found": [{"label": "Theme", "start": 0, "end": 5}]},
        {"predicted_roles": "Theme: Ships"},
        {"Theme": "Ships"},
    ],
)
def test_roles_under_another_key_are_an_error(write, more):
    path = write(jsonl({**ROW, **more}))
    with pytest.raises(framecmp.InputError, match=r"seems to hold roles.* --fields elements=KEY"):
        annotations(path)
    assert annotations(path, fields="elements=") == [[("Departing", "left", {})]]


def test_other_keys_are_not_taken_for_roles(write):
    more = {"tokens": TEXT.split(), "scores": {"Departing": 0.9}, "Model": "large", "ID": "s", "offsets": [6, 10]}
    assert annotations(write(jsonl({**ROW, **more}))) == [[("Departing", "left", {})]]


def test_rows_of_one_sentence_share_out_a_repeated_target(write):
    def targets(*records):
        return [a.target for sentence in framecmp.read(write(jsonl(*records))) for a in sentence.annotations]

    text = "he said she said"
    row = {"text": text, "frame": "Statement", "target": "said"}
    he, she = (record(text, frame("Statement", "said", Speaker=who)) for who in ("he", "she"))
    assert targets(row, row) == targets(he, she) == [[(3, 7)], [(12, 16)]]
    assert targets(he, he) == [[(3, 7)], [(3, 7)]]


@pytest.mark.parametrize(
    ("value", "is_annotated", "status"),
    [
        (False, False, "UNANN"),
        ("FALSE", False, "UNANN"),
        (0.0, False, "UNANN"),
        (True, True, "MANUAL"),
        (None, True, ""),
        ("on Monday", True, ""),
    ],
)
def test_what_was_not_annotated_or_not_finished(value, is_annotated, status):
    row = {"text": "Ada left", "frame": "Departing", "target": "left", "finished": value}
    whole = {"text": "Bo left", "frames": [{"name": "Departing", "target": "left", "finished": value}]}
    bare, *framed = framecmp.read([{"text": "Hello", "frames": [], "annotated": value}, row, whole])
    assert bare.is_annotated is is_annotated
    assert [sentence.annotations[0].status for sentence in framed] == [status, status]


def test_validate_checks_the_records_before_ill_formed_json(write):
    output = run("validate", write(jsonl(record("a " * 20_001)) + "{")).output
    assert ":1: this sentence is past the limit of 20,000 words" in output
