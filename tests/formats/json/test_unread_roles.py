"""Roles that a file has must not silently score as missed."""

import json
import zipfile

import pytest

import framecmp
from tests.helpers import frame, jsonl, record, run, triple, warned

GOLD = jsonl(record("Ada left", frame("Departing", "left", Theme="Ada")))
ROW = {"text": "Ada left", "frame": "Departing", "target": "left"}
FENCED = '```json\n{"Theme": "Ada"}\n```'


@pytest.mark.parametrize(
    "more",
    [
        {"elements.Theme": "Ada"},
        {"response": FENCED},
        {"output": {"elements": {"Theme": "Ada"}}},
        {"output": "<Theme>Ada</Theme> left"},
        {"role": "Theme", "span": "Ada"},
    ],
)
def test_roles_elsewhere_are_refused(score, more):
    with pytest.raises(framecmp.InputError, match=r":1: .*seems to"):
        score(GOLD, jsonl(ROW | more))


def test_a_system_without_roles_is_warned_of(score):
    assert warned(score(GOLD, jsonl(ROW | {"note": "[1] fine"})), "the system has none")
    assert not warned(score(GOLD, jsonl(ROW), only="frames"), "the system has none")


def test_a_fence_in_a_cell_and_null_for_no_frames(score):
    assert triple(score(GOLD, jsonl(ROW | {"elements": FENCED}), uniform=True)) == (2, 2, 2)
    assert triple(score(GOLD, jsonl({"text": "Ada left", "frames": None}), uniform=True)) == (0, 2, 0)


def test_repeated_fields_add_up(write):
    system = write(jsonl(ROW | {"guess": "Arriving", "roles": {}}))
    flags = "--system-fields", "frame=guess", "--system-fields", "elements=roles"
    assert json.loads(run("score", write(GOLD), system, "--uniform", "--json", *flags).stdout)["total"]["matched"] == 0


def test_a_spreadsheet_is_named(tmp_path, write):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
    with pytest.raises(framecmp.FileAccessError, match="save it as CSV"):
        framecmp.score(write(GOLD), tmp_path / "a.xlsx", uniform=True)
