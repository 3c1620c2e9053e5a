import json
import pickle

import pytest

import framecmp
from tests.helpers import SAMPLES, TEXT, frame, giving, jsonl, record, run, semantic, sentence_xml, theme


def changes(old, new):
    return [
        (
            change["change"],
            change["words"],
            [(item["change"], (item["old"] or item["new"])["name"]) for item in change["items"]],
        )
        for change in framecmp.diff(old, new).to_dict()["changes"]
    ]


def test_occurrences_that_overlap_are_told_apart(write):
    old, new = (write(jsonl(record("ha ha ha", frame("Laughing", span)))) for span in ([0, 5], [3, 8]))
    assert '"ha ha[1]" -> "ha ha[2]"' in run("diff", old, new).stdout


def test_exit_codes():
    assert [
        run("diff", SAMPLES / "gold.xml", SAMPLES / name).exit_code
        for name in ("system-flat.xml", "system.xml", "absent")
    ] == [0, 1, 2]


def test_removed_added_and_changed(write):
    old = semantic(giving('<E FE="Theme" Ref="w7"/><E FE="Donor" Ref="w1"/>'))
    new = semantic(giving('<E FE="Theme" Ref="w6"/><E FE="Time" Ref="w12"/>'))
    assert changes(write(old), write(new)) == [
        ("changed", [], [("removed", "Donor"), ("changed", "Theme"), ("added", "Time")])
    ]


def test_word_ids_are_ignored(write):
    old = semantic(theme("w7", '<P ID="s" Supp="w3"><E Ref="g"/></P>'))
    assert not framecmp.diff(write(old), write(old.replace('"w', '"token')))


def test_a_new_word_does_not_shift_the_items(write):
    old, new = semantic(theme("w7")), semantic(theme("w8"), text=TEXT.replace("old", "very old"))
    assert changes(write(old), write(new)) == [("changed", [{"old": "", "new": "very"}], [])]


def test_changed_offsets_are_a_change(write):
    old = semantic("", text="Go")
    assert changes(write(old), write(old.replace('end="1"', 'end="2"'))) == [
        ("changed", [{"old": "Go at 0-1", "new": "Go at 0-2"}], [])
    ]


def test_a_dropped_sentence_does_not_shift_the_rest(write):
    first, second = sentence_xml(giving(), "Crews left"), sentence_xml(theme("w7"))
    assert changes(write(f"<c>{first}{second}</c>"), write(f"<c>{second}</c>")) == [
        ("removed", [], [("removed", "Giving")])
    ]
    assert not framecmp.diff(write(f"<c>{first}{second}</c>"), write(f"<c>{second}{first}</c>"))


def test_span_formats(write):
    assert not framecmp.diff(SAMPLES / "spans/system.jsonl", SAMPLES / "spans/system.conll")
    old, new = (jsonl(record(text, frame("Departing", "left"))) for text in ("Ships left", "Ferries left"))
    assert changes(write(old), write(new)) == [("changed", [{"old": "Ships", "new": "Ferries"}], [])]
    with pytest.raises(framecmp.UsageError, match="convert"):
        framecmp.diff(SAMPLES / "gold.xml", write(old))


def test_folders(write, tmp_path):
    for name, nodes in {
        "old/same": "",
        "new/same": "",
        "old/in/b": "",
        "new/in/b": giving(),
        "old/gone": "",
    }.items():
        write(semantic(nodes), name)
    found = framecmp.diff(tmp_path / "old", tmp_path / "new").to_dict()
    assert found["files"] == {"removed": ["gone"], "added": []}
    assert found["sentences"] == {"compared": 2, "changed": 1}


def test_assert_same():
    framecmp.testing.assert_same(SAMPLES / "gold.xml", SAMPLES / "system-flat.xml")
    with pytest.raises(AssertionError, match='Theme "maps" -> "pile"'):
        framecmp.testing.assert_same(SAMPLES / "gold.xml", SAMPLES / "system.xml")


def test_a_changed_word_in_a_sesame_file(write):
    old = (SAMPLES / "spans/system.conll").read_text()
    assert changes(write(old), write(old.replace("Oslo", "Molde"))) == [
        ("changed", [{"old": "Oslo", "new": "Molde"}], [])
    ]


def test_a_respelt_word_does_not_shift_its_twin(write):
    old, new = (semantic(giving(), text=text) for text in ("( ( left", "-LRB- ( left"))
    assert [items for _, _, items in changes(write(old), write(new))] == [[]]


def test_the_json_is_what_the_library_gives():
    for name in ("gold.xml", "system.xml"):
        files = SAMPLES / "gold.xml", SAMPLES / name
        assert run("diff", *files, "--json").stdout == json.dumps(framecmp.diff(*files).to_dict(), indent=2) + "\n"


def test_a_diff_pickles():
    found = framecmp.diff(SAMPLES / "gold.xml", SAMPLES / "system.xml")
    assert pickle.loads(pickle.dumps(found)) == found
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


def test_format_holds_for_both_sides_unless_the_new_one_has_its_own():
    files = SAMPLES / "spans/system.jsonl", SAMPLES / "spans/system.conll"
    assert not framecmp.diff(*files, format="jsonl", system_format="sesame")
    with pytest.raises(framecmp.InputError, match=r"system\.conll"):
        framecmp.diff(*files, format="jsonl")


def test_split(write, tmp_path):
    document = (SAMPLES / "spans/gold.xml").read_text()
    for version, other in (("old", document), ("new", document.replace("Giving", "Sending"))):
        write(document, f"{version}/fulltext/KBEval__atm.xml")
        write(other, f"{version}/fulltext/other.xml")
    exits = [run("diff", tmp_path / "old", tmp_path / "new", "--split", name).exit_code for name in ("test", "train")]
    assert exits == [0, 1]


def test_a_keyword_of_another_function():
    with pytest.raises(TypeError, match="partial"):
        framecmp.diff("a", "b", partial=True)


@pytest.mark.parametrize("name", ["old", "new", "gold"])
def test_the_page_never_overwrites_an_input(write, name):
    files = {each: write(semantic(giving()), each) for each in ("old", "new", "gold")}
    with pytest.raises(framecmp.UsageError):
        framecmp.diff(**files, html=files[name])
    assert files[name].read_text() == semantic(giving())


def test_records_in_memory(tmp_path):
    pandas = pytest.importorskip("pandas")
    gold = pandas.DataFrame([{"text": "Crews left", "target": "left", "frame": "Departing"}])
    old = [record("Crews left", frame("Quitting", "left"))]
    assert "<new>:1" in str(framecmp.diff(iter(old), gold))
    assert framecmp.diff(old, gold, gold=gold, html=tmp_path / "page.html").verdict.better == 1
    assert "from &lt;old&gt; to &lt;new&gt;" in (tmp_path / "page.html").read_text("utf-8")


def test_a_workbook_is_no_folder(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    for name in ("Departing", "Quitting"):
        book = openpyxl.Workbook()
        for row in (["text", "target", "frame"], ["Crews left", "left", name]):
            book.active.append(row)
        book.save(tmp_path / f"{name}.xlsx")
    old, new = tmp_path / "Departing.xlsx", tmp_path / "Quitting.xlsx"
    assert changes(old, new) == [("changed", [], [("changed", "Departing")])]
    assert framecmp.diff(old, new, gold=old).verdict.lost == 1


def test_the_page_replaces_only_a_page_unless_forced(write):
    files, notes = (SAMPLES / "gold.xml", SAMPLES / "system.xml"), write("My notes")
    with pytest.raises(framecmp.UsageError, match="--force"):
        framecmp.diff(*files, html=notes)
    assert notes.read_text() == "My notes"
    framecmp.diff(*files, html=notes, force=True)
    first = notes.read_text()
    framecmp.diff(*reversed(files), html=notes)
    assert notes.read_text() != first


def test_files_with_the_same_bytes_still_have_their_faults_and_warnings(write):
    dangling = semantic(giving('<E FE="Donor" Ref="absent"/>'))
    with pytest.raises(framecmp.InputError, match="absent"):
        framecmp.diff(write(dangling), write(dangling))
    for odd in ('<P ID="p"><E FE="Donor" Ref="w1"/></P>', '<unknown><P ID="p"/></unknown>'):
        text = semantic(giving(more=odd))
        old = write(text)
        assert framecmp.diff(old, write(text)).warnings == framecmp.diff(old, write(text + "\n")).warnings != []


def test_a_version_with_the_bytes_of_the_gold_keeps_its_own_name(write):
    old, new, gold = (write(semantic(giving(edges))) for edges in ("", *['<E FE="Donor" Ref="w1"/>'] * 2))
    assert framecmp.diff(old, new, gold=gold).to_dict()["changes"][0]["new"]["file"] == str(new)
