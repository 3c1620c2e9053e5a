import datetime
import shlex
import tempfile
from xml.etree import ElementTree

import pytest
from lxml import etree

import framecmp
from framecmp.testing import assert_same
from tests.helpers import SAMPLES, frame, giving, jsonl, record, run, semantic

GOLD, SYSTEM = SAMPLES / "gold.xml", SAMPLES / "system.xml"
FORMS = {
    "path": str,
    "text": lambda path: path.read_text("utf-8"),
    "text on one line": lambda path: path.read_text("utf-8").replace("\n", ""),
    "bytes": lambda path: path.read_bytes(),
    "lxml tree": etree.parse,
    "lxml element": lambda path: etree.parse(path).getroot(),
    "ElementTree": ElementTree.parse,
    "sentences": framecmp.read,
}


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    folder = tmp_path / "temporary files"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def failure(*outputs, **options):
    with pytest.raises(AssertionError) as raised:
        assert_same(*outputs, **options)
    return str(raised.value)


def command_in(message):
    return shlex.split(message.partition("To see every change: framecmp ")[2])


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_of_output(form, temporary):
    assert_same(form(GOLD), form(SAMPLES / "system-flat.xml"))
    assert not list(temporary.iterdir())
    message = failure(form(GOLD), form(SYSTEM))
    assert 'Theme "maps" -> "pile"' in message
    assert 'Theme "maps" -> "pile"' in run(*command_in(message)).stdout


def test_text_is_not_decoded_by_its_declaration():
    text = semantic(giving(), text="Émile sent")
    assert_same(text.encode(), f'<?xml version="1.0" encoding="ISO-8859-1"?>{text}')


def test_an_error_names_a_line_and_does_not_echo_the_text():
    with pytest.raises(framecmp.InputError, match=r"actual\.xml:\d+: ") as raised:
        assert_same(GOLD, GOLD.read_text("utf-8")[:-40])
    assert len(str(raised.value)) < 400
    with pytest.raises(framecmp.FileAccessError, match="no such file"):
        assert_same(GOLD, "absent.xml")


def test_a_failure_fits_a_screen_and_its_command_shows_the_rest():
    def version(name):
        frames = [frame(f"{name}{n}", [n, n + 1]) for n in range(8)]
        return jsonl(*({"sentence": f"abcdefgh {n}", "frames": frames} for n in range(50)))

    message = failure(version("Old"), version("New"), fields={"text": "sentence"})
    lines = message.splitlines()
    assert lines[2:4] == ["50 of 50 sentences changed", "400 frames were renamed"]
    assert lines[4] == "    Old0 -> New0 (50), Old1 -> New1 (50), Old2 -> New2 (50) and 5 more"
    assert lines[6] == '      Old0 "a" -> New0 "a"'
    assert len(lines) < 12
    assert "--summary" not in message
    assert "Sentence 50 " in run(*command_in(message)).stdout


def test_a_record_for_one_sentence_is_text():
    assert_same(jsonl(record("Crews left")), jsonl(record("Crews left")).strip())


def test_records():
    pandas = pytest.importorskip("pandas")
    rows = [{"text": "Crews left", "target": "left", "frame": "Departing", "elements": {"Theme": "Crews"}}]
    assert_same(iter(rows), pandas.DataFrame(rows))
    assert_same(SAMPLES / "spans/gold.xml", framecmp.read(SAMPLES / "spans/gold.xml"))
    assert 'Departing "left" -> Quitting "left"' in failure(rows, pandas.DataFrame(rows).assign(frame="Quitting"))


def _holding_itself():
    value = []
    value.append(value)
    return value


@pytest.mark.parametrize(
    "note", [datetime.date(2020, 1, 2), GOLD, {1, 2}, b"\xff", {(1, 2): 3}, [{"at": GOLD}], _holding_itself()]
)
def test_a_value_that_json_lacks_does_no_harm_under_another_key(note):
    plain = record("Ships left", frame("Departing", "left"))
    assert_same([plain], [plain | {"note": note}])
    with pytest.raises(AssertionError, match="Giving"):
        assert_same([plain], [record("Ships left", frame("Giving", "left"), note=note)])


@pytest.mark.parametrize("target", [{6, 10}, b"left"])
def test_a_value_that_json_lacks_is_no_span(target):
    records = [record("Ships left", frame("Departing", target))]
    with pytest.raises(framecmp.InputError, match=r'<expected>:1: .*"target"'):
        assert_same(records, records)
